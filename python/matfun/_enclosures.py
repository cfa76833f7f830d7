"""Results that come with a proof."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arrays import Array, Errors, matrices, numbers, packed


def _is_changed(given: Any, converted: Array) -> Array:
    """Where the conversion to a working type has rounded, as it may a fraction or a large integer."""
    given = given.toarray() if hasattr(given, "toarray") else given
    if isinstance(given, np.ndarray) and given.dtype == converted.dtype:
        return np.zeros(converted.shape, bool)
    # Python's own numbers compare exactly, and NumPy's integers do not.
    exact = np.frompyfunc(lambda x: int(x) if isinstance(x, np.integer) else x, 1, 1)(np.array(given, object))
    is_changed: Array = np.reshape(exact, converted.shape) != converted.astype(object)
    return is_changed & np.isfinite(converted)


def _rounded_up(radius: ArrayLike, dtype: np.dtype[Any]) -> Array:
    given = numbers(radius)
    if given.dtype.kind == "c" or not np.all((given >= 0) & np.isfinite(given)):
        raise ValueError("each radius must be real, finite and not negative")
    with np.errstate(over="ignore", under="ignore"):
        near = given.astype(dtype)
        return np.where((near < given) | _is_changed(radius, given), np.nextafter(near, np.inf), near)


def enclose(
    function: str,
    A: ArrayLike,
    radius: ArrayLike = 0,
    *,
    parameter: float | None = None,
    tolerance: float | None = None,
    threads: int = 0,
    errors: Errors = "raise",
) -> tuple[Array, Array]:
    """A midpoint and a real radius for each entry of f(A), with |true entry − midpoint| ≤ radius proved.

    That holds for every matrix whose entries are within `radius` of those of A, which broadcasts against it.
    The function is named as for `frechet`, but is not "sign". The inverse root is "power" with the
    `parameter` −0.5. Where a radius exceeds `tolerance` times the largest entry, the work is repeated in
    double-double. Where no useful bound can be proved, it raises `LinAlgError`.

    >>> midpoint, radius = enclose("exp", [[0, 1], [0, 1]])
    >>> bool(abs(midpoint[1, 1] - np.e) <= radius[1, 1] < 1e-14), radius[1, 0].item()
    (True, 0.0)
    """
    a, radii = matrices(A), None
    if a is not A and _is_changed(A, a).any():
        raise ValueError("an entry has no exact floating-point value: round it, and cover that with a radius")
    if not (isinstance(radius, int | float) and radius == 0):
        a, radii = np.broadcast_arrays(a, _rounded_up(radius, a.real.dtype))
        radii = packed(radii, a.dtype)
    midpoint, found = np.empty(a.shape, a.dtype), np.empty(a.shape, a.dtype)
    _core.enclose((function, parameter), packed(a), radii, (midpoint, found), (tolerance, threads), errors)
    return midpoint, packed(found.real)
