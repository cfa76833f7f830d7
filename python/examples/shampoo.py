"""Shampoo in single precision, on a badly conditioned regression.

A step is L^(−1/4)·G·R^(−1/4), where L and R sum G·Gᵀ and Gᵀ·G over the gradients so far. Both start singular,
and here one stays so. With `pseudo=True` they need no multiple of I.
"""

import torch

import matfun.torch

INPUTS, RANK, OUTPUTS = 24, 16, 6


def step(gradient: torch.Tensor, left: torch.Tensor, right: torch.Tensor) -> torch.Tensor:
    """Adds the gradient to both sums, and returns the direction."""
    left += gradient @ gradient.mT
    right += gradient.mT @ gradient
    first, second = (matfun.torch.fractional_matrix_power(x, -0.25, pseudo=True) for x in (left, right))
    return first @ gradient @ second


def train(steps: int = 1000, *, preconditioned: bool = True) -> float:
    """Returns the share of the loss that is left. Without Shampoo it takes plain steps of a stable length."""
    torch.manual_seed(0)
    x = (
        torch.randn(256, RANK)
        * torch.logspace(0, -1.5, RANK)
        @ torch.linalg.qr(torch.randn(INPUTS, RANK))[0].mT
    )
    y, weights = x @ torch.randn(INPUTS, OUTPUTS), torch.zeros(INPUTS, OUTPUTS, requires_grad=True)
    left, right = torch.zeros(INPUTS, INPUTS), torch.zeros(OUTPUTS, OUTPUTS)
    for _ in range(steps):
        (gradient,) = torch.autograd.grad((x @ weights - y).square().sum() / (2 * len(x)), weights)
        with torch.no_grad():
            weights -= step(gradient, left, right) if preconditioned else gradient
    return float((x @ weights.detach() - y).square().sum() / y.square().sum())


if __name__ == "__main__":
    print(f"Shampoo leaves {train():.1e} of the loss, and plain steps {train(preconditioned=False):.1e}.")
