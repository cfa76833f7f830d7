"""Singular covariances, a function of the caller's own, and half turns, in NumPy and in both frameworks."""

import runpy
from functools import partial
from pathlib import Path

import jax
import jax.numpy as jnp
import numpy as np
import pytest
import scipy.linalg
import torch
from numpy.testing import assert_allclose
from scipy.spatial.transform import Rotation
from torch.autograd import gradcheck, gradgradcheck

import matfun
import matfun.jax
import matfun.torch

jax.config.update("jax_enable_x64", True)

HALF_TURN = np.array([[-7, 4, 4], [4, -1, 8], [4, 8, -1]]) / 9


def gaussian(*shape, dtype="d", seed=0):
    real, imaginary = np.random.default_rng(seed).normal(size=(2, *shape))
    return (real + 1j * imaginary if dtype in "FD" else real).astype(dtype)


def composed(values, dtype="d"):
    q = np.linalg.qr(gaussian(len(values), len(values), dtype=dtype))[0]
    return q * np.asarray(values) @ q.conj().T


def by_torch(loss, a):
    x = torch.tensor(a, requires_grad=True)
    return torch.autograd.grad(loss(matfun.torch, torch, x), x)[0].numpy()


def by_jax(loss, a):
    return np.conj(jax.jit(jax.grad(partial(loss, matfun.jax, jnp)))(a))


each_framework = pytest.mark.parametrize("gradient", [by_torch, by_jax])


@pytest.mark.parametrize("dtype", "fdFD")
def test_floor_and_pseudo(dtype):
    x = np.array([4, 0, 1, 0, 0.5])
    basis, tolerance = "D" if dtype in "FD" else "d", 200 * np.finfo(dtype).eps
    a, kept = composed(x, basis), x > 0
    for function, f in [
        (matfun.logm, np.log),
        (matfun.sqrtm, np.sqrt),
        (matfun.inverse_sqrt, lambda x: x**-0.5),
        (partial(matfun.root, degree=3), np.cbrt),
        (partial(matfun.fractional_matrix_power, t=-0.25), lambda x: x**-0.25),
        (lambda a, **keywords: matfun.sqrt_and_inverse(a, **keywords)[1], lambda x: x**-0.5),
    ]:
        values = f(np.maximum(x, 0.25))
        for given in (a.astype(dtype), np.stack([a, a]).astype(dtype)):
            for keywords, exact in [({"floor": 0.25}, values), ({"pseudo": True}, values * kept)]:
                found = function(given, **keywords)
                assert (
                    found.dtype.kind == given.dtype.kind
                    and abs(found - composed(exact, basis)).max() < tolerance
                )


def test_wrong_keywords_are_refused():
    for keywords, a, cause in [
        ({"floor": 1, "pseudo": True}, np.eye(2), "not both"),
        ({"floor": -1}, np.eye(2), "floor must be"),
        ({"floor": np.nan}, np.eye(2), "floor must be"),
        ({"floor": "1"}, np.eye(2), "constant number"),
        ({"pseudo": True}, np.tri(2), "not Hermitian"),
        ({"real": True}, 1j * np.eye(2), "real matrix"),
    ]:
        with pytest.raises(ValueError, match=cause):
            matfun.logm(a, **keywords)


@pytest.mark.parametrize("samples", [4, 11])
def test_a_singular_gram_matrix_in_single_precision_gives_no_noise(samples):
    for seed in range(4):
        x = gaussian(12, samples, dtype="f", seed=seed)
        u, s, _ = np.linalg.svd(x.astype(float), full_matrices=False)
        with pytest.raises(np.linalg.LinAlgError, match="singular"):
            matfun.fractional_matrix_power(x @ x.T, -0.25)
        found = matfun.fractional_matrix_power(x @ x.T, -0.25, pseudo=True)
        assert_allclose(found, u * s**-0.5 @ u.T, atol=1e-3)
        assert matfun.fractional_matrix_power(x @ x.T, 0.25).dtype == float


