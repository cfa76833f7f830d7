"""The dense functions over any framework that can differentiate `evaluate`."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import Any, ClassVar, Generic, Literal, TypeVar

from ._arrays import Named, Settings, constant, varied

T = TypeVar("T")

NOT_ON_THE_CPU = "matfun's action runs on the CPU, but the array is on {}. Move it."
ON_ANOTHER_DEVICE = (
    "matfun runs on the CPU and on CUDA, but the array is on {}. Move it, or emit code that runs "
    "where it is: matfun-gen code exp --language python --out ."
)


def _adjoint(a: Any) -> Any:
    return a.mT.conj()


def _blocks(xp: Any, rows: list[list[Any]]) -> Any:
    return xp.concatenate([xp.concatenate(row, axis=-1) for row in rows], axis=-2)


def _divided_differences(xp: Any, x: Any, f: Any, slopes: Any, epsilon: float) -> Any:
    """(fᵢ − fⱼ)/(xᵢ − xⱼ), or the mean of the two slopes where only rounding tells the two apart."""
    gaps, rises = (y[..., :, None] - y[..., None, :] for y in (x, f))
    slopes = xp.where(xp.isfinite(slopes), slopes, 0)
    means = slopes[..., :, None] / 2 + slopes[..., None, :] / 2
    radius, rounding = (
        8 * epsilon * xp.amax(abs(y), -1)[..., None, None] for y in (x, abs(f) + abs(x * slopes))
    )
    is_close = (abs(rises - means * gaps) <= rounding) | (abs(gaps) <= radius)
    return xp.where(is_close, means, rises / xp.where(is_close, 1, gaps))


class Functions(ABC, Generic[T]):
    """An instance has no state, so that a model which holds one of its methods can be copied and pickled."""

    # The framework's array module.
    _xp: ClassVar[Any]

    @abstractmethod
    def _convert(self, a: T, keeps_half: bool) -> Any:
        """An array of one of the four working types, or if it `keeps_half` perhaps of 16 bits on CUDA."""

    @abstractmethod
    def _evaluate(self, named: Named, a: Any, settings: Settings) -> T:
        """f(A), as an operation with derivatives."""

    @abstractmethod
    def _constant(self, a: Any) -> Any:
        """The same values, without derivatives."""

    @abstractmethod
    def _with_slopes(self, func: Callable[[T], T], x: Any) -> tuple[Any, Any]:
        """The values of a function of each entry, and its derivatives."""

    @abstractmethod
    def _is_on_cuda(self, a: Any) -> bool:
        """Whether `polar` is an operation with a derivative of its own."""

    @abstractmethod
    def _full_precision(self, a: Any) -> AbstractContextManager[Any]:
        """A context in which products keep the type of their factors."""

    def _matrices(self, A: T, *, square: bool = True, keeps_half: bool = False) -> Any:
        a = self._convert(A, keeps_half)
        if a.ndim < 2 or square and a.shape[-2] != a.shape[-1]:
            raise ValueError(f"expected {'square ' * square}matrices, but the shape is {tuple(a.shape)}")
        return a

    def expm(self, A: T, *, tolerance: float | None = None, threads: int = 0) -> T:
        """The exponential."""
        return self._evaluate(("exp", None), self._matrices(A), (tolerance, threads))

    def expm1(self, A: T, *, tolerance: float | None = None, threads: int = 0) -> T:
        """exp(A) − I."""
        return self._evaluate(("expm1", None), self._matrices(A), (tolerance, threads))

    def cosm(self, A: T, *, tolerance: float | None = None, threads: int = 0) -> T:
        """The cosine."""
        return self._evaluate(("cos", None), self._matrices(A), (tolerance, threads))

    def sinm(self, A: T, *, tolerance: float | None = None, threads: int = 0) -> T:
        """The sine."""
        return self._evaluate(("sin", None), self._matrices(A), (tolerance, threads))

    def tanm(self, A: T, *, tolerance: float | None = None, threads: int = 0) -> T:
        """The tangent."""
        return self._evaluate(("tan", None), self._matrices(A), (tolerance, threads))

    def coshm(self, A: T, *, tolerance: float | None = None, threads: int = 0) -> T:
        """The hyperbolic cosine."""
        return self._evaluate(("cosh", None), self._matrices(A), (tolerance, threads))

    def sinhm(self, A: T, *, tolerance: float | None = None, threads: int = 0) -> T:
        """The hyperbolic sine."""
        return self._evaluate(("sinh", None), self._matrices(A), (tolerance, threads))

    def tanhm(self, A: T, *, tolerance: float | None = None, threads: int = 0) -> T:
        """The hyperbolic tangent."""
        return self._evaluate(("tanh", None), self._matrices(A), (tolerance, threads))

    def logm(
        self,
        A: T,
        *,
        floor: float | None = None,
        pseudo: bool = False,
        tolerance: float | None = None,
        threads: int = 0,
    ) -> T:
        """The principal logarithm, or for a real matrix without one perhaps another real logarithm."""
        return self._evaluate(
            (varied("log", floor, pseudo, real=True), None), self._matrices(A), (tolerance, threads)
        )

    def sqrtm(
        self,
        A: T,
        *,
        floor: float | None = None,
        pseudo: bool = False,
        tolerance: float | None = None,
        threads: int = 0,
    ) -> T:
        """The principal square root. At a semidefinite matrix its derivative is that at a constant rank."""
        return self._evaluate((varied("sqrt", floor, pseudo), None), self._matrices(A), (tolerance, threads))

    def signm(self, A: T, *, tolerance: float | None = None, threads: int = 0) -> T:
        """The sign."""
        return self._evaluate(("sign", None), self._matrices(A), (tolerance, threads))

    def fractional_matrix_power(
        self,
        A: T,
        t: float,
        *,
        floor: float | None = None,
        pseudo: bool = False,
        tolerance: float | None = None,
        threads: int = 0,
    ) -> T:
        """The principal power, for a constant t."""
        return self._evaluate(
            (varied("power", floor, pseudo), constant(t)), self._matrices(A), (tolerance, threads)
        )

    def root(
        self,
        A: T,
        degree: int,
        *,
        floor: float | None = None,
        pseudo: bool = False,
        tolerance: float | None = None,
        threads: int = 0,
    ) -> T:
        """The principal root of this degree."""
        return self._evaluate(
            (varied("root", floor, pseudo), constant(degree)), self._matrices(A), (tolerance, threads)
        )

    def inverse_sqrt(
        self,
        A: T,
        *,
        floor: float | None = None,
        pseudo: bool = False,
        tolerance: float | None = None,
        threads: int = 0,
    ) -> T:
        """The inverse of the principal square root."""
        return self._evaluate((varied("power", floor, pseudo), -0.5), self._matrices(A), (tolerance, threads))

    def phi(self, A: T, order: int = 1, *, tolerance: float | None = None, threads: int = 0) -> T:
        """The sum of Aᵏ/(k + order)! over k ≥ 0."""
        return self._evaluate(("phi", constant(order)), self._matrices(A), (tolerance, threads))

    def sin_cos(self, A: T, *, tolerance: float | None = None, threads: int = 0) -> tuple[T, T]:
        """The sine and the cosine."""
        a, settings = self._matrices(A), (tolerance, threads)
        return self._evaluate(("sin", None), a, settings), self._evaluate(("cos", None), a, settings)

    def sinh_cosh(self, A: T, *, tolerance: float | None = None, threads: int = 0) -> tuple[T, T]:
        """The hyperbolic sine and cosine."""
        a, settings = self._matrices(A), (tolerance, threads)
        return self._evaluate(("sinh", None), a, settings), self._evaluate(("cosh", None), a, settings)

    def sqrt_and_inverse(
        self,
        A: T,
        *,
        floor: float | None = None,
        pseudo: bool = False,
        tolerance: float | None = None,
        threads: int = 0,
    ) -> tuple[T, T]:
        """The principal square root and its inverse."""
        a, settings = self._matrices(A), (tolerance, threads)
        return self._evaluate((varied("sqrt", floor, pseudo), None), a, settings), self._evaluate(
            (varied("power", floor, pseudo), -0.5), a, settings
        )

    def unitary(self, H: T, *, tolerance: float | None = None, threads: int = 0) -> T:
        """exp(−iH). It takes any H, so that its derivative exists in every direction."""
        return self._evaluate(("exp", None), -1j * self._matrices(H), (tolerance, threads))

    def wave(self, A: T, t: float = 1.0, *, tolerance: float | None = None, threads: int = 0) -> tuple[T, T]:
        """cos(t√A) and sin(t√A)/√A, as blocks of exp(t·[[0, I], [−A, 0]])."""
        a = self._matrices(A)
        n, zero = a.shape[-1], self._xp.zeros_like(a)
        system = _blocks(self._xp, [[zero, self._xp.tril(self._xp.triu(zero + 1))], [-a, zero]])
        flow: Any = self._evaluate(("exp", None), t * system, (tolerance, threads))
        return flow[..., :n, :n], flow[..., :n, n:]

    def funm(self, A: T, func: Callable[[T], T]) -> T:
        """f(A) for a Hermitian A, and a `func` of the framework that maps each entry of a real array.

        It has first derivatives in A and in whatever `func` depends on, also at repeated eigenvalues. An
        infinite slope counts as zero. Higher derivatives are not finite, and nor is the result for another A.
        """
        a, xp = self._matrices(A), self._xp
        if a.shape[-1] == 0:
            return self.expm(a)
        fixed, epsilon = self._constant(a), float(xp.finfo(a.dtype).eps)
        size, skew = (xp.amax(abs(x), (-2, -1))[..., None, None] for x in (fixed, fixed - _adjoint(fixed)))
        is_hermitian = (skew <= epsilon**0.5 * size) & xp.isfinite(size)
        x, vectors = xp.linalg.eigh(xp.where(is_hermitian, fixed / 2 + _adjoint(fixed) / 2, 0))
        f, slopes = self._with_slopes(func, x)
        if f.shape != x.shape:
            raise ValueError(f"the function must keep the shape {tuple(x.shape)}, but gives {tuple(f.shape)}")
        weights = _divided_differences(xp, x, self._constant(f), self._constant(slopes), epsilon)
        with self._full_precision(a):
            # This is zero, and carries the derivatives.
            change = _adjoint(vectors) @ (a - fixed) @ vectors
            inner = weights * change + xp.tril(xp.triu(f[..., None, :] + xp.zeros_like(weights)))
            vectors = vectors + xp.zeros_like(inner)
            result = vectors @ inner @ _adjoint(vectors)
        # This is zero with its first derivative. It keeps a second one from being silently wrong.
        guard = abs(change.real.sum((-2, -1)) + (f - self._constant(f)).real.sum(-1)) ** 1.5
        found: T = result * xp.where(is_hermitian, 1, xp.full_like(size, xp.nan)) + guard[..., None, None]
        return found

    def polar(
        self,
        a: T,
        side: Literal["right", "left"] = "right",
        *,
        tolerance: float | None = None,
        threads: int = 0,
    ) -> tuple[T, T]:
        """U and P with a = U·P, or for the left side a = P·U. If the rank is not full, U is one of many.

        On CUDA an array of bfloat16 or float16 keeps its type, and takes products of 16 bits.
        """
        if side not in ("right", "left"):
            raise ValueError(f"side must be 'right' or 'left', not {side!r}")
        matrix = self._matrices(a, square=False, keeps_half=True)
        is_wide, is_left = matrix.shape[-2] < matrix.shape[-1], side == "left"
        with self._full_precision(matrix):
            if self._is_on_cuda(matrix):
                u: Any = self._evaluate(("polar", None), matrix, (tolerance, threads))
                p = None
            else:
                u, p = self._polar(matrix.mT if is_wide else matrix, (tolerance, threads))
                u, p = (u.mT, p.mT) if is_wide else (u, p)
            if p is None or is_wide != is_left:
                p = matrix @ _adjoint(u) if is_left else _adjoint(u) @ matrix
        # The sum alone could overflow.
        half = p / 2
        return u, half + _adjoint(half)

    def _polar(self, a: Any, settings: Settings) -> tuple[Any, Any]:
        """U and UᴴA of a tall A.

        With A = Y·M for the constant factor U₀ and M = U₀ᴴA, U is the factor of Y times that of (YᴴY)^½·M.
        """
        xp = self._xp
        u: Any = self._evaluate(("polar", None), self._constant(a), settings)
        m = _adjoint(u) @ a
        if a.shape[-2] > a.shape[-1]:
            fixed, outside = self._constant(m), a - u @ m
            m = (m - fixed) + (fixed / 2 + _adjoint(fixed) / 2)
            # Y − U₀, which is zero and carries the derivatives out of the range of U₀.
            z = (outside - self._constant(outside)) @ self._evaluate(("power;pseudo", -1.0), m, settings)
            gram = _adjoint(z) @ z + xp.tril(xp.triu(xp.ones_like(m)))
            scale = self._evaluate(("power", -0.5), gram, settings)
            u, m = (u + z) @ scale, gram @ scale @ m
        turn: Any = self._evaluate(("turn", None), xp.stack([m, _adjoint(m)], -3), settings)
        u = u @ turn[..., 1, :, :]
        return u, _adjoint(u) @ a
