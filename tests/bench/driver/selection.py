"""The command line, and the cells that it selects."""

import argparse
from collections.abc import Callable, Collection, Iterator
from itertools import product
from typing import Any

from . import action
from .cells import DTYPES, NORMS, PARTS, PEERS, THREADED_FROM, THREADS, Cell
from .functions import FUNCTIONS

NAMES = [*FUNCTIONS, action.NAME]
# A batch of larger matrices would take minutes and gigabytes.
LARGEST_BATCHED = 32


def names(known: Collection[str]) -> Callable[[str], list[str]]:
    def parse(text: str) -> list[str]:
        if unknown := [word for word in text.split(",") if word not in known]:
            raise argparse.ArgumentTypeError(f"{unknown[0]!r} is not one of {', '.join(known)}")
        return text.split(",")

    return parse


def positive(kind: Callable[[str], float]) -> Callable[[str], Any]:
    def number(text: str) -> float:
        if not 0 < kind(text) < float("inf"):
            raise ValueError(text)
        return kind(text)

    return number


def positives(kind: Callable[[str], float]) -> Callable[[str], list[Any]]:
    def numbers(text: str) -> list[Any]:
        return [positive(kind)(word) for word in text.split(",")]

    return numbers


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="cargo xtask bench", description="Time matfun beside its peers.")
    filters = parser.add_argument_group("filters", "Each takes a list with commas.")
    actions = [
        filters.add_argument("--function", type=names(NAMES), help=", ".join(NAMES)),
        filters.add_argument("--part", type=names(PARTS), help=", ".join(PARTS)),
        filters.add_argument("--size", type=positives(int), help="any sizes"),
        filters.add_argument("--scalar", type=names(DTYPES), help=", ".join(DTYPES)),
        filters.add_argument("--norm", type=positives(float), help="any 2-norms"),
        filters.add_argument("--threads", type=positives(int), help="any numbers of threads"),
        filters.add_argument("--peer", type=names([*PEERS, "none"]), help=f"{', '.join(PEERS)}, or none"),
    ]
    parser.add_argument("--seconds", type=positive(float), default=0.04, help="least time on each timing")
    parser.add_argument(
        "--docs", action="store_true", help="rewrite the figures in docs/reference/benchmarks.md"
    )
    arguments = parser.parse_args()
    is_filtered = any(getattr(arguments, option.dest) for option in actions[1:])
    # The action has cells of its own, which filters leave out unless it is named.
    arguments.action = action.NAME in arguments.function if arguments.function else not is_filtered
    if arguments.docs and is_filtered:
        parser.error("--docs chooses its own cells, so it takes no filter but --function")
    if not (arguments.action or any(select(arguments))):
        parser.error("the filters leave nothing to measure")
    return arguments


def select(arguments: argparse.Namespace) -> Iterator[Cell]:
    """Cells that share their matrices come together, and sizes rise."""
    for name in arguments.function or FUNCTIONS:
        if name == action.NAME:
            continue
        function = FUNCTIONS[name]
        sizes = {"single": function.sizes, "batch": function.batch_sizes}
        # Scaling is a fixed set of cells: other filters leave it out, unless it is named.
        is_filtered = arguments.size or arguments.scalar or arguments.norm or arguments.threads
        parts = arguments.part or (list(sizes) if is_filtered else PARTS)
        if arguments.size:
            batched = range(LARGEST_BATCHED + 1) if arguments.part else function.batch_sizes
            sizes["single"] = tuple(sorted(arguments.size))
            sizes["batch"] = tuple(n for n in sizes["single"] if n in batched)
        scalars = [scalar for scalar in function.scalars if scalar in (arguments.scalar or DTYPES)]
        for scalar, part in product(scalars, (part for part in sizes if part in parts)):
            for n, norm in product(sizes[part], arguments.norm or NORMS):
                if n == function.sizes[-1] and norm not in (arguments.norm or function.dear_norms or NORMS):
                    continue
                is_threaded = name == "exp" and (part == "batch" or n >= THREADED_FROM)
                usual = THREADS if is_threaded else THREADS[:1]
                yield from (Cell(name, part, scalar, n, norm, count) for count in arguments.threads or usual)
        if "scaling" in parts:
            yield from (Cell(name, "scaling", "f64", n, 8.0, 1) for n in function.scaling_sizes)
