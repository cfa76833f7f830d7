"""f(tA)·b for a function that the caller gives on dense matrices."""

import sys
import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _exponential, _roots
from ._actions import action
from ._arrays import Array, numbers
from ._operators import common_type, product_with, square_operand

# The functions that have an action of their own.
_KNOWN = {
    **{f"{name}m": name for name in ("exp", "cos", "sin", "tan", "cosh", "sinh", "tanh", "log", "sqrt")},
    "signm": "sign",
}
_EPS = float(np.finfo(float).eps)


def _name_of(f: object) -> str | None:
    modules = (_exponential, _roots, sys.modules.get("scipy.linalg"), sys.modules.get("scipy.sparse.linalg"))
    names = (ours for name, ours in _KNOWN.items() for module in modules if getattr(module, name, 0) is f)
    return next(names, None)


def _arnoldi(multiply: Callable[[Array], Array], basis: Array, h: Array) -> int:
    """Fills the rows of `basis` after the first, and the Hessenberg matrix. Returns the steps taken."""
    for k in range(h.shape[1]):
        image = multiply(basis[k].copy())
        if not np.isfinite(length := np.linalg.norm(image)):
            raise ValueError("a product with the operator is NaN or infinite")
        # Twice is enough to keep the basis orthogonal to rounding.
        for _ in range(2):
            shares = (basis[: k + 1] @ image.conj()).conj()
            image = image - shares @ basis[: k + 1]
            h[: k + 1, k] += shares
        if (rest := np.linalg.norm(image)) <= _EPS * length or k + 1 == image.size:
            return k + 1
        h[k + 1, k], basis[k + 1] = rest, image / rest
    return int(h.shape[1])


def _restarted(
    f: Callable[[Array], Any], multiply: Callable[[Array], Array], v: Array, m: int, cycles: int, goal: float
) -> tuple[Array, float]:
    """f(A)·v for a unit vector, and an estimate of its error (Eiermann and Ernst 2006).

    Each cycle starts from the last vector of the one before. The Hessenberg matrices of all cycles form one
    of the same kind, and the new rows of its function give the correction.
    """
    basis, h = np.empty((m + 1, v.size), v.dtype), np.zeros((1, 0), v.dtype)
    basis[m], result, largest = v, np.zeros_like(v), 0.0
    for first in range(0, cycles * m, m):
        basis[0], h = basis[m], np.pad(h, (0, m))
        end = first + _arnoldi(multiply, basis, h[first:, first:])
        weights = numbers(f(h[:end, :end]))
        if weights.shape != (end, end) or not np.isfinite(weights[:, 0]).all():
            raise ValueError("f must give a finite matrix of the size of its argument")
        result = result + weights[first:, 0] @ basis[: end - first]
        change = float(np.linalg.norm(weights[first:, 0]))
        largest, left = max(largest, change), change if h[end, end - 1] else 0.0
        # A small first term says only that f is small where the first cycle has looked.
        if left == 0 or first > 0 and left <= goal:
            break
    return result, max(left, _EPS * largest)


def funm_multiply_krylov(
    f: Callable[[Array], ArrayLike],
    A: Any,
    b: ArrayLike,
    *,
    assume_a: str = "general",
    t: complex = 1.0,
    atol: float = 0.0,
    rtol: float = 1e-6,
    restart_every_m: int | None = None,
    max_restarts: int = 20,
    tolerance: float | None = None,
    threads: int = 0,
) -> Array:
    """f(tA)·b, for an `f` that takes a dense matrix.

    For `expm`, `sqrtm` and their like, ours or SciPy's, it is `action`, and only `tolerance` sets the
    accuracy. Any other function, or a complex t, takes Arnoldi's method with up to `max_restarts` cycles of
    `restart_every_m` steps. That stops at a correction below max(rtol·‖b‖, atol), and warns if it meets
    none. `assume_a` has no effect.

    >>> funm_multiply_krylov(lambda x: x @ x, [[1, 2], [0, 3]], [1, 1]).round(9).tolist()
    [9.0, 9.0]
    """
    a, v, m = square_operand(A), numbers(b), 20 if restart_every_m is None else int(restart_every_m)
    if assume_a not in ("general", "gen", "hermitian", "her"):
        raise ValueError(f"{assume_a!r} is not a recognized matrix structure")
    if v.ndim != 1:
        raise ValueError("argument 'b' must be a 1D array.")
    for name, count in (("restart_every_m", m), ("max_restarts", int(max_restarts))):
        if count <= 0:
            raise ValueError(f"argument '{name}' must be positive.")
    if not (atol >= 0 and rtol >= 0):
        raise ValueError("atol and rtol must not be negative")
    if (known := _name_of(f)) and np.isrealobj(t):
        return np.asarray(action(known, a, v, t, tolerance=tolerance, threads=threads))

    if v.size != a.shape[0] or not np.isfinite(v).all():
        raise ValueError(f"b must have {a.shape[0]} entries, and none that is NaN or infinite")
    dtype = common_type(a, v)
    wide, length = np.promote_types(dtype, "d"), float(np.hypot.reduce(abs(v), dtype=float, initial=0.0))
    if length == 0:
        return v.astype(dtype)
    goal, unit = max(rtol, atol / length), v.astype(wide) / length
    result, error = _restarted(
        lambda h: f(t * h), product_with(a, wide), unit, min(m, v.size), int(max_restarts), goal
    )
    if error > max(goal, rtol * float(np.linalg.norm(result))):
        message = f"the error is still about {error * length:.1e}: raise restart_every_m or max_restarts"
        warnings.warn(message, RuntimeWarning, 2)
    return (length * result).astype(np.promote_types(dtype, "F") if result.dtype.kind == "c" else dtype)
