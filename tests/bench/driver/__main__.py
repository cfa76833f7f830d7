"""Runs the selected cells, and writes the report and the plot."""

import os
import platform
import re
import sys
import tempfile
from contextlib import closing
from pathlib import Path
from time import perf_counter

from . import action, build, page, plot, report
from .cells import OURS, OURS_FRESH, PEERS
from .functions import FUNCTIONS
from .measure import Bench
from .selection import parse_arguments, select
from .worker import BenchError


def setting(versions: dict[str, str]) -> str:
    cpuinfo = Path("/proc/cpuinfo")
    facts = cpuinfo.read_text() if cpuinfo.exists() else ""
    model = re.search(r"model name\s*: (.*)", facts)
    simd = "".join(
        [f", {name}" for flag, name in (("avx512f", "AVX-512"), ("avx2", "AVX2")) if flag in facts][:1]
    )
    libraries = ", ".join(f"{PEERS.get(name, name)} {version}" for name, version in versions.items())
    processor = model[1] if model else platform.machine()
    return f"Measured on {processor} ({os.cpu_count()} cores{simd}):\n{libraries}.\n\n"


def main() -> None:
    arguments = parse_arguments()
    cells, peers = list(select(arguments)), arguments.peer or list(PEERS)
    if arguments.docs:
        cells = list(filter(page.shows, cells))
    build.FOLDER.mkdir(parents=True, exist_ok=True)
    needed = {peer for cell in cells for peer in FUNCTIONS[cell.function].peers}
    for library in (OURS, *(peer for peer in peers if peer in needed)):
        build.command(library)

    start = perf_counter()
    with (
        tempfile.TemporaryDirectory() as scratch,
        closing(Bench(peers, arguments.seconds, Path(scratch))) as bench,
    ):
        for done, cell in enumerate(cells, 1):
            timed = ", ".join(
                f"{name} {report.duration(t)}" for name, t in bench.measure(cell).seconds.items()
            )
            print(f"[{done}/{len(cells)}, {perf_counter() - start:.0f} s] {cell}: {timed}", file=sys.stderr)

    sparse = ""
    if arguments.action:
        worker = str(Path(build.command(OURS)[0]).with_name("time-action"))
        sparse = action.markdown(worker, setting, peers, with_scaling=not arguments.docs)

    table, picture = build.FOLDER / "results.md", build.FOLDER / "results.png"
    figures = report.markdown(bench.results, setting(bench.versions), every_cell=False) + sparse
    table.write_text(report.markdown(bench.results, setting(bench.versions), every_cell=True) + sparse)
    if cells:
        plot.draw(bench.results, picture)
    print(f"{figures}Every cell is in {table}.")
    if any({OURS, OURS_FRESH} & result.wrong.keys() for result in bench.results):
        raise BenchError("matfun gave a wrong result")
    if arguments.docs:
        page.rewrite(bench.results, setting(bench.versions), sparse)


if __name__ == "__main__":
    try:
        main()
    except (BenchError, OSError) as error:
        sys.exit(f"error: {error}")
    except KeyboardInterrupt:
        sys.exit(130)