@pytest.mark.parametrize("dtype", "dD")
@pytest.mark.parametrize("keywords", [{"floor": 0.1}, {"pseudo": True}])
def test_gradients_at_a_covariance_of_low_rank(keywords, dtype):
    x = gaussian(5, 3, dtype=dtype)
    for name, arguments in [("logm", ()), ("inverse_sqrt", ()), ("root", (3,))]:

        def loss(module, _, x, name=name, arguments=arguments):
            return getattr(module, name)(x @ x.mT.conj(), *arguments, **keywords)[0].real.sum()

        assert gradcheck(
            partial(loss, matfun.torch, torch), torch.tensor(x, requires_grad=True), check_forward_ad=True
        )
        assert_allclose(by_jax(loss, x), by_torch(loss, x), atol=1e-12)


def test_second_derivatives_need_a_floor_that_holds_nothing():
    x = torch.tensor(gaussian(3, 6), requires_grad=True)
    assert gradgradcheck(lambda x: matfun.torch.logm(x @ x.mT, floor=1e-3), x, fast_mode=True)
    with pytest.raises(ValueError, match="only a first derivative"):
        torch.func.hessian(lambda x: matfun.torch.logm(x.mT @ x, floor=1e-3).sum())(x)


@each_framework
def test_the_fidelity_of_a_pure_state_has_a_gradient(gradient):
    state, mixed = gaussian(4, 1, dtype="D"), composed([0.4, 0.3, 0.2, 0.1], "D")

    def fidelity(module, xp, state):
        root = module.sqrtm(state @ state.mT.conj())
        return module.sqrtm(root @ xp.asarray(mixed) @ root).trace().real

    # It is the root of ψᴴσψ.
    assert_allclose(
        gradient(fidelity, state), mixed @ state / np.sqrt(state.T.conj() @ mixed @ state), atol=1e-10
    )


@pytest.mark.parametrize("shape", [(5, 5), (7, 4), (3, 6)])
@each_framework
def test_polar_of_low_rank(gradient, shape):
    left, right = gaussian(shape[0], 2), gaussian(2, shape[1], seed=1)
    u, p = (x.numpy() for x in matfun.torch.polar(torch.tensor(left @ right)))
    assert_allclose(np.linalg.svdvals(u), 1)
    assert_allclose(u @ p, left @ right, atol=1e-13)
    # P is the root of AᵀA, and at this rank U·Rᵀ is determined too.
    weights, step, direction = gaussian(shape[0], 2, seed=2), 1e-6, gaussian(*left.shape, seed=3)

    def loss(module, xp, left):
        u, p = module.polar(left @ xp.asarray(right))
        return (u @ xp.asarray(right.T) * xp.asarray(weights)).sum() + p[0].sum()

    ends = [loss(scipy.linalg, np, left + sign * step * direction) for sign in (1, -1)]
    assert (gradient(loss, left) * direction).sum() == pytest.approx(
        (ends[0] - ends[1]) / (2 * step), rel=1e-6
    )


def test_second_derivatives_of_a_tall_polar_factor():
    a = torch.tensor(gaussian(4, 2, dtype="D"), requires_grad=True)
    assert gradgradcheck(matfun.torch.polar, a, fast_mode=True)


@pytest.mark.parametrize("values", [[1, 1, 1], [0.5, 0.5, 2], [1, 1 + 1e-12, 1 + 1e-6], [1e-6, 2e-6, 3]])
@pytest.mark.parametrize("dtype", "dD")
@each_framework
def test_funm_has_gradients_at_repeated_eigenvalues(gradient, dtype, values):
    a, weights = composed(values, dtype), gaussian(3, 3, seed=1)

    def entropy(module, xp, a):
        return module.funm(a, lambda x: -x * xp.log(x)).trace().real

    def weighted(module, xp, a):
        return (module.funm(a, lambda x: xp.exp(1j * x)) * xp.asarray(weights)).sum().real

    assert_allclose(gradient(entropy, a), composed(-1 - np.log(values), dtype), atol=1e-9)
    exact = -1j * scipy.linalg.expm_frechet(-1j * a, weights)[1]
    assert_allclose(gradient(weighted, a), exact if dtype == "D" else exact.real, atol=1e-9)


