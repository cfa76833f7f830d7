"""The wide trial: many kinds of work at sizes that nothing is tuned to, from Python on one thread.

A cell is the least time of the faster peer over ours. The peers are SciPy, and for Hermitian input three
lines around NumPy's `eigh`. Arguments keep the rows whose names contain one of them.
"""

import os

os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"
# These would hold OpenBLAS to kernels that may not be its best here.
os.environ.pop("OPENBLAS_CORETYPE", None)
os.environ.pop("OPENBLAS_L2_SIZE", None)

import sys
import time
import warnings
from collections.abc import Callable, Sequence
from contextlib import redirect_stdout
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import scipy
import scipy.linalg as sl
from numpy.typing import NDArray
from scipy.spatial.transform import RigidTransform, Rotation

import matfun

SIZES = (5, 13, 45, 150, 600)
ROUNDS, SECONDS = 3, 0.02
# A peer is not timed again once it has taken this many times as long as the other.
HOPELESS = 2.0

Array = NDArray[Any]
Routine = Callable[[Array], Any]
Random = np.random.Generator


class Work(NamedTuple):
    matrix: Callable[[Random, int], Array]
    ours: Routine
    scipy: Routine
    # For Hermitian input, the function of the eigenvalues.
    scalar: Routine | None = None
    # How far our result may be from the nearest peer's. They lose digits on some of these matrices.
    agreement: float = 1e-8
    # What to compare with where they are wrong.
    reference: Routine | None = None


def gaussian(rng: Random, n: int) -> Array:
    return np.asarray(rng.normal(size=(n, n)) / n**0.5)


def reflecting(rng: Random, n: int) -> Array:
    """A Gaussian matrix with a negative determinant, and so a negative eigenvalue."""
    a = gaussian(rng, n)
    a[0] *= -np.linalg.slogdet(a)[0]
    return a


def hermitian(rng: Random, n: int, imaginary: complex = 0) -> Array:
    a = gaussian(rng, n) + imaginary * gaussian(rng, n)
    return np.asarray(a + a.conj().T)


def covariance(rng: Random, n: int, samples: float = 2, decades: float = 0, imaginary: complex = 0) -> Array:
    """The deviations span this many decades, in no order."""
    real, other = rng.normal(size=(2, n, int(samples * n)))
    x = (real + imaginary * other) * rng.permutation(np.logspace(-decades / 2, decades / 2, n))[:, None]
    return np.asarray(x @ x.conj().T / x.shape[1])


def rotation(rng: Random, n: int) -> Array:
    return np.asarray(sl.expm(skew(rng, n)))


def skew(rng: Random, n: int) -> Array:
    a = gaussian(rng, n)
    return a - a.T


def conditioned(rng: Random, n: int) -> Array:
    q = np.linalg.qr(gaussian(rng, n))[0]
    a = q * np.logspace(0, -6, n) @ q.T
    return np.asarray((a + a.T) / 2)


def laplacian(_: Random, n: int) -> Array:
    return n * n * (np.eye(n, k=-1) - 2 * np.eye(n) + np.eye(n, k=1))


def transitions(rng: Random, n: int) -> Array:
    p = rng.random((n, n)) ** 4 + np.eye(n) * n / 4
    return np.asarray(p / p.sum(axis=1, keepdims=True))


def sparse(rng: Random, n: int, diagonal: float = 4) -> Array:
    return np.asarray(rng.normal(size=(n, n)) * (rng.random((n, n)) < 4 / n) + diagonal * np.eye(n))


def logistic(z: Array) -> Array:
    values: Array = 1 / (1 + np.exp(-z))
    return values


def damped(z: Array) -> Array:
    return np.asarray(z * np.exp(-z))


def with_second(function: Callable[[Array, Any], Any], second: object) -> Routine:
    return lambda a: function(a, second)


def by_eigh(scalar: Routine, a: Array) -> Array:
    values, vectors = np.linalg.eigh(a)
    return np.asarray(vectors * scalar(values) @ vectors.conj().T)


def sign_by_eig(a: Array) -> Array:
    values, vectors = np.linalg.eig(a)
    return np.asarray(vectors * np.sign(values.real) @ np.linalg.inv(vectors))


