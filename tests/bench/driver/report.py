"""The results as Markdown."""

from collections import Counter
from collections.abc import Iterable

from . import summary
from .cells import OURS, OURS_FRESH, PEERS, Result
from .measure import HOPELESS
from .summary import mean

Row = list[str]


def duration(seconds: float | None) -> str:
    if seconds is None:
        return ""
    unit, name = next(
        (unit for unit in ((1, "s"), (1e-3, "ms"), (1e-6, "µs")) if seconds >= unit[0]), (1e-9, "ns")
    )
    return f"{float(f'{seconds / unit:.3g}'):g} {name}"


def ratio(value: float | None) -> str:
    return "" if value is None else f"{value:.2f}"


def table(header: Row, rows: Iterable[Row]) -> str:
    return "".join(f"| {' | '.join(row)} |\n" for row in (header, ["---"] * len(header), *rows)) + "\n"


def section(title: str, text: str, header: Row, rows: Iterable[Row]) -> str:
    """A titled table, or nothing where it has no rows."""
    rows = list(rows)
    return f"### {title.capitalize()}\n\n{text}\n\n{table(header, rows)}" if rows else ""


def speedups(results: list[Result]) -> str:
    rows = [
        [
            cell.scalar,
            cell.size,
            str(cell.threads),
            duration(mean(group, summary.our_seconds)),
            ", ".join(PEERS[peer] for peer in Counter(result.fastest_peer for result in group) if peer),
            ratio(mean(group, Result.speedup)),
            ratio(mean(group, lambda result: result.speedup(OURS_FRESH))),
            ratio(mean(group, summary.over_count)),
        ]
        for cell, group in summary.over_norms(results).items()
    ]
    header = [
        "Scalar",
        "n",
        "Threads",
        "Our time",
        "Fastest peer",
        "Speed-up",
        "Speed-up, no workspace",
        "Time over count",
    ]
    text = (
        "Geometric means over the norms, against the fastest peer of each cell. Times are for one matrix. "
        "The last column is a kernel's time over that of its operations at the speed of a large product."
    )
    return section("speed", text, header, rows)


def times(title: str, text: str, results: list[Result]) -> str:
    peers = [peer for peer in PEERS if any(peer in (*result.seconds, *result.dropped) for result in results)]

    def row(result: Result) -> Row:
        cell = result.cell
        notes = dict.fromkeys(result.dropped, "dropped") | dict.fromkeys(result.wrong, "wrong")
        timed = [duration(result.seconds.get(name)) or notes.get(name, "") for name in (OURS, *peers)]
        return [
            cell.scalar,
            cell.size,
            f"{cell.norm:g}",
            str(cell.threads),
            *timed,
            ratio(result.speedup()),
        ]

    header = ["Scalar", "n", "Norm", "Threads", OURS, *(PEERS[peer] for peer in peers), "Speed-up"]
    return section(title, text, header, map(row, results))


def slower_cells(results: list[Result]) -> str:
    compared = [(result, speedup) for result in results if (speedup := result.speedup())]
    slower = [result for result, speedup in compared if speedup < 1]
    if slower or not compared:
        return times("cells slower than a peer", f"{len(slower)} of {len(compared)} cells.", slower)
    closest, speedup = min(compared, key=lambda pair: pair[1])
    return f"None of {len(compared)} cells is slower than a peer. Closest: {closest.cell}, {speedup:.2f}.\n\n"


def left_out(results: list[Result]) -> str:
    dropped = Counter((PEERS[peer], result.cell.n) for result in results for peer in result.dropped)
    lines = [
        f"- {peer} is dropped from {count} cells at n = {n}: it took over {HOPELESS} times the "
        "fastest peer's time at the size before.\n"
        for (peer, n), count in dropped.items()
    ] + [
        f"- {PEERS.get(name, name)} is over the error limit, with {error:.1e}, for {result.cell}.\n"
        for result in results
        for name, error in result.wrong.items()
    ]
    return "".join(lines) + "\n" if lines else ""


def large_sizes(results: list[Result]) -> str:
    groups = summary.over_norms(result for result in results if "product" in result.figures)
    rows = [
        [
            cell.scalar,
            cell.size,
            str(cell.threads),
            duration(mean(group, lambda result: result.figures["product"])),
            ", ".join(f"{result.figures['products']:g}" for result in group),
            ratio(mean(group, summary.overhead)),
            ratio(summary.thread_gain(groups, cell)),
        ]
        for cell, group in groups.items()
    ]
    header = [
        "Scalar",
        "n",
        "Threads",
        "One product",
        "Products, by norm",
        "Time over products",
        "Gain of threads",
    ]
    text = "The time of the products alone is that of one product by faer, times our count."
    return section("time beside the products", text, header, rows)


def scaling(results: list[Result]) -> str:
    def row(result: Result) -> Row:
        n, seconds, figures = result.cell.n, result.seconds[OURS], result.figures
        return [
            str(n),
            duration(seconds),
            f"{figures['products']:g}",
            f"{seconds / figures['products'] / n**3 * 1e12:.1f} ps",
            f"{figures['workspace'] / n**2:.2f} n²",
            f"{figures['peak'] / 2**20:.0f} MiB" if "peak" in figures else "",
        ]

    header = [
        "n",
        "Time",
        "Products",
        "Time / (products · n³)",
        "Workspace, in scalars",
        "Peak of the process",
    ]
    text = "f64, norm 8, one thread. The process also holds two copies of the input, and the result."
    return section(
        "growth with n", text, header, (row(result) for result in results if OURS in result.seconds)
    )


def markdown(results: list[Result], setting: str, every_cell: bool) -> str:
    """The report. Without `every_cell`, each peer's time is given only for f64, norm 8 and one thread."""
    text = ""
    for function in dict.fromkeys(result.cell.function for result in results):
        own = [result for result in results if result.cell.function == function]
        compared = [result for result in own if result.cell.part != "scaling"]
        typical = [r for r in compared if (r.cell.scalar, r.cell.norm, r.cell.threads) == ("f64", 8, 1)]
        parts = [
            speedups(compared),
            slower_cells(compared),
            left_out(own),
            times(
                "each library",
                "Times are for one matrix.",
                compared if every_cell else typical if function == "exp" else [],
            ),
            large_sizes(compared),
            scaling([result for result in own if result.cell.part == "scaling"]),
        ]
        text += f"## {function}\n\n{setting}" + "".join(parts)
    return text
