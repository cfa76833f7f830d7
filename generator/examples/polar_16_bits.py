"""Runs the fitted polar schemes for f16 and bf16 on matrices, beside Polar Express.

Usage: python polar_16_bits.py PATH-TO-MATFUN-GEN [LARGEST-ROWS]

Products are summed in f32 and rounded once, as tensor cores do. Linear combinations are run both
ways: summed in f32 and rounded once, and rounded after each operation.
"""

import json
import subprocess
import sys
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Matrix = NDArray[np.float32]
Rounding = Callable[[ArrayLike], Matrix]
# Amsel, Persson, Musco and Gower (2025), before their margin.
POLAR_EXPRESS = [
    (8.28721201814563, -23.595886519098837, 17.300387312530933),
    (4.107059111542203, -2.9478499167379106, 0.5448431082926601),
    (3.9486908534822946, -2.908902115962949, 0.5518191394370137),
    (3.3184196573706015, -2.488488024314874, 0.51004894012372),
    (2.300652019954817, -1.6689039845747493, 0.4188073119525673),
]
MARGIN = 1.01
SHAPES = [(32, 32), (32, 128), (128, 128), (128, 512), (512, 512), (512, 2048)]


def to_f16(x: ArrayLike) -> Matrix:
    return np.asarray(x).astype(np.float16).astype(np.float32)


def to_bf16(x: ArrayLike) -> Matrix:
    bits = np.asarray(x, dtype=np.float32).view(np.uint32)
    return ((bits + 0x7FFF + ((bits >> 16) & 1)) & 0xFFFF0000).view(np.float32)


def fitted(stages: list[Any], x: Matrix, store: Rounding, each: Rounding) -> Matrix:
    def combine(coefficients: list[str], basis: list[Matrix]) -> Matrix:
        total = np.zeros_like(basis[0])
        for coefficient, element in zip(coefficients, basis, strict=True):
            total = each(total + each(float(coefficient) * element))
        return store(total)

    for stage in stages:
        basis = [np.eye(len(x), dtype=np.float32), store(x @ x.T)]
        for step in stage["steps"]:
            basis.append(store(combine(step["left"], basis) @ combine(step["right"], basis)))
        x = store(combine(stage["output"], basis) @ x)
    return x


def polar_express(x: Matrix, store: Rounding, each: Rounding) -> Matrix:
    for a, b, c in POLAR_EXPRESS:
        y = store(x @ x.T)
        q = store(each(b / MARGIN**3 * y) + each(c / MARGIN**5 * store(y @ y)))
        x = store(each(a / MARGIN * x) + store(q @ x))
    return x


def matrices(rows: int, columns: int) -> Iterator[tuple[str, Any]]:
    """Matrices whose singular values lie in [1e-3, 1]."""
    random = np.random.default_rng(rows + columns)
    left = np.linalg.qr(random.standard_normal((rows, rows)))[0]
    right = np.linalg.qr(random.standard_normal((columns, rows)))[0].T
    yield "geometric", left * np.geomspace(1e-3, 1, rows) @ right
    yield "linear", left * np.linspace(1e-3, 1, rows) @ right
    yield "1/k", left / np.arange(1, rows + 1) @ right
    yield "equal", left @ right
    yield "diagonal", np.eye(rows, columns) * np.geomspace(1e-3, 1, rows)[:, None]
    if columns > rows:
        gaussian = random.standard_normal((rows, columns))
        yield "Gaussian", gaussian / np.linalg.norm(gaussian)


def errors(result: Matrix, truth: NDArray[np.float64]) -> str:
    """The largest |σ − 1|, and the distance from the polar factor in the 2-norm."""
    if not np.isfinite(result).all():
        return "diverges"
    singular = np.linalg.svd(result, compute_uv=False)
    return f"{np.abs(singular - 1).max():.3f} {np.linalg.norm(result - truth, 2):.3f}"


def main() -> None:
    largest = int(sys.argv[2]) if len(sys.argv) > 2 else 512
    print("type, shape, singular values, smallest | ours, Polar Express | both with each operation rounded")
    for name, store in [("f16", to_f16), ("bf16", to_bf16)]:
        command = f"fit polar --interval 1e-3,1 --products 15 --json --scalar {name}".split()
        output = subprocess.run([sys.argv[1], *command], capture_output=True, check=True).stdout
        stages = json.loads(output)["composition"]["stages"]
        for rows, columns in (shape for shape in SHAPES if shape[0] <= largest):
            for family, exact in matrices(rows, columns):
                x = store(exact)
                u, singular, vt = np.linalg.svd(x.astype(np.float64), full_matrices=False)
                figures = [
                    errors(result, u @ vt)
                    for each in (np.asarray, store)
                    for result in (fitted(stages, x, store, each), polar_express(x, store, each))
                ]
                print(f"{name} {rows}x{columns} {family} {singular[-1]:.1e} |", " | ".join(figures))


if __name__ == "__main__":
    with np.errstate(all="ignore"):
        main()
