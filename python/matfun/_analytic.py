"""A caller's own function of a matrix."""

import math
from collections.abc import Callable, Iterator
from typing import Any, Literal, overload

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arrays import Array, Named, Settings, complex_type, evaluate, matrices, packed, real_if_possible

Function = Callable[[Array], ArrayLike]
Derivatives = Callable[[complex, int], complex]

# NumPy's functions that have a method of their own.
_KNOWN: list[tuple[Function, Named]] = [
    (getattr(np, name), (name, None))
    for name in ("exp", "expm1", "cos", "sin", "tan", "cosh", "sinh", "tanh", "log", "sqrt")
]
# The library first takes a Taylor series for eigenvalues that are linked by gaps up to this.
_CLOSE = 0.1
# The points on a circle. Half of them give Taylor coefficients, and the others must give zeros.
_POINTS = 128
_TERMS = _POINTS // 2
_EPS = float(np.finfo(float).eps)
# The caller's function may be off by this many roundings.
_ROUNDINGS = 64
# A smaller share of a real matrix's function that is imaginary is taken for rounding, as in SciPy.
_IMAGINARY = 1e6 * _EPS
# Larger multiples of the matrix have narrower clusters, for a function with a singularity near them.
_STRETCHES = (1.0, 16.0, 256.0, 4096.0, 65536.0)


class _FromValues:
    """The derivatives of f(z/stretch), by Cauchy's formula on circles round the cluster at z.

    Where no circle resolves f they are infinite, and the library does without that cluster if it can.
    """

    def __init__(self, func: Function, eigenvalues: Array, norm: float, stretch: float) -> None:
        self.func, self.stretch = func, stretch
        self.eigenvalues, self.norm = eigenvalues * stretch, min(norm * stretch, 2.0**1000) or 1.0
        self.series: dict[complex, Array | None] = {}

    def values(self, points: Array) -> Array:
        with np.errstate(all="ignore"):
            return np.broadcast_to(np.asarray(self.func(points / self.stretch), complex), points.shape)

    def spread(self, z: complex) -> float:
        """How far the cluster at z reaches from it."""
        distances = abs(self.eigenvalues - z)
        members = distances == distances.min()
        while True:
            grown = (abs(self.eigenvalues[:, None] - self.eigenvalues[members]) <= _CLOSE).any(axis=1)
            if (grown == members).all():
                return float(distances[members].max())
            members = grown

    def circles(self, z: complex) -> Iterator[tuple[int, Array, float]]:
        """The circles that resolve f, from the smallest: log₂ of the radius, the series and its rounding."""
        least = max(min(1.0, self.norm, abs(z) or 1.0) / 1024, abs(z) / 2**26, min(1.0, self.norm) * _EPS)
        exponents = np.arange(math.frexp(least)[1], math.frexp(max(1.0, self.norm))[1] + 3)
        radii = np.ldexp(1.0, exponents)
        points = z + radii[:, None] * np.exp(2j * np.pi * np.arange(_POINTS) / _POINTS)
        values, centre = self.values(points.ravel()).reshape(points.shape), self.values(np.array([z]))
        series = np.fft.fft(values) / _POINTS
        # The points are rounded too, which moves each value along the slope.
        slopes = abs(np.diff(values)).max(axis=1) * _POINTS / (2 * np.pi * radii)
        rounding = _EPS * (abs(values).max(axis=1) + abs(z) * slopes)
        misses = np.maximum(abs(series[:, _TERMS:]).max(axis=1), abs(series[:, 0] - centre))
        for k in np.flatnonzero(np.isfinite(rounding) & (misses <= _ROUNDINGS * rounding)):
            yield int(exponents[k]), series[k, :_TERMS], float(rounding[k])

    def expand(self, z: complex) -> Array | None:
        """The Taylor coefficients, each from the circle that rounds it least (Bornemann 2011)."""
        best, errors, radius = np.zeros(_TERMS, complex), np.full(_TERMS, np.inf), -1.0
        for exponent, series, rounding in self.circles(z):
            shifts = -exponent * np.arange(_TERMS)
            kept = np.where(abs(series) <= rounding / 8, 0, series)
            found = np.ldexp(kept.view(float), shifts.repeat(2)).view(complex)
            own = np.ldexp(rounding, shifts) + np.finfo(float).tiny
            # Large values on a wide circle can hide a pole, but not from the circles inside it.
            if (abs(found - best) > _ROUNDINGS * (own + errors)).any():
                break
            best, errors, radius = np.where(own < errors, found, best), np.minimum(own, errors), 2.0**exponent
        return np.where(np.isfinite(errors), best, np.inf) if radius >= 2 * self.spread(z) else None

    def __call__(self, z: complex, order: int) -> complex:
        if order == 0:
            return complex(self.values(np.array([z]))[0])
        if z not in self.series:
            with np.errstate(all="ignore"):
                self.series[z] = self.expand(z)
        if (series := self.series[z]) is None:
            return complex(math.inf)
        return complex(series[order]) * math.factorial(order) if order < _TERMS else 0j


