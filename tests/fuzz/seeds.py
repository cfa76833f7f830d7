"""Writes .npz and .mat files into the folder that is named, for the fuzzer to start from."""

import sys
from pathlib import Path

import numpy as np
import scipy.io
import scipy.sparse

folder = Path(sys.argv[1])
a = np.array([[1.0, 2.0], [0.0, 3.0]])
sparse = scipy.sparse.csc_array(a)
np.savez(folder / "dense.npz", a.astype(np.float16))
np.savez_compressed(folder / "several.npz", a=a, b=a)
for layout in ["csr", "csc", "bsr", "coo", "dia"]:
    scipy.sparse.save_npz(folder / f"{layout}.npz", sparse.asformat(layout), compressed=False)
for index, value in enumerate([a, 1j * a, sparse, sparse > 0, np.ones((2, 2, 2)), {"A": sparse}]):
    scipy.io.savemat(folder / f"{index}.mat", {"s": value})
    scipy.io.savemat(folder / f"{index}-compressed.mat", {"s": value}, do_compression=True)
