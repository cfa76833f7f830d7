"""JAX's gradients against finite differences."""

import jax
import jax.numpy as jnp
import numpy as np
import pytest
from differentiable import FUNCTIONS, expected, points
from jax.test_util import check_grads

import matfun.jax

jax.config.update("jax_enable_x64", True)


def stacked(name):
    def function(a):
        found = getattr(matfun.jax, name)(a, *FUNCTIONS[name])
        return jnp.stack(found if isinstance(found, tuple) else [found])

    return function


@pytest.mark.parametrize("dtype", ["d", "D"])
@pytest.mark.parametrize("name", FUNCTIONS)
def test_gradients(name, dtype):
    function = stacked(name)
    for a in points(dtype):
        np.testing.assert_allclose(function(a), expected(name, a), atol=1e-13)
        check_grads(function, (a,), order=1)


@pytest.mark.parametrize("name", ["expm", "logm", "signm", "polar"])
def test_second_derivatives(name):
    check_grads(stacked(name), (points("D")[2],), order=2)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_jit_and_vmap(name):
    def real(a):
        return stacked(name)(a).real

    stack = points("d")[2]
    step, direction = 1e-6, np.arange(9.0).reshape(3, 3) / 9
    exact = (expected(name, stack + step * direction) - expected(name, stack - step * direction)).real / (
        2 * step
    )
    both = jax.jit(jax.vmap(lambda a: (jax.jacrev(real)(a), jax.jacfwd(real)(a)), in_axes=1, out_axes=1))
    for jacobians in both(stack.swapaxes(0, 1)):
        np.testing.assert_allclose(np.tensordot(jacobians, direction), exact, atol=1e-8)


def test_types_and_refusals():
    assert matfun.jax.logm(jnp.eye(2, dtype="bfloat16")).dtype == "float32"
    assert matfun.jax.logm([[1]]).dtype == "float64"
    with pytest.raises(np.linalg.LinAlgError, match="singular"):
        matfun.jax.logm(jnp.zeros((2, 2)))
    with pytest.raises(Exception, match="singular"):
        jax.jit(matfun.jax.logm)(jnp.zeros((2, 2))).block_until_ready()
    with pytest.raises(ValueError, match="runs on the CPU"):
        jax.export.export(jax.jit(matfun.jax.expm), platforms=["cuda"])(jnp.eye(2))
