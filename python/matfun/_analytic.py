"""A caller's own function of a matrix."""

import math
from collections.abc import Callable, Iterator
from itertools import accumulate
from operator import mul
from typing import Any, Literal, overload

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arrays import (
    Array,
    Errors,
    Named,
    Settings,
    complex_type,
    evaluate,
    matrices,
    packed,
    real_if_possible,
)

Function = Callable[[Array], ArrayLike]
Derivatives = Callable[[complex, int], complex]


def _split(numbers: list[int]) -> tuple[Array, Array]:
    return np.array([k / 2 ** k.bit_length() for k in numbers]), np.array([k.bit_length() for k in numbers])


# NumPy's functions that have a method of their own.
_KNOWN: dict[int, Named] = {
    id(getattr(np, name)): (name, None)
    for name in ("exp", "expm1", "cos", "sin", "tan", "cosh", "sinh", "tanh", "log", "sqrt")
}
# The points on a circle, which grow fourfold while that resolves the function on a wider one. Half of them
# give Taylor coefficients, and the others must give zeros.
_POINTS = (128, 512, 2048)
# k! as mantissa · 2^exponent.
_FACTORIALS = _split([*accumulate(range(1, _POINTS[-1] // 2), mul, initial=1)])
_EPS = float(np.finfo(float).eps)
# The caller's function may be off by this many roundings.
_ROUNDINGS = 64
# A series that ends by this degree is a polynomial's.
_MOST_DEGREE = 8
# A smaller share of a real matrix's function that is imaginary is taken for rounding, as in SciPy.
_IMAGINARY = 1e6 * _EPS


class _FromValues:
    """The derivatives of f(z/stretch), by Cauchy's formula on circles round z.

    Where no circle resolves f they are infinite, and the library does without that cluster if it can.
    """

    def __init__(self, func: Function, norm: float, stretch: float) -> None:
        self.func, self.stretch, self.norm = func, stretch, min(norm * stretch, 2.0**1000) or 1.0
        self.series: dict[complex, Array] = {}
        self.known: dict[complex, complex] = {}
        self.has_failed = False

    def values(self, points: Array) -> Array:
        values = np.asarray(self.func(points if self.stretch == 1 else points / self.stretch), complex)
        return values if values.shape == points.shape else np.broadcast_to(values, points.shape)

    def circles(self, z: complex, exponents: Array, count: int) -> Iterator[tuple[int, Array, float]]:
        """Those of the radii 2^exponent that resolve f: the exponent, the series and its rounding."""
        radii = np.ldexp(1.0, exponents)
        points = z + radii[:, None] * np.exp(2j * np.pi * np.arange(count) / count)
        values, centre = self.values(points.ravel()).reshape(points.shape), self.values(np.array([z]))
        series = np.fft.fft(values) / count
        # The points are rounded too, which moves each value along the slope.
        slopes = abs(np.diff(values)).max(axis=1) * count / (2 * np.pi * radii)
        rounding = _EPS * (abs(values).max(axis=1) + (abs(z) + radii / 8) * slopes)
        misses = np.maximum(abs(series[:, count // 2 :]).max(axis=1), abs(series[:, 0] - centre))
        for k in np.flatnonzero(np.isfinite(rounding) & (misses <= _ROUNDINGS * rounding)):
            yield int(exponents[k]), series[k, : count // 2], float(rounding[k])

    def expand(self, z: complex) -> Array:
        """The derivatives, each from the circle that rounds it least (Bornemann 2011)."""
        least = max(min(1.0, self.norm, abs(z) or 1.0) / 1024, abs(z) / 2**26, min(1.0, self.norm) * _EPS)
        first, end = math.frexp(least)[1], math.frexp(max(1.0, self.norm))[1] + 3
        best, errors = np.zeros(_POINTS[-1] // 2, complex), np.full(_POINTS[-1] // 2, np.inf)
        for count in _POINTS:
            terms, reached = slice(count // 2), first
            for exponent, series, rounding in self.circles(z, np.arange(first, end), count):
                # k!/radius^k, whose parts alone may be out of range.
                mantissas, shifts = (
                    _FACTORIALS[0][terms],
                    _FACTORIALS[1][terms] - exponent * np.arange(count // 2),
                )
                found = np.ldexp((series * mantissas).view(float), shifts.repeat(2)).view(complex)
                own = np.ldexp(rounding * mantissas, shifts) + np.finfo(float).tiny
                # Large values on a wide circle can hide a pole, but not from the circles inside it.
                if (abs(found - best[terms]) > _ROUNDINGS * (own + errors[terms])).any():
                    break
                best[terms], errors[terms] = (
                    np.where(own < errors[terms], found, best[terms]),
                    np.minimum(own, errors[terms]),
                )
                reached = exponent + 1
            if reached in (first, end):
                break
            first = reached
        self.has_failed |= bool(np.isinf(errors[0]))
        # A circle that reaches round the whole matrix shows that the coefficients below the rounding are
        # zero. A smaller one shows it only of a polynomial. Otherwise they stay, so that a series that
        # reaches beyond the circle diverges, and does not end too soon.
        is_noise = abs(best) <= errors / 8
        best[is_noise & (reached == end or is_noise[_MOST_DEGREE + 1 :].all())] = 0
        return np.where(np.isfinite(errors) | (reached == end), best, np.inf)

    def __call__(self, z: complex, order: int) -> complex:
        if order == 0:
            if z not in self.known:
                self.known[z] = complex(self.values(np.array([z]))[0])
            return self.known[z]
        if z not in self.series:
            self.series[z] = self.expand(z)
        return complex(self.series[z][min(order, len(self.series[z]) - 1)])


def of_operator(func: Function, norm: float) -> Named | Derivatives:
    """The name of a function that has one, or else its derivatives for an argument of about this norm."""
    return _KNOWN.get(id(func)) or np.errstate(all="ignore")(_FromValues(func, norm, 1.0))


def is_real(found: Array) -> bool:
    return not abs(found.imag).max(initial=0) > _IMAGINARY * abs(found).max(initial=0)


_of_hermitian = np.errstate(all="ignore")(_core.of_hermitian)


def _of_one(
    a: Array, out: Array, func: Function, derivatives: Derivatives | None, settings: Settings
) -> None:
    norm = float(abs(a).sum(axis=0).max(initial=0))
    # Near a singularity the derivatives of f may overflow where those of f(z/stretch) do not.
    stretches = [1.0] + [2.0 ** (8 - math.frexp(norm)[1])] * (derivatives is None and 1e-200 < norm < 16)
    for stretch in stretches:
        source = _FromValues(func, norm, stretch)
        try:
            with np.errstate(all="ignore"):
                return _core.analytic(
                    derivatives or source, a if stretch == 1 else a * stretch, out, settings
                )
        except ValueError as error:
            if not _is_ours(error) or stretch == stretches[-1] and not source.has_failed:
                raise
    raise ValueError("the function is not analytic at a repeated eigenvalue, so give its `derivatives`")


def _of_stack(
    a: Array, func: Function, derivatives: Derivatives | None, settings: Settings, errors: Errors
) -> Array:
    if errors != "raise":
        # A wrong option is an error of the call, and of no member.
        evaluate(("exp", None), np.zeros((1, 1)), settings, errors)
    wide, out = packed(a, complex), np.empty(a.shape, complex)
    for member in np.ndindex(a.shape[:-2]):
        try:
            if (
                member
                and derivatives is None
                and (found := _of_hermitian(func, wide[member], settings)) is not None
            ):
                out[member] = found
            else:
                _of_one(wide[member], out[member], func, derivatives, settings)
        except ValueError as error:
            # An exception from the caller's function stays as it is.
            if errors == "nan" and _is_ours(error):
                out[member] = np.nan
            elif member and _is_ours(error):
                raise type(error)(f"matrix {list(member)} of the stack: {error}") from None
            else:
                raise
    largest, imaginary = (abs(part).max(axis=(-2, -1), initial=0) for part in (out, out.imag))
    is_real = a.dtype.kind == "f" and not (imaginary > _IMAGINARY * largest).any()
    with np.errstate(over="ignore"):
        result = out.real.astype(a.dtype) if is_real else out.astype(complex_type(a))
    has_failed = ~np.isfinite(result).all(axis=(-2, -1))
    if errors == "raise" and has_failed.any():
        raise np.linalg.LinAlgError("the result overflows the scalar type")
    result[has_failed] = np.nan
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
    errors: Errors = "raise",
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
    errors: Errors = "raise",
) -> tuple[Array, Any]: ...
def funm(
    A: ArrayLike,
    func: Function,
    disp: bool = True,
    *,
    derivatives: Derivatives | None = None,
    tolerance: float | None = None,
    threads: int = 0,
    errors: Errors = "raise",
) -> Any:
    """f(A) by the Schur–Parlett method, for a `func` that takes an array of complex numbers.

    Unlike SciPy's, it is right at close and repeated eigenvalues. There it needs derivatives, and takes
    them from values on circles, unless `derivatives(z, k)` gives the k-th one at z. With `disp=False` it
    also returns ‖FA − AF‖₁ / (‖F‖₁·‖A‖₁), which is a sign of the error and no bound.

    >>> funm([[2.0, 1.0], [0.0, 2.0]], lambda z: z**3).round(9).tolist()
    [[8.0, 12.0], [0.0, 8.0]]
    """
    a, settings = matrices(A), (tolerance, threads)
    if named := _KNOWN.get(id(func)):
        f = real_if_possible(lambda a: evaluate(named, a, settings, errors), a)
    elif (
        a.ndim == 2
        and errors == "raise"
        and derivatives is None
        and (found := _of_hermitian(func, packed(a), settings)) is not None
    ):
        f = found
    else:
        f = _of_stack(a, func, derivatives, settings, errors)
    if disp:
        return f
    gap, *sizes = (np.linalg.norm(x, 1, axis=(-2, -1)) for x in (f @ a - a @ f, f, a))
    return f, gap / np.maximum(sizes[0] * sizes[1], np.finfo(f.dtype).tiny)
