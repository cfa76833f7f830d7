"""exp(tA)·v for sparse advection–diffusion, beside SciPy and QuSpin, on one thread."""

import os
from collections.abc import Callable
from dataclasses import replace
from importlib import import_module, metadata
from time import perf_counter

import numpy as np

from . import rates, stiff
from .action_worker import Problem, Run, Vectors
from .cells import PEERS
from .report import duration, ratio, section

NAME, TITLE = "action", "Actions"
SIDE, LARGE_SIDE = 300, 949
DIFFUSION = 0.01
SPEEDS = {"advection–diffusion": 0.5, "symmetric": 0.0}
SCALING_TIME = 0.05
BLOCK = 16


def advection(side: int, speed: float, time: float) -> Problem:
    """Central differences at the spacing of SIDE points on the unit square, so size leaves ‖A‖ alone."""
    sparse = import_module("scipy.sparse")
    curve, slope = DIFFUSION * (SIDE + 1) ** 2, speed * (SIDE + 1) / 2
    line = sparse.diags([curve + slope, -2 * curve, curve - slope], [-1, 0, 1], shape=(side, side))
    points = np.arange(1, side + 1) / (side + 1)
    hill = 4 * points * (1 - points)
    # The two directions commute.
    moved = import_module("scipy.linalg").expm(time * line.toarray()) @ hill
    matrix = sparse.kronsum(line, line, format="csr").sorted_indices()
    return Problem("exp", matrix, time, np.outer(hill, hill).ravel(), np.outer(moved, moved).ravel())


def by_scipy(problem: Problem) -> Callable[[], Vectors]:
    routine, scaled = import_module("scipy.sparse.linalg").expm_multiply, problem.time * problem.matrix
    return lambda: routine(scaled, problem.start)


def by_quspin(problem: Problem) -> Callable[[], Vectors]:
    """QuSpin's `expm_multiply_parallel` is this class. Its choice of steps is not timed."""
    os.environ["OMP_NUM_THREADS"] = "1"
    core = import_module("parallel_sparse_tools.expm_multiply_parallel_core")
    routine = core.ExpmMultiplyParallel(problem.matrix, a=problem.time)
    return lambda: routine.dot(problem.start)


# Each peer's call and its package.
ROUTINES = {"scipy": (by_scipy, "scipy"), "quspin": (by_quspin, "parallel-sparse-tools")}


def speed(worker: str, peers: list[str]) -> str:
    rows = []
    for case, velocity in SPEEDS.items():
        problem = advection(SIDE, velocity, 1.0)
        run = problem.ours(worker, repeats=2)
        shares = np.arange(1.0, BLOCK + 1)[:, None]
        block = replace(problem, start=shares * problem.start, exact=shares * problem.exact).ours(worker)
        row = [case, run.method, str(run.products), duration(run.seconds), f"{run.error:.1e}"]
        row.append(ratio(block.seconds / (BLOCK * run.seconds)))
        for prepare, _ in (ROUTINES[peer] for peer in peers):
            routine, start = prepare(problem), perf_counter()
            result = routine()
            seconds = perf_counter() - start
            row += [ratio(seconds / run.seconds), f"{problem.error(result):.1e}"]
        rows.append(row)
    header = ["Case", "Method", "Products", "Time", "Error", f"{BLOCK} vectors over {BLOCK} calls"]
    header += [title for peer in peers for title in (f"Speed-up over {PEERS[peer]}", "Its error")]
    text = (
        f"exp(A)·v with {SIDE**2:,} unknowns: diffusion {DIFFUSION}, speed "
        f"{' or '.join(map(str, SPEEDS.values()))}, one thread. Our time includes checking the matrix."
    )
    return section("Speed", text, header, rows)


def scaling(worker: str) -> str:
    rows = []
    for case, velocity in SPEEDS.items():
        runs: dict[str, list[Run]] = {"automatic": [], "leja": []}
        for side in (SIDE, LARGE_SIDE):
            problem = advection(side, velocity, SCALING_TIME)
            for method, found in runs.items():
                found.append(problem.ours(worker, method))
        for small, large in runs.values():
            growth = (large.seconds / large.products) / (small.seconds / small.products)
            times = [f"{duration(run.seconds)}, {run.products} products" for run in (small, large)]
            held = [ratio(run.vectors) for run in (small, large)]
            rows.append([case, large.method, *times, ratio(growth * (SIDE / LARGE_SIDE) ** 2), *held])
    text = (
        f"The same stencil at t = {SCALING_TIME}, with {SIDE**2:,} and {LARGE_SIDE**2:,} unknowns. "
        "Growth is that of the time for a product and an unknown, so 1 is linear. "
        "Vectors are the peak of the memory that the call adds, with its result."
    )
    header = ["Case", "Method", "Small", "Large", "Growth", "Vectors, small", "Vectors, large"]
    return section("Scaling", text, header, rows)


def markdown(
    worker: str, setting: Callable[[dict[str, str]], str], peers: list[str], with_scaling: bool
) -> str:
    peers = [peer for peer in ROUTINES if peer in peers]
    versions = {peer: metadata.version(ROUTINES[peer][1]) for peer in peers}
    sections = [speed(worker, peers), stiff.markdown(worker), rates.markdown(worker)]
    sections += [scaling(worker)] if with_scaling else []
    return f"## {TITLE}\n\n{setting(versions)}{''.join(sections)}"
