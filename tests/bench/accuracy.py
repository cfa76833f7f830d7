"""Prints the error of the installed Python package beside SciPy's, against mpmath at 60 digits."""

import warnings
from collections.abc import Iterator

import mpmath
import numpy as np
import scipy.linalg
from driver.functions import Array

import matfun

SIZES, NORMS = (3, 6, 12), (0.01, 1.0, 8.0, 50.0)
UNIT_ROUNDOFF = 2.0**-53
# Errors below this say only that the result is rounded correctly.
FLOOR = UNIT_ROUNDOFF / 10


def matrices() -> Iterator[Array]:
    """Gaussian, symmetric, skew-symmetric, Markov, triangular and nearly Jordan, scaled to each 2-norm."""
    rng = np.random.default_rng(1)
    for n in SIZES:
        for norm in NORMS:
            g, rates = rng.standard_normal((n, n)), rng.random((n, n))
            jordan = np.eye(n, k=1) + np.diag(g[0] / 100 - 1)
            for a in (g, g + g.T, g - g.T, rates - np.diag(rates.sum(axis=1)), np.triu(g), jordan):
                yield a * (norm / np.linalg.norm(a, 2))


def with_logarithm(a: Array) -> Array:
    """A shift to the right of the field of values, by a tenth of the norm."""
    least = np.linalg.eigvalsh(a + a.T)[0] / 2
    shifted: Array = a + (np.linalg.norm(a, 2) / 10 - least) * np.eye(len(a))
    return shifted


def errors(name: str, a: Array) -> list[float]:
    exact = getattr(mpmath, name)(mpmath.matrix(a))
    found = (mpmath.matrix(getattr(library, name)(a)) for library in (matfun, scipy.linalg))
    return [max(FLOOR, float(mpmath.mnorm(x - exact, "f") / mpmath.mnorm(exact, "f"))) for x in found]


def main() -> None:
    mpmath.mp.dps = 60
    warnings.simplefilter("ignore")
    print("| Function | Our error | Our worst | SciPy's error | Its worst | Ours over SciPy's |")
    print("|---|---|---|---|---|---|")
    for name in ("expm", "cosm", "sinm", "logm", "sqrtm"):
        cases = map(with_logarithm, matrices()) if name in ("logm", "sqrtm") else matrices()
        found = np.array([errors(name, a) for a in cases]) / UNIT_ROUNDOFF
        (ours, theirs), worst = np.exp(np.log(found).mean(axis=0)), found.max(axis=0)
        figures = f"{ours:.1f} | {worst[0]:.0f} | {theirs:.1f} | {worst[1]:.0f} | {ours / theirs:.2f}"
        print(f"| `{name}` | {figures} |", flush=True)


if __name__ == "__main__":
    main()
