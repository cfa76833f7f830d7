"""PyTorch's gradients against finite differences."""

import numpy as np
import pytest
import torch
from differentiable import FUNCTIONS, expected, points
from torch.autograd import gradcheck, gradgradcheck
from torch.testing import assert_close

import matfun.torch


def stacked(name):
    def function(a):
        found = getattr(matfun.torch, name)(a, *FUNCTIONS[name])
        return torch.stack(found if isinstance(found, tuple) else [found])

    return function


def test_every_function_is_listed():
    own = {
        name
        for name, value in vars(matfun.torch).items()
        if getattr(value, "__self__", None) is matfun.torch._functions
    }
    assert own == set(FUNCTIONS)


@pytest.mark.parametrize("dtype", ["d", "D"])
@pytest.mark.parametrize("name", FUNCTIONS)
def test_gradcheck(name, dtype):
    function = stacked(name)
    for a in points(dtype):
        x = torch.tensor(a, requires_grad=True)
        np.testing.assert_allclose(function(x).detach(), expected(name, a), atol=1e-13)
        assert gradcheck(function, x, check_forward_ad=True)
        assert gradgradcheck(function, x, check_fwd_over_rev=True, fast_mode=True)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_transforms(name):
    function, stack = stacked(name), torch.tensor(points("d")[2])
    assert_close(torch.vmap(function, in_dims=2, out_dims=1)(stack.movedim(0, 2)), function(stack))

    def real(a):
        return function(a).real

    jacobians = torch.stack([torch.autograd.functional.jacobian(real, a) for a in stack])
    for transform in (torch.func.jacrev, torch.func.jacfwd):
        assert_close(torch.vmap(transform(real))(stack), jacobians)


@pytest.mark.parametrize("shape", [(4, 2), (2, 4)])
def test_polar_of_a_rectangle(shape):
    a = torch.randn(shape, dtype=torch.complex128, generator=torch.Generator().manual_seed(1))
    assert_close(matfun.torch.polar(a, "left")[1], torch.tensor(matfun.polar(a.numpy(), "left")[1]))
    assert gradcheck(matfun.torch.polar, a.requires_grad_(), check_forward_ad=True)


def test_compiled_code_has_the_same_gradient():
    def loss(a):
        return matfun.torch.logm(a @ a.mT).square().sum()

    a = torch.tensor(points("d")[2], requires_grad=True)
    compiled = torch.compile(loss, backend="aot_eager")
    assert_close(torch.autograd.grad(compiled(a), a), torch.autograd.grad(loss(a), a))


def test_types_and_refusals():
    for given, found in [(torch.float32,) * 2, (torch.bfloat16, torch.float32), (torch.int8, torch.float32)]:
        assert matfun.torch.logm(torch.eye(2).to(given)).dtype == found
    for call, cause in [
        (lambda: matfun.torch.expm(torch.eye(2, device="meta")), "runs on the CPU.*--language python"),
        (lambda: matfun.torch.logm(-torch.eye(2)), "complex input would work"),
        (lambda: matfun.torch.expm(torch.ones(3)), "square"),
        (lambda: matfun.torch.fractional_matrix_power(torch.eye(2), torch.ones(())), "constant"),
    ]:
        with pytest.raises(ValueError, match=cause):
            call()
