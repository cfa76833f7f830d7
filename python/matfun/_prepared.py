"""A function of an operator that is applied again and again."""

from copy import deepcopy
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._analytic import Function, is_real
from ._arrays import Array, real_if_possible
from ._operators import columns, common_type, is_operator, narrowed, operand, vectors
from ._problem import Problem, Report, one_time


class Prepared:
    """f(tA), as `prepare` gives it. `report` tells what the last product did.

    It has `shape`, `dtype` and `matvec`, so SciPy's solvers take it for a `LinearOperator`.
    """

    # So that NumPy leaves `array @ prepared` to raise a TypeError.
    __array_ufunc__ = None

    def __init__(self, problem: Problem, t: complex) -> None:
        if not is_operator(problem.a):
            problem.a = deepcopy(problem.a)
        ((self._factor, self._time),) = problem.times(one_time(t))
        self._problem, self._steps = problem, dict[np.dtype[Any], _core.Prepared]()
        self.shape, self.report = problem.a.shape, Report.of_all([])
        self.dtype = common_type(problem.a, np.zeros(0, "f"))
        self._call = problem.call(self.dtype, abs(self._time))
        if self._factor != 1 or problem.is_unitary:
            self.dtype = np.promote_types(self.dtype, "F")
        self._is_complex = callable(self._call[0])
        self._step(np.promote_types(self.dtype, "D" if self._is_complex else "d"))

    def _step(self, dtype: np.dtype[Any]) -> _core.Prepared:
        if dtype not in self._steps:
            a = operand(self._problem.a, dtype, self._problem.hermitian, self._factor)
            self._steps[dtype] = _core.Prepared(
                self._call, a, self._time, np.empty((self.shape[0], 0), dtype)
            )
        return self._steps[dtype]

    def _apply(self, b: Array, is_phi_sum: bool) -> Array:
        def compute(v: Array) -> Array:
            (found,), _, done = self._step(v.dtype).apply(v, is_phi_sum)
            self.report = Report(*done)
            return found

        dtype = np.promote_types(self.dtype, b.dtype)
        found = real_if_possible(compute, columns(b, np.dtype("D") if self._is_complex else dtype))
        is_dropped = callable(self._call[0]) and dtype.kind == "f" and is_real(found)
        # A real matrix whose function is complex stays so.
        self._is_complex |= found.dtype.kind == "c" and dtype.kind == "f"
        return narrowed(found.real if is_dropped else found, dtype)

    def __matmul__(self, B: ArrayLike) -> Array:
        """f(tA)·B, for a vector or a matrix B."""
        b = vectors(B, self)
        return self._apply(b, False).reshape(b.shape[::-1]).T

    matvec = __matmul__

    def phi(self, W: ArrayLike) -> Array:
        """The sum of φₖ(tA)·W[:, k] over the columns. The function must be "exp"."""
        return self._apply(vectors(W, self), True)


def prepare(
    function: str | Function,
    A: Any,
    t: complex = 1.0,
    *,
    parameter: float | None = None,
    method: str | None = None,
    hermitian: bool = False,
    tolerance: float | None = None,
    threads: int = 0,
) -> Prepared:
    """f(tA) for many products, as in time stepping. The arguments are those of `action`.

    It keeps a copy of A, the choice of the route, and the factorisations of the first product.

    >>> step = prepare("exp", [[0, 1], [0, 0]], 0.5)
    >>> (step @ (step @ [0, 1])).round(9).tolist()
    [1.0, 1.0]
    """
    return Prepared(Problem(function, A, None, parameter, method, hermitian, tolerance, threads), t)
