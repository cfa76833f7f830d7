"""The dense functions for PyTorch's tensors, as an operation of `torch.library`.

They take shape (..., n, n) and run on the CPU. They have forward and reverse derivatives of any order, also
at repeated eigenvalues. A result has the type of its input. Half precision becomes single, and integers the
default floating type.

A matrix that is not finite, or whose result overflows, gives NaN. One outside the function's domain, such as
a real matrix with a complex logarithm, raises `torch.linalg.LinAlgError`, and in compiled code gives NaN.

>>> import torch, matfun.torch
>>> a = torch.eye(2, requires_grad=True)
>>> matfun.torch.logm(a).trace().backward()
>>> a.grad.round().tolist()
[[1.0, 0.0], [0.0, 1.0]]
"""

from contextlib import AbstractContextManager
from typing import Any

import torch

from ._arrays import Named, Settings
from ._differentiable import NOT_ON_THE_CPU, Functions
from ._torch_action import action as action
from ._torch_action import expm_multiply as expm_multiply
from ._torch_operation import operation

_WORKING = (torch.float32, torch.float64, torch.complex64, torch.complex128)


class _Functions(Functions[torch.Tensor]):
    _xp = torch

    def _convert(self, a: torch.Tensor) -> torch.Tensor:
        a = a if isinstance(a, torch.Tensor) else torch.as_tensor(a)
        if not (a.is_cpu or a.is_meta):
            raise ValueError(NOT_ON_THE_CPU.format(a.device))
        if a.layout != torch.strided:
            a = a.to_dense()
        if a.dtype in _WORKING:
            return a
        if a.is_complex():
            return a.to(torch.complex64)
        return a.to(torch.float32 if a.is_floating_point() else torch.get_default_dtype())

    def _evaluate(self, named: Named, a: Any, settings: Settings) -> torch.Tensor:
        return operation(a, None, *named, *settings, not torch.compiler.is_compiling())

    def _full_precision(self) -> AbstractContextManager[Any]:
        context: AbstractContextManager[Any] = torch.autocast("cpu", enabled=False)
        return context


_functions = _Functions()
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
