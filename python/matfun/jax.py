"""The dense functions for JAX's arrays, under `grad`, `jvp`, `vmap` and `jit`.

They take shape (..., n, n) and run on the CPU. They have forward and reverse derivatives of any order, also
at repeated eigenvalues. A result has the type of its input, so a real matrix whose logarithm or root is
complex is refused. Half precision becomes single, and integers the default floating type.

>>> import jax, matfun.jax
>>> jax.grad(lambda a: matfun.jax.logm(a).trace())(jax.numpy.eye(2)).round().tolist()
[[1.0, 0.0], [0.0, 1.0]]
"""

from collections.abc import Callable
from functools import partial
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np
from jax.extend.core import Primitive
from jax.interpreters import ad, batching, mlir

from . import _arrays
from ._arrays import Array, Named, Settings
from ._derivatives import differentiate
from ._differentiable import NOT_ON_THE_CPU, Functions, second_derivative


def _convert(a: jax.Array) -> jax.Array:
    a = jnp.asarray(a)
    return a.astype(jnp.promote_types(a.dtype, "float32") if jnp.issubdtype(a.dtype, jnp.inexact) else float)


def _primitive(name: str, compute: Callable[..., Array]) -> Primitive:
    """An operation on arrays of one shape and type, whose result is like them."""
    primitive = Primitive(name)

    def on_host(*arrays: Any, **call: Any) -> Array:
        return compute(*map(np.asarray, arrays), **call)

    def at_once(*arrays: Any, **call: Any) -> jax.Array:
        for device in (device for x in arrays if isinstance(x, jax.Array) for device in x.devices()):
            if device.platform != "cpu":
                raise ValueError(NOT_ON_THE_CPU.format(device))
        return jax.device_put(on_host(*arrays, **call), jax.devices("cpu")[0])

    def compiled(*arrays: Any, **call: Any) -> Any:
        like = jax.ShapeDtypeStruct(arrays[0].shape, arrays[0].dtype)
        return jax.pure_callback(partial(on_host, **call), like, *arrays)

    def elsewhere(*arguments: Any, **call: Any) -> Any:
        raise ValueError(NOT_ON_THE_CPU.format("another device"))

    def mapped(arrays: list[Any], axes: list[int | None], **call: Any) -> tuple[Any, int]:
        pairs = list(zip(arrays, axes, strict=True))
        size = next(x.shape[axis] for x, axis in pairs if axis is not None)
        stacked = (
            jnp.broadcast_to(x, (size, *x.shape)) if axis is None else jnp.moveaxis(x, axis, 0)
            for x, axis in pairs
        )
        return primitive.bind(*stacked, **call), 0

    primitive.def_impl(at_once)
    primitive.def_abstract_eval(lambda a, *_, **call: jax.core.ShapedArray(a.shape, a.dtype))
    mlir.register_lowering(primitive, elsewhere)
    mlir.register_lowering(
        primitive, mlir.lower_fun(compiled, multiple_results=False), platform="cpu", cacheable=False
    )
    batching.primitive_batchers[primitive] = mapped
    return primitive


_value = _primitive("matfun_value", lambda a, named, settings: _arrays.evaluate(named, a, settings))
# L(A, E).
_slope = _primitive("matfun_slope", lambda a, e, named, settings: differentiate(named, a, e, settings)[1])


def _transposed(cotangent: Any, a: Any, e: Any, **call: Any) -> tuple[None, Any]:
    return None, _slope.bind(a, ad.instantiate_zeros(cotangent).mT, **call).mT


ad.defjvp(_value, lambda direction, a, **call: _slope.bind(a, direction, **call))
ad.defjvp(
    _slope,
    lambda of_a, a, e, **call: second_derivative(jnp, partial(_slope.bind, **call), a, e, of_a),
    lambda of_e, a, e, **call: _slope.bind(a, of_e, **call),
)
ad.primitive_transposes[_slope] = _transposed


def _evaluate(named: Named, a: Any, settings: Settings) -> jax.Array:
    return _value.bind(a, named=named, settings=settings)


_functions: Functions[jax.Array] = Functions(jnp, _convert, _evaluate)
coshm = _functions.coshm
cosm = _functions.cosm
expm = _functions.expm
expm1 = _functions.expm1
fractional_matrix_power = _functions.fractional_matrix_power
inverse_sqrt = _functions.inverse_sqrt
logm = _functions.logm
phi = _functions.phi
polar = _functions.polar
root = _functions.root
signm = _functions.signm
sin_cos = _functions.sin_cos
sinh_cosh = _functions.sinh_cosh
sinhm = _functions.sinhm
sinm = _functions.sinm
sqrt_and_inverse = _functions.sqrt_and_inverse
sqrtm = _functions.sqrtm
tanhm = _functions.tanhm
tanm = _functions.tanm
unitary = _functions.unitary
wave = _functions.wave
