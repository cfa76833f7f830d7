"""What the tests of both frameworks try."""

import numpy as np

import matfun

# Each function with its further arguments.
FUNCTIONS = {
    **dict.fromkeys(
        [
            "expm",
            "expm1",
            "cosm",
            "sinm",
            "tanm",
            "coshm",
            "sinhm",
            "tanhm",
            "logm",
            "sqrtm",
            "signm",
            "inverse_sqrt",
        ],
        (),
    ),
    **dict.fromkeys(["sin_cos", "sinh_cosh", "sqrt_and_inverse", "unitary", "polar"], ()),
    "fractional_matrix_power": (-1.3,),
    "root": (3,),
    "phi": (2,),
    "wave": (1.5,),
}


def points(dtype):
    """The identity, a Jordan block and a random stack."""
    real, imaginary = np.random.default_rng(1).uniform(-0.1, 0.1, (2, 2, 3, 3))
    stack = np.eye(3) + real + (1j * imaginary if np.dtype(dtype).kind == "c" else 0)
    return [a.astype(dtype) for a in (np.eye(3), np.eye(2) + np.eye(2, k=1), stack)]


def expected(name, a):
    """The results of the function for NumPy's arrays, along a first axis."""
    found = matfun.expm(-1j * a) if name == "unitary" else getattr(matfun, name)(a, *FUNCTIONS[name])
    return np.array(found if isinstance(found, tuple) else [found])
