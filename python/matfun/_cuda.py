"""Finds NVRTC and cuBLAS among the packages that PyTorch and JAX bring."""

import ctypes
import sys
from contextlib import suppress
from functools import cache
from pathlib import Path

_VERSIONS = (13, 12)


def _loads(name: str) -> bool:
    with suppress(OSError):
        ctypes.CDLL(name)
        return True
    return False


@cache
def load_libraries() -> None:
    """Once a library is loaded, the compiled part finds it by its name. It names one that is missing."""
    folders = [folder for root in sys.path for folder in Path(root).glob("nvidia/*/lib")]
    # NVRTC opens its second file by the bare name.
    for library, helpers in (("nvrtc", "libnvrtc-builtins.so.*"), ("cublas", "libcublasLt.so.*")):
        names = [f"lib{library}.so.{version}" for version in _VERSIONS]
        if any(map(_loads, names)):
            continue
        for folder in folders:
            for file in [*folder.glob(helpers), *(folder / name for name in names)]:
                _loads(str(file))