@each_framework
def test_funm_clips_a_spectrum_and_learns_an_exponent(gradient):
    x = np.array([0.5, 0.5, 2, 2])

    def clipped(module, xp, a):
        return module.funm(a, lambda x: xp.clip(x, 1, None)).trace()

    def power(module, xp, t):
        return module.funm(xp.asarray(composed(x)), lambda x: x**t)[0, 1]

    assert_allclose(gradient(clipped, composed(x)), composed(x > 1), atol=1e-13)
    assert gradient(power, np.array(0.3)) == pytest.approx(composed(x**0.3 * np.log(x))[0, 1])


def test_funm_gives_nan_in_place_of_a_wrong_result():
    a = torch.tensor(np.stack([composed([1, 2]), np.tri(2), np.full((2, 2), np.inf)]))
    found = matfun.torch.funm(a, torch.exp)
    assert_allclose(found[0], composed(np.exp([1, 2])))
    assert found[1:].isnan().all()
    assert not torch.func.hessian(lambda a: matfun.torch.funm(a, torch.exp).sum())(a[0]).isfinite().any()
    assert not np.isfinite(jax.hessian(lambda a: matfun.jax.funm(a, jnp.exp).sum())(a[0].numpy())).any()


@pytest.mark.parametrize("dtype", "dD")
def test_funm_of_a_hermitian_array_calls_the_function_once(dtype):
    x, calls = np.linspace(-2, 2, 20), []
    for f in (abs, lambda z: np.exp(1j * z)):
        found = matfun.funm(composed(x, dtype), lambda z, f=f: calls.append(z) or f(z))
        assert_allclose(found, composed(f(x), dtype), atol=1e-14)
        assert found.dtype == composed(f(x), dtype).dtype
    assert len(calls) == 2


def test_a_half_turn_leaves_a_stack_real():
    vectors = np.concatenate([gaussian(20, 3) / 2, [np.array([1, 2, 2]) * np.pi / 3]])
    stack = np.concatenate([Rotation.from_rotvec(vectors[:-1]).as_matrix(), [HALF_TURN]])
    assert matfun.logm(stack).dtype == matfun.logm(HALF_TURN).dtype == complex
    for logs in (
        matfun.logm(stack, real=True),
        matfun.torch.logm(torch.tensor(stack)),
        matfun.jax.logm(stack),
    ):
        logs = np.asarray(logs)
        assert (logs == -logs.mT).all()
        assert_allclose(abs(logs[:, [2, 0, 1], [1, 2, 0]]), abs(vectors), atol=1e-14)
        assert_allclose(scipy.linalg.expm(logs), stack, atol=1e-14)
    with pytest.raises(np.linalg.LinAlgError, match="not real"):
        matfun.logm(-HALF_TURN, real=True)
    assert np.isnan(matfun.logm([-HALF_TURN, HALF_TURN], real=True, errors="nan")).all(
        axis=(1, 2)
    ).tolist() == [1, 0]


def test_the_examples_train_to_the_end(request):
    # Threads only wait for each other on matrices this small.
    request.addfinalizer(partial(torch.set_num_threads, torch.get_num_threads()))
    torch.set_num_threads(1)
    network, shampoo = (
        runpy.run_path(Path(__file__).parent.parent / "examples" / name)["train"]
        for name in ("covariance_network.py", "shampoo.py")
    )
    assert network() > 0.9
    assert shampoo() < shampoo(preconditioned=False) / 100
