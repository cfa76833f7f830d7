"""Geometric means over the norms."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from statistics import geometric_mean

from .cells import OURS, Cell, Result

Groups = dict[Cell, list[Result]]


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
