"""f(tA)·B without f(tA), for a dense array, a sparse array or a `LinearOperator`."""

import warnings
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._analytic import Function
from ._arrays import Array, in_double, numbers
from ._operators import columns, common_type, is_operator, narrowed, vectors
from ._problem import Problem, Report, one_time

# A shift by the trace scales a result by at most e to this power, which keeps it in range.
_LARGEST_SHIFT = 50.0


def _apply(problem: Problem, B: Any, t: ArrayLike, trace: complex = 0) -> tuple[Array, Report]:
    b, times = vectors(B, problem.a), in_double(numbers(t))
    if times.ndim > 1:
        raise ValueError("the time must be a number, or a list of them")
    dtype, mean = common_type(problem.a, b), complex(trace) / max(len(b), 1)
    if not np.isfinite(mean):
        raise ValueError("the trace is NaN or infinite")
    most = _LARGEST_SHIFT / max(float(abs(times).max(initial=0)), 1e-300)
    real = min(max(mean.real, -most), most)
    shift = 0 if times.dtype.kind == "c" else complex(real, mean.imag) if dtype.kind == "c" else real
    v = columns(b, np.promote_types(dtype, times.dtype))
    results, _, report = problem.run("action", v, times.ravel(), shift=shift)
    found = results[0][None] if len(results) == 1 else np.array(results, None if results else v.dtype)
    found = found.reshape(times.size, v.shape[1], len(b))
    if shift:
        with np.errstate(over="ignore", invalid="ignore"):
            found *= np.exp(shift * times).reshape(-1, 1, 1)
    return narrowed(found, dtype).swapaxes(1, 2).reshape(times.shape + b.shape), report


def _normalised(problem: Problem, B: Any, t: ArrayLike) -> tuple[Array, Any, Report]:
    b, times = vectors(B, problem.a), in_double(numbers(t))
    dtype = common_type(problem.a, b)
    v = columns(b, np.promote_types(dtype, times.dtype))
    each = [
        problem.run("normalised", columns(x, v.dtype), time) for time in times.reshape(-1, 1) for x in v.T
    ]
    units = np.array([found[0][0] for found in each]).reshape(times.size, v.shape[1], len(b))
    logarithms = np.array([found[1][0] for found in each]).reshape(times.shape + b.shape[1:])[()]
    return (
        narrowed(units, dtype).swapaxes(1, 2).reshape(times.shape + b.shape),
        logarithms,
        Report.of_all([found[2] for found in each]),
    )


def expm_multiply(
    A: Any,
    B: Any,
    start: float | None = None,
    stop: float | None = None,
    num: int | None = None,
    endpoint: bool | None = None,
    traceA: complex | None = None,
    *,
    tolerance: float | None = None,
    threads: int = 0,
) -> Any:
    """exp(A)·B, for a vector or a matrix B.

    With `start` and `stop` it gives exp(tA)·B at the times of `numpy.linspace`, along a new first axis.
    `traceA` serves only to shift a `LinearOperator`, and a wrong one costs only time. As in SciPy, a
    sparse B gives a sparse result at one time.

    >>> expm_multiply([[0, 1], [0, 0]], [0, 1], start=0, stop=2, num=3).round(9).tolist()
    [[0.0, 1.0], [1.0, 1.0], [2.0, 1.0]]
    """
    times: ArrayLike = 1.0
    if any(value is not None for value in (start, stop, num, endpoint)):
        if start is None or stop is None:
            raise ValueError("a grid of times needs both start and stop")
        times = np.linspace(start, stop, 50 if num is None else num, endpoint is None or endpoint)
    if is_operator(A) and traceA is None:
        message = "Trace of LinearOperator not available, so it is not shifted. traceA may save products."
        warnings.warn(message, UserWarning, 2)
    trace = traceA if is_operator(A) and traceA is not None else 0
    result = _apply(Problem("exp", A, B, tolerance=tolerance, threads=threads), B, times, trace)[0]
    return type(B)(result) if hasattr(B, "tocsr") and np.ndim(times) == 0 else result


def action(
    function: str | Function,
    A: Any,
    B: ArrayLike,
    t: ArrayLike = 1.0,
    *,
    parameter: float | None = None,
    normalised: bool = False,
    method: str | None = None,
    hermitian: bool = False,
    report: bool = False,
    tolerance: float | None = None,
    threads: int = 0,
) -> Any:
    """f(tA)·B. A list of times gives a new first axis, and a time may be complex.

    `function` is one that `frechet` names, "unitary" for exp(−itA), or a callable as for `funm`. A may also
    be a function that multiplies a vector. `hermitian` says that such an operator is, which saves much work.

    With `normalised` the columns have length 1, and the natural logarithms of their lengths follow. For exp
    those may lie far outside the range of the scalars. With `report` a `Report` comes last. `method` names a
    route, such as "lanczos".

    >>> action("sqrt", [[4, 0], [0, 9]], [1, 1], t=[1, 4]).round(9).tolist()
    [[2.0, 3.0], [4.0, 6.0]]
    >>> y, log_length = action("exp", [[1000, 0], [0, 0]], [1, 1], t=5, normalised=True)
    >>> y.round(9).tolist(), round(float(log_length), 6)
    ([1.0, 0.0], 5000.0)
    """
    problem = Problem(function, A, B, parameter, method, hermitian, tolerance, threads)
    *results, done = _normalised(problem, B, t) if normalised else _apply(problem, B, t)
    return (*results, done) if report else tuple(results) if normalised else results[0]


def phi_action(
    A: Any,
    W: ArrayLike,
    t: complex = 1.0,
    *,
    method: str | None = None,
    hermitian: bool = False,
    report: bool = False,
    tolerance: float | None = None,
    threads: int = 0,
) -> Any:
    """The sum of φₖ(tA)·W[:, k] over the columns, which is a step of an exponential integrator.

    The options are those of `action`.

    >>> phi_action([[0.0]], [[1.0, 1.0, 1.0]]).tolist()
    [2.5]
    """
    problem = Problem("exp", A, W, None, method, hermitian, tolerance, threads)
    w, time = vectors(W, problem.a), one_time(t)
    dtype = common_type(problem.a, w)
    (found,), _, done = problem.run("phi", columns(w, np.promote_types(dtype, time.dtype)), time)
    return (narrowed(found, dtype), done) if report else narrowed(found, dtype)
