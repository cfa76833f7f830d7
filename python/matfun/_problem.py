"""A function of an operator with its options, and one call of the compiled part on it."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._analytic import Function, is_real, of_operator
from ._arrays import Array, in_double, numbers, real_if_possible
from ._operators import check_hermitian, operand, product_with, square_operand


class Report(NamedTuple):
    """What a call on an operator did. The error estimate is relative, in the 2-norm of the worst column."""

    method: str
    steps: int
    products: int
    solves: int
    error_estimate: float

    @classmethod
    def of_all(cls, reports: Sequence["Report"]) -> "Report":
        methods, steps, products, solves, errors = zip(cls("none", 0, 0, 0, 0.0), *reports, strict=True)
        return cls(methods[-1], sum(steps), sum(products), sum(solves), max(errors))


def one_time(t: ArrayLike) -> Array:
    time = in_double(numbers(t))
    if time.ndim:
        raise ValueError("the time must be one number")
    return time[None]


def split_time(t: complex) -> tuple[complex, float]:
    """A factor of modulus 1 and a real time. A real or an imaginary time is split without rounding."""
    if not t.imag or not np.isfinite(t):
        return 1, t.real + t.imag
    if not t.real:
        return 1j, t.imag
    return t / abs(t), abs(t)


class Problem:
    """The vectors `like` tell the size of an operator that is a plain function."""

    def __init__(
        self,
        function: str | Function,
        A: Any,
        like: Any = None,
        parameter: float | None = None,
        method: str | None = None,
        hermitian: bool = False,
        tolerance: float | None = None,
        threads: int = 0,
    ) -> None:
        self.a = square_operand(A, next(iter(np.shape(like)), None) if callable(A) else None)
        self.is_unitary = isinstance(function, str) and function == "unitary"
        if self.is_unitary or hermitian:
            check_hermitian(self.a)
        self.function, self.parameter = "exp" if self.is_unitary else function, parameter
        self.method, self.hermitian, self.settings = method, hermitian, (tolerance, threads)

    def call(self, dtype: np.dtype[Any], longest: float) -> Any:
        if not callable(self.function):
            return (self.function, self.parameter), self.settings, self.method
        signs = np.random.default_rng(0).choice([-1, 1], self.a.shape[0]).astype(dtype)
        norm = float(abs(product_with(self.a, np.dtype("D"))(signs)).max(initial=0))
        return of_operator(self.function, norm * longest), self.settings, self.method

    def times(self, times: Array) -> list[tuple[complex, float]]:
        """With the factor of A for each."""
        return [split_time(-1j * t if self.is_unitary else t) for t in times.tolist()]

    def run(
        self, job: str, v: Array, times: Array, seed: int = 0, shift: complex = 0
    ) -> tuple[list[Array], Array, Report]:
        """The arrays and the real numbers of the results. Times in one direction share a call."""
        split = self.times(times)
        call = self.call(v.dtype, float(abs(times).max(initial=0)))
        is_own = callable(call[0])

        def compute(v: Array) -> tuple[list[Array], Array, Report]:
            results: dict[int, Array] = {}
            reports = []
            for factor in dict.fromkeys(factor for factor, _ in split) or [1]:
                places = [k for k, (own, _) in enumerate(split) if own == factor]
                a = operand(self.a, v.dtype, self.hermitian, factor, shift)
                found, reals, done = _core.on_operator(
                    (job, seed), call, a, [split[k][1] for k in places], v, []
                )
                results.update(zip(places, found, strict=True))
                reports.append(Report(*done))
            return [results[k] for k in range(len(split))], reals, Report.of_all(reports)

        results, reals, report = real_if_possible(compute, v.astype("D") if is_own or self.is_unitary else v)
        if is_own and v.dtype.kind == "f" and all(map(is_real, results)):
            results = [found.real for found in results]
        return results, reals, report
