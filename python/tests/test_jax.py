"""JAX's gradients against finite differences and Cauchy's formula, and its compiled code."""

import itertools
import os
import subprocess
import sys

import jax
import jax.numpy as jnp
import numpy as np
import pytest
from differentiable import FUNCTIONS, along_a_line, expected, points, third_derivative
from jax.test_util import check_grads

import matfun.jax

jax.config.update("jax_enable_x64", True)
# Nearly all the time goes to compiling tiny programs.
jax.config.update("jax_disable_most_optimizations", True)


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


@pytest.mark.parametrize("dtype", ["d", "D"])
@pytest.mark.parametrize("name", ["expm", "logm"])
def test_third_derivatives_in_every_mix_of_modes(name, dtype):
    a, e, g = along_a_line(dtype)

    def forward(f):
        return lambda t: jax.jvp(f, (t,), (1.0,))[1]

    for modes in itertools.product([forward, jax.grad], repeat=3):

        def f(t):
            return (g * getattr(matfun.jax, name)(a + t * e + t * t * g)).sum().real

        for mode in modes:
            f = mode(f)
        assert float(f(0.0)) == pytest.approx(third_derivative(name, dtype), rel=1e-9)


def test_an_exported_scan_calls_no_python_and_has_the_gradient_of_jax():
    def gradient(expm):
        return jax.jit(
            jax.grad(lambda xs: jax.lax.scan(lambda y, a: (expm(a) @ y, None), xs[0], xs)[0].sum())
        )

    stack, ours = points("d")[2], gradient(matfun.jax.expm)
    assert "callback" not in ours.lower(stack).as_text()
    allowed = [jax.export.DisabledSafetyCheck.custom_call("matfun_derivative")]
    exported = jax.export.export(ours, disabled_checks=allowed)(stack)
    np.testing.assert_allclose(exported.call(stack), gradient(jax.scipy.linalg.expm)(stack), rtol=1e-12)


def test_a_member_without_a_result_is_nan_and_spoils_no_other():
    for function, a, value, slope in [
        (matfun.jax.expm, [0, 1e3, np.inf], 1, 1),
        (matfun.jax.logm, [1.0, 0, -1], 0, 1),
    ]:
        a = np.reshape(a, (3, 1, 1))
        for found in (function(a), jax.jit(function)(a)):
            np.testing.assert_allclose(found.ravel(), [value, np.nan, np.nan])
        gradient = jax.jit(jax.grad(lambda a, f=function: f(a).sum()))(a)
        np.testing.assert_allclose(gradient.ravel(), [slope, np.nan, np.nan])


def test_two_devices_and_the_threads_of_xla():
    script = """
import jax, jax.numpy as jnp, numpy as np, matfun.jax
# The pool starts here, from a thread that flushes subnormal numbers.
jax.jit(matfun.jax.expm)(jnp.ones((200, 200)) / 200).block_until_ready()
assert matfun.expm(np.full((200_000, 1, 1), -95, "f")).all()

second = jax.devices()[1]
assert matfun.jax.expm(jax.device_put(jnp.eye(2), second)).devices() == {second}
a, rows = jnp.arange(8.0).reshape(2, 2, 2) / 8, jax.sharding.PartitionSpec("i")
mesh = jax.make_mesh((2,), ("i",), axis_types=(jax.sharding.AxisType.Auto,))
sharded = jax.shard_map(matfun.jax.expm, mesh=mesh, in_specs=rows, out_specs=rows)
found, exact = (jax.jit(jax.grad(lambda a: f(a).sum()))(a) for f in (sharded, matfun.jax.expm))
np.testing.assert_allclose(found, exact, rtol=1e-5)
"""
    environment = os.environ | {"XLA_FLAGS": "--xla_force_host_platform_device_count=2"}
    done = subprocess.run([sys.executable, "-c", script], env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def test_types_and_refusals():
    assert matfun.jax.logm(jnp.eye(2, dtype="bfloat16")).dtype == "float32"
    assert matfun.jax.logm([[1]]).dtype == "float64"
    assert matfun.jax.expm(jnp.zeros((0, 2, 2))).shape == (0, 2, 2)
    with pytest.raises(ValueError, match="tolerance"):
        matfun.jax.expm(jnp.eye(2), tolerance=2.0)
    with pytest.raises(ValueError, match="runs on the CPU"):
        jax.export.export(jax.jit(matfun.jax.expm), platforms=["tpu"])(jnp.eye(2))
