"""PyTorch's gradients against finite differences and Cauchy's formula, and each way to trace a model."""

import copy
import io
import itertools
import pickle
from functools import partial

import numpy as np
import pytest
import torch
from differentiable import FUNCTIONS, along_a_line, expected, points, third_derivative
from torch._subclasses import FakeTensorMode
from torch.autograd import forward_ad, gradcheck, gradgradcheck
from torch.fx.experimental.proxy_tensor import make_fx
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
    assert own == {*FUNCTIONS, "funm"}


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


@pytest.mark.parametrize("dtype", ["d", "D"])
@pytest.mark.parametrize("name", ["expm", "logm", "tanm", "signm", "inverse_sqrt"])
def test_third_derivatives_in_every_mix_of_modes(name, dtype):
    a, e, g = map(torch.tensor, along_a_line(dtype))

    def forward(f):
        return lambda t: torch.func.jvp(f, (t,), (torch.ones_like(t),))[1]

    for modes in itertools.product([forward, torch.func.grad], repeat=3):

        def f(t):
            return (g * getattr(matfun.torch, name)(a + t * e + t * t * g)).sum().real

        for mode in modes:
            f = mode(f)
        assert float(f(torch.zeros((), dtype=float))) == pytest.approx(
            third_derivative(name, dtype), rel=1e-9
        )


@pytest.mark.parametrize("size", [1e-30, 1e30])
def test_second_derivatives_do_not_depend_on_the_length_of_a_direction(size):
    a, e, g = map(torch.tensor, along_a_line("d"))
    for function, x in [(matfun.torch.logm, a), (matfun.torch.expm, 0 * a)]:

        def bend(e, function=function, x=x):
            return torch.func.jvp(lambda x: torch.func.jvp(function, (x,), (e,))[1], (x,), (g,))[1]

        assert_close(bend(size * e) / size, bend(e), atol=1e-13, rtol=0)


@pytest.mark.parametrize("order", [0, 1, 2])
def test_opcheck(order):
    a, *directions = map(torch.tensor, along_a_line("D" if order == 1 else "d"))
    directions = torch.stack(directions)[:order].clone().requires_grad_() if order else None
    arguments = a.mT.requires_grad_(), directions, "power", 0.3, None, 0, True
    torch.library.opcheck(torch.ops.matfun.derivative.default, arguments)


class Model(torch.nn.Module):
    def __init__(self):
        super().__init__()
        self.function = matfun.torch.expm

    def forward(self, a):
        return self.function(a @ a.mT)


def exported(model, a):
    file = io.BytesIO()
    torch.export.save(torch.export.export(model, (a,)), file)
    return torch.export.load(file).module()


WAYS = {
    "compile": lambda model, a: torch.compile(model, backend="aot_eager", fullgraph=True),
    "export": exported,
    "make_fx": lambda model, a: make_fx(model)(a),
    "functionalize": lambda model, a: torch.func.functionalize(model),
    "deepcopy": lambda model, a: copy.deepcopy(model),
    "pickle": lambda model, a: pickle.loads(pickle.dumps(model)),
}


@pytest.mark.parametrize("way", WAYS.values(), ids=WAYS)
def test_a_traced_or_copied_model_serves_other_input(way):
    a = torch.tensor(points("d")[2])
    model, b = way(Model(), a), (a / 2).requires_grad_()
    found, exact = model(b), torch.linalg.matrix_exp(b @ b.mT)
    assert_close(found, exact)
    assert_close(torch.autograd.grad(found, b, a), torch.autograd.grad(exact, b, a))


def test_linearize_and_a_vectorised_jacobian():
    a, e, _ = map(torch.tensor, along_a_line("d"))
    for compute in (
        lambda f: torch.func.linearize(f, a)[1](e),
        lambda f: torch.autograd.functional.jacobian(f, a, vectorize=True),
        lambda f: torch.autograd.functional.hessian(lambda a: f(a).sum(), a, vectorize=True),
    ):
        assert_close(compute(matfun.torch.expm), compute(torch.linalg.matrix_exp))


def test_forward_mode_inside_a_compiled_graph():
    def slope(a, e):
        with forward_ad.dual_level():
            return forward_ad.unpack_dual(matfun.torch.expm(forward_ad.make_dual(a, e))).tangent

    a, e, _ = map(torch.tensor, along_a_line("d"))
    exact = torch.func.jvp(torch.linalg.matrix_exp, (a,), (e,))[1]
    assert_close(torch.compile(slope, backend="eager", fullgraph=True)(a, e), exact)


def test_an_optimiser_takes_a_complex_gradient():
    weights = torch.nn.Parameter(torch.tensor(along_a_line("D")[0]).mT)
    matfun.torch.expm(weights).abs().sum().backward()
    assert not weights.grad.is_conj()
    torch.optim.Adam([weights]).step()


@pytest.mark.parametrize("bad", [1e3, torch.inf, torch.nan])
def test_a_member_out_of_range_spoils_no_other(bad):
    a = torch.tensor([0.0, bad, 1.0, 1.0]).reshape(4, 1, 1).requires_grad_()
    found = matfun.torch.expm(a)
    found.backward(torch.tensor([1.0, 1.0, 1.0, torch.inf]).reshape(4, 1, 1))
    assert_close(found.flatten(), torch.tensor([1, np.nan, np.e, np.e]), equal_nan=True)
    assert_close(a.grad.flatten(), torch.tensor([1, np.nan, np.e, np.nan]), equal_nan=True)


def test_a_matrix_outside_the_domain_raises_but_is_nan_in_compiled_code():
    a = torch.tensor([4.0, -1.0]).reshape(2, 1, 1)
    with pytest.raises(torch.linalg.LinAlgError, match=r"matrix \[1\].*complex input would work"):
        matfun.torch.sqrtm(a)
    compiled = torch.compile(lambda a: matfun.torch.root(a, 2), backend="eager", fullgraph=True)
    assert_close(compiled(a).flatten(), torch.tensor([2, np.nan]), equal_nan=True)


def test_types_and_refusals():
    for given, found in [(torch.float32,) * 2, (torch.bfloat16, torch.float32), (torch.int8, torch.float32)]:
        assert matfun.torch.logm(torch.eye(2).to(given)).dtype == found
    with torch.autocast("cpu"):
        assert {x.dtype for x in matfun.torch.polar(torch.eye(6, 3) + 0.1)} == {torch.float32}
    assert matfun.torch.wave(torch.eye(2, device="meta"))[1].shape == (2, 2)
    with FakeTensorMode(), pytest.raises(ValueError, match="runs on the CPU.*--language python"):
        matfun.torch.expm(torch.empty(2, 2, device="xpu"))
    for call, cause in [
        (partial(matfun.torch.expm, torch.ones(3)), "square"),
        (partial(matfun.torch.expm, torch.eye(2), tolerance=2.0), "tolerance"),
        (partial(matfun.torch.fractional_matrix_power, torch.eye(2), torch.ones(())), "constant"),
    ]:
        with pytest.raises(ValueError, match=cause):
            call()
