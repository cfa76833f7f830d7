"""The calls on CUDA, for `test_cuda.py` to run in a process that has the host device for a driver.

That device's memory is the host's, so arrays of the CPU pass for its own.
"""

import ctypes
import sys
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path
from types import SimpleNamespace
from typing import Any
from unittest.mock import patch

import ml_dtypes
import numpy as np
import pytest
import scipy.linalg
import torch

import matfun.torch
from matfun import _core, _torch_operation

sys.path.append(str(Path(__file__).parents[2] / "xtask/gpu-kit"))
import frameworks

driver = ctypes.CDLL("libcuda.so")
context, stream = ctypes.c_void_p(), ctypes.c_void_p()
ORDINAL = 1
driver.cuDevicePrimaryCtxRetain(ctypes.byref(context), ORDINAL)
driver.cuCtxSetCurrent(context)
driver.cuStreamCreate(ctypes.byref(stream), 0)


class Lent:
    """Memory that the host device knows, as it checks each access of a product."""

    count = 0

    def __init__(self, size: int) -> None:
        self.address = ctypes.c_void_p()
        driver.cuMemAllocAsync(ctypes.byref(self.address), ctypes.c_size_t(size), stream)
        Lent.count += 1

    def __del__(self) -> None:
        driver.cuMemFreeAsync(self.address, stream)
        Lent.count -= 1


def allocate(size: int) -> tuple[Any, Lent]:
    owner = Lent(size)
    return owner.address.value, owner


@contextmanager
def as_cuda() -> Iterator[None]:
    ours = SimpleNamespace(device_index=ORDINAL, cuda_stream=stream.value)
    with (
        patch.multiple(torch.cuda, device=nullcontext, current_stream=lambda: ours),
        patch.multiple(_torch_operation, _compute=_torch_operation._on_cuda, _allocate=allocate),
        patch.object(matfun.torch._Functions, "_is_on_cuda", return_value=True),
    ):
        yield


def as_on_cuda(call: frameworks.Call, a: Any, weights: Any) -> list[Any]:
    with as_cuda():
        return frameworks.with_gradient(call, a, weights, "cpu")


def check_pytorch() -> None:
    for name, call, a, weights in frameworks.cases(frameworks.SIZES):
        expected = frameworks.with_gradient(call, a, weights, "cpu")
        frameworks.compare(name, as_on_cuda(call, a, weights), expected)
    assert Lent.count == 0
    indefinite = np.stack([np.diag([1.0, -1.0]), np.eye(2)])
    value = as_on_cuda(lambda m, a: m.logm(a), indefinite, indefinite)[0]
    assert np.isnan(value[0]).all() and (value[1] == 0).all()
    with pytest.raises(ValueError, match="not `pseudo`"):
        as_on_cuda(lambda m, a: m.logm(a, pseudo=True), indefinite, indefinite)


def short_products() -> Any:
    """Those of TF32 and of f16 so far, from `Counts` in machine.hpp."""
    driver.host_counts.restype = ctypes.POINTER(ctypes.c_uint64)
    return np.array(driver.host_counts()[9:11])


def check_half_precision() -> None:
    tall = torch.from_numpy(np.random.default_rng(2).standard_normal((72, 18)))
    # An entry of P is then above half of the largest float16.
    for a in (tall.bfloat16(), tall.T.bfloat16(), (4000 * tall).half()):
        for side in ("right", "left"):
            before = short_products()
            with as_cuda():
                factors = matfun.torch.polar(a, side)
            tf32, half = short_products() - before
            assert tf32 == 0 < half
            for found, exact in zip(factors, scipy.linalg.polar(a.double(), side), strict=True):
                error = np.linalg.norm(found.double().numpy() - exact) / np.linalg.norm(exact)
                assert found.dtype == a.dtype and error < max(torch.finfo(a.dtype).eps, 2**-8)
    with as_cuda():
        assert matfun.torch.expm(torch.eye(2).half()).dtype == torch.float32


def check_a_graph() -> None:
    """It captures the first call of the process, and outlives a call that has no memory."""
    a, graph = torch.zeros(2, 3, 3, dtype=torch.float64), ctypes.c_void_p()
    with as_cuda():
        driver.cuStreamBeginCapture_v2(stream, 0)
        result = matfun.torch.expm(a)
        with pytest.raises(ValueError, match="up to 16×16"):
            matfun.torch.expm(torch.eye(17))
        driver.cuStreamEndCapture(stream, ctypes.byref(graph))
        with patch.object(_torch_operation, "_allocate", side_effect=MemoryError), pytest.raises(MemoryError):
            matfun.torch.expm(torch.eye(17))
    a += torch.eye(3)
    assert driver.cuGraphLaunch(graph, stream) == 0
    assert torch.allclose(result, np.e * a, rtol=1e-15, atol=0)


def check_addresses() -> None:
    a, out = np.eye(17), np.empty((17, 17))

    def call(allocator: Any, shape: tuple[int, int], *directions: Any) -> None:
        addresses = [x.ctypes.data for x in (out, a, *directions)]
        place: Any = ORDINAL, stream.value, allocator
        _core.on_cuda(("exp", None), (None, 0), place, ("float64", shape), addresses)

    def refuse(size: int) -> None:
        raise MemoryError(f"no {size} bytes")

    with pytest.raises(MemoryError, match="no 64 bytes"):
        call(refuse, (17, 17))
    with pytest.raises(ValueError, match="only first derivatives"):
        call(allocate, (17, 17), a, a)
    with pytest.raises(ValueError, match="not square"):
        call(allocate, (17, 3))
    call(allocate, (17, 17))
    assert np.allclose(out, np.e * a, rtol=1e-15, atol=0)


def check_xla() -> None:
    caller = ctypes.CDLL("libxla_caller.so").call
    caller.restype = ctypes.c_char_p

    def call(function: bytes, a: Any, out: Any, room: int) -> Any:
        words = [_core.xla_handlers()[1], stream.value, room, None, len(a), a.ctypes.data, out.ctypes.data]
        words.append(["float64", "float16", "bfloat16"].index(a.dtype.name))
        return caller(*(function if word is None else ctypes.c_uint64(word) for word in words))

    for n, room in ((4, 0), (20, 1 << 20)):
        a, out = np.sin(np.arange(n * n)).reshape(n, n), np.empty((n, n))
        assert call(b"exp", a, out, room) is None
        assert np.linalg.norm(out - scipy.linalg.expm(a)) < 1e-14 * np.linalg.norm(out)
    assert b"out of CUDA device memory" in call(b"exp", a, out, 1000)
    assert b"neither the sign" in call(b"sign", a, out, room)
    for dtype in (np.float16, ml_dtypes.bfloat16):
        a, out = np.array([[2, -1.5], [1.5, 2]], dtype), np.empty((2, 2), dtype)
        assert call(b"polar", a, out, 0) is None
        assert (out == np.array([[0.8, -0.6], [0.6, 0.8]], dtype)).all()


if __name__ == "__main__":
    check_a_graph()
    check_pytorch()
    check_half_precision()
    check_addresses()
    check_xla()
