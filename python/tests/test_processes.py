"""Threads, signals, forks and a cluster. Each runs in a process of its own, and a hang ends in a timeout."""

import subprocess
import sys
from pathlib import Path

import pytest

EXAMPLES = Path(__file__).parent.parent / "examples"
# Each would take many minutes.
LONG_CALLS = {
    "batch": "matfun.condition('log', np.tile(np.eye(24) + np.tri(24) / 9, (4000, 1, 1)), norm='fro')",
    "action": "matfun.action('exp', sp.diags_array([-1.0, 1.0], offsets=[-1, 1], shape=(10**6,) * 2), "
    "np.ones(10**6), 1e6, threads=1)",
}


def run(script):
    command = [sys.executable, "-c", f"import numpy as np, matfun\n{script}"]
    done = subprocess.run(command, cwd=EXAMPLES, capture_output=True, text=True, timeout=120)
    assert done.returncode == 0, done.stderr
    return done.stdout.strip()


@pytest.mark.parametrize("call", LONG_CALLS.values(), ids=LONG_CALLS)
def test_another_thread_runs_and_ctrl_c_stops_the_call(call):
    script = f"""
import signal, threading, scipy.sparse as sp
signal.signal(signal.SIGINT, signal.default_int_handler)
threading.Timer(1, signal.raise_signal, [signal.SIGINT]).start()
try:
    {call}
except KeyboardInterrupt:
    print(matfun.expm(0).item())
"""
    assert run(script) == "1.0"


def test_a_forked_worker_does_not_wait_for_its_parents_threads():
    script = """
import multiprocessing
inputs = [np.ones((400, 400)) / 400, np.ones((100_000, 3, 3))]
serial = [matfun.expm(a) for a in inputs]
with multiprocessing.get_context("fork").Pool(2) as pool:
    print(all(map(np.allclose, serial, pool.map(matfun.expm, inputs))))
"""
    assert run(script) == "True"


def test_only_numpy_is_imported():
    assert run("import sys; print({'scipy', 'torch', 'jax'} & set(sys.modules))") == "set()"


def test_the_cluster_gives_the_serial_result():
    script = """
import dask_stack
blocks, memory = 100, 500e6
assert blocks * dask_stack.generators(0).nbytes > memory
serial = np.mean([matfun.expm(dask_stack.generators(index)).mean(axis=0) for index in range(blocks)], axis=0)
print(np.allclose(dask_stack.mean_rotation(blocks, memory), serial, rtol=0, atol=1e-13))
"""
    assert run(script) == "True"
