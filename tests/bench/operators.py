"""Whole jobs on operators, each beside its best peer in one run on one thread.

cargo xtask bench --operators [steps] [choice] [trace] [gradient]
"""

import os
import re
import signal
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", RAYON_NUM_THREADS="1")

import numpy as np
import scipy.sparse as sp
from scipy.sparse.linalg import splu

import matfun

ROUTES = (
    "dense-action",
    "chebyshev-action",
    "leja-action",
    "arnoldi",
    "lanczos",
    "rational-krylov",
    "partial-fractions",
)
Vector = np.ndarray[Any, Any]


def least_time(work: Callable[[], Any], repeats: int = 3) -> float:
    times: list[float] = []
    while len(times) < repeats and sum(times) < 1:
        start = time.thread_time()
        work()
        times.append(time.thread_time() - start)
    return min(times)


def chain(n: int, entries: tuple[float, float, float] = (1, -2, 1)) -> sp.sparray:
    return sp.diags_array([float(x) for x in entries], offsets=[-1, 0, 1], shape=(n, n), format="csr")


def grid(side: int, dimensions: int = 2, drift: float = 0) -> sp.sparray:
    a = line = chain(side, (1 + drift, -2, 1 - drift))
    for _ in range(dimensions - 1):
        a = sp.kronsum(a, line, format="csr")
    return a


def with_kept_factors(a: sp.sparray, t: float, v: Vector, count: int) -> Vector:
    """What a user of SciPy writes: the same eight partial fractions, with SuperLU's best ordering."""
    table = (
        (Path(__file__).parents[2] / "generated/src/fractions.rs").read_text().split("TERMS")[1].split("=")[1]
    )
    terms = np.array(re.findall(r"-?\d[\d.e-]*", table), float).view(complex).reshape(-1, 2)
    unit = sp.identity(a.shape[0])
    factors = [(r, splu((t * a - pole * unit).tocsc(), permc_spec="MMD_AT_PLUS_A")) for pole, r in terms]
    for _ in range(count):
        v = np.asarray(sum((r * lu.solve(v + 0j)).real for r, lu in factors))
    return v


def prepared(a: sp.sparray, t: float, v: Vector, count: int) -> Vector:
    step = matfun.prepare("exp", a, t)
    for _ in range(count):
        v = step @ v
    return v


def steps() -> None:
    for name, a in [("chain of 2,000", chain(2000) * 2001**2), ("100×100 grid", grid(100) * 101**2)]:
        n = a.shape[0]
        for start, v in [("random", np.random.default_rng(0).normal(size=n)), ("ones", np.ones(n))]:
            for t in (1e-3, 1e-2):
                ours, theirs = (partial(way, a, t, v, 50) for way in (prepared, with_kept_factors))
                gap = np.linalg.norm(ours() - theirs()) / np.linalg.norm(theirs())
                own, peer = least_time(ours), least_time(theirs)
                print(
                    f"{name}, {start}, t = {t}: {1e3 * own:.1f} ms, {peer / own:.1f} times SciPy's,",
                    f"gap {gap:.0e}",
                )


def problems() -> Iterator[tuple[str, str, Any, Any, float]]:
    rng = np.random.default_rng(1)
    points = rng.uniform(size=(1500, 2))
    kernel = np.exp(-8 * ((points[:, None] - points) ** 2).sum(-1)) + 0.1 * np.eye(1500)
    edges = sp.random_array((5000, 5000), density=1e-3, rng=rng, format="csr")
    network = ((edges + edges.T) > 0).astype(float)
    laplacian = grid(50) - sp.diags_array(grid(50).sum(axis=1))
    rates = sp.random_array((1000, 1000), density=5e-3, rng=rng, format="csr") * 1e4
    gaussian = rng.normal(size=(400, 400)) / 20
    cases: list[tuple[str, Any, list[tuple[str, float]]]] = [
        ("kernel", kernel, [("sqrt", 1), ("log", 1), ("exp", -0.1)]),
        ("small kernel", kernel[:200, :200], [("sqrt", 1), ("exp", -1)]),
        ("Gaussian", gaussian + 2 * np.eye(400), [("exp", 1), ("exp", 100), ("log", 1), ("cos", 10)]),
        ("chain", chain(2000), [("exp", 10), ("exp", 1e6), ("phi", 1e4), ("sqrt", -1), ("cos", 100)]),
        ("drifting chain", chain(1000, (1.5, -2, 0.5)), [("exp", 100), ("exp", 1e4), ("sqrt", -1)]),
        ("grid", grid(100), [("exp", 1), ("exp", 300), ("exp", 1e5), ("log", -1), ("phi", 1e3)]),
        ("singular grid", laplacian, [("sqrt", -1), ("exp", 1e3)]),
        ("drifting grid", grid(60, drift=0.3), [("exp", 10), ("exp", 300), ("log", -1)]),
        ("cube", grid(20, 3), [("exp", 10), ("exp", 300), ("sqrt", -1)]),
        ("network", network, [("exp", 1), ("sin", 3)]),
        ("rates", rates - sp.diags_array(rates.sum(axis=1)), [("exp", 1e-3), ("exp", 1)]),
    ]
    for name, a, calls in cases:
        n = a.shape[0]
        for function, t in calls:
            yield f"{name}, {function}, t = {t:g}, 1 vector", function, a, rng.normal(size=n), t
            yield f"{name}, {function}, t = {t:g}, 16 vectors", function, a, rng.normal(size=(n, 16)), t
    yield "singular grid, sqrt, ones", "sqrt", laplacian, np.ones(2500), -1
    yield "I − S, sqrt", "sqrt", chain(2000, (0, 1, -1)), rng.normal(size=2000), 1


