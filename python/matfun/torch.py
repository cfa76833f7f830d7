"""The dense functions for PyTorch's tensors, under autograd and `torch.func`.

They take shape (..., n, n) and run on the CPU. They have forward and reverse derivatives of any order, also
at repeated eigenvalues. A result has the type of its input, so a real matrix whose logarithm or root is
complex is refused. Half precision becomes single, and integers the default floating type.

>>> import torch, matfun.torch
>>> a = torch.eye(2, requires_grad=True)
>>> matfun.torch.logm(a).trace().backward()
>>> a.grad.round().tolist()
[[1.0, 0.0], [0.0, 1.0]]
"""

from functools import partial
from typing import Any

import torch

from . import _arrays
from ._arrays import Named, Settings
from ._derivatives import differentiate
from ._differentiable import NOT_ON_THE_CPU, Functions, conjugate_transpose, second_derivative

_Call = tuple[Named, Settings]
_WORKING = {torch.float32, torch.float64, torch.complex64, torch.complex128}


def _convert(a: torch.Tensor) -> torch.Tensor:
    a = a if isinstance(a, torch.Tensor) else torch.as_tensor(a)
    if not a.is_cpu:
        raise ValueError(NOT_ON_THE_CPU.format(a.device))
    if a.layout != torch.strided:
        a = a.to_dense()
    if a.dtype in _WORKING:
        return a
    if a.is_complex():
        return a.to(torch.complex64)
    return a.to(torch.float32 if a.is_floating_point() else torch.get_default_dtype())


def _stacked(
    size: int, tensors: tuple[torch.Tensor, ...], axes: tuple[int | None, ...]
) -> list[torch.Tensor]:
    """Each with the axis of `vmap` first."""
    pairs = zip(tensors, axes, strict=False)
    return [x.expand(size, *x.shape) if axis is None else x.movedim(axis, 0) for x, axis in pairs]


class _Value(torch.autograd.Function):  # type: ignore[misc]
    @staticmethod
    def forward(*inputs: Any) -> torch.Tensor:
        a, (named, settings) = inputs
        return torch.from_numpy(_arrays.evaluate(named, a.numpy(force=True), settings))

    @staticmethod
    def setup_context(ctx: Any, inputs: tuple[Any, ...], output: torch.Tensor) -> None:
        a, ctx.call = inputs
        ctx.save_for_backward(a)
        ctx.save_for_forward(a)

    @staticmethod
    def backward(ctx: Any, gradient: torch.Tensor) -> tuple[torch.Tensor, None]:
        return _adjoint(ctx.call, *ctx.saved_tensors, gradient), None

    @staticmethod
    def jvp(ctx: Any, direction: torch.Tensor, _: None) -> torch.Tensor:
        return _slope(ctx.call, *ctx.saved_tensors, direction)

    @staticmethod
    def vmap(
        info: Any, axes: tuple[int | None, ...], a: torch.Tensor, call: _Call
    ) -> tuple[torch.Tensor, int]:
        return _Value.apply(*_stacked(info.batch_size, (a,), axes), call), 0


class _Slope(torch.autograd.Function):  # type: ignore[misc]
    """L(A, E)."""

    @staticmethod
    def forward(*inputs: Any) -> torch.Tensor:
        a, e, (named, settings) = inputs
        return torch.from_numpy(differentiate(named, a.numpy(force=True), e.numpy(force=True), settings)[1])

    @staticmethod
    def setup_context(ctx: Any, inputs: tuple[Any, ...], output: torch.Tensor) -> None:
        a, e, ctx.call = inputs
        ctx.save_for_backward(a, e)
        ctx.save_for_forward(a, e)

    @staticmethod
    def backward(ctx: Any, gradient: torch.Tensor) -> tuple[torch.Tensor, torch.Tensor, None]:
        a, e = ctx.saved_tensors
        bend = second_derivative(torch, partial(_slope, ctx.call), a, e, conjugate_transpose(gradient))
        return conjugate_transpose(bend), _adjoint(ctx.call, a, gradient), None

    @staticmethod
    def jvp(ctx: Any, of_a: torch.Tensor, of_e: torch.Tensor, _: None) -> torch.Tensor:
        (a, e), slope = ctx.saved_tensors, partial(_slope, ctx.call)
        return slope(a, of_e) + second_derivative(torch, slope, a, e, of_a)

    @staticmethod
    def vmap(
        info: Any, axes: tuple[int | None, ...], a: torch.Tensor, e: torch.Tensor, call: _Call
    ) -> tuple[torch.Tensor, int]:
        return _slope(call, *_stacked(info.batch_size, (a, e), axes)), 0


def _slope(call: _Call, *pair: torch.Tensor) -> torch.Tensor:
    return _Slope.apply(*pair, call)


def _adjoint(call: _Call, *pair: torch.Tensor) -> torch.Tensor:
    a, gradient = pair
    return _slope(call, a, gradient.mH).mH


_functions: Functions[torch.Tensor] = Functions(
    torch, _convert, lambda named, a, settings: _Value.apply(a, (named, settings))
)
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