def _of_one(
    a: Array, out: Array, func: Function, derivatives: Derivatives | None, settings: Settings
) -> None:
    if derivatives is not None or a.shape[0] != a.shape[1] or not np.isfinite(a).all():
        # For a matrix that is not fit, the library raises the error before it asks for a value.
        return _core.analytic(derivatives or (lambda z, k: 0j), a, out, settings)
    eigenvalues, norm = np.linalg.eigvals(a), float(abs(a).sum(axis=0).max(initial=0))
    for stretch in _STRETCHES:
        source = _FromValues(func, eigenvalues, norm, stretch)
        try:
            return _core.analytic(source, a * stretch, out, settings)
        except ValueError as error:
            if not _is_ours(error) or all(series is not None for series in source.series.values()):
                raise
    raise ValueError("the function is not analytic at a repeated eigenvalue, so give its `derivatives`")


def _of_stack(a: Array, func: Function, derivatives: Derivatives | None, settings: Settings) -> Array:
    wide, out = packed(a, complex), np.empty(a.shape, complex)
    for member in np.ndindex(a.shape[:-2]):
        try:
            _of_one(wide[member], out[member], func, derivatives, settings)
        except ValueError as error:
            # An exception from the caller's function stays as it is.
            if member and _is_ours(error):
                raise type(error)(f"matrix {list(member)} of the stack: {error}") from None
            raise
    largest, imaginary = (abs(part).max(axis=(-2, -1), initial=0) for part in (out, out.imag))
    is_real = a.dtype.kind == "f" and (imaginary <= _IMAGINARY * largest).all()
    with np.errstate(over="ignore"):
        result = out.real.astype(a.dtype) if is_real else out.astype(complex_type(a))
    if not np.isfinite(result).all():
        raise np.linalg.LinAlgError("the result overflows the scalar type")
    return result


def _is_ours(error: Exception) -> bool:
    trace = error.__traceback__
    while trace and trace.tb_next:
        trace = trace.tb_next
    return trace is not None and trace.tb_frame.f_code is _of_one.__code__


@overload
def funm(
    A: ArrayLike,
    func: Function,
    disp: Literal[True] = True,
    *,
    derivatives: Derivatives | None = None,
    tolerance: float | None = None,
    threads: int = 0,
) -> Array: ...
@overload
def funm(
    A: ArrayLike,
    func: Function,
    disp: Literal[False],
    *,
    derivatives: Derivatives | None = None,
    tolerance: float | None = None,
    threads: int = 0,
) -> tuple[Array, Any]: ...
def funm(
    A: ArrayLike,
    func: Function,
    disp: bool = True,
    *,
    derivatives: Derivatives | None = None,
    tolerance: float | None = None,
    threads: int = 0,
) -> Any:
    """f(A) by the Schur–Parlett method, for a `func` that takes an array of complex numbers.

    Unlike SciPy's, it is right at close and repeated eigenvalues. There it needs derivatives, and takes
    them from values on circles, unless `derivatives(z, k)` gives the k-th one at z. With `disp=False` it
    also returns ‖FA − AF‖₁ / (‖F‖₁·‖A‖₁), which is a sign of the error and no bound.

    >>> funm([[2.0, 1.0], [0.0, 2.0]], lambda z: z**3).round(9).tolist()
    [[8.0, 12.0], [0.0, 8.0]]
    """
    a, settings = matrices(A), (tolerance, threads)
    if named := next((named for known, named in _KNOWN if known is func), None):
        f = real_if_possible(lambda a: evaluate(named, a, settings), a)
    else:
        f = _of_stack(a, func, derivatives, settings)
    if disp:
        return f
    gap, *sizes = (np.linalg.norm(x, 1, axis=(-2, -1)) for x in (f @ a - a @ f, f, a))
    return f, gap / np.maximum(sizes[0] * sizes[1], np.finfo(f.dtype).tiny)
