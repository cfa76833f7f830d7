"""All of the way to CUDA that needs no GPU. `xtask/gpu-kit/frameworks.py` checks the rest on one."""

import os
import subprocess
import sys
from pathlib import Path

import jax
import jax.numpy as jnp
import pytest
import torch
from torch._subclasses.fake_tensor import FakeTensorMode

import matfun.jax
import matfun.torch

HERE = Path(__file__).parent
HOST = HERE.parents[1] / "tests/tests/cuda/host"


@pytest.mark.skipif(sys.platform != "linux", reason="the host device needs Linux")
def test_values_gradients_and_errors_on_the_host_device(tmp_path: Path) -> None:
    def build(name: str, *inputs: str) -> None:
        options = ["-std=c++20", "-O1", "-shared", "-fPIC", f"-Wl,-soname,{name}", "-o", name]
        subprocess.run(["g++", *options, *inputs], cwd=tmp_path, check=True)

    (tmp_path / "all.cpp").write_text("".join(f'#include "{file}"\n' for file in HOST.glob("*.cpp")))
    (tmp_path / "language.hpp").symlink_to(HOST / "language.hpp")
    build("libcuda.so", f'-DFOLDER="{tmp_path}"', "all.cpp", "-ldl")
    # PyTorch loads the real libraries of CUDA 13, which a driver for 12 must pass over.
    for name in ("libcublas.so.12", "libnvrtc.so.12"):
        build(name, "-Wl,--no-as-needed", "libcuda.so")
    build("libxla_caller.so", f"-I{jax.ffi.include_dir()}", str(HERE / "xla_caller.cpp"), "libcuda.so")
    environment = {**os.environ, "LD_LIBRARY_PATH": str(tmp_path), "XDG_CACHE_HOME": str(tmp_path)}
    environment |= {"MATFUN_HOST_DRIVER": "12040", "MATFUN_HOST_TOOLKIT": "12040"}
    subprocess.run([sys.executable, HERE / "on_host_device.py"], env=environment, check=True)


def test_the_frameworks_trace_it() -> None:
    with FakeTensorMode():
        assert matfun.torch.expm(torch.empty(5, 2, 2, device="cuda")).is_cuda
    gradient = jax.jit(jax.grad(lambda a: matfun.jax.logm(a).trace()))
    assert "@matfun_derivative" in lowered(gradient, jnp.eye(2), "cuda")


def lowered(function: "jax.stages.Wrapped", a: jax.Array, platform: str) -> str:
    return str(function.trace(a).lower(lowering_platforms=(platform,)).as_text())


def test_jax_rounds_no_product_to_tf32(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setattr(matfun.jax._Functions, "_is_on_cuda", lambda *_: True)
    for function in (lambda a: matfun.jax.polar(a)[1], lambda a: matfun.jax.funm(a, jnp.sin)):
        both = jax.jit(jax.value_and_grad(lambda a, function=function: function(a).sum()))
        products = [line for line in lowered(both, jnp.eye(2), "cpu").splitlines() if "dot_general" in line]
        assert products and all("[HIGHEST, HIGHEST]" in line for line in products)


def test_polar_in_jax_keeps_half_precision_on_cuda(monkeypatch: pytest.MonkeyPatch) -> None:
    a, factor = jnp.array([[3], [4]], "bfloat16"), lambda x: matfun.jax.polar(x)[0]
    assert factor(a).dtype == "float32"
    monkeypatch.setattr(matfun.jax._Functions, "_is_on_cuda", lambda *_: True)
    text = lowered(jax.jit(factor), a, "cuda")
    assert "@matfun_derivative" in text and "xf32" not in text
    assert (jax.jit(factor)(a) == jnp.array([[0.6], [0.8]], "bfloat16")).all()


def test_the_adjoint_of_the_polar_factor_in_jax(monkeypatch: pytest.MonkeyPatch) -> None:
    """Python computes what the operation would on a device, which the CPU's gradient is held against."""
    a = jnp.array([[1, 2j], [0.5, 1], [1j, -1]])

    def total(x: jax.Array) -> jax.Array:
        return (matfun.jax.polar(x)[0] * (a + 1 - 2j)).real.sum()

    def factor(x: jax.Array) -> jax.Array:
        return x @ matfun.jax.inverse_sqrt(x.conj().T @ x)

    expected, primitive = jax.grad(total)(a), matfun._jax_primitive.primitive
    usual = primitive.impl

    def compute(x: jax.Array, *directions: jax.Array, named: tuple[str, None], settings: object) -> object:
        if named[0] != "polar":
            return usual(x, *directions, named=named, settings=settings)
        return jax.jvp(factor, (x,), directions)[1] if directions else factor(x)

    monkeypatch.setattr(primitive, "impl", compute)
    monkeypatch.setattr(matfun.jax._Functions, "_is_on_cuda", lambda *_: True)
    assert jnp.allclose(jax.grad(total)(a), expected, rtol=1e-5)
