"""The frameworks' own checks of the gradients of an action."""

import jax
import jax.numpy as jnp
import numpy as np
import pytest
import torch
from jax.experimental import sparse
from jax.test_util import check_grads
from numpy.testing import assert_allclose

import matfun.jax
import matfun.torch

jax.config.update("jax_enable_x64", True)
pytestmark = pytest.mark.filterwarnings("ignore:Sparse")

RNG = np.random.default_rng(0)
REAL = RNG.normal(size=(5, 5)) * (RNG.uniform(size=(5, 5)) < 0.5) + 4 * np.eye(5)
CASES = [
    ("exp", REAL, (5,)),
    ("exp", REAL * (1 + 0.5j), (5, 2)),
    ("sqrt", REAL, (5, 2)),
    ("log", REAL * (1 + 0.5j), (5,)),
]


@pytest.mark.parametrize(("function", "a", "shape"), CASES)
def test_pytorch(function, a, shape):
    dense, v, t = (
        torch.tensor(x, requires_grad=True)
        for x in (a, RNG.normal(size=shape).astype(a.dtype), np.array(0.7))
    )
    places = dense.detach().nonzero().T

    def of_values(values, v, t):
        return matfun.torch.action(function, torch.sparse_coo_tensor(places, values, a.shape), v, t)

    def of_dense(*inputs):
        return matfun.torch.action(function, *inputs)

    assert torch.autograd.gradcheck(of_dense, (dense, v, t), check_forward_ad=True)
    assert torch.autograd.gradcheck(of_values, (dense.detach()[tuple(places)].requires_grad_(), v, t))
    rows = dense.detach().to_sparse_csr().requires_grad_()
    for matrix in (dense, rows):
        of_dense(matrix, v, t).abs().sum().backward()
    assert_allclose(rows.grad.to_dense(), dense.grad * (dense != 0), atol=1e-12)


@pytest.mark.parametrize(("function", "a", "shape"), CASES)
def test_jax(function, a, shape):
    v, padded = RNG.normal(size=shape).astype(a.dtype), sparse.BCOO.fromdense(a, nse=24)

    def of_values(values, v, t):
        return matfun.jax.action(function, sparse.BCOO((values, padded.indices), shape=a.shape), v, t)

    check_grads(jax.jit(lambda *inputs: matfun.jax.action(function, *inputs)), (a, v, 0.7), order=1)
    check_grads(of_values, (padded.data, v, 0.7), order=1)
    assert_allclose(matfun.jax.action(function, sparse.BCSR.fromdense(a), v), matfun.action(function, a, v))


def test_transforms_and_failures():
    v, exact = np.arange(5.0), matfun.expm(REAL)
    a, x = torch.tensor(REAL), torch.tensor(v)
    for jacobian in (torch.func.jacrev, torch.func.jacfwd):
        assert_allclose(jacobian(lambda x: matfun.torch.expm_multiply(a, x))(x), exact, atol=1e-11)
    for jacobian in (jax.jacrev, jax.jacfwd):
        assert_allclose(jacobian(lambda x: matfun.jax.expm_multiply(REAL, x))(v), exact, atol=1e-11)
    assert_allclose(matfun.torch.expm_multiply(a, x, -1j), matfun.expm(-1j * REAL) @ v, atol=1e-12)
    assert matfun.torch.expm_multiply(a.float(), x.float()).dtype == torch.float32
    assert jnp.isnan(matfun.jax.action("log", -REAL, v)).all()
    with pytest.raises(torch.linalg.LinAlgError):
        matfun.torch.action("log", -a, x)
    with pytest.raises(NotImplementedError, match="first derivatives"):
        torch.func.jacrev(torch.func.grad(lambda t: matfun.torch.expm_multiply(a, x, t).sum()))(
            torch.tensor(1.0)
        )
    with pytest.raises(ValueError, match="5 rows"):
        matfun.jax.expm_multiply(REAL, v[1:])


def test_a_large_sparse_gradient_forms_no_dense_matrix():
    n = 200_000
    index = torch.arange(n)
    values = torch.ones(n, dtype=torch.float64, requires_grad=True)
    shift = torch.sparse_coo_tensor(torch.stack([index, (index + 1) % n]), values, (n, n))
    matfun.torch.expm_multiply(shift, torch.ones(n, dtype=torch.float64), 2.0).sum().backward()
    assert_allclose(values.grad, 2 * np.exp(2), rtol=1e-12)
