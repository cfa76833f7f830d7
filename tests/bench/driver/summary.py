"""Geometric means over the norms, and the goals that they are held to."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from statistics import geometric_mean

from .cells import OURS, Cell, Result
from .functions import FUNCTIONS

# Our time over that of our products alone is at most this, from n = 256.
OVERHEAD_GOAL = 1.2
# Two threads are at least this many times as fast as one, from n = 1024.
THREADS_GOAL, THREADS_GOAL_FROM = 1.7, 1024
# For exp in f64, by size: alone, and in a batch.
KERNEL_GOALS = {2: (4.0, 9.0), 3: (4.0, 10.0), 4: (3.5, 6.5), 6: (2.5, 3.0), 8: (3.0, 3.5)}

Groups = dict[Cell, list[Result]]


def speedup_goal(cell: Cell) -> float:
    function = FUNCTIONS[cell.function]
    if (cell.function, cell.scalar) == ("inverse-sqrt", "f32") and cell.n >= 16:
        return 2.0
    if (cell.function, cell.scalar) == ("exp", "f64") and cell.n in KERNEL_GOALS:
        return KERNEL_GOALS[cell.n][cell.part == "batch"]
    if goal := function.goals.get((cell.part, cell.n), function.goal):
        return goal
    return 5.0 if cell.part == "batch" else 2.0 if 3 <= cell.n <= 8 else 1.5


def over_norms(results: Iterable[Result]) -> Groups:
    """The results that differ only in norm, each under its cell with a norm of 0."""
    groups: Groups = {}
    for result in results:
        groups.setdefault(replace(result.cell, norm=0.0), []).append(result)
    return groups


def mean(group: list[Result], figure: Callable[[Result], float | None]) -> float | None:
    """The geometric mean, unless a result lacks the figure."""
    values = [value for value in map(figure, group) if value is not None]
    return geometric_mean(values) if values and len(values) == len(group) else None


def our_seconds(result: Result) -> float | None:
    return result.seconds.get(OURS)


def overhead(result: Result) -> float | None:
    """Our time over that of our products alone."""
    alone = result.figures.get("product", 0.0) * result.figures.get("products", 0.0)
    return result.seconds[OURS] / alone if alone and OURS in result.seconds else None


def over_count(result: Result) -> float | None:
    """Our time over that of a kernel's operations at the speed of a large product."""
    counted = result.figures.get("counted")
    return result.seconds[OURS] / counted if counted and OURS in result.seconds else None


def thread_gain(groups: Groups, cell: Cell) -> float | None:
    one, many = mean(groups.get(replace(cell, threads=1), []), our_seconds), mean(groups[cell], our_seconds)
    return one / many if one and many and cell.threads > 1 else None
