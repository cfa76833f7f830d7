"""Logarithms, roots, powers, the sign and the polar decomposition.

Each takes the principal branch. If a real matrix has a negative eigenvalue, the whole result is complex.

For a Hermitian matrix the logarithm, roots and powers take one of two keywords. With `floor`, smaller
eigenvalues count as the floor. With `pseudo=True`, those that are zero to rounding stay zero.

>>> inverse_sqrt([[2.0, 2.0], [2.0, 2.0]], pseudo=True).round(9).tolist()
[[0.25, 0.25], [0.25, 0.25]]
"""

import warnings
from typing import Any, Literal, overload

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arrays import (
    Array,
    Errors,
    Named,
    Settings,
    conjugate_transpose,
    evaluate,
    in_any_order,
    in_double,
    matrices,
    real_if_possible,
    several,
    varied,
)

# Below this condition number, no eigenvalue is the noise of single precision.
_SURELY_REGULAR = 2.0**14


def _principal(named: Named, a: Array, settings: Settings, errors: Errors) -> Array:
    if a.ndim == 2:
        return evaluate(named, a, settings, errors)
    return real_if_possible(lambda a: evaluate(named, a, settings, errors), a)


def _in_double(named: Named, given: Array, settings: Settings, errors: Errors) -> Array:
    """A logarithm or a power in double precision. The rounding of the input still tells what is zero."""
    a = in_double(given)
    if a is given or ";floor" in named[0]:
        return _principal(named, a, settings, errors)
    if ";" in named[0]:
        return in_double(_principal(named, given, settings, errors))
    x, exponent = _principal(named, a, settings, errors), named[1] or 0
    is_doubtful = x.dtype.kind != a.dtype.kind
    if exponent < 0 and not is_doubtful:
        # The norms of A and of its power show the condition number.
        with np.errstate(all="ignore"):
            is_doubtful = bool((_norm(a, 1) * _norm(x, 1) ** (-1 / exponent) > _SURELY_REGULAR).any())
    if is_doubtful:
        own = _principal(named, given, settings, errors)
        if own.dtype.kind != x.dtype.kind:
            return in_double(own)
        x[np.isnan(own)] = np.nan
    return x


def _has_complex_eigenvalues(a: Array) -> bool:
    """Rounding could give them to a symmetric matrix, which is therefore not asked."""
    a = a[np.isfinite(a).all(axis=(-2, -1))]
    skew = abs(a / 2 - a.swapaxes(-1, -2) / 2).max(axis=(-2, -1), initial=0)
    general = a[skew > a.shape[-1] * np.finfo(a.dtype).eps * abs(a).max(axis=(-2, -1), initial=0)]
    return general.size > 0 and bool(np.linalg.eigvals(general).imag.any())


def _wants_residual(disp: bool | None, blocksize: int | None = None) -> bool:
    for name, value in (("disp", disp), ("blocksize", blocksize)):
        if value is not None:
            warnings.warn(f"the argument `{name}` is deprecated, as it is in SciPy", DeprecationWarning, 3)
    return disp is not None and not disp


def _norm(a: Array, kind: Literal[1, "fro"]) -> Any:
    """Never zero, so that it can divide."""
    return np.maximum(np.linalg.norm(a, kind, axis=(-2, -1)), np.finfo(a.dtype).tiny)


