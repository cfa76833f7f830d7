"""Fast, accurate functions of matrices, with SciPy's names.

>>> import matfun
>>> matfun.expm([[0, 3], [0, 0]])
array([[1., 3.],
       [0., 1.]])

Every dense function takes an array of shape (..., n, n), or whatever NumPy makes one of. Every function
takes two options by keyword:

tolerance
    The truncation error to allow, which saves products. The default is the precision of the result.
threads
    The most threads to use. The default, 0, allows one for each core. A forked process uses one.

Bad input raises `ValueError`. A matrix at which the function has no value, or none that the precision
can give, raises `numpy.linalg.LinAlgError`. The message names the cause, and in a stack the matrix.
With `errors="nan"` a dense function gives NaN for such a matrix, and for one that is not finite.

`matfun.torch` and `matfun.jax` have the dense functions and the actions with gradients. `expm`, `logm` and
`sqrtm` also work inside Numba's `njit`.
"""

import os as _os

from . import _core
from ._actions import action, expm_multiply, phi_action
from ._analytic import funm
from ._derivatives import adjoint, condition, expm_cond, expm_frechet, frechet
from ._enclosures import enclose
from ._exponential import (
    coshm,
    cosm,
    expm,
    expm1,
    gramian,
    phi,
    sin_cos,
    sinh_cosh,
    sinhm,
    sinm,
    tanhm,
    tanm,
    unitary,
    wave,
)
from ._prepared import Prepared, prepare
from ._problem import Report
from ._restarted import funm_multiply_krylov
from ._roots import fractional_matrix_power, inverse_sqrt, logm, polar, root, signm, sqrt_and_inverse, sqrtm
from ._traces import diagonal, trace

__version__ = _core.VERSION
__all__ = [
    "Prepared",
    "Report",
    "action",
    "adjoint",
    "condition",
    "coshm",
    "cosm",
    "diagonal",
    "enclose",
    "expm",
    "expm1",
    "expm_cond",
    "expm_frechet",
    "expm_multiply",
    "fractional_matrix_power",
    "frechet",
    "funm",
    "funm_multiply_krylov",
    "gramian",
    "inverse_sqrt",
    "logm",
    "phi",
    "phi_action",
    "polar",
    "prepare",
    "root",
    "signm",
    "sin_cos",
    "sinh_cosh",
    "sinhm",
    "sinm",
    "sqrt_and_inverse",
    "sqrtm",
    "tanhm",
    "tanm",
    "trace",
    "unitary",
    "wave",
]

if hasattr(_os, "register_at_fork"):
    _os.register_at_fork(after_in_child=_core.note_fork)
