"""The dense functions against their eigenvalues, on every kind of input."""

import math
import tracemalloc

import numpy as np
import pytest
import scipy.linalg
from numpy.linalg import LinAlgError
from numpy.testing import assert_allclose, assert_array_equal

import matfun


def of_the_same_kind(power, a):
    """As in SciPy, a real power may come in a complex type."""
    return np.real_if_close(power) if np.isrealobj(a) else power


FUNCTIONS = {
    "expm": (matfun.expm, np.exp),
    "expm1": (matfun.expm1, np.expm1),
    "cosm": (matfun.cosm, np.cos),
    "sinm": (matfun.sinm, np.sin),
    "tanm": (matfun.tanm, np.tan),
    "coshm": (matfun.coshm, np.cosh),
    "sinhm": (matfun.sinhm, np.sinh),
    "tanhm": (matfun.tanhm, np.tanh),
    "logm": (matfun.logm, np.log),
    "sqrtm": (matfun.sqrtm, np.sqrt),
    "signm": (matfun.signm, lambda z: np.sign(z.real)),
    "power": (lambda a: of_the_same_kind(matfun.fractional_matrix_power(a, -1.3), a), lambda z: z**-1.3),
    "root": (lambda a: matfun.root(a, 3), lambda z: z ** (1 / 3)),
    "inverse_sqrt": (matfun.inverse_sqrt, lambda z: z**-0.5),
    "phi": (matfun.phi, lambda z: np.expm1(z) / z),
    "all phi": (lambda a: matfun.phi(a, 2, all=True)[1], lambda z: np.expm1(z) / z),
    "sin_cos": (lambda a: matfun.sin_cos(a)[0], np.sin),
    "sinh_cosh": (lambda a: matfun.sinh_cosh(a)[1], np.cosh),
    "wave": (lambda a: matfun.wave(a, 2.0)[1], lambda z: np.sin(2 * z**0.5) / z**0.5),
    "sqrt_and_inverse": (lambda a: matfun.sqrt_and_inverse(a)[1], lambda z: z**-0.5),
    "funm": (lambda a: matfun.funm(a, lambda z: 1 / (2 + z)), lambda z: 1 / (2 + z)),
    "value of frechet": (lambda a: matfun.frechet("log", a, a)[0], np.log),
    "slope along A": (lambda a: matfun.frechet("sin", a, a)[1], lambda z: z * np.cos(z)),
}
every_function = pytest.mark.parametrize(("function", "scalar"), FUNCTIONS.values(), ids=FUNCTIONS)


def near_identity(shape, dtype=float):
    real, imaginary = np.random.default_rng(1).uniform(-0.3, 0.3, (2, *shape)) / max(shape[-1], 1)
    return (np.eye(shape[-1]) + real + (1j * imaginary if np.dtype(dtype).kind == "c" else 0)).astype(dtype)


def by_eigenvalues(scalar, a):
    values, vectors = np.linalg.eig(np.asarray(a, complex))
    return vectors * scalar(values)[..., None, :] @ np.linalg.inv(vectors)


@every_function
@pytest.mark.parametrize("dtype", ["f", "d", "F", "D"])
def test_values_and_shapes(function, scalar, dtype):
    for shape in [(1, 1), (3, 3), (12, 12), (2, 3, 4, 4), (0, 0), (2, 0, 3, 3), (2, 0, 0)]:
        a = near_identity(shape, dtype)
        result = function(a)
        assert result.shape == shape and result.dtype.kind == a.dtype.kind
        assert_allclose(result, by_eigenvalues(scalar, a), atol=500 * np.finfo(dtype).eps)


@every_function
def test_any_layout(function, scalar):
    a = near_identity((2, 3, 3))
    unaligned = np.frombuffer(b"x" + a.tobytes(), offset=1).reshape(a.shape)
    by_columns = a.swapaxes(1, 2).copy().swapaxes(1, 2)
    spaced, backwards = np.repeat(a, 2, axis=2)[..., ::2], a[::-1, ::-1].copy()[::-1, ::-1]
    for other in [
        a.tolist(),
        np.asfortranarray(a),
        by_columns,
        spaced,
        backwards,
        unaligned,
        a.astype(">f8"),
        a.astype("g"),
    ]:
        assert_allclose(function(other), by_eigenvalues(scalar, a), atol=1e-13)
    for integers in [np.array([[2, 1], [0, 1]], "u1"), np.eye(2, dtype=bool)]:
        assert_array_equal(function(integers), function(integers.astype(float)))


