"""The functions that are timed. A new one is an entry here and a line in `time-matfun.rs`."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache, partial
from importlib import import_module
from math import factorial
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]


@dataclass(frozen=True)
class Function:
    # The routines of SciPy, NumPy and PyTorch, by full name.
    routines: dict[str, str]
    # The compiled peers whose workers know the function.
    compiled: tuple[str, ...]
    sizes: tuple[int, ...]
    scalars: tuple[str, ...] = ("f64",)
    # What the compiled peers compute in its place.
    compiled_as: str | None = None
    # The only norms at the largest size, where a peer needs a minute for each.
    dear_norms: tuple[float, ...] | None = None
    batch_sizes: tuple[int, ...] = ()
    scaling_sizes: tuple[int, ...] = ()
    # Gives the reference in double precision, where SciPy's routine is not accurate enough for that.
    reference: Callable[[Array], Array] | None = None
    # Gives the reference from the random matrices, where the inputs were made from the answer.
    answer: Callable[[Array], Array] | None = None
    # The columns over the rows, which `Job::columns` knows too, and the error that is allowed.
    aspect: int = 1
    tolerance: float = 0.0
    # Maps random matrices into the function's domain.
    prepare: Callable[[Array], Array] = lambda matrices: matrices

    @property
    def peers(self) -> tuple[str, ...]:
        return (*self.routines, *self.compiled)

    def routine(self, peer: str) -> Callable[[Any], Any]:
        module, _, name = self.routines[peer].rpartition(".")
        routine: Callable[[Any], Any] = getattr(import_module(module), name)
        return routine


def exp_by_squaring(matrices: Array) -> Array:
    """SciPy scales some matrices of large norm too little and loses digits, so this scales for it."""
    squarings = int(np.ceil(np.log2(max(1.0, abs(matrices).sum(axis=1).max() / 4))))
    return np.linalg.matrix_power(FUNCTIONS["exp"].routine("scipy")(matrices / 2**squarings), 2**squarings)


def phi_by_blocks(a: Array) -> Array:
    """φ₄ as SciPy's users get it: the corner of the exponential of a matrix of 5×5 blocks."""
    n = len(a)
    whole = np.eye(5 * n, k=n)
    whole[:n, :n] = a
    corner: Array = FUNCTIONS["exp"].routine("scipy")(whole)[:n, 4 * n :]
    return corner


def phi_by_doubling(matrices: Array) -> Array:
    """φ₄ from the series at a small argument, which is quicker than the blocks."""
    doublings = int(np.ceil(np.log2(max(1.0, np.linalg.norm(matrices, 2, axis=(1, 2)).max()))))
    x, identity = matrices / 2**doublings, np.eye(matrices.shape[1])
    phi = [np.zeros_like(x)]
    for k in reversed(range(20)):
        phi = [x @ phi[0] + identity / factorial(k), *phi[:4]]
    for _ in range(doublings):
        sums = [sum(phi[k] / factorial(j - k) for k in range(1, j + 1)) for j in range(5)]
        phi = [(phi[0] @ phi[j] + sums[j]) / 2**j for j in range(5)]
    last: Array = phi[4]
    return last


def skew_hermitian(matrices: Array) -> Array:
    """−iH, for the Hermitian part H of each matrix, scaled to the 2-norm of that matrix."""
    parts = matrices + matrices.conj().swapaxes(1, 2)
    scale = np.linalg.norm(matrices, 2, axis=(1, 2)) / abs(np.linalg.eigvalsh(parts)).max(axis=1)
    result: Array = -1j * parts * scale[:, None, None]
    return result


def principal(matrices: Array) -> Array:
    """Multiples with 2-norms below π, which are the principal logarithms of their exponentials."""
    multiples: Array = 3 * matrices / (3 + np.linalg.norm(matrices, 2, axis=(1, 2), keepdims=True))
    return multiples


def with_logarithm(matrices: Array) -> Array:
    return exp_by_squaring(principal(matrices))


@cache
def direction(n: int) -> Array:
    """The direction of the derivatives, which `time-matfun.rs` forms too."""
    rows, columns = np.indices((n, n))
    entries: Array = (rows + 2 * columns) % 5 - 2.0
    return entries


def exp_frechet(a: Array) -> Array:
    """SciPy computes the exponential too, as we do."""
    derivative: Array = import_module("scipy.linalg").expm_frechet(a, direction(len(a)))[1]
    return derivative


def symmetric(matrices: Array) -> Array:
    return -skew_hermitian(matrices).imag


def definite(matrices: Array) -> Array:
    """Random eigenvectors, and eigenvalues in equal ratios. The condition is ten times the norm, or 3."""
    condition = max(3.0, 10 * float(np.linalg.norm(matrices[0], 2)))
    vectors = np.linalg.qr(matrices).Q
    product = vectors * np.geomspace(1, condition, matrices.shape[1]) @ vectors.mT
    result: Array = (product + product.mT) / 2
    return result


