"""Builds a worker where it is compiled, and gives the command that starts it."""

import os
import shutil
import subprocess
import sys
from functools import cache
from pathlib import Path

from .worker import BenchError

SOURCES = Path(__file__).resolve().parent.parent
ROOT = SOURCES.parent.parent
TARGET = ROOT / os.environ.get("CARGO_TARGET_DIR", "target")
FOLDER = TARGET / "bench"
EIGEN_FLAGS = ["-std=c++17", "-O3", "-march=native", "-DNDEBUG", "-fopenmp", "-w"]
EIGEN, JULIA = "eigen=5", "julia"


@cache
def command(library: str) -> list[str]:
    if library in ("eigen", "eigensolver"):
        return [str(build_eigen(f"time-{library}"))]
    if library == "julia":
        return [
            str(from_conda_forge(JULIA) / "bin" / "julia"),
            "--startup-file=no",
            str(SOURCES / "time-julia.jl"),
        ]
    if library in ("matfun", "nalgebra"):
        cargo = os.environ.get("CARGO", "cargo")
        run([cargo, "build", "--release", "-p", "matfun-bench", "--features", library])
        return [str(TARGET / "release" / f"time-{library}")]
    return [sys.executable, "-m", "driver.python_peer", library]


def build_eigen(name: str) -> Path:
    source, binary = SOURCES / f"{name}.cpp", FOLDER / name
    # A copy of what was compiled outlasts a checkout, which changes the source's date.
    compiled = FOLDER / source.name
    text = EIGEN.encode() + source.read_bytes() + (SOURCES / "worker.hpp").read_bytes()
    if not (binary.exists() and compiled.exists() and compiled.read_bytes() == text):
        print(f"bench: compiling {source.name}, which takes minutes the first time", file=sys.stderr)
        headers = from_conda_forge(EIGEN) / "include" / "eigen3"
        run(["g++", *EIGEN_FLAGS, f"-I{headers}", str(source), "-o", str(binary)])
        compiled.write_bytes(text)
    return binary


def from_conda_forge(package: str) -> Path:
    """The folder in which the package is installed. It may come with a version, after a `=`."""
    name = package.partition("=")[0]
    prefix = FOLDER / package.replace("=", "-")
    if not any(prefix.glob(f"conda-meta/{name}-[0-9]*.json")):
        if not shutil.which("micromamba"):
            raise BenchError(
                f"install micromamba to get {name} from conda-forge, or leave it out with --peer"
            )
        channel = ["--override-channels", "-c", "conda-forge"]
        run(["micromamba", "create", "-q", "-y", "-p", str(prefix), *channel, package])
    return prefix


def run(words: list[str]) -> None:
    if subprocess.run(words, cwd=ROOT, check=False).returncode != 0:
        raise BenchError(f"`{' '.join(words)}` failed")
