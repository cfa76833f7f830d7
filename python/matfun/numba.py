"""`matfun.expm`, `logm` and `sqrtm` inside Numba's `njit`. Numba imports this module by itself.

They take an array of shape (..., n, n) and the three options. A compiled function has one type of result, so
a real matrix without a real logarithm or root has none.
"""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
from llvmlite.binding import add_symbol
from numba import types
from numba.core.errors import TypingError
from numba.extending import overload, register_jitable
from numba.np.numpy_support import as_dtype

from . import _core
from ._arrays import working_type
from ._exponential import expm
from ._roots import logm, sqrtm

_ADDRESSES, _messages = _core.numba_functions()
_MESSAGES = tuple(_messages)
# The function, n, the entries, A, the result, the tolerance, the threads, and whether NaN is wanted.
_SIGNATURE = types.intp(*[types.intp] * 3, *[types.voidptr] * 2, types.float64, *[types.intp] * 2)
_BAD_TOLERANCE = "the tolerance must be at least 2⁻⁵³ and below 1"


def _fail(status: int) -> None:
    if status == -1:
        raise ValueError("an entry is NaN or infinite")
    if status == -2:
        raise ValueError(_BAD_TOLERANCE)
    if status == -3:
        raise MemoryError("out of memory")
    if status < 0:
        raise RuntimeError("a fault in matfun itself")
    raise np.linalg.LinAlgError(_MESSAGES[status - 1])


def _typed(number: int, least: str) -> Callable[..., Any]:
    """For the function with this number, whose results have at least this type."""

    # Numba compares the two signatures, annotations included.
    def choose(A: Any, tolerance: Any = None, threads: Any = 0, errors: Any = "raise") -> Any:
        if not isinstance(A, types.Array) or A.ndim < 2:
            raise TypingError("matfun needs an array of two or more dimensions")
        dtype = np.promote_types(working_type(as_dtype(A.dtype)), least)
        external, scalar = types.ExternalFunction(f"matfun_numba_{dtype.char}", _SIGNATURE), dtype.type
        is_fit = A.layout == "C" and A.aligned and as_dtype(A.dtype) == dtype
        packed = register_jitable((lambda a: a) if is_fit else (lambda a: a.copy().astype(scalar)))

        def compute(A: Any, tolerance: Any = None, threads: Any = 0, errors: Any = "raise") -> Any:
            n = A.shape[-1]
            if A.shape[-2] != n:
                raise ValueError("the matrix is not square")
            if threads < 0:
                raise ValueError("threads must not be negative")
            wants_nan = len(errors) == 3 and errors == "nan"
            if not wants_nan and errors != "raise":
                raise ValueError("errors must be 'raise' or 'nan'")
            if tolerance is not None and tolerance == 0:
                raise ValueError(_BAD_TOLERANCE)
            allowed = 0.0 if tolerance is None else tolerance
            a, out = packed(A), np.empty(A.shape, scalar)
            status = external(number, n, a.size, a.ctypes, out.ctypes, allowed, threads, wants_nan)
            if status:
                _fail(status)
            return out

        return compute

    return choose


@cache
def register() -> None:
    """Numba calls this before it compiles anything, if the package is installed."""
    # Code that Numba has cached finds a function by its name, as the address changes.
    for code, address in zip("fdFD", _ADDRESSES, strict=True):
        add_symbol(f"matfun_numba_{code}", address)
    register_jitable(_fail)
    for number, (function, least) in enumerate([(expm, "f"), (logm, "d"), (sqrtm, "f")]):
        overload(function)(_typed(number, least))
