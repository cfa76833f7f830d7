"""A network on covariances of low rank, as from short windows of many channels.

Each window has fewer samples than channels. A layer maps its covariance C to WᵀCW for an orthonormal W, which
is still singular, so the logarithm needs a floor. The classes differ only in how their channels are mixed.
"""

import torch

import matfun.torch

CHANNELS, SAMPLES, FEATURES, CLASSES = 12, 5, 8, 3


class Network(torch.nn.Module):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__()
        self.weights = torch.nn.Parameter(torch.randn(CHANNELS, FEATURES))
        self.classify = torch.nn.Linear(FEATURES * FEATURES, CLASSES)

    def forward(self, covariances: torch.Tensor) -> torch.Tensor:
        w = matfun.torch.polar(self.weights)[0]
        return self.classify(matfun.torch.logm(w.mT @ covariances @ w, floor=1e-2).flatten(-2))


def windows(mixings: torch.Tensor, count: int) -> tuple[torch.Tensor, torch.Tensor]:
    labels = torch.randint(CLASSES, (count,))
    x = mixings[labels] @ torch.randn(count, CHANNELS, SAMPLES)
    return x @ x.mT / SAMPLES, labels


def train(steps: int = 150) -> float:
    """Returns the share of new windows that it classifies correctly."""
    torch.manual_seed(0)
    mixings, network = torch.randn(CLASSES, CHANNELS, CHANNELS) / CHANNELS**0.5, Network()
    optimiser = torch.optim.Adam(network.parameters(), 0.03)
    for _ in range(steps):
        covariances, labels = windows(mixings, 64)
        optimiser.zero_grad()
        torch.nn.functional.cross_entropy(network(covariances), labels).backward()
        optimiser.step()
    covariances, labels = windows(mixings, 1000)
    return float((network(covariances).argmax(-1) == labels).float().mean())


if __name__ == "__main__":
    print(f"{train():.1%} of new windows are classified correctly.")