@pytest.mark.parametrize("name", ["expm", "logm", "sqrtm", "cosm", "tanhm", "signm"])
@pytest.mark.parametrize("dtype", ["i1", "e", "f", "F"])
@pytest.mark.filterwarnings("ignore:logm result may be inaccurate")
def test_types_are_those_of_scipy(name, dtype):
    for a in np.array([[[2, 1], [0, 3]], [[2, 1], [0, -3]]], dtype):
        assert getattr(matfun, name)(a).dtype == getattr(scipy.linalg, name)(a).dtype


@pytest.mark.parametrize("t", [0.3, 2])
def test_the_type_of_a_power_is_that_of_scipy(t):
    for a in np.array([[[2.0, 1], [1, 3]], [[2, 1], [0, 3]], [[2, 1], [-1, 2]], [[2, 1], [0, -3]]]):
        assert matfun.fractional_matrix_power(a, t).dtype == scipy.linalg.fractional_matrix_power(a, t).dtype


@pytest.mark.parametrize("order", ["C", "F"])
def test_contiguous_input_is_not_copied(order):
    a = np.zeros((300, 300), order=order)
    tracemalloc.start()
    matfun.expm(a)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert a.nbytes < peak < 1.1 * a.nbytes


def test_one_negative_eigenvalue_makes_the_whole_stack_complex():
    stack = np.array([[[4.0]], [[-9.0]]])
    assert_allclose(matfun.sqrtm(stack).ravel(), [2, 3j])
    assert_allclose(matfun.sqrt_and_inverse(stack)[1].ravel(), [0.5, -1j / 3])
    assert_allclose(matfun.frechet("sqrt", stack, [[1.0]])[1].ravel(), [0.25, -1j / 6])
    assert_allclose(matfun.condition("sqrt", stack), [0.5, 0.5])
    assert_allclose(matfun.funm(stack, lambda z: z**0.5).ravel(), [2, 3j], atol=1e-15)


@pytest.mark.parametrize("dtype", ["f", "d", "D"])
def test_unitary_and_polar(dtype):
    a, close = near_identity((2, 5, 5), dtype), {"atol": 50 * np.finfo(dtype).eps}
    h = a + a.conj().swapaxes(1, 2)
    for spectrum in [None, (0.0, 4.0)]:
        assert_allclose(
            matfun.unitary(h, spectrum=spectrum), by_eigenvalues(lambda z: np.exp(-1j * z), h), **close
        )
    for part in [a, a[:, :3], a[..., :3], a[:, :3].copy().swapaxes(1, 2)]:
        left, _, right = np.linalg.svd(part, full_matrices=False)
        (u, p), (_, q) = matfun.polar(part), matfun.polar(part, "left")
        for found, exact in [(u, left @ right), (u @ p, part), (q @ u, part)]:
            assert_allclose(found, exact, **close)


def test_the_adjoint_and_the_conditions_belong_to_the_derivative():
    a, e, g = near_identity((3, 4, 4), complex)
    slope, gradient = (
        matfun.frechet("power", a, e, parameter=0.3)[1],
        matfun.adjoint("power", a, g, parameter=0.3),
    )
    assert_allclose(np.vdot(g, slope), np.vdot(gradient, e))
    assert_allclose(matfun.expm_cond([a, e]), [scipy.linalg.expm_cond(a), scipy.linalg.expm_cond(e)])
    assert_allclose(matfun.condition("log", np.diag([2.0, 4.0])), 0.5 * 4 / math.log(4))
    assert_allclose(matfun.expm_cond(np.diag([700.0, 0.0])), 700)
    assert matfun.condition("log", np.eye(2), norm="fro") == math.inf


def test_funm_far_from_normality():
    a = np.diag(0.11 * np.arange(12)) + np.triu(np.ones((12, 12)), 1)
    exact = matfun.expm(a)
    assert np.linalg.norm(matfun.funm(a, lambda z: np.exp(z)) - exact) <= 1e-12 * np.linalg.norm(exact)
    # No wider cluster suits a function with a kink between the eigenvalues.
    b = np.array([[-0.1, 5.0, 1.0], [0.0, 0.1, 5.0], [0.0, 0.0, 0.3]])
    assert_allclose(matfun.funm(b, abs), b @ matfun.signm(b), rtol=1e-12)