def by_eigh(scalar: Callable[[Array], Array], matrices: Array) -> Array:
    values, vectors = np.linalg.eigh(matrices)
    result: Array = vectors * scalar(values)[..., None, :] @ vectors.conj().mT
    return result


exp_by_eigh = partial(by_eigh, np.exp)
log_by_eigh = partial(by_eigh, np.log)
sqrt_by_eigh = partial(by_eigh, np.sqrt)
inverse_sqrt_by_eigh = partial(by_eigh, lambda values: 1 / np.sqrt(values))


def unitary_by_eigh(a: Array) -> Array:
    return by_eigh(lambda values: np.exp(-1j * values), 1j * a if a.real.any() else -a.imag)


def polar_by_svd(matrices: Array) -> Array:
    left, _, right = np.linalg.svd(matrices, full_matrices=False)
    result: Array = left @ right
    return result


def wide(matrices: Array) -> Array:
    count, n, _ = matrices.shape
    return np.random.default_rng(n).standard_normal((count, n, 4 * n))


def of_definite(name: str, routine: Callable[[Array], Array]) -> Function:
    return Function(
        {"numpy": f"{__name__}.{name}"},
        ("eigensolver", "julia"),
        (2, 3, 4, 8, 16, *LARGE),
        batch_sizes=(2, 3, 4, 8, 16),
        reference=routine,
        prepare=definite,
    )


LARGE = (64, 256, 1024)
ALSO_SMALL = (8, *LARGE)
EXP_ROUTINES = {"scipy": "scipy.linalg.expm", "torch": "torch.linalg.matrix_exp"}
UNITARY = Function(
    EXP_ROUTINES | {"numpy": f"{__name__}.unitary_by_eigh"},
    ("eigen", "nalgebra", "julia"),
    LARGE,
    ("complex-f64",),
    "exp",
    prepare=skew_hermitian,
)
GENERAL = Function(
    {},
    ("julia",),
    (4, 8, 16, *LARGE),
    prepare=with_logarithm,
)

FUNCTIONS = {
    "exp": Function(
        routines=EXP_ROUTINES,
        compiled=("eigen", "nalgebra", "julia"),
        sizes=(2, 3, 4, 6, 8, 16, 32, 64, 256, 1024),
        scalars=("f64", "f32", "complex-f64"),
        batch_sizes=(2, 3, 4, 6, 8),
        scaling_sizes=(256, 1024, 2560),
        reference=exp_by_squaring,
    ),
    "cos": Function({"scipy": "scipy.linalg.cosm"}, ("julia",), LARGE),
    "sin": Function({"scipy": "scipy.linalg.sinm"}, ("julia",), LARGE),
    "cosh": Function({"scipy": "scipy.linalg.coshm"}, ("julia",), LARGE),
    "sinh": Function({"scipy": "scipy.linalg.sinhm"}, ("julia",), LARGE),
    "unitary": UNITARY,
    "unitary-real": replace(UNITARY, prepare=lambda matrices: skew_hermitian(matrices.real)),
    "phi": Function(
        {"scipy": f"{__name__}.phi_by_blocks"}, (), LARGE, dear_norms=(1.0,), reference=phi_by_doubling
    ),
    "exp-symmetric": Function(
        {"scipy": EXP_ROUTINES["scipy"], "numpy": f"{__name__}.exp_by_eigh"},
        ("eigensolver", "julia"),
        (4, 16, *LARGE),
        reference=exp_by_eigh,
        prepare=symmetric,
    ),
    "log": replace(GENERAL, routines={"scipy": "scipy.linalg.logm"}, answer=principal),
    "sqrt": replace(GENERAL, routines={"scipy": "scipy.linalg.sqrtm"}),
    "log-definite": of_definite("log_by_eigh", log_by_eigh),
    "sqrt-definite": of_definite("sqrt_by_eigh", sqrt_by_eigh),
    "inverse-sqrt": replace(
        of_definite("inverse_sqrt_by_eigh", inverse_sqrt_by_eigh), scalars=("f64", "f32")
    ),
    "polar": Function(
        {"numpy": f"{__name__}.polar_by_svd"},
        (),
        (64, 256, 1024),
        ("f32",),
        dear_norms=(1.0,),
        aspect=4,
        tolerance=1e-3,
        reference=polar_by_svd,
        prepare=wide,
    ),
    "exp-frechet": Function(
        {"scipy": f"{__name__}.exp_frechet"},
        (),
        ALSO_SMALL,
        reference=lambda matrices: np.array([exp_frechet(a) for a in matrices]),
    ),
}
