"""An action, its derivative and its gradients on NumPy's arrays, for PyTorch and JAX."""

from typing import Any, NamedTuple

import numpy as np

from . import _core
from ._arrays import Array, Named, Settings, packed
from ._operators import columns


def check_shapes(a: tuple[int, ...], v: tuple[int, ...], t: tuple[int, ...]) -> None:
    if len(a) != 2 or a[0] != a[1]:
        raise ValueError(f"expected one square matrix, but the shape is {a}")
    if len(v) not in (1, 2) or v[0] != a[0]:
        raise ValueError(f"expected a vector or a matrix of {a[0]} rows, but the shape is {v}")
    if t:
        raise ValueError("the time must be one number")


class Action(NamedTuple):
    """f(tA)·V. A has these `values` at these rows and columns, in any order and with repeats. Without
    `places` it is dense.
    """

    named: Named
    settings: Settings
    places: Array | None
    values: Array
    v: Array
    t: Array

    def _pattern(self) -> tuple[Array, Array, Array | None]:
        """Compressed rows, and where each value goes unless they are in order already.

        JAX pads with places outside the matrix. Those go past the end.
        """
        n = len(self.v)
        if self.places is None:
            return np.arange(n + 1, dtype=np.int64) * n, np.tile(np.arange(n, dtype=np.int64), n), None
        rows, cols = np.asarray(self.places, np.int64)
        keys, order = rows * n + cols, None
        if len(keys) and (self.places.max() >= n or (keys[1:] <= keys[:-1]).any()):
            keys, order = np.unique(np.where((rows < n) & (cols < n), keys, n * n), return_inverse=True)
            rows, cols = np.divmod(keys[keys < n * n], n)
        return np.concatenate([[0], np.bincount(rows, minlength=n).cumsum()]), packed(cols), order

    def _run(self, v: Array, g: Array | None = None, direction: Array | None = None) -> Any:
        """The arrays and the numbers of the result, and where each value has gone."""
        wide, a, order = columns(v, self.v.dtype), None, None
        more = [] if g is None else [columns(g, wide.dtype)]
        if self.places is not None or direction is not None:
            starts, cols, order = self._pattern()

            def compressed(values: Array) -> tuple[Array, Array, Array]:
                if order is None:
                    return starts, cols, packed(values.ravel(), wide.dtype)
                sums = np.zeros(len(cols) + 1, wide.dtype)
                np.add.at(sums, order, values)
                return starts, cols, sums[:-1]

            more += [] if direction is None else compressed(direction)
            a = None if self.places is None else compressed(self.values)
        call = (self.named, self.settings, None)
        operand = a or packed(self.values, wide.dtype)
        return *_core.on_operator(("action", 0), call, operand, [float(self.t)], wide, more)[:2], order

    def _like_v(self, found: Array) -> Array:
        with np.errstate(over="ignore"):
            return packed(found.reshape(self.v.shape[::-1]).T, self.v.dtype)

    def value(self) -> Array:
        return self._like_v(self._run(self.v)[0][0])

    def derivative(self, of_values: Array, of_v: Array, of_t: Array) -> Array:
        """For these changes of the values, of V and of t."""
        direction = self.t * of_values + of_t * self.values
        change = self._run(of_v)[0][0]
        if direction.any():
            change += self._run(self.v, direction=direction)[0][0]
        return self._like_v(change)

    def gradients(self, g: Array) -> tuple[Array, Array, Array]:
        """Those of Re tr(Gᴴ·f(tA)·V) in the values, in V and in t."""
        (of_v, entries), (of_t,), order = self._run(self.v, g)
        entries = entries if order is None else np.append(entries, 0)[order]
        of_values = entries.reshape(self.values.shape).astype(self.values.dtype, copy=False)
        return of_values, self._like_v(of_v), np.asarray(of_t, self.t.dtype)
