"""The worker for SciPy, NumPy and PyTorch. `worker.py` describes the protocol."""

import sys
from collections.abc import Callable
from importlib import import_module
from time import perf_counter
from typing import Any

import numpy as np

from .cells import DTYPES
from .functions import FUNCTIONS

# A pass of this many seconds needs no second, as warming up is nothing beside it.
LONG_SAMPLE = 10.0


def least_time(one_pass: Callable[[], Any], budget: float) -> tuple[float, Any]:
    """The time of the quickest pass, and the result of the last."""
    begun = perf_counter()
    samples: list[float] = []
    while (len(samples) < 2 and sum(samples) < LONG_SAMPLE) or perf_counter() - begun < budget:
        start = perf_counter()
        result = one_pass()
        samples.append(perf_counter() - start)
    return min(samples), result


def run(peer: str, job: str) -> float:
    function, scalar, mode, n, count, _, budget = job.split()
    shape = (int(count), int(n), int(n) * FUNCTIONS[function].aspect)
    inputs = np.fromfile("input", DTYPES[scalar], shape[0] * shape[1] * shape[2]).reshape(shape)
    if peer == "torch":
        inputs = import_module(peer).from_numpy(inputs)
    routine = FUNCTIONS[function].routine(peer)
    arguments = [inputs] if mode == "batch" else list(inputs)
    seconds, results = least_time(lambda: [routine(argument) for argument in arguments], float(budget))
    np.array([np.asarray(result) for result in results], DTYPES[scalar]).tofile("output")
    return seconds / shape[0]


def main(peer: str) -> None:
    print(import_module(peer).__version__, flush=True)
    for job in sys.stdin:
        print(f"seconds={run(peer, job)}", flush=True)


if __name__ == "__main__":
    main(sys.argv[1])
