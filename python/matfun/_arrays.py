"""From the caller's input to the arrays that the compiled part takes."""

from collections.abc import Callable
from contextlib import suppress
from numbers import Real
from typing import Any, Literal, TypeVar

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from . import _core

Array = NDArray[Any]
# A function's name, and its parameter if it has one.
Named = tuple[str, float | None]
# The tolerance and the threads.
Settings = tuple[float | None, int]
# What becomes of a matrix that has no result.
Errors = Literal["raise", "nan"]

_Result = TypeVar("_Result")
_NATIVE = {np.dtype(code) for code in "fdFD"}


def varied(name: str, floor: float | None, pseudo: bool, real: bool = False) -> str:
    """The name as the compiled part takes it with these keywords."""
    if floor is None:
        return name + ";pseudo" if pseudo else name + ";real" if real else name
    if pseudo:
        raise ValueError("give either a floor or pseudo, not both")
    return f"{name};floor={constant(floor)}"


def constant(parameter: float) -> float:
    if not isinstance(parameter, Real):
        raise ValueError(f"the parameter must be a constant number, not a {type(parameter).__name__}")
    return float(parameter)


def working_type(dtype: np.dtype[Any]) -> np.dtype[Any]:
    """Half precision becomes single. Integers and long doubles become double."""
    if dtype.kind not in "biufc":
        raise ValueError(f"the entries must be numbers, but their type is {dtype}")
    if dtype.kind == "c":
        return np.dtype("F" if dtype.itemsize == 8 else "D")
    return np.dtype("f" if dtype.kind == "f" and dtype.itemsize <= 4 else "d")


def _of_objects(array: Array) -> Array:
    """For fractions, large integers, and pandas's types with missing values."""

    def number(entry: Any) -> complex:
        if not isinstance(entry, str):
            with suppress(TypeError, OverflowError):
                return complex(entry)
        raise ValueError(f"the entries must be numbers in range, but one is {entry!r:.40}")

    found = np.array([number(entry) for entry in array.flat], complex).reshape(array.shape)
    is_complex = found.imag.any() or any(isinstance(x, complex | np.complexfloating) for x in array.flat)
    return found if is_complex else found.real.copy()


def numbers(a: ArrayLike) -> Array:
    """An array of one of the four working types. Sparse matrices are made dense."""
    if type(a) is not np.ndarray:
        if hasattr(a, "toarray"):
            a = a.toarray()
        elif isinstance(a, np.ma.MaskedArray) and np.ma.is_masked(a):
            raise ValueError("the array has masked entries")
    array = np.asarray(a)
    if array.dtype in _NATIVE:
        return array
    return _of_objects(array) if array.dtype == object else array.astype(working_type(array.dtype))


def matrices(a: ArrayLike) -> Array:
    """The same with at least two dimensions. As in SciPy, a number is a 1×1 matrix."""
    array = numbers(a)
    if array.ndim >= 2:
        return array
    if array.size != 1:
        raise ValueError(f"expected a matrix or a stack of them, but the shape is {array.shape}")
    return array.reshape(1, 1)


def in_double(a: Array) -> Array:
    return a if a.dtype.char in "dD" else a.astype(np.promote_types(a.dtype, "d"))


def complex_type(a: Array) -> np.dtype[Any]:
    return np.promote_types(a.dtype, "F")


def packed(a: Array, dtype: DTypeLike | None = None) -> Array:
    """The array itself if it is aligned and in C order, and else a copy that is."""
    flags = a.flags
    if flags.c_contiguous and flags.aligned and (dtype is None or a.dtype == dtype):
        return a
    return np.array(a, dtype, order="C")


def in_any_order(compute: Callable[[Array], Array], a: Array) -> Array:
    """Runs `compute` on a packed array. As f(Aᵀ) = f(A)ᵀ, matrices that lie by columns need no copy."""
    if not a.flags.c_contiguous and a.swapaxes(-1, -2).flags.c_contiguous:
        try:
            return compute(packed(a.swapaxes(-1, -2))).swapaxes(-1, -2)
        except np.linalg.LinAlgError:
            raise
        except ValueError:
            # Its message would have rows and columns swapped.
            pass
    return compute(packed(a))


def evaluate(named: Named, a: Array, settings: Settings, errors: Errors = "raise") -> Array:
    """A result of the matrix's own type, or for one real matrix perhaps a complex one."""
    if (small := _core.evaluate_small(named, a, settings, errors)) is not None:
        return small
    flags = a.flags
    if not (flags.c_contiguous and flags.aligned):
        return in_any_order(lambda a: evaluate(named, a, settings, errors), a)
    out = np.empty(a.shape, a.dtype)
    found = _core.evaluate(named, a, out, settings, errors)
    return out if found is None else found


def several(named: Named, count: int, a: Array, settings: Settings, errors: Errors) -> Array:
    """The results along a new first axis."""

    def compute(a: Array) -> Array:
        out = np.empty((*a.shape[:-2], count, *a.shape[-2:]), a.dtype)
        _core.several(named, a, out, settings, errors)
        return np.moveaxis(out, -3, 0)

    return in_any_order(compute, a)


def real_if_possible(compute: Callable[[Array], _Result], a: Array) -> _Result:
    """Takes the whole stack as complex if one of its real matrices has a complex result."""
    try:
        return compute(a)
    except _core.NotReal:
        pass
    return compute(a.astype(complex_type(a)))


def conjugate_transpose(a: Array) -> Array:
    return a.swapaxes(-1, -2).conj()
