"""The dense functions for PyTorch's tensors, as an operation of `torch.library`.

They take shape (..., n, n). They have forward and reverse derivatives of any order, also at repeated
eigenvalues. A result has the type of its input. Half precision becomes single, and integers the default
floating type.

A matrix that is not finite, or whose result overflows, gives NaN. One outside the function's domain, such as
a real matrix with a complex logarithm, raises `torch.linalg.LinAlgError`, and in compiled code gives NaN.

CUDA tensors are worked on in the current stream, with first derivatives, and every failure of a matrix gives
NaN. There logarithms, roots and powers take positive definite matrices, and `polar` keeps half precision.
This has not yet run on a GPU.

>>> import torch, matfun.torch
>>> a = torch.eye(2, requires_grad=True)
>>> matfun.torch.logm(a).trace().backward()
>>> a.grad.round().tolist()
[[1.0, 0.0], [0.0, 1.0]]
"""

from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import Any

import torch
from torch.autograd import forward_ad

from ._arrays import Named, Settings
from ._differentiable import ON_ANOTHER_DEVICE, Functions
from ._torch_action import action as action
from ._torch_action import expm_multiply as expm_multiply
from ._torch_operation import operation

_WORKING = (torch.float32, torch.float64, torch.complex64, torch.complex128)
_HALF = (torch.bfloat16, torch.float16)


class _Polar(torch.autograd.Function):  # type: ignore[misc]
    """U and UᴴA of a tall A in eager mode, where a first gradient needs only a few products."""

    @staticmethod
    def forward(
        ctx: Any, a: torch.Tensor, settings: Settings, general: Callable[..., Any]
    ) -> tuple[Any, Any]:
        u = operation(a, None, "polar", None, *settings, True)
        p = u.mH @ a
        ctx.save_for_backward(a, u, p)
        ctx.set_materialize_grads(False)
        ctx.settings, ctx.general = settings, general
        return u, p

    @staticmethod
    def backward(ctx: Any, of_u: Any, of_p: Any) -> tuple[torch.Tensor, None, None]:
        (a, u, p), call = ctx.saved_tensors, (*ctx.settings, True)
        of_u = torch.zeros_like(u) if of_u is None else of_u
        if torch.is_grad_enabled():
            given = of_u, torch.zeros_like(p) if of_p is None else of_p
            return (
                torch.autograd.grad(ctx.general(a, ctx.settings), a, given, create_graph=True)[0],
                None,
                None,
            )
        of_u = of_u if of_p is None else of_u + a @ of_p.mH
        inside = u.mH @ of_u
        pairs = torch.stack([p, p], -3), torch.stack([inside, inside.mH], -3).unsqueeze(0)
        turn = operation(*pairs, "turn", None, *call).select(-3, 1)
        found = u @ (turn if of_p is None else turn + of_p)
        if a.shape[-2] > a.shape[-1]:
            found = found + (of_u - u @ inside) @ operation((p + p.mH) / 2, None, "power;pseudo", -1.0, *call)
        return found, None, None


class _Functions(Functions[torch.Tensor]):
    _xp = torch

    def _convert(self, a: torch.Tensor, keeps_half: bool) -> torch.Tensor:
        a = a if isinstance(a, torch.Tensor) else torch.as_tensor(a)
        if not (a.is_cpu or a.is_cuda or a.is_meta):
            raise ValueError(ON_ANOTHER_DEVICE.format(a.device))
        if a.layout != torch.strided:
            a = a.to_dense()
        if a.dtype in _WORKING or keeps_half and a.dtype in _HALF and self._is_on_cuda(a):
            return a
        if a.is_complex():
            return a.to(torch.complex64)
        return a.to(torch.float32 if a.is_floating_point() else torch.get_default_dtype())

    def _evaluate(self, named: Named, a: Any, settings: Settings) -> torch.Tensor:
        return operation(a, None, *named, *settings, not torch.compiler.is_compiling())

    def _constant(self, a: Any) -> Any:
        return a.detach()

    def _with_slopes(self, func: Callable[[torch.Tensor], torch.Tensor], x: Any) -> tuple[Any, Any]:
        values, slopes = torch.func.jvp(func, (x,), (torch.ones_like(x),))[:2]
        return values, slopes

    def _polar(self, a: Any, settings: Settings) -> Any:
        if (
            torch.compiler.is_compiling()
            or torch._C._are_functorch_transforms_active()
            or forward_ad._current_level >= 0
        ):
            return super()._polar(a, settings)
        return _Polar.apply(a, settings, super()._polar)

    def _is_on_cuda(self, a: Any) -> bool:
        return bool(a.is_cuda)

    def _full_precision(self, a: Any) -> AbstractContextManager[Any]:
        context: AbstractContextManager[Any] = torch.autocast("cuda" if a.is_cuda else "cpu", enabled=False)
        return context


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