EXP, COS = (matfun.expm, sl.expm), (matfun.cosm, sl.cosm)
LOG, SQRT, SIGN = (matfun.logm, sl.logm), (matfun.sqrtm, sl.sqrtm), (matfun.signm, sl.signm)
WORKS = {
    "`funm` of a symmetric matrix": Work(
        hermitian, with_second(matfun.funm, logistic), with_second(sl.funm, logistic), logistic
    ),
    "sqrt of a covariance of half rank, deviations from 1e-3 to 1e3": Work(
        partial(covariance, samples=0.5, decades=6), *SQRT, lambda x: np.sqrt(np.maximum(x, 0)), 1e-6
    ),
    "log of a covariance in such units": Work(partial(covariance, decades=6), *LOG, np.log, 1e-2),
    "cos of n²·tridiag(1, −2, 1)": Work(laplacian, *COS, np.cos),
    "exp of the same": Work(laplacian, *EXP, np.exp),
    "sign of a symmetric matrix": Work(hermitian, *SIGN, np.sign),
    "sqrt of a Gaussian matrix, which is complex": Work(reflecting, *SQRT),
    "sqrt of a triangular matrix": Work(lambda rng, n: np.triu(gaussian(rng, n)) + 3 * np.eye(n), *SQRT),
    "sqrt of a product of two covariances": Work(
        lambda rng, n: covariance(rng, n) @ covariance(rng, n), *SQRT
    ),
    "polar of a square Gaussian matrix": Work(gaussian, matfun.polar, sl.polar),
    "`unitary` of a complex H": Work(
        lambda rng, n: hermitian(rng, n, 1j) * n**0.5,
        matfun.unitary,
        lambda h: sl.expm(-1j * h),
        lambda x: np.exp(-1j * x),
    ),
    "power −¼ at a condition number of 1e6": Work(
        conditioned,
        with_second(matfun.fractional_matrix_power, -0.25),
        with_second(sl.fractional_matrix_power, -0.25),
        lambda x: x**-0.25,
    ),
    "exp of a Gaussian matrix": Work(gaussian, *EXP),
    "exp of a matrix of rates": Work(lambda rng, n: 10 * (transitions(rng, n) - np.eye(n)), *EXP),
    "exp and its derivative": Work(
        gaussian, lambda a: matfun.expm_frechet(a, a.T), lambda a: sl.expm_frechet(a, a.T)
    ),
    "sin of a Gaussian matrix": Work(gaussian, matfun.sinm, sl.sinm),
    "tanh of a symmetric matrix": Work(hermitian, matfun.tanhm, sl.tanhm, np.tanh),
    "log of a covariance, deviations from 1 to 30": Work(partial(covariance, decades=1.5), *LOG, np.log),
    "log of a complex covariance": Work(partial(covariance, imaginary=1j), *LOG, np.log),
    "inverse sqrt of a covariance": Work(
        covariance, matfun.inverse_sqrt, lambda a: sl.inv(sl.sqrtm(a)), lambda x: x**-0.5
    ),
    "log of a rotation": Work(rotation, *LOG),
    "log of a Gaussian matrix": Work(reflecting, *LOG),
    "sqrt of a sparse matrix": Work(sparse, *SQRT),
    "sqrt of a sparse matrix with negative eigenvalues": Work(partial(sparse, diagonal=0.3), *SQRT),
    "sqrt of a product of covariances, one of half rank": Work(
        lambda rng, n: covariance(rng, n, 0.5) @ covariance(rng, n), *SQRT, agreement=1e-5
    ),
    "twelfth root of a matrix of transitions": Work(
        transitions, with_second(matfun.root, 12), with_second(sl.fractional_matrix_power, 1 / 12)
    ),
    "sign of a Gaussian matrix": Work(gaussian, *SIGN, reference=sign_by_eig),
    "`funm` of a Gaussian matrix": Work(
        lambda rng, n: gaussian(rng, n) * n**0.5,
        with_second(matfun.funm, damped),
        with_second(sl.funm, damped),
    ),
}


