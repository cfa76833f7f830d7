"""Times the installed Python package beside what its users would write instead, on one thread.

Each figure is the geometric mean over four norms, or for covariances four condition numbers, of the
peer's least time over ours. The two take turns.
"""

import os

os.environ["OPENBLAS_NUM_THREADS"] = "1"
os.environ["JAX_ENABLE_X64"] = "1"

import tempfile
import timeit
from collections.abc import Callable
from functools import partial
from pathlib import Path

import jax
import numba
import numpy as np
import scipy.linalg
import torch
from driver import build
from driver.cells import Cell
from driver.functions import Array
from driver.matrices import problem
from driver.worker import Worker

import matfun
import matfun.jax
import matfun.torch

NORMS = (0.1, 1.0, 8.0, 100.0)
ROUNDS, SECONDS = 7, 0.02

Routine = Callable[[Array], object]


def by_eigh(a: Array) -> object:
    values, vectors = np.linalg.eigh(a)
    return vectors * np.log(values)[..., None, :] @ vectors.swapaxes(-1, -2)


def both_ways(function: Callable[[torch.Tensor], torch.Tensor], a: Array) -> object:
    x = torch.from_numpy(a).requires_grad_()
    return torch.autograd.grad(function(x), x, x)[0]


def by_svd(a: torch.Tensor) -> tuple[torch.Tensor, torch.Tensor]:
    left, values, right = torch.linalg.svd(a, full_matrices=False)
    return left @ right, right.mT * values @ right


def polar_both_ways(polar: Callable[[torch.Tensor], tuple[torch.Tensor, torch.Tensor]]) -> Routine:
    return partial(both_ways, lambda a: polar(a)[0].mT)


def scanned(expm: Callable[[Array], Array], *, gradient: bool) -> Routine:
    """A compiled loop that applies each exponential to a vector, as a filter or a sampler does."""

    def step(y: Array, a: Array) -> tuple[Array, Array]:
        image = expm(a) @ y
        return y, image @ image

    def loss(stack: Array) -> object:
        return jax.numpy.log(jax.lax.scan(step, jax.numpy.ones(stack.shape[-1]), stack)[1]).sum()

    compiled = jax.jit(jax.grad(loss) if gradient else loss)
    return lambda stack: compiled(stack).block_until_ready()


def compiled_loop(stack: Array) -> float:
    total = 0.0
    for k in range(len(stack)):
        total += matfun.expm(stack[k])[0, 0]
    return total


def beside_rust(n: int, count: int) -> Array:
    """The seconds of one call from Numba, and of one from Rust."""
    loop, found = numba.njit(compiled_loop), []
    with tempfile.TemporaryDirectory() as folder:
        rust = Worker("matfun", build.command("matfun"), 1, Path(folder))
        for norm in NORMS:
            stack, cell = (
                problem("exp", "f64", n, count, norm).inputs,
                Cell("single", "exp", "f64", n, norm, 1),
            )
            stack.tofile(Path(folder) / "input")
            rounds = [
                [
                    min(timeit.repeat(partial(loop, stack), number=1, repeat=100)) / count,
                    rust.time("exp", cell, "loop", count, SECONDS)["seconds"],
                ]
                for _ in range(ROUNDS)
            ]
            found.append(np.min(rounds, axis=0))
        rust.close()
    return np.asarray(np.exp(np.log(found).mean(axis=0)))


def times(routines: tuple[Routine, Routine], a: Array) -> list[float]:
    ours, theirs = (np.asarray(routine(a)) for routine in routines)
    if np.linalg.norm(ours - theirs) > 1e-9 * np.linalg.norm(theirs):
        raise SystemExit("the two results differ")
    timers = [timeit.Timer(partial(routine, a)) for routine in routines]
    counts = [max(1, int(SECONDS / timer.timeit(1))) for timer in timers]
    rounds = [
        [timer.timeit(count) / count for timer, count in zip(timers, counts, strict=True)]
        for _ in range(ROUNDS)
    ]
    return list(np.min(rounds, axis=0))


def main() -> None:
    torch.set_num_threads(1)
    exp = partial(matfun.expm, threads=1), scipy.linalg.expm
    gradient = (
        partial(both_ways, partial(matfun.torch.expm, threads=1)),
        partial(both_ways, torch.linalg.matrix_exp),
    )
    polar = polar_both_ways(partial(matfun.torch.polar, threads=1)), polar_both_ways(by_svd)
    cases: list[tuple[str, str, str, int, int, tuple[Routine, Routine]]] = [
        ("`expm`, 4×4", "SciPy", "exp", 4, 1, exp),
        ("`expm`, 64×64", "SciPy", "exp", 64, 1, exp),
        ("`expm`, 10,000 of 3×3", "SciPy", "exp", 3, 10_000, exp),
        (
            "`logm`, 10,000 covariances of 8×8",
            "NumPy's `eigh`",
            "log-definite",
            8,
            10_000,
            (partial(matfun.logm, threads=1), by_eigh),
        ),
        ("`torch.expm` and its gradient, 8×8", "`matrix_exp`", "exp", 8, 1, gradient),
        ("`torch.expm` and its gradient, 64×64", "`matrix_exp`", "exp", 64, 1, gradient),
        ("`torch.polar` and its gradient, 256×256", "the SVD", "exp", 256, 1, polar),
    ]
    for n in (4, 16):
        for name, wanted in [("", False), (", with its gradient", True)]:
            own, other = (scanned(f, gradient=wanted) for f in (matfun.jax.expm, jax.scipy.linalg.expm))
            cases.append(
                (f"`jax.expm`, a scan over 500 of {n}×{n}{name}", "JAX's `expm`", "exp", n, 500, (own, other))
            )
    print("| Call | Peer | Our time | Speed-up |\n|---|---|---|---|")
    for name, peer, function, n, count, routines in cases:
        found = [times(routines, problem(function, "f64", n, count, norm).inputs.squeeze()) for norm in NORMS]
        ours, theirs = np.exp(np.log(found).mean(axis=0))
        print(f"| {name} | {peer} | {ours * 1e6:,.1f} µs | {theirs / ours:.1f} |", flush=True)
    from_numba, from_rust = beside_rust(4, 1000) * 1e9
    print(f"\n`expm` of 4×4 takes {from_numba:.0f} ns from Numba, and {from_rust:.0f} ns from Rust.")


if __name__ == "__main__":
    main()
