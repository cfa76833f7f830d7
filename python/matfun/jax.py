"""The dense functions for JAX's arrays, as a primitive that compiled code runs without Python.

They take shape (..., n, n). They have forward and reverse derivatives of any order, also at repeated
eigenvalues. A result has the type of its input. Half precision becomes single, and integers the default
floating type.

A matrix that has no result gives NaN. That includes a real matrix without a real logarithm or root.

On CUDA they work in XLA's stream, with first derivatives. There logarithms, roots and powers take positive
definite matrices, and `polar` keeps half precision. This has not yet run on a GPU.

>>> import jax, matfun.jax
>>> jax.grad(lambda a: matfun.jax.logm(a).trace())(jax.numpy.eye(2)).round().tolist()
[[1.0, 0.0], [0.0, 1.0]]
"""

from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import Any

import jax
import jax.numpy as jnp

from ._arrays import Named, Settings
from ._differentiable import Functions
from ._jax_action import action as action
from ._jax_action import expm_multiply as expm_multiply
from ._jax_primitive import primitive


class _Functions(Functions[jax.Array]):
    _xp = jnp

    def _convert(self, a: jax.Array, keeps_half: bool) -> jax.Array:
        a = jnp.asarray(a)
        if keeps_half and a.dtype in (jnp.bfloat16, jnp.float16) and self._is_on_cuda(a):
            return a
        is_inexact = jnp.issubdtype(a.dtype, jnp.inexact)
        return a.astype(jnp.promote_types(a.dtype, "float32") if is_inexact else float)

    def _evaluate(self, named: Named, a: Any, settings: Settings) -> jax.Array:
        return primitive.bind(a, named=named, settings=settings)

    def _is_on_cuda(self, a: Any) -> bool:
        # A traced array has no device yet.
        devices = [jax.config.jax_default_device] if isinstance(a, jax.core.Tracer) else a.devices()
        return any(
            getattr(device, "platform", device or jax.default_backend()) == "gpu" for device in devices
        )

    def _full_precision(self, a: Any) -> AbstractContextManager[Any]:
        # On a GPU the default rounds the factors to TF32.
        context: AbstractContextManager[Any] = jax.default_matmul_precision("highest")
        return context

    def _constant(self, a: Any) -> Any:
        return jax.lax.stop_gradient(a)

    def _with_slopes(self, func: Callable[[jax.Array], jax.Array], x: Any) -> tuple[Any, Any]:
        values, slopes = jax.jvp(func, (x,), (jnp.ones_like(x),))
        return values, slopes


_functions = _Functions()
coshm = _functions.coshm
cosm = _functions.cosm
expm = _functions.expm
expm1 = _functions.expm1
fractional_matrix_power = _functions.fractional_matrix_power
funm = _functions.funm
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
