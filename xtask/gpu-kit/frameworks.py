"""Checks `matfun.torch` or `matfun.jax` on CUDA arrays against the same calls on the CPU.

Usage: frameworks.py PyTorch|JAX. It prints one line, which starts with `ok`, `not run` or `FAILED`.
"""

import importlib
import os
import sys
import traceback
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

# One size for each route.
SIZES = (3, 20)

# Takes the module, and a stack.
Call = Callable[[Any, Any], Any]


def polar_in_bf16(module: Any, a: Any) -> Any:
    """The result gets the type of the argument again."""
    short = a.bfloat16() if hasattr(a, "bfloat16") else a.astype("bfloat16")
    return module.polar(short)[0] + 0 * a


def cases(sizes: tuple[int, ...]) -> Iterator[tuple[str, Call, Any, Any]]:
    """Each is a name, a call, its argument, and the weights whose sum with the result is differentiated."""
    rng = np.random.default_rng(1)
    for n in sizes:
        real, other = rng.standard_normal((2, 2, n, n)) / np.sqrt(n)
        tall = rng.standard_normal((2, 2 * n, n))
        covariance = tall.swapaxes(1, 2) @ tall / n
        calls: list[tuple[str, Call, Any]] = [
            ("expm", lambda m, a: m.expm(a), real + 1j * other),
            ("logm", lambda m, a: m.logm(a), covariance),
            ("inverse_sqrt with a floor", lambda m, a: m.inverse_sqrt(a, floor=0.9), covariance),
            ("polar", lambda m, a: m.polar(a)[0], tall + 1j * tall[::-1]),
            ("polar in bf16", polar_in_bf16, tall),
        ]
        for name, call, a in calls:
            weights = rng.standard_normal(a.shape) * (1 + 2j if np.iscomplexobj(a) else 1)
            yield f"{name}, n = {n}", call, a, weights


def compare(name: str, found: list[Any], expected: list[Any]) -> None:
    for kind, x, y in zip(("value", "gradient"), found, expected, strict=True):
        error = np.linalg.norm(x - y) / np.linalg.norm(y)
        if not error < (2**-7 if "bf16" in name else 1e-11):
            raise ArithmeticError(f"the {kind} of {name} differs by {error:.1e}")


def with_gradient(call: Call, a: Any, weights: Any, device: str) -> list[Any]:
    """The value and the gradient in PyTorch."""
    torch, module = map(importlib.import_module, ("torch", "matfun.torch"))
    x, w = (torch.from_numpy(array).to(device) for array in (a, weights))
    value = call(module, x.requires_grad_())
    if value.device != x.device:
        raise ArithmeticError(f"the result is on {value.device}")
    (value * w).real.sum().backward()
    return [y.numpy(force=True) for y in (value, x.grad)]


def pytorch() -> Callable[[], None]:
    torch = importlib.import_module("torch")
    torch.cuda.init()

    def check() -> None:
        module = importlib.import_module("matfun.torch")
        for stream in (torch.cuda.default_stream(), torch.cuda.Stream()):
            with torch.cuda.stream(stream):
                for name, call, a, weights in cases(SIZES):
                    compare(name, *(with_gradient(call, a, weights, device) for device in ("cuda", "cpu")))

        # The second member needs the wider launch.
        a, graph = torch.zeros(2, 4, 4, device="cuda"), torch.cuda.CUDAGraph()
        module.expm(a)
        with torch.cuda.graph(graph):
            result = module.expm(a)
        turn = torch.ones(4, 4).triu(1)
        a.copy_(torch.stack([turn, 1000 * (turn - turn.T)]))
        graph.replay()
        if not torch.allclose(result.cpu().double(), module.expm(a.cpu().double()), atol=1e-5):
            raise ArithmeticError("a captured graph gives another result")

    return check


def jax() -> Callable[[], None]:
    os.environ.setdefault("XLA_PYTHON_CLIENT_PREALLOCATE", "false")
    jax = importlib.import_module("jax")
    jax.config.update("jax_enable_x64", True)
    devices = jax.devices("gpu")[0], jax.devices("cpu")[0]

    def on(device: Any, call: Call, a: Any, weights: Any) -> list[Any]:
        def total(x: Any) -> tuple[Any, Any]:
            value = call(importlib.import_module("matfun.jax"), x)
            return (value * weights).real.sum(), value

        with jax.default_device(device):
            gradient, value = jax.jit(jax.grad(total, has_aux=True))(jax.device_put(a, device))
        return [np.asarray(value), np.asarray(gradient)]

    def check() -> None:
        for name, call, a, weights in cases(SIZES):
            compare(name, *(on(device, call, a, weights) for device in devices))

    return check


def main() -> None:
    # A framework that is missing, or has no GPU, says nothing of matfun.
    try:
        check = {"PyTorch": pytorch, "JAX": jax}[sys.argv[1]]()
    except Exception as error:
        print("not run:", " ".join(str(error).split())[:100])
        return
    try:
        check()
        print("ok, values and gradients")
    except Exception as error:
        traceback.print_exc()
        print("FAILED:", " ".join(str(error).split())[:200])


if __name__ == "__main__":
    main()
