"""Answers cases.txt with the modules in the current folder. The argument names the array library.

NumPy and PyTorch take one case at a time. JAX takes each function's cases of one shape as a batch,
under `jit`.
"""

import importlib
import sys
import warnings
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

Array = Any
Function = Callable[..., Array]
STATUSES = {ValueError: 1, OverflowError: 2, FloatingPointError: 3, ArithmeticError: 5}
UNNAMED = 9


def line_of(a: Array, results: Array) -> str:
    """`a` is the stack of the arguments, and `results` that of the results."""
    assert (results.dtype, results.shape[1:]) == (a.dtype, a.shape[1:])
    numbers = results.ravel().view(a.real.dtype).tolist()
    return str(UNNAMED) if np.isnan(results).all() else " ".join(map(repr, [0, *numbers]))


def stacked(results: Array) -> Array:
    return np.stack([np.asarray(one) for one in (results if isinstance(results, tuple) else [results])])


def singly(function: Function, cases: list[Array], convert: Function) -> list[str]:
    lines = []
    for a in cases:
        try:
            lines.append(line_of(a, stacked(function(*map(convert, a)))))
        except tuple(STATUSES) as error:
            lines.append(str(STATUSES[type(error)]))
    assert str(UNNAMED) not in lines, "only a trace may answer with NaN"
    return lines


def answers(library: str, function: Function, cases: list[Array]) -> list[str]:
    module = importlib.import_module(library)
    if library != "jax":
        return singly(function, cases, module.asarray)
    module.config.update("jax_enable_x64", True)
    results = stacked(module.jit(function)(*np.stack(cases, axis=1)))
    return [line_of(a, results[:, number]) for number, a in enumerate(cases)]


def main() -> None:
    sys.path.insert(0, ".")
    warnings.simplefilter("error", RuntimeWarning)
    groups: defaultdict[tuple[str, int, int], dict[int, Array]] = defaultdict(dict)
    for number, line in enumerate(Path("cases.txt").read_text().splitlines()):
        name, rows, columns, *entries = line.split()
        dtype = np.float32 if name.endswith(("32", "16")) else np.float64
        shape = int(rows), int(columns)
        numbers: Array = np.array(entries, float).astype(dtype)
        if name[-3] == "c":
            numbers = numbers.view(np.result_type(dtype, np.complex64))
        groups[name, *shape][number] = numbers.reshape(-1, *shape)
    lines: dict[int, str] = {}
    for (name, _, _), matrices in groups.items():
        function = getattr(importlib.import_module(name), name)
        lines.update(zip(matrices, answers(sys.argv[1], function, list(matrices.values())), strict=True))
    print("\n".join(lines[number] for number in sorted(lines)))


if __name__ == "__main__":
    main()
