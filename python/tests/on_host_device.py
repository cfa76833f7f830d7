"""The calls on CUDA, for `test_cuda.py` to run in a process that has the host device for a driver.

That device's memory is the host's, so arrays of the CPU pass for its own.
"""

import ctypes
import sys
from contextlib import nullcontext
from pathlib import Path
from types import SimpleNamespace
from typing import Any
from unittest.mock import patch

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


def as_on_cuda(call: frameworks.Call, a: Any, weights: Any) -> list[Any]:
    ours = SimpleNamespace(device_index=ORDINAL, cuda_stream=stream.value)
    with (
        patch.multiple(torch.cuda, device=nullcontext, current_stream=lambda: ours),
        patch.multiple(_torch_operation, _compute=_torch_operation._on_cuda, _allocate=allocate),
        patch.object(matfun.torch._Functions, "_is_on_cuda", return_value=True),
    ):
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
        return caller(*(function if word is None else ctypes.c_uint64(word) for word in words))

    for n, room in ((4, 0), (20, 1 << 20)):
        a, out = np.sin(np.arange(n * n)).reshape(n, n), np.empty((n, n))
        assert call(b"exp", a, out, room) is None
        assert np.linalg.norm(out - scipy.linalg.expm(a)) < 1e-14 * np.linalg.norm(out)
    assert b"out of CUDA device memory" in call(b"exp", a, out, 1000)
    assert b"neither the sign" in call(b"sign", a, out, room)


if __name__ == "__main__":
    check_pytorch()
    check_addresses()
    check_xla()
