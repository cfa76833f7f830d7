"""What is measured, and the record of a measurement."""

from dataclasses import dataclass, field

OURS = "matfun"
# Our call that returns a new matrix and keeps no workspace.
OURS_FRESH = "matfun-fresh"
PEERS = {
    "scipy": "SciPy",
    "torch": "PyTorch",
    "eigen": "Eigen",
    "nalgebra": "nalgebra",
    "numpy": "NumPy",
    "eigensolver": "Eigen's eigensolver",
    "julia": "Julia",
    "quspin": "QuSpin's sparse tools",
}
DTYPES = {"f64": "float64", "f32": "float32", "complex-f64": "complex128"}
PARTS = ("single", "batch", "scaling")
NORMS = (0.1, 1.0, 8.0, 100.0)
THREADS = (1, 2)
BATCH_MEMBERS = 10_000
# Up to this size the emitted kernels run.
LARGEST_KERNEL = 8
# Below this size a second thread has too little to do.
THREADED_FROM = 256


@dataclass(frozen=True)
class Cell:
    function: str
    part: str
    scalar: str
    n: int
    norm: float
    threads: int

    @property
    def count(self) -> int:
        """How many matrices are timed. Small ones take turns, so that no branch is learnt by heart."""
        if self.part == "batch":
            return BATCH_MEMBERS
        return 64 if self.n <= 8 else 8 if self.n <= 64 else 1

    @property
    def size(self) -> str:
        return f"batch of {self.n}×{self.n}" if self.part == "batch" else str(self.n)

    def __str__(self) -> str:
        threads = "1 thread" if self.threads == 1 else f"{self.threads} threads"
        size = self.size if self.part == "batch" else f"n = {self.n}"
        return f"{self.function}, {self.scalar}, {size}, norm {self.norm:g}, {threads}"


@dataclass
class Result:
    cell: Cell
    # Seconds a matrix, by contender.
    seconds: dict[str, float] = field(default_factory=dict)
    # What our worker tells beside the time: products, workspace and peak; and the time of a product.
    figures: dict[str, float] = field(default_factory=dict)
    # The relative error of each contender whose result was wrong.
    wrong: dict[str, float] = field(default_factory=dict)
    dropped: list[str] = field(default_factory=list)

    @property
    def fastest_peer(self) -> str | None:
        return min(
            (peer for peer in PEERS if peer in self.seconds), key=self.seconds.__getitem__, default=None
        )

    def speedup(self, contender: str = OURS) -> float | None:
        peer = self.fastest_peer
        return self.seconds[peer] / self.seconds[contender] if peer and contender in self.seconds else None
