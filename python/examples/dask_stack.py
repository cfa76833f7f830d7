"""The mean of many random rotations, over a local cluster that cannot hold them all.

Usage: python dask_stack.py [BLOCKS]. It needs `pip install "dask[distributed]"`. The default of 10,000
blocks is a stack of 72 GB. Each block is made, mapped and summed where it is needed, and then dropped.
"""

import sys

import dask
import dask.array
import numpy as np
from dask.distributed import Client, LocalCluster
from numpy.typing import NDArray

import matfun

BLOCK = (100_000, 3, 3)


def generators(index: int) -> NDArray[np.float64]:
    """One block of skew-symmetric matrices. A real program would read it from a file."""
    entries = np.random.default_rng(index).uniform(-1, 1, BLOCK)
    return entries - entries.swapaxes(1, 2)


def mean_rotation(blocks: int, memory: float = 1e9) -> NDArray[np.float64]:
    """`memory` is the bytes that each worker may use."""
    parts = [dask.array.from_delayed(dask.delayed(generators)(k), BLOCK, float) for k in range(blocks)]
    # A block holds whole matrices. The workers share the cores, so each call takes one thread.
    rotations = dask.array.concatenate(parts).map_blocks(matfun.expm, threads=1, dtype=float)
    cluster = LocalCluster(n_workers=2, threads_per_worker=1, memory_limit=memory, dashboard_address=None)
    with cluster, Client(cluster):
        return np.asarray(rotations.mean(axis=0).compute())


if __name__ == "__main__":
    print(mean_rotation(int(sys.argv[1]) if sys.argv[1:] else 10_000))
