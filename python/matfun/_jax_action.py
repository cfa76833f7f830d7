"""Actions for JAX's dense and sparse arrays, with first derivatives.

The derivative is a primitive that is linear in the changes, and its transpose is the gradient.
"""

from functools import partial
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np
from jax.extend.core import Primitive
from jax.interpreters import ad, batching, mlir, xla

from ._action_rules import Action, check_shapes
from ._arrays import evaluate

_linear = Primitive("matfun_action_derivative")


def _call_back(method: str, call: Any, *arrays: Any) -> Any:
    """Runs a method of `Action`. Places without an axis stand for a dense matrix."""
    like = tuple(arrays[1:4]) if method == "gradients" else arrays[2]
    shapes = jax.tree.map(lambda x: jax.ShapeDtypeStruct(x.shape, x.dtype), like)

    def run(*given: Any) -> Any:
        places, values, v, t, *more = map(np.asarray, given)
        try:
            return getattr(Action(call[0], call[1], places if places.ndim else None, values, v, t), method)(
                *more
            )
        except ValueError:
            return jax.tree.map(lambda x: np.full(x.shape, np.nan, x.dtype), shapes)

    return jax.pure_callback(run, shapes, *arrays, vmap_method="sequential")


def _derivative(*arrays: Any, call: Any) -> Any:
    return _call_back("derivative", call, *arrays)


def _transposed(cotangent: Any, *arrays: Any, call: Any) -> list[Any]:
    found = _call_back("gradients", call, *arrays[:4], jnp.conj(ad.instantiate_zeros(cotangent)))
    pairs = zip(found, arrays[4:], strict=True)
    return [None] * 4 + [jnp.conj(g) if ad.is_undefined_primal(x) else None for g, x in pairs]


def _mapped(arrays: list[Any], axes: list[int | None], call: Any) -> tuple[Any, int]:
    """One call for each member, so that the result can still be transposed."""
    size = next(x.shape[axis] for x, axis in zip(arrays, axes, strict=True) if axis is not None)

    def member(k: int) -> list[Any]:
        pairs = zip(arrays, axes, strict=True)
        return [x if axis is None else jax.lax.index_in_dim(x, k, axis, False) for x, axis in pairs]

    return jnp.stack([_linear.bind(*member(k), call=call) for k in range(size)]), 0


@partial(jax.custom_jvp, nondiff_argnums=(0,))
def _value(call: Any, places: Any, values: Any, v: Any, t: Any) -> Any:
    return _call_back("value", call, places, values, v, t)


@_value.defjvp  # type: ignore[untyped-decorator]
def _forward(call: Any, arrays: Any, tangents: Any) -> tuple[Any, Any]:
    return _value(call, *arrays), _linear.bind(*arrays, *tangents[1:], call=call)


def _no_second(*arguments: Any, **call: Any) -> Any:
    raise NotImplementedError("an action has first derivatives only; the dense functions have all")


_linear.def_impl(partial(xla.apply_primitive, _linear))
_linear.def_abstract_eval(lambda *arrays, call: arrays[2].update(weak_type=False))
mlir.register_lowering(_linear, mlir.lower_fun(_derivative, multiple_results=False))
batching.primitive_batchers[_linear] = _mapped
ad.primitive_jvps[_linear] = _no_second
ad.primitive_transposes[_linear] = _transposed


def action(
    function: str,
    A: Any,
    v: jax.Array,
    t: float | jax.Array = 1.0,
    *,
    parameter: float | None = None,
    tolerance: float | None = None,
    threads: int = 0,
) -> jax.Array:
    """f(tA)·v for a dense A, a `BCOO` or a `BCSR`, and a vector or a matrix v.

    It has first derivatives in v, in t and in the stored entries of A. Compiled code calls back into Python.
    """
    a = A.to_bcoo() if hasattr(A, "to_bcoo") else A
    is_sparse, v, time = hasattr(a, "nse"), jnp.asarray(v), jnp.asarray(t)
    places, values = (a.indices.T, a.data) if is_sparse else (jnp.zeros((), int), jnp.asarray(a))
    if is_sparse and (a.n_batch or a.n_dense):
        raise ValueError("a sparse matrix must be sparse in both its dimensions")
    check_shapes(tuple(a.shape if is_sparse else values.shape), v.shape, time.shape)
    call = ((function, parameter), (tolerance, threads))
    # A bad option is raised while tracing, and not from compiled code.
    evaluate(call[0], np.eye(1), call[1])
    dtype = jnp.result_type(values, v, "complex64" if jnp.iscomplexobj(time) else "float32")
    if jnp.iscomplexobj(time):
        values, time = values * time, jnp.ones(())
    result: jax.Array = _value(call, places, values.astype(dtype), v.astype(dtype), time.astype(float))
    return result


def expm_multiply(
    A: Any, v: jax.Array, t: float | jax.Array = 1.0, *, tolerance: float | None = None, threads: int = 0
) -> jax.Array:
    """exp(tA)·v, as `action` gives it."""
    return action("exp", A, v, t, tolerance=tolerance, threads=threads)
