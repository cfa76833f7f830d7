"""Compiles every .cu file of a folder with NVRTC and ptxas, which need no GPU and no driver.

It fails on a warning, and on any kernel that spills registers. A file has many variants, which macros
choose. Each routine is compiled for one type in turn, and with `--all` after the folder for every type.
"""

import ctypes
import itertools
import re
import subprocess
import sys
import sysconfig
from collections.abc import Iterator
from pathlib import Path

ARCHITECTURES = (80, 90)
NVIDIA = Path(sysconfig.get_path("purelib")) / "nvidia"
USAGE = re.compile(
    r"Function properties for (matfun_\w+)\s+\d+ bytes stack frame.*?Used (\d+) registers",
    re.DOTALL,
)
SPILL = re.compile(r"(\d+) bytes spill")


def fetch(nvrtc: ctypes.CDLL, program: ctypes.c_void_p, what: str) -> str:
    """The `ProgramLog` or the `PTX` of a program."""
    size = ctypes.c_size_t()
    if nvrtc[f"nvrtcGet{what}Size"](program, ctypes.byref(size)):
        sys.exit(f"NVRTC has no {what}")
    text = ctypes.create_string_buffer(size.value)
    if nvrtc[f"nvrtcGet{what}"](program, text):
        sys.exit(f"NVRTC has no {what}")
    return text.value.decode()


def to_ptx(nvrtc: ctypes.CDLL, source: Path, macros: list[str], architecture: int) -> str:
    """Compiles with no include path, as the runtime does."""
    program = ctypes.c_void_p()
    name = source.name.encode()
    if nvrtc.nvrtcCreateProgram(ctypes.byref(program), source.read_bytes(), name, 0, None, None):
        sys.exit(f"NVRTC refuses {source}")
    words = [f"--gpu-architecture=compute_{architecture}", *(f"-DMATFUN_{macro}" for macro in macros)]
    options = (ctypes.c_char_p * len(words))(*(word.encode() for word in words))
    status = nvrtc.nvrtcCompileProgram(program, len(words), options)
    log = fetch(nvrtc, program, "ProgramLog")
    if status or log.strip():
        sys.exit(f"{source} {macros} does not compile cleanly:\n{log}")
    ptx = fetch(nvrtc, program, "PTX")
    nvrtc.nvrtcDestroyProgram(ctypes.byref(program))
    return ptx


def assemble(source: Path, macros: list[str], ptx: str, architecture: int) -> None:
    """Prints what the kernels of one file use."""
    path = source.with_suffix(".ptx")
    path.write_text(ptx)
    command = [
        str(NVIDIA / "cuda_nvcc/bin/ptxas"),
        f"-arch=sm_{architecture}",
        "-v",
        "-Werror",
    ]
    command += [str(path), "-o", str(path.with_suffix(".cubin"))]
    run = subprocess.run(command, capture_output=True, text=True, check=False)
    registers = [int(count) for _, count in USAGE.findall(run.stderr)]
    spills = [int(count) for count in SPILL.findall(run.stderr)]
    kernels = source.read_text().count("__global__")
    if run.returncode or len(registers) != kernels or len(spills) < 2 * kernels or any(spills):
        sys.exit(f"{source} {macros} fails or spills on sm_{architecture}:\n{run.stderr}")
    print(source.name, *macros, f"sm_{architecture}: {kernels} kernels, ≤ {max(registers)} registers")


def variants(source: Path, turn: int, turns: int) -> Iterator[tuple[list[str], int]]:
    """Macros that the runtime may set, with an architecture. A file takes one in `turns` of the routines."""
    scalar = source.stem.partition("_")[2]
    wide = "BITS=106" if scalar.endswith("f64") else "BITS=53"
    yield from (([], architecture) for architecture in ARCHITECTURES)
    if source.stem.startswith("large"):
        yield [wide], ARCHITECTURES[-1]
        if scalar in ("f32", "f16", "bf16"):
            yield ["BITS=11"], ARCHITECTURES[-1]
        return
    if scalar in ("f32", "f64"):
        yield from (([f"SIZE={n}"], ARCHITECTURES[-1]) for n in (2, 3, 4))
        yield ["ROWS=16"], ARCHITECTURES[-1]
        yield ["FUNCTION=FUNCTION_POWER", "ROOTS=-2", "DERIVATIVE=1", wide, "RETRY"], ARCHITECTURES[-1]
    if scalar == "complex_f64":
        yield ["FUNCTION=FUNCTION_PHI_10", "DERIVATIVE=1", wide, "RETRY"], ARCHITECTURES[-1]
    if scalar in ("f32", "complex_f64"):
        floored = ["FUNCTION=FUNCTION_LOG", "DERIVATIVE=1", "FLOOR=1"]
        yield from ((macros, ARCHITECTURES[-1]) for macros in (floored, [*floored, wide, "RETRY"]))
    routines = list(itertools.product(re.findall(r"#define (FUNCTION_\w+)", source.read_text()), (0, 1)))
    for function, order in routines[turn % turns :: turns]:
        macros = [f"FUNCTION={function}", f"DERIVATIVE={order}"]
        yield macros, ARCHITECTURES[0]
        yield [*macros, wide, "RETRY"], ARCHITECTURES[-1]


def main() -> None:
    """Takes the folder from the command line."""
    sources = sorted(Path(sys.argv[1]).glob("*.cu"))
    if not sources:
        sys.exit(f"{sys.argv[1]} holds no .cu file")
    libraries = NVIDIA / "cuda_nvrtc/lib"
    # NVRTC opens this one by its bare name, which finds it only if it is loaded already.
    ctypes.CDLL(str(next(libraries.glob("libnvrtc-builtins.so.*"))))
    nvrtc = ctypes.CDLL(str(libraries / "libnvrtc.so.12"))
    turns = 1 if "--all" in sys.argv else sum(source.stem.startswith("batch") for source in sources)
    for turn, source in enumerate(sources):
        for macros, architecture in variants(source, turn, turns):
            assemble(source, macros, to_ptx(nvrtc, source, macros, architecture), architecture)


if __name__ == "__main__":
    main()
