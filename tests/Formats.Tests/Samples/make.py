"""Writes the samples in this folder with NumPy, SciPy, h5py, openpyxl and Octave: no reader is tested on its own writer."""
import datetime
import subprocess
import zipfile
from typing import Any

import h5py
import numpy as np
import openpyxl
import scipy.io
import scipy.io.wavfile
import scipy.sparse

frame, row, column = np.ogrid[:2, :3, :4]
batch = 10 * frame + row + column / 4 + 1j * (row - 2 * column)  # Sample.Value has the same formula.
matrix = batch[0]


def save_v73(name: str, order: str = "<", **variables: Any) -> None:
    def parts(array: Any) -> Any:
        array = np.ascontiguousarray(array)
        if np.iscomplexobj(array):
            return array.astype(order + "c16").view([("real", order + "f8"), ("imag", order + "f8")])
        return array.astype(order + "f8")

    def add(group: Any, key: str, value: Any) -> None:
        if isinstance(value, dict):
            item = group.create_group(key)
            for field in value:
                add(item, field, value[field])
        elif scipy.sparse.issparse(value):
            item = group.create_group(key)
            item.update(data=parts(value.data), ir=value.indices.astype("u8"), jc=value.indptr.astype("u8"))
            item.attrs["MATLAB_sparse"] = np.uint64(value.shape[0])
        else:
            item = group.create_dataset(key, data=parts(np.atleast_2d(value).T), compression="gzip" if value is batch else None)
        item.attrs["MATLAB_class"] = np.bytes_("struct" if isinstance(value, dict) else "double")

    with h5py.File(name, "w", userblock_size=512) as file:
        for key, value in variables.items():
            add(file, key, value)
    with open(name, "r+b") as file:
        file.write(b"MATLAB 7.0 MAT-file".ljust(124) + b"\0\2IM")


sparse = scipy.sparse.csc_matrix(matrix)
np.save("matrix.npy", matrix)
np.save("matrix-fortran-big-single.npy", matrix.astype(">c8", order="F"))
np.save("matrix-long.npy", matrix.astype(np.clongdouble))
np.savez("matrix-stored.npz", Y=matrix, rate=8000.0)
scipy.io.savemat("matrix-v4.mat", {"title": "run", "Y": matrix}, format="4")
scipy.io.savemat("matrix-v4-sparse.mat", {"Y": sparse}, format="4")
scipy.io.savemat("matrix-v6.mat", {"notes": np.array([1, "two"], object), "Y": matrix})
scipy.io.savemat("matrix-v7-sparse.mat", {"Y": sparse}, do_compression=True)
save_v73("matrix-v73.mat", Y=matrix)
save_v73("matrix-v73-big.mat", ">", Y=matrix)
save_v73("real-v73-big.mat", ">", Y=matrix.real)
save_v73("matrix-v73-sparse.mat", Y=sparse)

np.save("batch.npy", batch)
np.save("batch-fortran.npy", np.asfortranarray(batch))
np.savez_compressed("batch-fortran.npz", Y=np.asfortranarray(batch))
scipy.io.savemat("batch-v7.mat", {"Y": batch}, do_compression=True)
save_v73("batch-v73.mat", Y=batch)

np.savez_compressed("several.npz", first=matrix.real, second=matrix)
scipy.io.savemat("several.mat", {"first": matrix.real.astype("i2"), "second": matrix, "run": {"inner": {"Y": matrix}}})
np.save("pickle.npy", np.array([{"a": 1}], object))
scipy.io.wavfile.write("stereo.wav", 8000, (matrix.real[:2].T * 8192).astype("i2"))

with zipfile.ZipFile("bzip2.npz", "w", zipfile.ZIP_BZIP2) as archive:
    archive.write("matrix.npy")

book = openpyxl.Workbook()
book.active.append(["About this workbook"])
columns: dict[str, list[Any]] = {
    "dates": [datetime.datetime(2024, 2, 28, 18) + datetime.timedelta(hours=6 * k) for k in (0, 1, 3, 4, 5)],
    "clock": [datetime.time((22 + k) % 24) for k in (0, 1, 3, 4, 5)],
    "elapsed": [datetime.timedelta(hours=10 * k) for k in (0, 1, 3, 4, 5)],
}
for title, times in columns.items():
    sheet = book.create_sheet(title)
    for cells in [["Tide gauge"], [], [None, "when", "level"], *zip([None] * 5, times, [5.5, 7, 2, "#N/A", 4])]:
        sheet.append(cells)
book.save("series.xlsx")
book = openpyxl.Workbook()
book.active.append([f"{part}{k}" for k in range(4) for part in ("re", "im")])
for cells in matrix.copy().view(float):
    book.active.append(cells.tolist())
book.save("matrix.xlsx")

trace = scipy.sparse.csc_matrix([[1.0], [1], [0], [0], [1]])
problem = {"At": trace, "b": 1.0, "c": [2.0, 0, 3, 3, 0], "K": {"l": 1.0, "s": 2.0}}
scipy.io.savemat("problem-v7.mat", problem, do_compression=True)
save_v73("problem-v73.mat", **problem)

subprocess.run(["octave-cli", "--eval", """
    save_header_format_string("# Created by Octave");
    load matrix-v6.mat; save -text matrix-octave.mat notes Y;
    load matrix-v7-sparse.mat; save -text matrix-octave-sparse.mat Y;
    load batch-v7.mat; save -text batch-octave.mat Y;
    load problem-v7.mat; save -text problem-octave.mat At b c K;
"""], check=True)
