"""The operation `matfun::derivative`, with its rules for autograd, `vmap` and tracing.

It takes A of shape (..., n, n), and directions of shape (k, ..., n, n) or None. It gives the derivative of
order k, or the value. That is linear and symmetric in the directions, so its own derivatives are the same
operation again: one more direction for A, and one replaced for a direction. The trace of G times it is
symmetric in G too, which gives the adjoints. The derivative of the polar factor, which only CUDA has, is
its own adjoint.
"""

from typing import Any

import numpy as np
import torch
from torch import Tensor
from torch._functorch.utils import enable_single_level_autograd_function
from torch.autograd import forward_ad
from torch.autograd.function import _SingleLevelFunction

from . import _core
from ._arrays import packed
from ._cuda import load_libraries

_library = torch.library.Library("matfun", "DEF")
_library.define(
    "derivative(Tensor a, Tensor? directions, str function, float? parameter, float? tolerance, int threads, "
    "bool checks_domain) -> Tensor",
    tags=[torch.Tag.pt2_compliant_tag],
)
operation = torch.ops.matfun.derivative.default

# What remains to be dispatched for plain tensors, in no special mode.
_ONLY_CPU = torch._C.DispatchKeySet(torch._C.DispatchKey.CPU).raw_repr()


def _check_shapes(a: Tensor, directions: Tensor | None) -> None:
    if directions is not None and (directions.shape[1:] != a.shape or directions.dtype != a.dtype):
        raise ValueError("each direction must have the shape and the type of the matrix")


def _compute(a: Tensor, directions: Tensor | None, *call: Any) -> Tensor:
    function, parameter, tolerance, threads, checks_domain = call
    _check_shapes(a, directions)
    matrices = packed(a.numpy(force=True))
    each = [] if directions is None else [packed(e) for e in directions.numpy(force=True)]
    out = np.empty(matrices.shape, matrices.dtype)
    try:
        _core.any_order((function, parameter), matrices, each, out, (tolerance, threads), checks_domain)
    except np.linalg.LinAlgError as error:
        raise torch.linalg.LinAlgError(str(error)) from None
    return torch.from_numpy(out)


def _allocate(size: int) -> tuple[int, Tensor]:
    owner = torch.empty(size, dtype=torch.uint8, device="cuda")
    return owner.data_ptr(), owner


def _on_cuda(a: Tensor, directions: Tensor | None, *call: Any) -> Tensor:
    function, parameter, tolerance, threads, _ = call
    _check_shapes(a, directions)
    load_libraries()
    given = [a] if directions is None else [a, *directions.unbind()]
    # PyTorch gives the memory of these copies to later work of this stream only.
    arrays = [a.new_empty(a.shape), *(x.resolve_conj().resolve_neg().contiguous() for x in given)]
    kind, addresses = (str(a.dtype).removeprefix("torch."), a.shape), [x.data_ptr() for x in arrays]
    with torch.cuda.device(a.device):
        stream = torch.cuda.current_stream()
        place = stream.device_index, stream.cuda_stream, _allocate
        _core.on_cuda((function, parameter), (tolerance, threads), place, kind, addresses)
    return arrays[0]


def _shape_only(a: Tensor, directions: Tensor | None, *call: Any) -> Tensor:
    _check_shapes(a, directions)
    return a.new_empty(a.shape)


def _mapped(
    info: Any, axes: tuple[int | None, ...], a: Tensor, directions: Tensor | None, *call: Any
) -> tuple[Tensor, int]:
    def stacked(x: Tensor, axis: int | None) -> Tensor:
        return x.expand(info.batch_size, *x.shape) if axis is None else x.movedim(axis, 0)

    directions = None if directions is None else stacked(directions, axes[1]).transpose(0, 1)
    return operation(stacked(a, axes[0]), directions, *call), 0


def _with(directions: Tensor | None, further: Tensor, without: int | None = None) -> Tensor:
    if directions is None:
        return further.unsqueeze(0)
    kept = [directions.select(0, k) for k in range(directions.shape[0]) if k != without]
    return torch.stack([*kept, further])