@overload
def logm(
    A: ArrayLike,
    disp: Literal[True] | None = None,
    *,
    floor: float | None = None,
    pseudo: bool = False,
    real: bool = False,
    tolerance: float | None = None,
    threads: int = 0,
    errors: Errors = "raise",
) -> Array: ...
@overload
def logm(
    A: ArrayLike,
    disp: Literal[False],
    *,
    floor: float | None = None,
    pseudo: bool = False,
    real: bool = False,
    tolerance: float | None = None,
    threads: int = 0,
    errors: Errors = "raise",
) -> tuple[Array, Any]: ...
def logm(
    A: ArrayLike,
    disp: bool | None = None,
    *,
    floor: float | None = None,
    pseudo: bool = False,
    real: bool = False,
    tolerance: float | None = None,
    threads: int = 0,
    errors: Errors = "raise",
) -> Any:
    """The principal logarithm. As in SciPy, it is in double precision. A singular matrix is refused.

    With `real=True` a real matrix gives a real logarithm, as a half turn has, or is refused.
    With the deprecated `disp=False` it also returns ‖exp(X) − A‖₁ / ‖A‖₁.

    >>> logm([[-1.0]]).round(3).item()
    3.142j
    """
    a = matrices(A)
    name = varied("log", floor, pseudo, real)
    if real and a.dtype.kind == "c":
        raise ValueError("real=True needs a real matrix")
    if real:
        x = in_double(evaluate((name, None), a, (tolerance, threads), errors))
    else:
        x = _in_double((name, None), a, (tolerance, threads), errors)
    if disp is not None and _wants_residual(disp):
        return x, _norm(evaluate(("exp", None), x, (None, threads), errors) - a, 1) / _norm(a, 1)
    return x


@overload
def sqrtm(
    A: ArrayLike,
    disp: Literal[True] | None = None,
    blocksize: int | None = None,
    *,
    floor: float | None = None,
    pseudo: bool = False,
    tolerance: float | None = None,
    threads: int = 0,
    errors: Errors = "raise",
) -> Array: ...
@overload
def sqrtm(
    A: ArrayLike,
    disp: Literal[False],
    blocksize: int | None = None,
    *,
    floor: float | None = None,
    pseudo: bool = False,
    tolerance: float | None = None,
    threads: int = 0,
    errors: Errors = "raise",
) -> tuple[Array, Any]: ...
def sqrtm(
    A: ArrayLike,
    disp: bool | None = None,
    blocksize: int | None = None,
    *,
    floor: float | None = None,
    pseudo: bool = False,
    tolerance: float | None = None,
    threads: int = 0,
    errors: Errors = "raise",
) -> Any:
    """The principal square root. A singular matrix has one unless a zero eigenvalue has a Jordan block.

    With the deprecated `disp=False` it also returns ‖X² − A‖² / ‖A‖ in the Frobenius norm. `blocksize`
    has no effect.

    >>> sqrtm([[4.0, 5.0], [0.0, 9.0]]).round(9).tolist()
    [[2.0, 1.0], [0.0, 3.0]]
    """
    # For the smallest matrices, each call below takes a tenth of the time.
    is_plain = disp is blocksize is floor is None and not pseudo
    if (
        is_plain
        and (small := _core.evaluate_small(("sqrt", None), A, (tolerance, threads), errors)) is not None
    ):
        return small
    a = matrices(A)
    x = _principal((varied("sqrt", floor, pseudo), None), a, (tolerance, threads), errors)
    if _wants_residual(disp, blocksize):
        return x, _norm(x @ x - a, "fro") ** 2 / _norm(a, "fro")
    return x


@overload
def signm(
    A: ArrayLike,
    disp: Literal[True] | None = None,
    *,
    tolerance: float | None = None,
    threads: int = 0,
    errors: Errors = "raise",
) -> Array: ...
@overload
def signm(
    A: ArrayLike,
    disp: Literal[False],
    *,
    tolerance: float | None = None,
    threads: int = 0,
    errors: Errors = "raise",
) -> tuple[Array, Any]: ...
def signm(
    A: ArrayLike,
    disp: bool | None = None,
    *,
    tolerance: float | None = None,
    threads: int = 0,
    errors: Errors = "raise",
) -> Any:
    """The sign, which is ±1 on the eigenvalues to either side of the imaginary axis. One on it is refused.

    With the deprecated `disp=False` it also returns ‖X² − I‖₁.
    """
    x = evaluate(("sign", None), matrices(A), (tolerance, threads), errors)
    return (x, _norm(x @ x - np.eye(x.shape[-1]), 1)) if _wants_residual(disp) else x


