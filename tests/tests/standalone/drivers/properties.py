"""Checks gradients, batches and types of the modules in the current folder, on `jax` or `torch`."""

import importlib
import sys
from collections.abc import Callable
from typing import Any

import numpy as np

Array = Any
Function = Callable[[Array], Array]
LIBRARY = importlib.import_module(sys.argv[1])
IS_JAX = sys.argv[1] == "jax"
XP = LIBRARY.numpy if IS_JAX else LIBRARY
RANDOM = np.random.default_rng(1)


def load(name: str) -> Function:
    function: Function = getattr(importlib.import_module(name), name)
    return function


def assert_close(found: Array, exact: Array, limit: float) -> None:
    """Holds each matrix of a batch to its own size."""
    errors = np.abs(np.asarray(found) - exact).max(axis=(-2, -1))
    assert (errors <= limit * np.abs(exact).max(axis=(-2, -1))).all(), errors


def gradient(function: Function, a: Array, weights: Array) -> Array:
    """Of the sum of the weighted entries, in reverse mode."""
    if IS_JAX:
        return LIBRARY.jit(LIBRARY.grad(lambda x: (function(x) * weights).sum()))(a)
    x = LIBRARY.tensor(a, requires_grad=True)
    (function(x) * LIBRARY.tensor(weights)).sum().backward()
    return x.grad


def check_gradient(name: str) -> None:
    """The gradient is the corner of f([[Aᵀ, W], [0, Aᵀ]]), which takes no differentiation.

    The batch has matrices that need no halving, a shift, many halvings, and squares that overflow.
    """
    function, dense = load(name), RANDOM.normal(size=(3, 3))
    skew, wide = dense - dense.T, np.diag([400.0, -400.0, 0.0])
    growing = np.array([[0, 400.0, 0], [-400.0, 0, 0], [0, 0, 0]]) if name.startswith("sin") else wide
    a = np.stack([0 * dense, np.diag([1.0, 0.0], 1), dense, dense + 9 * np.eye(3), 40 * skew, wide, growing])
    weights, transposed = RANDOM.normal(size=a.shape), a.swapaxes(-1, -2)
    exact = function(np.block([[transposed, weights], [0 * a, transposed]]))[:, :3, 3:]
    assert_close(gradient(function, a, weights), exact, 1e-11)


def check_gradient_of_a_root() -> None:
    """The same, for matrices that need no step, several roots, and a correction."""
    function, dense = load("log_f64"), RANDOM.normal(size=(3, 3))
    turn = load("exp_f64")(3.13 * np.array([[0, -2, 2], [2, 0, -1], [-2, 1, 0]]) / 3)
    a = np.stack([np.eye(3), dense @ dense.T + 1e-2 * np.eye(3), turn])
    weights, transposed = RANDOM.normal(size=a.shape), a.swapaxes(-1, -2)
    exact = function(np.block([[transposed, 1e-6 * weights], [0 * a, transposed]]))[:, :3, 3:] * 1e6
    assert_close(gradient(function, a, weights), exact, 1e-9)


def check_gradient_of_a_failure() -> None:
    """Under `jit` a matrix that fails has a gradient of NaN, and its neighbour keeps its own."""
    a, weights = np.array([[[0.5]], [[1e3]], [[1e300]], [[np.inf]]]), np.ones((4, 1, 1))
    found = np.asarray(gradient(load("exp_f64"), a, weights))
    assert_close(found[:1], np.exp(a[:1]), 1e-14)
    assert np.isnan(found[1:]).all(), found


def check_polar_gradient() -> None:
    function, (a, weights, direction) = load("polar_f64"), RANDOM.normal(size=(3, 2, 3, 5))
    step = 1e-7
    slope = ((function(a + step * direction) - function(a - step * direction)) * weights).sum() / (2 * step)
    assert abs((np.asarray(gradient(function, a, weights)) * direction).sum() / slope - 1) < 1e-4


def check_batches() -> None:
    function = load("expm1_f64")
    a = RANDOM.normal(size=(2, 3, 4, 4)) * np.array([1e-9, 1, 30])[:, None, None]
    singly = np.array([[function(matrix) for matrix in row] for row in a])
    assert_close(function(a), singly, 1e-13)
    assert_close(function(XP.asarray(a)), singly, 1e-12)
    a[0, 1, 2, 2] = np.inf
    mapped = np.asarray(LIBRARY.vmap(function)(XP.asarray(a)))
    assert np.isnan(mapped[0, 1]).all()
    assert_close(mapped[:, ::2], singly[:, ::2], 1e-12)


def check_types() -> None:
    exp, turn = load("exp_f64"), np.array([[0, 1], [1, 0]])
    rotation = np.exp(3) * (np.cos(20) * np.eye(2) + 1j * np.sin(20) * turn)
    assert_close(exp(XP.asarray(3 * np.eye(2) + 20j * turn)), rotation, 1e-13)
    assert_close(exp(turn), np.cosh(1) * np.eye(2) + np.sinh(1) * turn, 1e-15)
    assert exp(XP.asarray(turn, dtype=XP.float32)).dtype == XP.float32
    assert exp(np.zeros((0, 3, 3))).shape == (0, 3, 3)
    assert_close(load("polar_f64")(XP.asarray([[3j, 4]])), np.array([[0.6j, 0.8]]), 1e-3)
    refused = [(np.ones((2, 3)), ValueError), (turn.astype(np.float16), TypeError), ([[1.0]], TypeError)]
    for a, error in refused:
        try:
            exp(a)
        except error:
            continue
        sys.exit(f"{a} is not refused")


def check_a_large_root() -> None:
    """The rounding of a full matrix is no reason to refuse it."""
    turn, values = np.linalg.qr(RANDOM.normal(size=(300, 300)))[0], np.geomspace(0.0101, 0.99, 300)
    found = load("root_f32")(((turn * values) @ turn.T).astype(np.float32))
    assert_close(found, (turn / np.sqrt(values)) @ turn.T, 1e-5)


def check_half_precision() -> None:
    """The squares of these entries sum to more than the type holds."""
    result = load("polar_f16")(XP.asarray(100 * RANDOM.normal(size=(16, 512)), dtype=XP.float16))
    assert result.dtype == XP.float16
    assert np.abs(np.linalg.svd(np.asarray(result, float), compute_uv=False) - 1).max() < 0.02


def main() -> None:
    sys.path.insert(0, ".")
    if IS_JAX:
        LIBRARY.config.update("jax_enable_x64", True)
        # Compiling takes most of the time.
        LIBRARY.config.update("jax_disable_most_optimizations", True)
    for name in ("exp_f64", "sin_f64", "phi_3_f64"):
        check_gradient(name)
    check_gradient_of_a_root()
    if IS_JAX:
        check_gradient_of_a_failure()
    check_polar_gradient()
    check_batches()
    check_types()
    check_a_large_root()
    check_half_precision()


if __name__ == "__main__":
    main()