def test_funm_at_repeated_and_close_eigenvalues():
    jordan = 2 * np.eye(4) + np.eye(4, k=1)
    exact = sum(np.eye(4, k=k) * math.comb(5, k) * 2.0 ** (5 - k) for k in range(4))
    assert_allclose(matfun.funm(jordan, lambda z: z**5), exact, atol=1e-12)
    given = matfun.funm(jordan, lambda z: z**5, derivatives=lambda z, k: math.perm(5, k) * z ** max(5 - k, 0))
    assert_allclose(given, exact, atol=1e-13)
    # The branch point is nearer to these than they are to each other.
    for a in [[[0.01, 1.0], [0.0, 0.06]], [[1e-3, 1.0], [0.0, 1e-3]], [[1.0, 1.0], [0.0, 1.0 + 1e-9]]]:
        assert_allclose(matfun.funm(a, lambda z: z**0.3), matfun.fractional_matrix_power(a, 0.3), rtol=1e-11)
    assert_allclose(matfun.funm([[0.0, 2.0], [2.0, 0.0]], abs), 2 * np.eye(2), atol=1e-15)
    with pytest.raises(ValueError, match=r"matrix \[1\] of the stack: the function is not analytic"):
        matfun.funm([np.eye(2), [[1.0, 1.0], [0.0, 1.0]]], abs)


@pytest.mark.parametrize("scale", [1e-6, 0.01, 1.0, 1e4])
def test_funm_at_any_scale_of_the_matrix_and_the_function(scale):
    def check(a, func, exact, condition):
        error = np.linalg.norm(matfun.funm(a, func) - exact) / np.linalg.norm(exact)
        assert error <= 1e-14 * condition

    jordan = np.eye(4) + np.eye(4, k=1)
    for a in [scale * np.array([[1.0, 0.2], [0.3, 2.0]]), scale * jordan]:
        for power in [10, 20]:
            check(a, lambda z, power=power: z**power, np.linalg.matrix_power(a, power), power)
        check(a, lambda z: np.exp(4 / scale * z), matfun.expm(4 / scale * a), 10)
    root = sum(np.eye(4, k=k) * c for k, c in enumerate([1, 1 / 2, -1 / 8, 1 / 16]))
    check(scale * jordan, lambda z: z**0.5, scale**0.5 * root, 10)
    wave = np.exp(-1j * scale) * np.array([[1, -1j], [0, 1]])
    check(np.array([[scale, 1], [0, scale]]), lambda z: np.exp(-1j * z), wave, 1 + scale)


def test_logm_refuses_a_covariance_that_is_singular_in_single_precision():
    x = np.random.default_rng(0).normal(size=(4, 9)).astype(np.float32)
    with pytest.raises(LinAlgError, match="singular"):
        matfun.logm(x.T @ x)
    assert_allclose(matfun.logm(np.diag([-1, 1]).astype(np.float32)), np.diag([np.pi * 1j, 0]))


def test_an_exception_from_the_callers_function_comes_back_as_itself():
    mine = ValueError("mine")

    def failing(z):
        raise mine

    with pytest.raises(ValueError) as caught:
        matfun.funm(np.ones((2, 2, 2)), failing)
    assert caught.value is mine


@every_function
def test_bad_input_names_its_cause(function, scalar):
    stack = np.tile(np.eye(2), (2, 3, 1, 1))
    stack[1, 2, 0, 1] = np.nan
    for bad, cause in [
        (stack, r"matrix \[1, 2\] of the stack: the entry in row 0, column 1"),
        (np.asfortranarray(stack[1, 2]), "^the entry in row 0, column 1"),
        (np.ones((2, 3)), "2×3, not square"),
        (np.ones(3), "shape is"),
        ([["a"]], "must be numbers"),
        (None, "must be numbers"),
        (np.ma.masked_equal(np.eye(2), 0), "masked"),
    ]:
        with pytest.raises(ValueError, match=cause):
            function(bad)


