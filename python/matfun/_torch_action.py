"""Actions for PyTorch's dense and sparse tensors, with first derivatives."""

from typing import Any

import numpy as np
import torch
from torch import Tensor

from ._action_rules import Action, check_shapes
from ._differentiable import NOT_ON_THE_CPU


class _Rule(torch.autograd.Function):  # type: ignore[misc]
    """Runs a method of `Action`. Only such a function gets plain tensors under `torch.func`."""

    @staticmethod
    def forward(method: str, call: Any, *tensors: Tensor | None) -> Any:
        arrays: list[Any] = [None if x is None else x.numpy(force=True) for x in tensors]
        try:
            found = getattr(Action(call[0], call[1], *arrays[:4]), method)(*arrays[4:])
        except np.linalg.LinAlgError as error:
            raise torch.linalg.LinAlgError(str(error)) from None
        return tuple(map(torch.from_numpy, found)) if isinstance(found, tuple) else torch.from_numpy(found)

    @staticmethod
    def setup_context(ctx: Any, inputs: tuple[Any, ...], output: Any) -> None:
        ctx.method, ctx.call = inputs[:2]
        ctx.save_for_backward(*inputs[2:6])
        ctx.save_for_forward(*inputs[2:6])

    @staticmethod
    def backward(ctx: Any, *gradients: Tensor) -> Any:
        return None, None, None, *_next(ctx, "gradients", gradients)

    @staticmethod
    def jvp(ctx: Any, *tangents: Tensor | None) -> Any:
        pairs = zip(tangents[3:6], ctx.saved_tensors[1:], strict=True)
        return _next(ctx, "derivative", tuple(torch.zeros_like(x) if e is None else e for e, x in pairs))

    @staticmethod
    def vmap(info: Any, axes: tuple[int | None, ...], *inputs: Any) -> Any:
        def member(k: int) -> list[Any]:
            return [
                x.select(axis, k) if isinstance(axis, int) else x
                for x, axis in zip(inputs, axes, strict=True)
            ]

        each = [_Rule.apply(*member(k)) for k in range(info.batch_size)]
        if inputs[0] == "gradients":
            return tuple(map(torch.stack, zip(*each, strict=True))), (0, 0, 0)
        return torch.stack(each), 0


def _next(ctx: Any, method: str, more: tuple[Tensor, ...]) -> Any:
    if ctx.method != "value":
        raise NotImplementedError("an action has first derivatives only; the dense functions have all")
    return _Rule.apply(method, ctx.call, *ctx.saved_tensors, *more)


def _entries(a: Tensor) -> tuple[Tensor | None, Tensor]:
    if a.layout == torch.strided:
        return None, a
    if a.layout == torch.sparse_csr:
        rows = torch.repeat_interleave(a.crow_indices().diff())
        return torch.stack([rows.long(), a.col_indices().long()]), a.values()
    whole = a.to_sparse_coo().coalesce()
    return whole.indices(), whole.values()


def action(
    function: str,
    A: Tensor,
    v: Tensor,
    t: float | Tensor = 1.0,
    *,
    parameter: float | None = None,
    tolerance: float | None = None,
    threads: int = 0,
) -> Tensor:
    """f(tA)·v for a dense or a sparse A, and a vector or a matrix v.

    It has first derivatives in v, in t and in the stored entries of A.
    """
    a, v = torch.as_tensor(A), torch.as_tensor(v)
    time = t if isinstance(t, Tensor) else torch.from_numpy(np.asarray(t))
    check_shapes(tuple(a.shape), tuple(v.shape), tuple(time.shape))
    if device := next((x.device for x in (a, v) if not x.is_cpu), None):
        raise ValueError(NOT_ON_THE_CPU.format(device))
    least = torch.complex64 if time.is_complex() else torch.float32
    dtype = torch.promote_types(torch.promote_types(a.dtype, v.dtype), least)
    places, values = _entries(a)
    if time.is_complex():
        values, time = values.to(dtype) * time.to(dtype), torch.ones(())
    call = ((function, parameter), (tolerance, threads))
    result: Tensor = _Rule.apply("value", call, places, values.to(dtype), v.to(dtype), time.double())
    return result


def expm_multiply(
    A: Tensor, v: Tensor, t: float | Tensor = 1.0, *, tolerance: float | None = None, threads: int = 0
) -> Tensor:
    """exp(tA)·v, as `action` gives it."""
    return action("exp", A, v, t, tolerance=tolerance, threads=threads)
