"""The primitive `matfun_derivative`, with its rules for differentiation, `vmap` and XLA.

It takes A and k directions of the same shape, and gives the derivative of order k, or for none the value.
That is linear and symmetric in the directions, so its own derivatives are the same primitive again. The
trace of G times it is symmetric in G too, which gives the transposes. The derivative of the polar factor,
which only CUDA has, is its own adjoint.
"""

import ctypes
from functools import partial, reduce
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np
from jax.extend.core import Primitive
from jax.interpreters import ad, batching, mlir, xla

from . import _core
from ._arrays import Named, Settings
from ._cuda import load_libraries
from ._differentiable import ON_ANOTHER_DEVICE

# Exported programs hold this name and those of the attributes.
_TARGET = "matfun_derivative"

primitive = Primitive(_TARGET)


def _like_the_last(*arrays: Any, named: Named, settings: Settings) -> Any:
    # A bad option is raised while tracing, and not from compiled code.
    _core.any_order(named, np.ones((2, 1, 1)), [], np.empty((2, 1, 1)), settings, False)
    return arrays[-1].update(weak_type=False)


def _call(context: Any, *arrays: Any, named: Named, settings: Settings) -> Any:
    numbers = {"parameter": named[1], "tolerance": settings[0], "threads": settings[1]}
    given = {name: np.float64(number) for name, number in numbers.items() if number is not None}
    return jax.ffi.ffi_lowering(_TARGET)(context, *arrays, function=named[0], **given)


def _call_on_cpu(context: Any, *arrays: Any, **call: Any) -> Any:
    dtype = context.avals_out[0].dtype
    if dtype.itemsize > 2:
        return _call(context, *arrays, **call)

    # Beside a GPU, a traced array of the CPU passes for one on CUDA and so keeps its 16 bits.
    def in_single(*given: Any) -> Any:
        return primitive.bind(*(x.astype("float32") for x in given), **call).astype(dtype)

    return mlir.lower_fun(in_single, multiple_results=False)(context, *arrays)


def _call_on_cuda(*arguments: Any, **call: Any) -> Any:
    load_libraries()
    return _call(*arguments, **call)


def _elsewhere(*arguments: Any, **call: Any) -> Any:
    raise ValueError(ON_ANOTHER_DEVICE.format("another device"))


def _mapped(arrays: list[Any], axes: list[int | None], **call: Any) -> tuple[Any, int]:
    pairs = zip(arrays, axes, strict=True)
    moved = [x if axis is None else jnp.moveaxis(x, axis, 0) for x, axis in pairs]
    return primitive.bind(*jnp.broadcast_arrays(*moved), **call), 0


def _forward(arrays: list[Any], tangents: list[Any], **call: Any) -> tuple[Any, Any]:
    # The tangent of A is one more direction, and that of a direction takes its place.
    terms = [
        primitive.bind(*(x for j, x in enumerate(arrays) if j != k or k == 0), tangent, **call)
        for k, tangent in enumerate(tangents)
        if type(tangent) is not ad.Zero
    ]
    return primitive.bind(*arrays, **call), reduce(jnp.add, terms)


def _transposed(cotangent: Any, *arrays: Any, **call: Any) -> list[Any]:
    known = [x for x in arrays if not ad.is_undefined_primal(x)]
    turn = jnp.conj if call["named"][0] == "polar" else jnp.matrix_transpose
    found = turn(primitive.bind(*known, turn(ad.instantiate_zeros(cotangent)), **call))
    return [found if ad.is_undefined_primal(x) else None for x in arrays]


for _platform, _handler in zip(("cpu", "CUDA"), _core.xla_handlers(), strict=True):
    jax.ffi.register_ffi_target(_TARGET, jax.ffi.pycapsule(ctypes.c_void_p(_handler)), platform=_platform)
primitive.def_impl(partial(xla.apply_primitive, primitive))
primitive.def_abstract_eval(_like_the_last)
mlir.register_lowering(primitive, _elsewhere)
mlir.register_lowering(primitive, _call_on_cpu, platform="cpu")
mlir.register_lowering(primitive, _call_on_cuda, platform="cuda")
batching.primitive_batchers[primitive] = _mapped
ad.primitive_jvps[primitive] = _forward
ad.primitive_transposes[primitive] = _transposed
