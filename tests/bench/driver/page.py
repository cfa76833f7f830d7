"""The figures of the manual's page: one table of speed-ups, and the cells where a peer wins."""

import re
from collections import Counter

from . import action, build, plot, summary
from .cells import PEERS, Cell, Result
from .functions import FUNCTIONS
from .report import Row, table
from .selection import NAMES
from .summary import mean

PAGE = build.ROOT / "docs" / "reference" / "benchmarks.md"
MARKER = "<!-- `cargo xtask bench --docs` writes everything below this line. -->\n"
SIZES = (2, 3, 4, 8, 16, 64, 256, 1024)
# The largest matrices take seconds each, so they get only these norms.
DEAR_NORMS = (1.0, 100.0)
SPEED = ["Function", "Case", *map(str, SIZES), "Closest peer"]
SLOWER = ["Function", "Scalar", "n", "Norm", "Peer", "Speed-up"]


def shows(cell: Cell) -> bool:
    is_usual = cell.scalar == FUNCTIONS[cell.function].scalars[0] or cell.function == "exp"
    is_quick = cell.n < SIZES[-1] or cell.norm in DEAR_NORMS
    return cell.part != "scaling" and cell.threads == 1 and cell.n in SIZES and is_usual and is_quick


def speed_rows(results: list[Result]) -> list[Row]:
    cases: dict[tuple[str, str], dict[int, list[Result]]] = {}
    for cell, group in summary.over_norms(results).items():
        case = cell.scalar + ", batch" * (cell.part == "batch")
        cases.setdefault((cell.function, case), {})[cell.n] = group

    def figure(group: list[Result]) -> str:
        speedup = mean(group, Result.speedup)
        return f"{speedup:.1f}" if speedup else ""

    def peers(groups: dict[int, list[Result]]) -> str:
        counts = Counter(result.fastest_peer for group in groups.values() for result in group)
        return "".join(PEERS[peer] for peer, _ in counts.most_common(1) if peer)

    return [
        [*key, *(figure(groups.get(n, [])) for n in SIZES), peers(groups)] for key, groups in cases.items()
    ]


def slower_rows(results: list[Result]) -> list[Row]:
    return [
        [
            *(result.cell.function, result.cell.scalar, result.cell.size),
            *(f"{result.cell.norm:g}", PEERS[peer], f"{result.speedup():.2f}"),
        ]
        for result in results
        if (peer := result.fastest_peer) and (result.speedup() or 1) < 1
    ]


def merged(old: str, header: Row, new: list[Row], timed: set[str]) -> str:
    """A table with the new rows, and the old ones of the functions that were not timed."""
    rows = [line[2:-2].split(" | ") for line in old.splitlines() if line.startswith("| ")]
    kept = [row for row in rows if len(row) == len(header) and row[0] in set(NAMES) - timed]
    return table(header, sorted(kept + new, key=lambda row: NAMES.index(row[0])))


def rewrite(results: list[Result], setting: str, actions: str) -> None:
    """Replaces the figures of the functions that were timed, and keeps the others."""
    manual, _, figures = PAGE.read_text().partition(MARKER)
    old, heading, old_actions = figures.partition(f"## {action.TITLE}")
    timed = {result.cell.function for result in results}
    if "exp" in timed:
        plot.draw([result for result in results if result.cell.function == "exp"], PAGE.with_suffix(".png"))

    found = re.findall(r"(?m)^- (.*?): (.*)", old)
    settings = {name: text for names, text in found for name in names.split(", ")}
    settings |= dict.fromkeys(timed, " ".join(setting.split()))
    machines = "".join(
        f"- {', '.join(name for name in NAMES if settings.get(name) == text)}: {text}\n"
        for text in dict.fromkeys(settings[name] for name in NAMES if name in settings)
    )
    PAGE.write_text(
        f"{manual}{MARKER}\n![Each peer's time for exp over ours]({PAGE.with_suffix('.png').name})\n\n"
        "## Dense functions\n\nThe speed-up over the fastest peer at each size, on one thread, "
        "as a geometric mean over the norms.\n\n"
        f"{merged(old, SPEED, speed_rows(results), timed)}{machines}\n"
        f"## Where a peer wins\n\n{merged(old, SLOWER, slower_rows(results), timed)}"
        f"{(actions or heading + old_actions).rstrip()}\n"
    )