def least_times(routines: Sequence[Routine], a: Array) -> tuple[list[float], list[Any]]:
    """The routines take turns. Ours is the first."""
    times, results = [np.inf] * len(routines), [None] * len(routines)
    for turn in range(ROUNDS):
        for k, routine in enumerate(routines):
            if k > 0 and turn > 0 and times[k] > HOPELESS * min(times[1:]):
                continue
            end = time.perf_counter() + SECONDS
            while time.perf_counter() < end:
                # Other processes can only lengthen either time, and the second has the finer clock.
                starts = time.process_time(), time.perf_counter()
                results[k] = routine(a)
                wall = time.perf_counter() - starts[1]
                times[k] = min(times[k], wall if wall < 1e-3 else min(wall, time.process_time() - starts[0]))
    return times, results


def speed_up(
    name: str,
    routines: Sequence[Routine],
    a: Array,
    agreement: float = 1e-8,
    reference: Routine | None = None,
) -> float:
    # SciPy prints its doubts.
    with redirect_stdout(None):
        times, results = least_times(routines, a)
    results += [reference(a)] if reference else []
    ours, *theirs = (np.asarray(result) for result in results)
    if not min(np.linalg.norm(ours - x) / np.linalg.norm(x) for x in theirs) <= agreement:
        raise SystemExit(f"{name}: the results differ")
    return min(times[1:]) / times[0]


def mean(ratios: Sequence[float]) -> float:
    return float(np.exp(np.log(ratios).mean()))


def row(name: str, ratios: Sequence[float]) -> None:
    print(
        "| " + name, *(f"{ratio:.2f}" for ratio in [*ratios, mean(ratios)]), sep=" | ", end=" |\n", flush=True
    )


def trial(works: dict[str, Work]) -> None:
    print("| Work | n =", *(f"{n} |" for n in SIZES), "Mean |\n|" + "---|" * (len(SIZES) + 2))
    cells = []
    for name, work in works.items():
        routines: list[Routine] = [
            work.ours,
            work.scipy,
            *([partial(by_eigh, work.scalar)] if work.scalar else []),
        ]
        matrices = (work.matrix(np.random.default_rng(n), n) for n in SIZES)
        cells += [speed_up(name, routines, a, work.agreement, work.reference) for a in matrices]
        row(name, cells[-len(SIZES) :])
    lost = sum(ratio < 1 for ratio in cells)
    print(f"\nThe geometric mean is {mean(cells):.2f}, and {lost} of {len(cells)} cells are below 1.")


def others() -> None:
    """The comparisons that have another peer."""
    rng = np.random.default_rng(0)
    beside_exp: list[Routine] = [matfun.unitary, lambda h: matfun.expm(-1j * h)]
    for norm in (1, 100):
        matrices = (hermitian(rng, n, 1j) * norm / 4 for n in SIZES)
        row(f"`unitary` beside our exp, norm {norm}", [speed_up("unitary", beside_exp, h) for h in matrices])
    motions = RigidTransform.from_exp_coords(rng.normal(size=(10_000, 6)))
    peers: dict[str, tuple[Array, Routine, Any]] = {
        "`Rotation`": (
            motions.rotation.as_matrix(),
            lambda r: Rotation.from_matrix(r).as_rotvec(),
            np.s_[:3],
        ),
        "`RigidTransform`": (
            motions.as_matrix(),
            lambda m: RigidTransform.from_matrix(m).as_exp_coords(),
            np.s_[:],
        ),
    }
    for name, (stack, peer, kept) in peers.items():
        # The entries of the logarithm that hold the axis, and then the translation.
        rows, columns = np.array([[2, 0, 1, 0, 1, 2], [1, 2, 0, 3, 3, 3]])[:, kept]
        ours: Routine = partial(lambda at, a: matfun.logm(a, real=True)[at], np.s_[:, rows, columns])
        print(f"The logarithms of 10,000 beside {name}: {speed_up(name, [ours, peer], stack):.2f}")


def main() -> None:
    warnings.simplefilter("ignore")
    print(f"SciPy {scipy.__version__}, NumPy {np.__version__}\n")
    words = sys.argv[1:]
    if works := {name: work for name, work in WORKS.items() if not words or any(w in name for w in words)}:
        trial(works)
    if not words or "others" in words:
        others()


if __name__ == "__main__":
    main()