def fractional_matrix_power(
    A: ArrayLike,
    t: float,
    *,
    floor: float | None = None,
    pseudo: bool = False,
    tolerance: float | None = None,
    threads: int = 0,
    errors: Errors = "raise",
) -> Array:
    """The principal power Aᵗ, for a real t.

    As in SciPy, a fractional power is in double precision, and has a complex type whenever A has complex
    eigenvalues. `root` and `inverse_sqrt` keep the real type, and do not spend the time to look.
    """
    a, named = matrices(A), (varied("power", floor, pseudo), t)
    if not t % 1:
        return _principal(named, a, (tolerance, threads), errors)
    x = _in_double(named, a, (tolerance, threads), errors)
    is_symmetric = x.dtype.kind == "f" and (x == x.swapaxes(-1, -2)).all()
    return (
        x
        if is_symmetric or x.dtype.kind == "c" or not _has_complex_eigenvalues(in_double(a))
        else x.astype(complex)
    )


def root(
    A: ArrayLike,
    degree: int,
    *,
    floor: float | None = None,
    pseudo: bool = False,
    tolerance: float | None = None,
    threads: int = 0,
    errors: Errors = "raise",
) -> Array:
    """The principal root of this degree, with no rounding of the exponent 1/degree."""
    return _principal((varied("root", floor, pseudo), degree), matrices(A), (tolerance, threads), errors)


def inverse_sqrt(
    A: ArrayLike,
    *,
    floor: float | None = None,
    pseudo: bool = False,
    tolerance: float | None = None,
    threads: int = 0,
    errors: Errors = "raise",
) -> Array:
    """The inverse of the principal square root. A singular matrix needs `floor` or `pseudo`."""
    return _principal((varied("power", floor, pseudo), -0.5), matrices(A), (tolerance, threads), errors)


def sqrt_and_inverse(
    A: ArrayLike,
    *,
    floor: float | None = None,
    pseudo: bool = False,
    tolerance: float | None = None,
    threads: int = 0,
    errors: Errors = "raise",
) -> tuple[Array, Array]:
    """The principal square root and its inverse, for little more than the cost of one."""
    named, settings = (varied("sqrt_and_inverse", floor, pseudo), None), (tolerance, threads)
    first, second = real_if_possible(lambda a: several(named, 2, a, settings, errors), matrices(A))
    return first, second


def polar(
    a: ArrayLike,
    side: Literal["right", "left"] = "right",
    *,
    tolerance: float | None = None,
    threads: int = 0,
    errors: Errors = "raise",
) -> tuple[Array, Array]:
    """U and P with a = U·P, or for the left side a = P·U. The matrices may have any shape.

    U has orthonormal columns, or rows if a is wide. P is Hermitian and positive semidefinite.

    >>> [x.round(9).tolist() for x in polar([[3.0], [4.0]])]
    [[[0.6], [0.8]], [[5.0]]]
    """
    if side not in ("right", "left"):
        raise ValueError(f"side must be 'right' or 'left', not {side!r}")

    def compute(a: Array) -> Array:
        out = np.empty(a.shape, a.dtype)
        _core.polar(a, out, (tolerance, threads), errors)
        return out

    matrix = matrices(a)
    u = in_any_order(compute, matrix)
    with np.errstate(over="ignore", invalid="ignore"):
        half = (conjugate_transpose(u) @ matrix if side == "right" else matrix @ conjugate_transpose(u)) / 2
    if not np.isfinite(half).all():
        if errors == "raise":
            raise np.linalg.LinAlgError("the result overflows the scalar type")
        half[~np.isfinite(half).all(axis=(-2, -1))] = np.nan
    return u, half + conjugate_transpose(half)
