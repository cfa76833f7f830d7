"""Times every contender on a cell, one after the other, and checks what each computed."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from . import build
from .cells import LARGEST_KERNEL, OURS, OURS_FRESH, PEERS, THREADED_FROM, Cell, Result
from .functions import FUNCTIONS
from .matrices import Problem, problem
from .worker import Worker

# A peer that is this many times as slow as the fastest at one large size is left out of the next.
HOPELESS = 2.5
# A loop in Python costs the same for each member, so it is timed on only this many of a batch.
LOOPED_MEMBERS = 200
# A shared machine is slow for tenths of a second at a time. So where a pass takes less than this many
# seconds, we and the peers within this factor of the fastest take turns for several rounds.
LONGEST_REPEATED, RIVAL, ROUNDS = 0.04, 1.6, 4


class Bench:
    def __init__(self, peers: list[str], budget: float, folder: Path) -> None:
        self.peers, self.budget, self.folder = peers, budget, folder
        self.workers: dict[tuple[str, int], Worker] = {}
        self.versions: dict[str, str] = {}
        self.results: list[Result] = []

    def measure(self, cell: Cell) -> Result:
        result = Result(cell)
        task = problem(cell.function, cell.scalar, cell.n, cell.count, cell.norm)
        task.inputs.tofile(self.folder / "input")
        if cell.part == "scaling":
            # Only a new process shows the peak memory of this size.
            self.close()
        self.enter_ours(result, task)
        if cell.part != "scaling":
            self.enter_peers(result, task, self.peers)
            for _ in range(ROUNDS - 1):
                fastest = result.seconds.get(result.fastest_peer or OURS, LONGEST_REPEATED)
                if fastest * cell.count >= LONGEST_REPEATED:
                    break
                self.enter_ours(result, task)
                close = [name for name, seconds in result.seconds.items() if seconds < RIVAL * fastest]
                self.enter_peers(result, task, close)
        self.results.append(result)
        return result

    def enter_ours(self, result: Result, task: Problem) -> None:
        cell = result.cell
        mode = "batch" if cell.part == "batch" else "loop"
        result.figures |= self.enter(result, task, OURS, mode, cell.count)
        if cell.n >= THREADED_FROM and cell.function == "exp":
            product = self.worker(OURS, cell.threads).time("product", cell, "loop", 1, 2 * self.budget)
            result.figures["product"] = min(product["seconds"], result.figures.get("product", np.inf))
        if cell.n <= LARGEST_KERNEL and cell.function == "exp" and cell.threads == 1:
            counted = self.worker(OURS, 1).time("operations", cell, "loop", cell.count, self.budget)
            result.figures["counted"] = min(counted["seconds"], result.figures.get("counted", np.inf))
        if cell.part == "single" and cell.threads == 1:
            self.enter(result, task, OURS_FRESH, "fresh", cell.count)

    def enter_peers(self, result: Result, task: Problem, peers: list[str]) -> None:
        cell, function = result.cell, FUNCTIONS[result.cell.function]
        for peer in (peer for peer in function.peers if peer in peers):
            if peer == "eigensolver" and cell.scalar != "f64":
                continue
            if self.is_hopeless(peer, cell):
                result.dropped.append(peer)
            elif cell.part == "batch" and peer in function.routines:
                self.enter(result, task, peer, "batch", cell.count)
                self.enter(result, task, peer, "loop", LOOPED_MEMBERS)
            else:
                self.enter(result, task, peer, "loop", cell.count)

    def enter(self, result: Result, task: Problem, name: str, mode: str, count: int) -> dict[str, float]:
        """Records a contender's time, unless it is ours for a wrong result. Returns its other figures."""
        cell, output = result.cell, self.folder / "output"
        output.unlink(missing_ok=True)
        worker = self.worker(OURS if name == OURS_FRESH else name, cell.threads)
        function = FUNCTIONS[cell.function]
        alias = function.compiled_as if name in ("eigen", "nalgebra") else None
        figures = worker.time(alias or cell.function, cell, mode, count, self.budget)
        seconds = figures.pop("seconds")
        error = task.error(np.fromfile(output, task.inputs.dtype).reshape(count, cell.n, -1))
        if error > task.limit:
            result.wrong[name] = error
        if error <= task.limit or name in PEERS:
            result.seconds[name] = min(seconds, result.seconds.get(name, seconds))
        return figures

    def is_hopeless(self, peer: str, cell: Cell) -> bool:
        for smaller in self.results:
            fastest = smaller.fastest_peer
            if (
                fastest
                and THREADED_FROM <= smaller.cell.n < cell.n
                and replace(smaller.cell, n=cell.n) == cell
            ):
                return smaller.seconds.get(peer, 0.0) > HOPELESS * smaller.seconds[fastest]
        return False

    def worker(self, library: str, threads: int) -> Worker:
        if (library, threads) not in self.workers:
            worker = Worker(library, build.command(library), threads, self.folder)
            self.workers[library, threads], self.versions[library] = worker, worker.version
        return self.workers[library, threads]

    def close(self) -> None:
        while self.workers:
            self.workers.popitem()[1].close()