class _History(_SingleLevelFunction):  # type: ignore[misc]
    """Attaches a result and a tangent that are already computed, and hidden from autograd in a tuple."""

    _compiled_autograd_key = staticmethod(torch.autograd.Function._compiled_autograd_key)

    @staticmethod
    def forward(ctx: Any, a: Tensor, directions: Tensor | None, known: tuple[Any, ...]) -> Tensor:
        result, ctx.tangent, ctx.call = known
        ctx.save_for_backward(a, directions)
        return result

    @staticmethod
    def jvp(ctx: Any, *_: Tensor | None) -> Tensor:
        tangent, ctx.tangent = ctx.tangent, None
        return tangent

    @staticmethod
    def backward(ctx: Any, gradient: Tensor) -> tuple[Tensor | None, Tensor | None, None]:
        a, directions = ctx.saved_tensors
        conjugate = _conjugate
        if ctx.call[0] == "polar":
            conjugate = torch.positive
        else:
            a, directions = a.mT, None if directions is None else directions.mT
        gradient = conjugate(gradient)
        of_a = of_directions = None
        if ctx.needs_input_grad[0]:
            of_a = conjugate(operation(a, _with(directions, gradient), *ctx.call))
        if directions is not None and ctx.needs_input_grad[1]:
            each = [
                operation(a, _with(directions, gradient, k), *ctx.call) for k in range(directions.shape[0])
            ]
            of_directions = conjugate(torch.stack(each))
        return of_a, of_directions, None


def _conjugate(x: Tensor) -> Tensor:
    """Optimisers refuse a gradient whose conjugation is only noted."""
    return x.conj().clone() if x.is_complex() else x


def _tangent(a: Tensor, directions: Tensor | None, call: tuple[Any, ...]) -> Tensor | None:
    primal, of_a = forward_ad.unpack_dual(a, level=0)
    primals, of_directions = (
        (None, None) if directions is None else forward_ad.unpack_dual(directions, level=0)
    )
    tangent = None if of_a is None else operation(primal, _with(primals, of_a), *call)
    for k, e in enumerate(() if of_directions is None else of_directions.unbind()):
        term = operation(primal, _with(primals, e, k), *call)
        tangent = term if tangent is None else tangent + term
    return tangent


def _is_tracked(a: Tensor, directions: Tensor | None) -> bool:
    return bool(torch.is_grad_enabled() and torch._C._any_requires_grad(a, directions))


def _differentiate(keys: Any, a: Tensor, directions: Tensor | None, *call: Any) -> Tensor:
    """Does for one level of `torch.func` what the autograd kernel of a built-in operation does.

    `register_autograd` has no forward mode. An `autograd.Function` that computed the tangent itself would
    hide it from the outer levels of nested forward modes.
    """
    below = keys & torch._C._after_autograd_keyset
    # For plain tensors, each step that is left out takes about as long as a small matrix does.
    # Only a compiled graph, which checks no domain, can be in forward mode without Python's note of it.
    if below.raw_repr() == _ONLY_CPU and call[-1] and forward_ad._current_level < 0:
        result = _compute(a, directions, *call)
        return _History.apply(a, directions, (result, None, call)) if _is_tracked(a, directions) else result

    with torch._C._AutoDispatchBelowAutograd():
        result = operation.redispatch(below, a, directions, *call)
    tangent = _tangent(a, directions, call)
    if tangent is None and not _is_tracked(a, directions):
        return result
    with enable_single_level_autograd_function():
        return _History.apply(a, directions, (result, tangent, call))


_library.impl("derivative", _compute, "CPU")
_library.impl("derivative", _on_cuda, "CUDA")
_library.impl("derivative", _differentiate, "Autograd", with_keyset=True)
torch.library.register_fake(operation, _shape_only, lib=_library)
torch.library.register_vmap(operation, _mapped, lib=_library)