def attempt(call: Callable[[], Any], limit: float) -> tuple[float, Any]:
    """The time and the report. A call that is refused or passes the limit takes forever."""

    def interrupt(*_: object) -> None:
        raise TimeoutError

    signal.signal(signal.SIGPROF, interrupt)
    reports: list[Any] = []
    with suppress(ValueError, MemoryError, TimeoutError):
        try:
            signal.setitimer(signal.ITIMER_PROF, limit)
            return least_time(lambda: reports.append(call()[1]), 2), reports[0]
        finally:
            signal.setitimer(signal.ITIMER_PROF, 0)
    return np.inf, None


def choice(wanted: str = "") -> None:
    """A named route counts if its own estimate of the error is good."""
    ratios = []
    for name, function, a, v, t in (problem for problem in problems() if re.search(wanted, problem[0])):
        call = partial(
            matfun.action, function, a, v, t, parameter=1 if function == "phi" else None, report=True
        )
        own, report = attempt(call, 60)
        good, times = max(1e-11, 10 * report.error_estimate if report else 0), {"automatic": own}
        # The dense function cannot be interrupted.
        for method in ROUTES[bool(1e-10 * a.shape[0] ** 3 > own) :]:
            spent, found = attempt(partial(call, method=method), min(2.2 * own + 0.02, 60))
            if found and found.error_estimate <= good:
                times[method] = spent
        ratios.append(own / min(times.values()))
        others = ", ".join(f"{method} {spent / own:.2f}" for method, spent in list(times.items())[1:])
        print(
            f"{name}: {1e3 * own:.1f} ms by {report and report.method},",
            f"{ratios[-1]:.2f} of the best ({others})",
        )
    print(f"worst {max(ratios):.2f}, geometric mean {np.exp(np.log(ratios).mean()):.2f}, of {len(ratios)}")


def log_det_of_grid(side: int) -> float:
    line = 4 * np.sin(np.arange(1, side + 1) * np.pi / (2 * side + 2)) ** 2
    return float(np.log(line[:, None] + line).sum())


def trace() -> None:
    import imate

    for side, tolerance in [(40, 1e-2), (40, 1e-3), (100, 1e-3)]:
        a, exact = -grid(side), log_det_of_grid(side)
        found = np.array([matfun.trace("log", a, tolerance=tolerance, seed=seed) for seed in range(200)])
        share = (abs(found[:, 0] - exact) <= 2 * found[:, 1]).mean()
        print(f"{side}×{side} grid, tolerance {tolerance}: {share:.1%} within two standard errors")

    def error(estimate: Callable[[int], float]) -> float:
        return max(abs(estimate(seed) / exact - 1) for seed in range(5))

    a, exact = sp.csr_matrix(-grid(500)), log_det_of_grid(500)
    own = least_time(partial(matfun.trace, "log", a))
    print(
        f"500×500 grid: {1e3 * own:.0f} ms,",
        f"worst of five errors {error(lambda s: matfun.trace('log', a, seed=s)[0]):.1e}",
    )
    for degree in (20, 30, 40):
        options = {"method": "slq", "lanczos_degree": degree, "error_rtol": 1e-3, "num_threads": 1}
        peer = partial(imate.logdet, a, **options)
        worst = error(lambda seed: peer(seed=seed))  # noqa: B023
        print(
            f"imate, degree {degree}: {least_time(partial(peer, seed=0)) / own:.1f} times as long,",
            f"worst {worst:.1e}",
        )


def gradient() -> None:
    import torch

    import matfun.torch

    for name, a, function, t in [
        ("grid", grid(300), "exp", 1.0),
        ("grid", grid(300), "exp", 100.0),
        ("drifting grid", grid(300, drift=0.5), "exp", 10.0),
        ("chain", chain(20000), "exp", 1e6),
        ("shifted grid", sp.identity(90000) - grid(300), "sqrt", 1.0),
        ("grid", grid(100), "log", -1.0),
    ]:
        rows = sp.csr_array(a)
        values = torch.tensor(rows.data, requires_grad=True)
        matrix = (
            torch.sparse_csr_tensor(rows.indptr, rows.indices, values, rows.shape).detach().requires_grad_()
        )
        v, g = torch.randn(2, rows.shape[0], dtype=torch.float64)
        inputs = (matrix, v.requires_grad_(), torch.tensor(t, requires_grad=True))
        y = matfun.torch.action(function, *inputs)
        torch.autograd.grad(y, inputs, g, retain_graph=True)
        forward = least_time(partial(matfun.torch.action, function, *inputs))
        backward = least_time(partial(torch.autograd.grad, y, inputs, g, retain_graph=True))
        print(
            f"{name}, {function}, t = {t:g}: {1e3 * forward:.1f} ms,",
            f"and the gradient {backward / forward:.1f} actions",
        )


if __name__ == "__main__":
    for part in sys.argv[1:] or ["steps", "choice", "trace", "gradient"]:
        name, *arguments = part.split("=")
        globals()[name](*arguments)
