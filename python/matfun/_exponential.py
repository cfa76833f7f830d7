"""The exponential and its relatives."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arrays import Array, Errors, complex_type, evaluate, in_any_order, matrices, packed, several
from ._blocks import sparse_exp


def expm(A: ArrayLike, *, tolerance: float | None = None, threads: int = 0, errors: Errors = "raise") -> Any:
    """The exponential, by scaling and squaring.

    The result is an array. As in `scipy.sparse.linalg.expm`, that of a sparse A is sparse. Each of its
    diagonal blocks is computed as a dense matrix. For a large block, see `expm_multiply`.

    >>> expm([[0.0, 2.0], [0.0, 0.0]]).tolist()
    [[1.0, 2.0], [0.0, 1.0]]
    """
    if (small := _core.evaluate_small(("exp", None), A, (tolerance, threads), errors)) is not None:
        return small
    if type(A) is not np.ndarray and hasattr(A, "tocsr") and np.ndim(A) == 2:
        return sparse_exp(A, (tolerance, threads), errors)
    return evaluate(("exp", None), matrices(A), (tolerance, threads), errors)


def expm1(
    A: ArrayLike, *, tolerance: float | None = None, threads: int = 0, errors: Errors = "raise"
) -> Array:
    """exp(A) − I, with all its digits where A is small."""
    return evaluate(("expm1", None), matrices(A), (tolerance, threads), errors)


def gramian(
    A: ArrayLike,
    Q: ArrayLike,
    t: ArrayLike = 1.0,
    *,
    tolerance: float | None = None,
    threads: int = 0,
    errors: Errors = "raise",
) -> tuple[Array, Array]:
    """exp(tA), and the integral of exp(sA)·Q·exp(sAᴴ) over s from 0 to t, for a Hermitian Q.

    These are the transition matrix and the noise covariance of x′ = Ax + w over a step t. The integral
    is exactly Hermitian, and does not overflow on a stiff system. Stacks of A and Q broadcast with t.

    >>> gramian([[0, 1], [0, 0]], [[0, 0], [0, 1]], 3.0)[1].round(12).tolist()
    [[9.0, 4.5], [4.5, 3.0]]
    """
    a, q, times = matrices(A), matrices(Q), np.asarray(t)
    if times.dtype.kind not in "biuf":
        raise ValueError(f"the time must be real, but its type is {times.dtype}")
    if q.shape[-2:] != a.shape[-2:]:
        raise ValueError(f"Q has the shape {q.shape}, but its matrices need the size of A's, {a.shape[-2:]}")
    stack = np.broadcast_shapes(a.shape[:-2], q.shape[:-2], times.shape)
    shape, dtype = (*stack, *a.shape[-2:]), np.promote_types(a.dtype, q.dtype)
    a, q = (packed(np.broadcast_to(x, shape), dtype) for x in (a, q))
    out = np.empty(shape, dtype), np.empty(shape, dtype)
    _core.gramian(
        a, q, packed(np.broadcast_to(times, stack).reshape(-1), "d"), out, (tolerance, threads), errors
    )
    return out


def cosm(
    A: ArrayLike, *, tolerance: float | None = None, threads: int = 0, errors: Errors = "raise"
) -> Array:
    """The cosine."""
    return evaluate(("cos", None), matrices(A), (tolerance, threads), errors)


def sinm(
    A: ArrayLike, *, tolerance: float | None = None, threads: int = 0, errors: Errors = "raise"
) -> Array:
    """The sine."""
    return evaluate(("sin", None), matrices(A), (tolerance, threads), errors)


def tanm(
    A: ArrayLike, *, tolerance: float | None = None, threads: int = 0, errors: Errors = "raise"
) -> Array:
    """The tangent. An eigenvalue on a pole is refused."""
    return evaluate(("tan", None), matrices(A), (tolerance, threads), errors)


def coshm(
    A: ArrayLike, *, tolerance: float | None = None, threads: int = 0, errors: Errors = "raise"
) -> Array:
    """The hyperbolic cosine."""
    return evaluate(("cosh", None), matrices(A), (tolerance, threads), errors)


def sinhm(
    A: ArrayLike, *, tolerance: float | None = None, threads: int = 0, errors: Errors = "raise"
) -> Array:
    """The hyperbolic sine."""
    return evaluate(("sinh", None), matrices(A), (tolerance, threads), errors)


def tanhm(
    A: ArrayLike, *, tolerance: float | None = None, threads: int = 0, errors: Errors = "raise"
) -> Array:
    """The hyperbolic tangent. An eigenvalue on a pole is refused."""
    return evaluate(("tanh", None), matrices(A), (tolerance, threads), errors)


def sin_cos(
    A: ArrayLike, *, tolerance: float | None = None, threads: int = 0, errors: Errors = "raise"
) -> tuple[Array, Array]:
    """The sine and the cosine, for little more than the cost of one."""
    sine, cosine = several(("sin_cos", None), 2, matrices(A), (tolerance, threads), errors)
    return sine, cosine


def sinh_cosh(
    A: ArrayLike, *, tolerance: float | None = None, threads: int = 0, errors: Errors = "raise"
) -> tuple[Array, Array]:
    """The hyperbolic sine and cosine, for little more than the cost of one."""
    sine, cosine = several(("sinh_cosh", None), 2, matrices(A), (tolerance, threads), errors)
    return sine, cosine


def wave(
    A: ArrayLike,
    t: float = 1.0,
    *,
    tolerance: float | None = None,
    threads: int = 0,
    errors: Errors = "raise",
) -> tuple[Array, Array]:
    """C = cos(t√A) and S = sin(t√A)/√A, without a square root.

    The solution of y″ + Ay = 0 is y(t) = C·y(0) + S·y′(0). A may be singular.

    >>> [x.item() for x in wave([[0.0]], 3.0)]
    [1.0, 3.0]
    """
    cosine, sine = several(("wave", t), 2, matrices(A), (tolerance, threads), errors)
    return cosine, sine


def phi(
    A: ArrayLike,
    order: int = 1,
    *,
    all: bool = False,
    tolerance: float | None = None,
    threads: int = 0,
    errors: Errors = "raise",
) -> Array:
    """The sum of Aᵏ/(k + order)! over k ≥ 0, for an order from 0 to 10.

    With `all`, the functions of the orders 0 to `order` come along a new first axis, for the same cost.

    >>> phi([[0.0]], 2, all=True).ravel().tolist()
    [1.0, 1.0, 0.5]
    """
    if order not in range(11):
        raise ValueError(f"the order of a φ function must be from 0 to 10, not {order!r}")
    if all:
        return several(("phi", order), int(order) + 1, matrices(A), (tolerance, threads), errors)
    return evaluate(("phi", order), matrices(A), (tolerance, threads), errors)


def unitary(
    H: ArrayLike,
    *,
    spectrum: tuple[float, float] | None = None,
    tolerance: float | None = None,
    threads: int = 0,
    errors: Errors = "raise",
) -> Array:
    """exp(−iH) for a Hermitian H, which is quicker than `expm(-1j * H)`.

    `spectrum` is a lower and an upper bound on the eigenvalues, which can save products.
    """
    if (
        spectrum is None
        and (small := _core.evaluate_small(("unitary", None), H, (tolerance, threads), errors)) is not None
    ):
        return small
    bounds = None if spectrum is None else (spectrum[0], spectrum[1])

    def compute(h: Array) -> Array:
        out = np.empty(h.shape, complex_type(h))
        _core.unitary(bounds, h, out, (tolerance, threads), errors)
        return out

    return in_any_order(compute, matrices(H))
