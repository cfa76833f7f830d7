"""Seeded inputs, and the check of results."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.sparse.linalg import svds

from .cells import DTYPES
from .functions import FUNCTIONS, Array

# At 2-norm 100 this bound on the spectral abscissa keeps exp(A) within the range of f32.
ABSCISSA_LIMIT = 0.7
# Larger random matrices have an abscissa near half their norm, so their eigenvalues are not needed.
LARGEST_SMALL = 64
# A right result has a relative error under this many times u·max(1, ‖A‖₂).
ERROR_LIMIT = 1000


@dataclass(frozen=True)
class Problem:
    inputs: Array
    reference: Array
    limit: float

    def error(self, results: Array) -> float:
        """The worst relative error, in the Frobenius norm, of the results for the first matrices."""
        reference = self.reference[: len(results)]
        errors = np.linalg.norm(results - reference, axis=(1, 2)) / np.linalg.norm(reference, axis=(1, 2))
        return float(np.nan_to_num(errors, nan=np.inf, posinf=np.inf).max())


@lru_cache(maxsize=1)
def problem(function: str, scalar: str, n: int, count: int, norm: float) -> Problem:
    dtype = np.dtype(DTYPES[scalar])
    entry, drawn = FUNCTIONS[function], norm * unit_matrices(n, count, dtype.kind == "c")
    inputs, solve = entry.prepare(drawn).astype(dtype), entry.reference or entry.routine("scipy")
    wide = inputs.astype(np.promote_types(dtype, "float64"))
    reference = entry.answer(drawn) if entry.answer else solve(wide)
    limit = ERROR_LIMIT * float(np.finfo(dtype).eps) / 2 * max(1.0, norm)
    return Problem(inputs, reference, max(limit, entry.tolerance))


@lru_cache(maxsize=1)
def unit_matrices(n: int, count: int, is_complex: bool) -> Array:
    """Matrices with Gaussian entries, scaled to 2-norm 1."""
    random = np.random.default_rng([n, count])
    kept: list[Array] = []
    while len(kept) < count:
        drawn: Array = random.standard_normal((count, n, n))
        if is_complex:
            drawn = drawn + 1j * random.standard_normal(drawn.shape)
        if n <= LARGEST_SMALL:
            drawn /= np.linalg.norm(drawn, 2, axis=(1, 2), keepdims=True)
            kept.extend(drawn[abs(np.linalg.eigvals(drawn).real.max(axis=1)) <= ABSCISSA_LIMIT])
        else:
            kept.extend(a / svds(a, 1, tol=1e-3, v0=np.ones(n), return_singular_vectors=False) for a in drawn)
    return np.array(kept[:count])
