"""Times the enclosure of exp beside the plain call and python-flint's `arb_mat.exp` at 53 bits.

Each time is the least of its repeats, on one thread. A width is the largest radius over the largest entry.
"""

import subprocess
import timeit
from pathlib import Path

import flint
import numpy as np
from numpy.typing import NDArray

SIZES, NORMS = (4, 16, 32, 64, 128, 256), (1, 8, 100)
WORKER = "cargo run --quiet --release -p matfun-bench --features matfun --bin time-enclosure"


def families(n: int) -> dict[str, NDArray[np.float64]]:
    rng = np.random.default_rng(n)
    g, rates = rng.standard_normal((n, n)), rng.random((n, n))
    return {"Gaussian": g, "skew": g - g.T, "Markov": rates - np.diag(rates.sum(axis=1))}


def of_arb(a: NDArray[np.float64]) -> tuple[float, float]:
    """The seconds and the width."""
    matrix = flint.arb_mat(a.tolist())
    entries = matrix.exp().entries()
    width = max(float(x.rad()) for x in entries) / max(abs(float(x.mid())) for x in entries)
    return min(timeit.repeat(matrix.exp, number=1, repeat=max(2, 512 // len(a)))), width


def main() -> None:
    flint.ctx.prec, flint.ctx.threads = 53, 1
    print("| n | Matrix | 2-norm | Time | Over the plain call's | Arb's over ours | Width | Arb's width |")
    print("|---" * 8 + "|")
    pipe, folder = subprocess.PIPE, Path(__file__).parent
    with subprocess.Popen(WORKER.split(), stdin=pipe, stdout=pipe, text=True, cwd=folder) as worker:
        assert worker.stdin and worker.stdout
        for n, name, norm in ((n, name, norm) for n in SIZES for name in families(1) for norm in NORMS):
            a = families(n)[name]
            a *= norm / np.linalg.norm(a, 2)
            print(*a.ravel().tolist(), file=worker.stdin, flush=True)
            plain, ours, width = map(float, worker.stdout.readline().split())
            arb, arb_width = of_arb(a)
            times = f"{ours * 1e6:.1f} µs | {ours / plain:.1f} | {arb / ours:.0f}"
            print(f"| {n} | {name} | {norm} | {times} | {width:.0e} | {arb_width:.0e} |", flush=True)


if __name__ == "__main__":
    main()
