"""Times matfun.torch, PyTorch, JAX or CuPy on the cases in a table of `time-routes`.

Usage: peers.py PEER TABLE. The first line of the output gives the peer's version, or why it cannot run.
Each further line is a case and its median seconds, with the data on the device.

The peers take logarithms and roots by `eigh`. They take the polar factor in bf16, by the fewest quintic
steps of Newton and Schulz that meet the ε of that type.
"""

import importlib
import os
import re
import statistics
import sys
import time
import traceback
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    from numpy.typing import NDArray

CASE = re.compile(r"(exp|log|inverse root|polar)( with gradient)?, (\w+), n = (\d+), count = (\d+)")
BUDGET_SECONDS = 0.15
# As in `time-routes`.
POLAR_TOLERANCE = 2**-7
TF32_TOLERANCE = 2**-10

# Does the work once, and returns its seconds.
Run = Callable[[], float]


class Case(NamedTuple):
    function: str
    has_gradient: bool
    is_tf32: bool
    matrices: "NDArray[Any]"


class Peer(NamedTuple):
    version: str
    # It gives None for a case that the peer does not offer.
    prepare: Callable[[Case], Run | None]


def by_eigh(xp: Any, function: str, a: Any) -> Any:
    values, vectors = xp.linalg.eigh(a)
    values = xp.log(values) if function == "log" else values**-0.5
    return (vectors * values[..., None, :]) @ vectors.mT


def quintic_steps(a: "NDArray[Any]") -> int:
    """How many bring every singular value near enough to 1, from a Frobenius norm of 1."""
    import numpy as np

    x, steps = np.linalg.svd(a, compute_uv=False) / np.linalg.norm(a), 0
    while 1 - x.min() > POLAR_TOLERANCE and steps < 50:
        x, steps = x * (15 - 10 * x**2 + 3 * x**4) / 8, steps + 1
    return steps


def newton_schulz(xp: Any, steps: int, a: Any) -> Any:
    x = a / xp.linalg.norm(a)
    for _ in range(steps):
        gram = x.mT @ x
        x = 15 / 8 * x + x @ (3 / 8 * gram @ gram - 10 / 8 * gram)
    return x


def pytorch(is_ours: bool) -> Peer:
    torch = importlib.import_module("torch")
    torch.cuda.init()
    ours = importlib.import_module("matfun.torch") if is_ours else None

    def prepare(case: Case) -> Run:
        torch.set_float32_matmul_precision("high" if case.is_tf32 else "highest")
        a = torch.from_numpy(case.matrices).cuda().requires_grad_(case.has_gradient)
        if case.function == "polar":
            a = a.bfloat16()
        f: Callable[[Any], Any]
        if ours and case.function == "polar":
            f = ours.polar
        elif ours:
            f = {"exp": ours.expm, "log": ours.logm, "inverse root": ours.inverse_sqrt}[case.function]
            f = partial(f, tolerance=TF32_TOLERANCE if case.is_tf32 else None)
        elif case.function == "polar":
            f = partial(newton_schulz, torch, quintic_steps(case.matrices))
        else:
            f = torch.linalg.matrix_exp if case.function == "exp" else partial(by_eigh, torch, case.function)

        def run() -> float:
            start, end = (torch.cuda.Event(enable_timing=True) for _ in range(2))
            start.record()
            value = f(a)
            if case.has_gradient:
                torch.autograd.grad(value, a, a.detach())
            end.record()
            end.synchronize()
            return float(start.elapsed_time(end)) / 1e3

        return run

    return Peer(f"{'on PyTorch ' * is_ours}{torch.__version__}, by device events", prepare)


def jax() -> Peer:
    os.environ.setdefault("XLA_PYTHON_CLIENT_PREALLOCATE", "false")
    jax = importlib.import_module("jax")
    jax.config.update("jax_enable_x64", True)
    jax.config.update("jax_default_matmul_precision", "highest")
    device = jax.devices("gpu")[0]
    expm = importlib.import_module("jax.scipy.linalg").expm

    def prepare(case: Case) -> Run | None:
        a = jax.device_put(case.matrices, device)
        f = expm if case.function == "exp" else partial(by_eigh, jax.numpy, case.function)
        if case.function == "polar":
            a, f = a.astype("bfloat16"), partial(newton_schulz, jax.numpy, quintic_steps(case.matrices))
        elif case.is_tf32:
            # Its expm asks for the highest precision itself.
            return None

        def with_gradient(x: Any) -> Any:
            value, pull_back = jax.vjp(f, x)
            return value, pull_back(x)

        compiled = jax.jit(with_gradient if case.has_gradient else f)

        def run() -> float:
            start = time.perf_counter()
            jax.block_until_ready(compiled(a))
            return time.perf_counter() - start

        return run

    return Peer(f"{jax.__version__}, by the host's clock", prepare)


def cupy() -> Peer:
    cupy = importlib.import_module("cupy")
    cupy.cuda.Device(0).synchronize()
    expm = importlib.import_module("cupyx.scipy.linalg").expm

    def prepare(case: Case) -> Run | None:
        if case.function != "exp" or case.is_tf32 or case.matrices.ndim > 2:
            return None
        a = cupy.asarray(case.matrices)

        def run() -> float:
            start, end = cupy.cuda.Event(), cupy.cuda.Event()
            start.record()
            expm(a)
            end.record()
            end.synchronize()
            return float(cupy.cuda.get_elapsed_time(start, end)) / 1e3

        return run

    return Peer(f"{cupy.__version__}, by device events", prepare)


def matrices(function: str, scalar: str, n: int, count: int) -> "NDArray[Any]":
    """The entries that `time-routes` takes."""
    import numpy as np

    rows = 4 * n if function == "polar" else n
    entries = (np.sin(np.arange(rows * n * count, dtype=float) ** 2) * np.sqrt(8 / n)).astype(np.float32)
    a = entries.reshape((rows, n) if count == 1 else (count, rows, n))
    if function in ("log", "inverse root"):
        a = a @ a.swapaxes(-1, -2) + np.eye(n) / 4
    return np.asarray(a, dtype=np.float64 if scalar == "f64" else np.float32)


def median_seconds(run: Run) -> float:
    """The first run compiles and allocates, and is left out. A slow case then runs only once."""
    run()
    start, times = time.perf_counter(), [run()]
    while time.perf_counter() - start < (0.5 if len(times) < 3 else BUDGET_SECONDS):
        times.append(run())
    return statistics.median(times)


def main() -> None:
    name, table = sys.argv[1:]
    peers: dict[str, Callable[[], Peer]] = {
        "matfun.torch": partial(pytorch, True),
        "PyTorch": partial(pytorch, False),
        "JAX": jax,
        "CuPy": cupy,
    }
    # A peer may fail in any way, and the other cases and peers still count.
    try:
        peer = peers[name]()
    except Exception as error:
        print("not run:", " ".join(str(error).split())[:100])
        return
    print(peer.version, flush=True)
    for found in CASE.finditer(Path(table).read_text()):
        function, gradient, scalar, n, count = found.groups()
        try:
            a = matrices(function, scalar, int(n), int(count))
            run = peer.prepare(Case(function, bool(gradient), scalar in ("tf32", "f16"), a))
            cell = f"{median_seconds(run):.2e}" if run else "not offered"
        except Exception:
            traceback.print_exc()
            cell = "error"
        print(found[0], "|", cell, flush=True)


if __name__ == "__main__":
    main()
