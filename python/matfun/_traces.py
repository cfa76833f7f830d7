"""The trace and the diagonal of f(tA), from random probes."""

from operator import index
from typing import Any

import numpy as np

from ._analytic import Function
from ._arrays import Array
from ._operators import columns, common_type, narrowed
from ._problem import Problem, Report, one_time


def _estimate(job: str, problem: Problem, t: complex, seed: int) -> tuple[Array, Array, Report]:
    if not 0 <= index(seed) < 2**64:
        raise ValueError("the seed must be a whole number from 0 to 2**64 - 1")
    time, none = one_time(t), np.zeros((problem.a.shape[0], 0), "f")
    dtype = common_type(problem.a, none)
    (values,), errors, report = problem.run(
        job, columns(none, np.promote_types(dtype, time.dtype)), time, seed
    )
    return narrowed(values, dtype), errors, report


def trace(
    function: str | Function,
    A: Any,
    t: complex = 1.0,
    *,
    parameter: float | None = None,
    tolerance: float = 1e-3,
    seed: int = 0,
    hermitian: bool = False,
    report: bool = False,
    threads: int = 0,
) -> Any:
    """An estimate of the trace of f(tA), and its standard error. With "log" that is log det A.

    It takes probes until two standard errors are within `tolerance` times the result, and about 19 errors in
    20 are within two. Each further digit takes a hundred times as long. A tolerance that needs over 65,536
    probes is not pursued, which the standard error shows. A seed gives the same result in every run. The
    other arguments are those of `action`.

    >>> log_det, standard_error = trace("log", [[2, 1], [1, 2]])
    >>> round(float(np.exp(log_det)), 9)
    3.0
    """
    problem = Problem(function, A, None, parameter, None, hermitian, tolerance, threads)
    values, errors, done = _estimate("trace", problem, t, seed)
    return (values[0], errors[0], done) if report else (values[0], errors[0])


def diagonal(
    function: str | Function,
    A: Any,
    t: complex = 1.0,
    *,
    parameter: float | None = None,
    tolerance: float = 1e-2,
    seed: int = 0,
    hermitian: bool = False,
    report: bool = False,
    threads: int = 0,
) -> Any:
    """An estimate of the diagonal of f(tA), and the standard error of each entry.

    It works like `trace`, and the tolerance holds for the 2-norms of the diagonal and of the errors.

    >>> diagonal("exp", [[0, 1], [1, 0]])[0].round(6).tolist()
    [1.543081, 1.543081]
    """
    problem = Problem(function, A, None, parameter, None, hermitian, tolerance, threads)
    values, errors, done = _estimate("diagonal", problem, t, seed)
    return (values, errors, done) if report else (values, errors)
