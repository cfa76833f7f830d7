"""Whole jobs on operators: steps, traces, and the options of an action."""

import gc

import numpy as np
import pytest
import scipy.sparse.linalg
from numpy.testing import assert_allclose
from test_actions import KINDS, SECOND_DIFFERENCE, N, V, by_modes

import matfun

EIGENVALUES = -4 * np.sin(np.pi * np.arange(1, N + 1) / (2 * N + 2)) ** 2


@pytest.mark.parametrize("kind", KINDS.values(), ids=KINDS)
def test_prepared_steps_traces_and_complex_times(kind):
    a = kind(SECOND_DIFFERENCE)
    step, y = matfun.prepare("exp", a, 20.0), V
    for _ in range(5):
        y = step @ y
    assert_allclose(y, by_modes(lambda x: np.exp(100 * x)), atol=1e-13)
    block = np.stack([V, 1j * V**2], axis=1)
    assert_allclose(step @ block, by_modes(lambda x: np.exp(20 * x), block), atol=1e-13)
    assert_allclose(
        step.phi(np.stack([V, V], axis=1)),
        by_modes(lambda x: np.exp(20 * x) + np.expm1(20 * x) / (20 * x)),
        atol=1e-12,
    )

    value, error = matfun.trace("exp", a, 0.5, tolerance=1e-2, seed=4)
    assert abs(value - np.exp(EIGENVALUES / 2).sum()) <= 4 * error <= 2e-2 * value
    times = [2j, 1.0, -3j, 1 + 1j]
    assert_allclose(
        matfun.action("exp", a, V, times), [by_modes(lambda x, t=t: np.exp(t * x)) for t in times], atol=1e-12
    )
    wave = by_modes(lambda x: np.exp(-4j * x))
    assert_allclose(
        [matfun.action("unitary", a, V, 4), matfun.prepare("unitary", a, 4) @ V], [wave] * 2, atol=1e-12
    )


def test_a_prepared_function_owns_its_matrix():
    a = SECOND_DIFFERENCE.tocsr()
    step = matfun.prepare("sqrt", a, -1.0)
    a.data[:] = np.nan
    del a
    gc.collect()
    assert_allclose(step @ (step @ V), -(SECOND_DIFFERENCE @ V), atol=1e-11)
    assert step.report.error_estimate < 1e-10
    assert_allclose(scipy.sparse.linalg.aslinearoperator(step) @ V, step @ V, atol=1e-13)
    assert_allclose(
        matfun.prepare("sqrt", SECOND_DIFFERENCE) @ V, by_modes(lambda x: np.sqrt(x + 0j)), atol=1e-10
    )
    assert (matfun.prepare("exp", np.eye(2, dtype="f")) @ np.ones(2, "f")).dtype == "f"
    with pytest.raises(ValueError, match="rows"):
        step @ V[1:]
    with pytest.raises(ValueError, match="prepared for exp"):
        step.phi(V)


def test_the_report_the_method_and_callables():
    y, report = matfun.action("cos", SECOND_DIFFERENCE, V, method="lanczos", report=True)
    assert report.method == "lanczos" and report.products < 30 and report.error_estimate < 1e-12
    assert_allclose(y, by_modes(np.cos), atol=1e-13)

    def bell(x):
        return 1 / (1 + x * x)

    for a in (SECOND_DIFFERENCE, lambda x: SECOND_DIFFERENCE @ x):
        y = matfun.action(bell, a, V, hermitian=True, method="lanczos")
        assert y.dtype == float
        assert_allclose(y, by_modes(bell), atol=1e-12)
    assert_allclose(matfun.prepare(bell, SECOND_DIFFERENCE) @ V, by_modes(bell), atol=1e-12)
    value, error = matfun.trace(bell, SECOND_DIFFERENCE, tolerance=1e-2)
    assert abs(value - bell(EIGENVALUES).sum()) <= 4 * error
    with pytest.raises(ValueError, match="not newton"):
        matfun.action("exp", SECOND_DIFFERENCE, V, method="newton")
    with pytest.raises(ValueError, match="not Hermitian"):
        matfun.action("unitary", [[0, 1], [0, 0]], [1, 1])
    with pytest.raises(ZeroDivisionError):
        matfun.action(lambda x: 1 // 0, SECOND_DIFFERENCE, V)


def test_normalised_columns_and_a_diagonal():
    y, logarithms = matfun.action("exp", np.diag([700.0, -700.0]), np.eye(2), [1, 30], normalised=True)
    assert_allclose(y, [np.eye(2)] * 2)
    assert_allclose(logarithms, [[700, -700], [21000, -21000]], rtol=1e-14)
    found, errors = matfun.diagonal("exp", SECOND_DIFFERENCE)
    assert (abs(found - np.diag(by_modes(np.exp, np.eye(N)))) <= 5 * errors + 1e-14).all()
