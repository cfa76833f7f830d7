from collections.abc import Callable, Sequence
from typing import Any

from numpy.linalg import LinAlgError
from numpy.typing import NDArray

_Array = NDArray[Any]
_Named = tuple[str, float | None]
_Settings = tuple[float | None, int]
_Operand = _Array | tuple[_Array, _Array, _Array] | tuple[Callable[[_Array, bool], _Array | None], bool]
_Call = tuple[_Named | Callable[[complex, int], complex], _Settings, str | None]
_Answer = tuple[list[_Array], _Array, tuple[str, int, int, int, float]]

VERSION: str

class NotReal(LinAlgError): ...

class Prepared:
    def __init__(self, call: _Call, operand: _Operand, time: float, like: _Array) -> None: ...
    def apply(self, vectors: _Array, is_phi_sum: bool) -> _Answer: ...

def analytic(
    derivatives: Callable[[complex, int], complex], a: _Array, out: _Array, settings: _Settings
) -> None: ...
def any_order(
    named: _Named,
    a: _Array,
    directions: Sequence[_Array],
    out: _Array,
    settings: _Settings,
    checks_domain: bool,
) -> None: ...
def condition(named: _Named, a: _Array, out: _Array, settings: _Settings, errors: str) -> None: ...
def derivative(
    named: _Named,
    a: _Array,
    e: _Array,
    results: tuple[_Array | None, _Array],
    settings: _Settings,
    errors: str,
) -> None: ...
def enclose(
    named: _Named,
    a: _Array,
    radii: _Array | None,
    results: tuple[_Array, _Array],
    settings: _Settings,
    errors: str,
) -> None: ...
def evaluate(named: _Named, a: _Array, out: _Array, settings: _Settings, errors: str) -> _Array | None: ...
def evaluate_small(named: _Named, a: object, settings: _Settings, errors: str) -> _Array | None: ...
def gramian(
    a: _Array, q: _Array, times: _Array, results: tuple[_Array, _Array], settings: _Settings, errors: str
) -> None: ...
def kronecker(named: _Named, a: _Array, out: _Array, settings: _Settings, errors: str) -> None: ...
def note_fork() -> None: ...
def numba_functions() -> tuple[list[int], list[str]]: ...
def of_hermitian(func: Callable[[_Array], object], a: _Array, settings: _Settings) -> _Array | None: ...
def on_cuda(
    named: _Named,
    settings: _Settings,
    place: tuple[int, int, Callable[[int], tuple[int, object]]],
    kind: tuple[str, Sequence[int]],
    addresses: Sequence[int],
) -> None: ...
def on_operator(
    job: tuple[str, int],
    call: _Call,
    a: _Operand,
    times: Sequence[float],
    vectors: _Array,
    more: Sequence[_Array],
) -> _Answer: ...
def polar(a: _Array, out: _Array, settings: _Settings, errors: str) -> None: ...
def several(named: _Named, a: _Array, out: _Array, settings: _Settings, errors: str) -> None: ...
def unitary(
    spectrum: tuple[float, float] | None, h: _Array, out: _Array, settings: _Settings, errors: str
) -> None: ...
def xla_handlers() -> list[int]: ...
