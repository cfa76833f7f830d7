"""Enclosures against mpmath."""

from fractions import Fraction

import mpmath
import numpy as np
import pytest
import scipy.sparse

import matfun

A = np.array([[2.0, 0.7, -0.3], [0.1, 1.5, 0.4], [0.0, -0.6, 1.0]])
EXACT = {
    ("exp", None): mpmath.expm,
    ("sin", None): mpmath.sinm,
    ("log", None): mpmath.logm,
    ("sqrt", None): mpmath.sqrtm,
    ("power", -0.5): lambda a: mpmath.sqrtm(a) ** -1,
    ("phi", 1): lambda a: a**-1 * (mpmath.expm(a) - mpmath.eye(3)),
}


@mpmath.workdps(60)
def holds(midpoint, radius, function, a):
    exact = function(mpmath.matrix(a.tolist()))
    return all(abs(exact[at] - midpoint[at].item()) <= radius[at].item() for at in np.ndindex(a.shape))


@pytest.mark.parametrize("dtype", "fdFD")
@pytest.mark.parametrize(("name", "parameter"), EXACT)
def test_the_true_value_is_inside_and_a_tight_request_reaches_the_last_digit(name, parameter, dtype):
    a = (A + 0.2j * A.T if dtype in "FD" else A).astype(dtype, order="F")
    for tolerance, limit in [(None, 1e-12), (1e-20, 0)]:
        midpoint, radius = matfun.enclose(name, a, parameter=parameter, tolerance=tolerance)
        assert (midpoint.dtype, radius.dtype, radius.shape) == (a.dtype, a.real.dtype, a.shape)
        assert holds(midpoint, radius, EXACT[name, parameter], a)
        assert radius.max() <= (limit + np.finfo(dtype).eps) * abs(midpoint).max()


def test_radii_broadcast_and_hold_the_corners():
    radii = np.array([0, 2.0**-20, 2.0**-10])[:, None, None] * np.array([1, 0, 1])
    a = np.round(A * 8) / 8
    midpoint, radius = matfun.enclose("exp", a, radii)
    signs = np.random.default_rng(0).choice([-1, 1], (4, 3, 3))
    for k in range(3):
        assert all(holds(midpoint[k], radius[k], mpmath.expm, a + sign * radii[k]) for sign in signs)
        assert radius[k].max() < 40 * radii[k].max() + 1e-13


def test_input_is_never_rounded_in_silence():
    for a in ([[Fraction(1, 3)]], [[2**53 + 1, 0.5], [0, 1]], np.array([[2**53 + 1]]), np.int64(2**53 + 1)):
        with pytest.raises(ValueError, match="no exact floating-point value"):
            matfun.enclose("log", a)
    for a in ([[Fraction(1, 4)]], np.float16([[0.25]]), scipy.sparse.csr_array([[0.25]]), 0.25):
        assert matfun.enclose("sqrt", a)[0] == 0.5
    # The nearest float32 is below 0.7, and that of 1e-60 is zero.
    for size in (0.7, 1e-60, Fraction(1, 10**400)):
        radius = matfun.enclose("exp", np.zeros((2, 2), "f"), [[0, size], [0, 0]])[1]
        assert radius[0, 1].item() >= size and radius[1, 0] == 0


def test_refusals_name_their_cause():
    with pytest.raises(np.linalg.LinAlgError, match=r"matrix \[1\] of the stack: no useful bound"):
        matfun.enclose("log", [[[1.0]], [[-1.0]]])
    midpoint, radius = matfun.enclose("sqrt", [[[4.0]], [[-1.0]]], errors="nan")
    assert midpoint[0] == 2 and np.isnan(midpoint[1]) and np.isnan(radius[1])
    for radius in (-1, np.nan, np.inf, 1j):
        with pytest.raises(ValueError, match="each radius must be real"):
            matfun.enclose("exp", A, radius)
    with pytest.raises(ValueError, match="an enclosure is of exp"):
        matfun.enclose("sign", A)
    with pytest.raises(ValueError, match="row 0, column 1"):
        matfun.enclose("exp", [[0, np.nan], [0, 0]])
    assert matfun.enclose("exp", np.zeros((0, 3, 3)))[1].shape == (0, 3, 3)
