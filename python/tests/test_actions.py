"""f(tA)·B for each kind of operator."""

import numpy as np
import pytest
import scipy.sparse
from numpy.testing import assert_allclose
from scipy.sparse.linalg import LinearOperator, aslinearoperator

import matfun

N = 150
SECOND_DIFFERENCE = scipy.sparse.diags_array([1.0, -2.0, 1.0], offsets=[-1, 0, 1], shape=(N, N))
V = np.cos(np.arange(N) ** 2)


def by_modes(f, v=V):
    angles = np.pi * np.arange(1, N + 1) / (N + 1)
    modes = np.sin(np.outer(np.arange(1, N + 1), angles)) * np.sqrt(2 / (N + 1))
    return modes * f(-4 * np.sin(angles / 2) ** 2) @ modes.T @ v


def with_repeats(a):
    """Each entry in two halves, with 64-bit indices."""
    rows = a.tocsr()
    parts = np.repeat(rows.data / 2, 2), np.repeat(rows.indices, 2).astype("i8"), 2 * rows.indptr.astype("i8")
    return scipy.sparse.csr_array(parts, a.shape)


KINDS = {
    "diagonals": lambda a: a,
    "columns": scipy.sparse.csc_matrix,
    "repeats": with_repeats,
    "dense": lambda a: a.toarray(),
    "operator": aslinearoperator,
    "no adjoint": lambda a: LinearOperator(a.shape, lambda x: a @ x, dtype=float),
}


@pytest.mark.parametrize("kind", KINDS.values(), ids=KINDS)
def test_every_kind_of_operator(kind):
    a, block = kind(SECOND_DIFFERENCE), np.stack([V, 1j * V**2], axis=1)
    grid = matfun.expm_multiply(a, block, 0, 30, 3, endpoint=False, traceA=-2 * N)
    assert_allclose(grid, [by_modes(lambda x, t=t: np.exp(t * x), block) for t in (0, 10, 20)], atol=1e-13)
    assert_allclose(matfun.action("cos", a, V, 3.0), by_modes(lambda x: np.cos(3 * x)), atol=1e-12)
    assert_allclose(matfun.action("sqrt", a, V), by_modes(lambda x: np.sqrt(x + 0j)), atol=1e-10)
    exact = by_modes(np.exp) + by_modes(lambda x: np.expm1(x) / x, V**2)
    assert_allclose(matfun.phi_action(a, np.stack([V, V**2], axis=1)), exact, atol=1e-13)


@pytest.mark.parametrize("trace", [-1e6, 1e6, 3e3j])
def test_a_wrong_trace_costs_no_digits(trace):
    found = matfun.expm_multiply(aslinearoperator(SECOND_DIFFERENCE), V + 0j, traceA=trace)
    assert_allclose(found, by_modes(np.exp), atol=1e-12)


def test_types_and_shapes():
    a = SECOND_DIFFERENCE.astype("f")
    assert matfun.expm_multiply(a, V.astype("f")).dtype == "f"
    assert matfun.expm_multiply(a, np.zeros((N, 0)), 0, 1, 4).shape == (4, N, 0)
    assert matfun.expm_multiply(a, V, 0, 1, 0).shape == (0, N)
    assert scipy.sparse.issparse(matfun.expm_multiply(a, scipy.sparse.eye_array(N, 2)))


def test_an_exception_from_the_operator_comes_back_as_itself():
    mine = KeyError("mine")

    def failing(x):
        raise mine

    with pytest.raises(KeyError) as caught:
        matfun.action("exp", LinearOperator((N, N), failing, dtype=float), V)
    assert caught.value is mine


def test_bad_input_names_its_cause():
    def operator(image):
        return LinearOperator((N, N), image, dtype=float)

    broken = SECOND_DIFFERENCE.tocsr()
    broken.indices[-1] = N
    for a, b, cause in [
        (np.ones((2, 3)), V, "square"),
        (SECOND_DIFFERENCE, V[1:], "150 rows"),
        (SECOND_DIFFERENCE, V * np.nan, "NaN"),
        (SECOND_DIFFERENCE * np.inf, V, "infinite"),
        (SECOND_DIFFERENCE * -1e3, V, "overflows"),
        (broken, V, "outside"),
        (operator(lambda x: x * np.nan), V, "product with the operator"),
        (operator(lambda x: x * 1j), V, "complex128"),
    ]:
        with pytest.raises(ValueError, match=cause):
            matfun.action("exp", a, b)
    with pytest.raises(ValueError, match="start and stop"):
        matfun.expm_multiply(SECOND_DIFFERENCE, V, num=3)
