"""Actions whose norm is beyond any polynomial, each with a solution in closed form."""

from collections.abc import Callable
from functools import partial
from importlib import import_module

import numpy as np

from .action_worker import Problem, Vectors
from .report import duration, ratio, section

ERROR_LIMIT = 1e-8
# The mean of the chain of births and deaths, and ‖tA‖₁ for it.
ARRIVALS, CHAIN_NORM = 400.0, 4e9
SCALARS: dict[str, Callable[[Vectors], Vectors]] = {
    "phi1": lambda x: np.expm1(x) / x,
    "phi2": lambda x: (np.expm1(x) - x) / x**2,
    "sqrt": np.sqrt,
    "log": np.log,
}


def laplacian(function: str, time: float, n: int) -> Problem:
    """tridiag(−1, 2, −1), whose modes are sines."""
    matrix = import_module("scipy.sparse").diags([-1.0, 2.0, -1.0], [-1, 0, 1], shape=(n, n), format="csr")
    transform = partial(import_module("scipy.fft").dst, type=1, norm="ortho")
    values = 4 * np.sin(np.arange(1, n + 1) * np.pi / (2 * n + 2)) ** 2
    start = np.random.default_rng(1).random(n)
    exact = transform(SCALARS[function](time * values) * transform(start))
    return Problem(function, matrix, time, start, exact, ERROR_LIMIT)


def chain(n: int) -> Problem:
    """Arrivals at a constant rate, and each member leaves at the rate 1. Their number is Poisson's."""
    births, deaths = np.full(n - 1, ARRIVALS), np.arange(1.0, n)
    leaving = np.append(births, 0.0) + np.append(0.0, deaths)
    matrix = import_module("scipy.sparse").diags([births, -leaving, deaths], [-1, 0, 1], format="csr")
    time = CHAIN_NORM / (2 * leaving.max())
    exact = import_module("scipy.stats").poisson.pmf(np.arange(n), -ARRIVALS * np.expm1(-time))
    return Problem("exp", matrix, time, np.eye(1, n)[0], exact, ERROR_LIMIT)


CASES: dict[str, tuple[Callable[[int], Problem], int]] = {
    "φ₁(−10⁵·L)": (partial(laplacian, "phi1", -1e5), 2000),
    "φ₂(−10⁵·L)": (partial(laplacian, "phi2", -1e5), 2000),
    "√L": (partial(laplacian, "sqrt", 1.0), 3000),
    "log L": (partial(laplacian, "log", 1.0), 3000),
    "births and deaths": (chain, 20_000),
}


def markdown(worker: str) -> str:
    rows = []
    for case, (problem, n) in CASES.items():
        small, large = (problem(size).ours(worker, repeats=2) for size in (n, 10 * n))
        row = [case, f"{n:,}", small.method, duration(small.seconds), f"{small.error:.1e}"]
        rows.append([*row, ratio(large.seconds / small.seconds), ratio(10 * large.vectors / small.vectors)])
    text = (
        "L is tridiag(−1, 2, −1), and the chain of births and deaths has ‖tA‖₁ = 4·10⁹. "
        "The last columns are the factors by which time and memory grow at ten times the unknowns."
    )
    header = ["Case", "Unknowns", "Method", "Time", "Error", "Growth of time", "Growth of memory"]
    return section("Stiff problems", text, header, rows)