def test_failures_and_bad_options():
    late = np.zeros((400_000, 1, 1))
    late[-2] = 1000
    for call, kind, cause in [
        (lambda: matfun.expm(late), LinAlgError, r"matrix \[399998\] of the stack: the result overflows"),
        (lambda: matfun.logm(np.zeros((2, 2))), LinAlgError, "singular"),
        (lambda: matfun.sqrtm(np.eye(2, k=1)), LinAlgError, "Jordan block"),
        (lambda: matfun.unitary(np.eye(2, k=1)), ValueError, "not Hermitian"),
        (lambda: matfun.expm(1.0, tolerance=2.0), ValueError, "tolerance"),
        (lambda: matfun.expm(1.0, threads=-1), ValueError, "threads"),
        (lambda: matfun.root(1.0, 2.5), ValueError, "whole number"),
        (lambda: matfun.phi(1.0, 11, all=True), ValueError, "from 0 to 10"),
        (lambda: matfun.frechet("power", 1.0, 1.0), ValueError, "without one"),
        (lambda: matfun.frechet("exp", np.eye(2), np.eye(3)), ValueError, "differ in shape"),
        (lambda: matfun.polar(1.0, "up"), ValueError, "side"),
    ]:
        with pytest.raises(kind, match=cause):
            call()


def test_a_loose_tolerance_reaches_the_library():
    a = near_identity((20, 20))
    assert 1e-12 < abs(matfun.expm(a, tolerance=1e-3) - matfun.expm(a)).max() < 1e-2


def _chain(below, on, above, n):
    return below * np.eye(n, k=-1) + on * np.eye(n) + above * np.eye(n, k=1)


def test_funm_keeps_the_digits_of_convection_and_of_mixed_units():
    a = _chain(19, -20, 1, 40)
    assert_allclose(matfun.funm(a, lambda z: np.exp(z)), scipy.linalg.expm(a), atol=1e-13, rtol=0)
    b, d = np.array([[4, 1, 1], [1, 3, 1], [2, 1, 5.0]]), 2.0 ** np.array([14, 0, 28])
    found = matfun.funm(b * d[:, None] / d, lambda z: 1 / z)
    assert_allclose(found, np.linalg.inv(b) * d[:, None] / d, rtol=1e-13)


def test_funm_sums_no_series_round_a_pole():
    # A companion matrix with scaled rows. Six of its eigenvalues form a cluster round zero.
    a = np.diag([3888, 2.518e-4, 6.14e-6, 2.109e-6, 68.51, 0.3289, 1.988], -1)
    a[0] = [2.143e8, -1.34e9, 3.909e9, -5.752e9, 4.348e9, -1.615e9, 2.591e8, -1.4e7]
    rng = np.random.default_rng(0)
    trials = [(a * rng.uniform(0.5, 2, a.shape), rng.permutation(8)) for _ in range(124)]
    for scaled, order in trials[106], trials[123]:
        b = scaled[order][:, order]
        found, inverse = matfun.funm(b, lambda z: 1 / z, errors="nan"), matfun.fractional_matrix_power(b, -1)
        assert np.isnan(found).all() or abs(found - inverse).max() <= 1e-9 * abs(inverse).max()


@pytest.mark.parametrize("scale", [1e-2, 1e-6, 1e-12])
def test_funm_ends_no_series_that_nears_a_branch_point(scale):
    for low in scale * np.logspace(-8, -1, 15):
        found = matfun.funm([[low, scale], [0, scale]], lambda z: z * np.log(z))
        slope = (scale * np.log(scale) - low * np.log(low)) / (scale - low)
        assert_allclose(found[0, 1], scale * slope, rtol=1e-13)


def test_funm_takes_a_matrix_that_is_symmetric_to_rounding_by_its_eigenvalues():
    random = np.random.default_rng(0)
    for n in range(3, 23):
        q = np.linalg.qr(random.normal(size=(n, n))).Q
        repeated, small = random.choice([-2.0, -1, 1, 3], n), 10 ** random.uniform(-13, 0, n)
        for w, f in ((repeated, lambda z: abs(z)), (small, lambda z: z * np.log(z))):
            assert_allclose(matfun.funm(q @ np.diag(w) @ q.T, f), q @ np.diag(f(w)) @ q.T, atol=1e-13, rtol=0)


def test_a_whole_power_keeps_single_precision():
    found = matfun.fractional_matrix_power(np.array([[1, 1], [0, 1]], "f"), 3)
    assert found.dtype == "f" and found.tolist() == [[1, 3], [0, 1]]
