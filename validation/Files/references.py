"""Prints one line for each array to compare: group, file, variable, file of right values, shape.

usage: references.py SAMPLES WORK. The right values are complex doubles in C order.
WORK already holds matrix.bin and batch.bin, and the files that SparrowSdp wrote of them.
"""
import itertools
import pathlib
import sys
import warnings
from collections.abc import Callable
from typing import Any

import h5py
import numpy as np
import scipy.io
import scipy.io.wavfile
import scipy.sparse
from numpy.typing import NDArray

samples, work = map(pathlib.Path, sys.argv[1:3])
numbers = itertools.count()
warnings.simplefilter("ignore")


def expect(group: str, path: pathlib.Path, variable: str, array: Any) -> None:
    array = array.toarray() if scipy.sparse.issparse(array) else np.asarray(array)
    if array.dtype.names == ("real", "imag"):
        array = array["real"] + 1j * array["imag"]
    if array.dtype.kind in "biufc" and array.size:
        right = work / f"right{next(numbers)}.bin"
        array.astype("<c16").tofile(right)
        print(group, path, variable, right, "x".join(map(str, array.shape)), sep="\t")


def wav_samples(path: pathlib.Path) -> Any:
    content = path.read_bytes()
    if content.startswith(b"RF64"):  # Older SciPy lacks RF64: put the long sizes where RIFF has them.
        content = b"RIFF" + content[20:24] + content[8:].replace(b"data\xff\xff\xff\xff", b"data" + content[28:32], 1)
    (work / "riff.wav").write_bytes(content)
    data = scipy.io.wavfile.read(work / "riff.wav")[1].T
    full_scale = 2.0 ** (8 * data.itemsize - 1)
    return {"f": data, "i": data / full_scale, "u": data / full_scale - 1}[data.dtype.kind]


def public_samples() -> None:
    for path in sorted(samples.rglob("*")):
        if path.suffix == ".npy":
            expect("samples", path, "", np.load(path))
        elif path.suffix == ".wav":
            expect("samples", path, "", np.atleast_2d(wav_samples(path)))
        elif path.suffix == ".mat" and h5py.is_hdf5(path):
            with h5py.File(path) as file:
                for name, item in file.items():
                    numeric = isinstance(item, h5py.Dataset) and item.attrs.get("MATLAB_class") not in (b"char", b"cell")
                    if numeric and "MATLAB_empty" not in item.attrs:
                        expect("samples", path, name, item[()].T)
        elif path.suffix == ".mat":
            for name, value in scipy.io.loadmat(path).items():
                expect("samples", path, name, value)


def save_v73(path: pathlib.Path, array: NDArray[Any], **options: object) -> None:
    with h5py.File(path, "w", userblock_size=512) as file:
        parts = np.ascontiguousarray(array.T).view([("real", array.real.dtype), ("imag", array.real.dtype)])
        file.create_dataset("Y", data=parts, **options).attrs["MATLAB_class"] = np.bytes_("double")
    with open(path, "r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")


def save_version(path: pathlib.Path, array: NDArray[Any], version: tuple[int, int]) -> None:
    with open(path, "wb") as file:
        np.lib.format.write_array(file, array, version)


def saved(name: str, array: Any, save: Callable[[pathlib.Path, Any], object], variable: str = "") -> None:
    save(work / name, array)
    expect("NumPy, SciPy, h5py", work / name, variable, array)


def binary_ways(name: str, y: Any) -> None:
    for order, (k, dtype) in itertools.product("CF", enumerate(["<c16", ">c16", "<c8", ">c8", np.clongdouble])):
        saved(f"{name}-{order}{k}.npy", y.astype(dtype, order=order), np.save)
    for k, real in enumerate(["<f8", ">f4", "<f2", "i1", ">i2", "<i4", "<i8", "u1", ">u4", "?"]):
        saved(f"{name}-real{k}.npy", (np.abs(8 * y) if real[-2:-1] == "u" else 8 * y.real).astype(real), np.save)
    for major in (2, 3):
        saved(f"{name}-v{major}.npy", y, lambda p, a: save_version(p, a, (major, 0)))
    for order, save in itertools.product("CF", [np.savez, np.savez_compressed]):
        saved(f"{name}-{order}-{save.__name__}.npz", y.copy(order), lambda p, a: save(p, Y=a, rate=8e3, title="run"))
        saved(f"{name}-{order}-{save.__name__}-two.npz", y.copy(order), lambda p, a: save(p, X=2 * a, Y=a), "Y")
    for compress, dtype in itertools.product([False, True], ["c16", "c8"]):
        saved(f"{name}-{compress}-{dtype}.mat", y.astype(dtype),
              lambda p, a: scipy.io.savemat(p, {"Y": a}, do_compression=compress))
    saved(f"{name}-struct.mat", y, lambda p, a: scipy.io.savemat(p, {"run": {"note": "x", "Y": a}}, do_compression=True), "run.Y")
    saved(f"{name}-v73.mat", y, save_v73)
    saved(f"{name}-v73-chunks.mat", y, lambda p, a: save_v73(p, a, chunks=True, compression="gzip"))
    saved(f"{name}-v73-single.mat", y.astype("c8"), save_v73)


def matrix_ways(y: NDArray[Any]) -> None:
    for version in "45":
        saved(f"v{version}.mat", y, lambda p, a: scipy.io.savemat(p, {"Y": a}, format=version))
        saved(f"sparse{version}.mat", scipy.sparse.csc_matrix(np.triu(y)),
              lambda p, a: scipy.io.savemat(p, {"Y": a}, format=version))
    for (k, delimiter), encoding in itertools.product(enumerate(" ,;\t"), ["utf-8", "utf-8-sig", "utf-16", "cp1252"]):
        saved(f"text{k}-{encoding}.csv", y,
              lambda p, a: np.savetxt(p, a, delimiter=delimiter, header="Größe", encoding=encoding))
    names = ",".join(f"re{n},im{n}" for n in range(y.shape[1]))
    for k, comments in enumerate(["", "# "]):
        saved(f"pairs{k}.csv", y, lambda p, a: np.savetxt(p, a.view(float), delimiter=",", header=names, comments=comments))


matrix = np.fromfile(work / "matrix.bin", "<c16").reshape(5, 7)
batch = np.fromfile(work / "batch.bin", "<c16").reshape(3, 5, 7)
public_samples()
binary_ways("matrix", matrix)
binary_ways("batch", batch)
matrix_ways(matrix)
for path in sorted(work.glob("octave-*")):
    expect("Octave", path, "", batch if "batch" in path.name else matrix)

# What NumPy and SciPy make of our files is saved again, so that it is compared like the rest.
readers: dict[str, Callable[[pathlib.Path], Any]] = {
    "ours.npy": np.load,
    "ours-batch.npy": np.load,
    "ours.mat": lambda p: scipy.io.loadmat(p)["Y"],
    "ours.csv": lambda p: np.loadtxt(p, complex, delimiter=","),
}
for name, read in readers.items():
    np.save(work / f"back-{name}.npy", read(work / name))
for path in sorted(work.glob("back-*")):
    expect("ours, read back by them", path, "", batch if "batch" in path.name else matrix)
