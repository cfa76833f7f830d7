"""From a dense array, a sparse array or a `LinearOperator` to what the compiled part takes."""

from collections.abc import Callable
from functools import partial
from operator import matmul
from types import SimpleNamespace
from typing import Any

import numpy as np

from ._arrays import Array, matrices, numbers, packed, working_type


class _Product:
    """(factor·A − shift·I)·x, or the same with the adjoint, for a `LinearOperator`."""

    def __init__(self, operator: Any, factor: complex = 1, shift: complex = 0) -> None:
        self.operator, self.factor, self.shift = operator, factor, shift

    def __call__(self, x: Array, adjoint: bool) -> Array | None:
        multiply = getattr(self.operator, "rmatvec" if adjoint else "matvec", None)
        if multiply is None:
            return None
        shifted = x * (np.conj(self.shift) if adjoint else self.shift) if self.shift else 0
        try:
            image = numbers(multiply(x))
        except NotImplementedError:
            if adjoint:
                return None
            raise
        if image.size != x.size or not np.can_cast(image.dtype, x.dtype):
            raise ValueError(
                f"the operator made {image.size} entries of {image.dtype} from {x.size} of {x.dtype}"
            )
        if self.factor != 1:
            image = image * (np.conj(self.factor) if adjoint else self.factor)
        return packed(image.reshape(-1) - shifted, x.dtype)


def is_operator(A: Any) -> bool:
    return hasattr(A, "matvec")


def square_operand(A: Any, rows: int | None = None) -> Any:
    """A plain function is an operator with these rows."""
    if callable(A) and not is_operator(A):
        if rows is None:
            raise ValueError("a function does not tell its size, so wrap it in a `LinearOperator`")
        return SimpleNamespace(matvec=A, shape=(rows, rows))
    a = A if is_operator(A) or hasattr(A, "tocsr") else matrices(A)
    if len(a.shape) != 2 or a.shape[0] != a.shape[1]:
        raise ValueError(f"expected one square matrix, but the shape is {a.shape}")
    return a


def common_type(a: Any, b: Array) -> np.dtype[Any]:
    """An operator that names no type shows it in a product."""
    if getattr(a, "dtype", None) is None:
        return np.promote_types(numbers(a.matvec(np.zeros(a.shape[0], b.dtype))).dtype, b.dtype)
    return np.promote_types(working_type(np.dtype(a.dtype)), b.dtype)


def product_with(a: Any, dtype: np.dtype[Any]) -> Callable[[Array], Any]:
    """x ↦ A·x, for what `square_operand` gives."""
    if is_operator(a):
        return partial(_Product(a), adjoint=False)
    return partial(matmul, (a.tocsr() if hasattr(a, "tocsr") else a).astype(dtype, copy=False))


def operand(
    a: Any, dtype: np.dtype[Any], hermitian: bool = False, factor: complex = 1, shift: complex = 0
) -> Any:
    """factor·A for the compiled part. Only a `LinearOperator` is shifted, or has to be told its symmetry."""
    if is_operator(a):
        return _Product(a, factor, shift), hermitian and factor == 1 and not complex(shift).imag

    def scaled(entries: Array) -> Array:
        return packed(entries, dtype) if factor == 1 else packed(entries, dtype) * factor

    if not hasattr(a, "tocsr"):
        return scaled(a)
    rows = a.tocsr()
    if not rows.has_canonical_format:
        # Symmetry is found only in sorted rows.
        rows = rows.astype(dtype, copy=True)
        rows.sum_duplicates()
    index, count = np.promote_types(rows.indptr.dtype, rows.indices.dtype), rows.indptr[-1]
    return packed(rows.indptr, index), packed(rows.indices[:count], index), scaled(rows.data[:count])


def check_hermitian(a: Any) -> None:
    """To a few roundings of the largest entry. The symmetry of a `LinearOperator` is taken on trust."""
    if is_operator(a) or not a.shape[0]:
        return
    whole = a.tocsr() if hasattr(a, "tocsr") else a
    roundings = 8 * np.sqrt(a.shape[0]) * np.finfo(working_type(a.dtype)).eps
    if whole.dtype.kind != "b" and abs(whole - whole.conj().T).max() > roundings * abs(whole).max():
        raise ValueError("the matrix is not Hermitian")


def vectors(B: Any, a: Any) -> Array:
    b = numbers(B)
    if b.ndim not in (1, 2) or b.shape[0] != a.shape[0]:
        raise ValueError(f"expected a vector or a matrix of {a.shape[0]} rows, but the shape is {b.shape}")
    return b


def columns(b: Array, dtype: np.dtype[Any]) -> Array:
    """As the compiled part takes them, in double precision."""
    return packed(b if b.ndim == 2 else b[:, None], np.promote_types(dtype, "d"))


def narrowed(found: Array, dtype: np.dtype[Any]) -> Array:
    """In the precision of the input."""
    with np.errstate(over="ignore", invalid="ignore"):
        found = found.astype(np.promote_types(dtype, "F") if found.dtype.kind == "c" else dtype, copy=False)
    if not np.isfinite(found).all():
        raise np.linalg.LinAlgError("the result overflows the scalar type")
    return found
