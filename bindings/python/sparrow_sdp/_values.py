"""Python's values as the C library's, and back."""

import ctypes
import os
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _abi


def describe(target: _abi.Value, name: str, value: Any) -> object:
    """Fills in the target. Returns what it points to, which must outlive the call."""
    target.name = _text(name, name)
    if isinstance(value, (bool, np.bool_)):
        target.flags = _abi.TRUE if value else _abi.FALSE
    elif isinstance(value, (str, os.PathLike)):
        target.text = _text(name, os.fsdecode(value))
    elif isinstance(value, float):
        target.number = value
    elif is_list_of_text(value):
        target.text = _text(name, ",".join(map(os.fsdecode, value)))
    elif hasattr(value, "tocsc"):
        return _describe_sparse(target, name, value.tocsc())
    else:
        return _describe_dense(target, name, _numbers(name, value))
    return None


def is_list_of_text(value: object) -> bool:
    return isinstance(value, (list, tuple)) and len(value) > 0 and all(isinstance(item, (str, os.PathLike)) for item in value)


def listed(cones: Iterable[tuple[str, float]]) -> str:
    try:
        return ",".join(f"{kind} {float(number)!r}" for kind, number in cones)
    except (TypeError, ValueError) as error:
        raise TypeError("'cones' must be pairs of a kind and a number, such as [('zero', 1), ('symmetric', 3)].") from error


def copy_of(array: _abi.Value) -> NDArray[Any]:
    """An array of a result, in memory of its own. All are vectors, but for the signals."""
    matrix = np.empty(array.shape[:2], np.complex128 if array.flags & _abi.COMPLEX else np.float64, order="F")
    ctypes.memmove(matrix.ctypes.data, array.values, matrix.nbytes)
    return matrix if array.name == b"signals" else matrix.ravel()


def _text(name: str, text: str) -> bytes:
    if "\0" in text:
        raise ValueError(f"{name!r} holds a null character.")
    return text.encode()


def _numbers(name: str, value: Any) -> NDArray[Any]:
    """The value in double precision. A masked entry is a missing one."""
    try:
        array = np.asarray(value)
    except ValueError as error:
        raise ValueError(f"'{name}' must be an array whose rows all have one length.") from error
    if array.dtype.kind not in "biufc":
        given = f"an array of {array.dtype}" if array.ndim > 0 else type(value).__name__
        raise TypeError(f"'{name}' must be numbers or text, not {given}.")
    array = array.astype(np.complex128 if array.dtype.kind == "c" else np.float64, copy=False)
    return np.where(value.mask, np.nan, array) if hasattr(value, "filled") else array


def _describe_dense(target: _abi.Value, name: str, array: NDArray[Any]) -> object:
    is_complex = array.dtype.kind == "c"
    if array.ndim == 0 and not is_complex:
        target.number = float(array)
        return None
    if array.ndim > _abi.MOST_AXES:
        raise ValueError(f"'{name}' has {array.ndim} axes, but an array has from 1 to {_abi.MOST_AXES}.")
    by_columns = array.ndim > 0 and array.flags.f_contiguous
    array = array if by_columns else np.ascontiguousarray(array)
    target.flags = (_abi.COMPLEX if is_complex else 0) | (0 if by_columns else _abi.ROW_MAJOR)
    target.rank, target.shape, target.values = array.ndim, array.shape, array.ctypes.data
    return array


def _describe_sparse(target: _abi.Value, name: str, matrix: Any) -> object:
    values = np.ascontiguousarray(_numbers(name, matrix.data))
    starts, rows = np.ascontiguousarray(matrix.indptr, np.int64), np.ascontiguousarray(matrix.indices, np.int64)
    if len(starts) != matrix.shape[1] + 1 or starts[-1] > min(len(rows), len(values)):
        raise ValueError(f"'{name}' is a sparse matrix whose index arrays do not match its entries.")
    target.flags = _abi.COMPLEX if values.dtype.kind == "c" else 0
    target.rank, target.shape, target.values = 2, matrix.shape, values.ctypes.data
    target.column_starts, target.row_indices = starts.ctypes.data, rows.ctypes.data
    return values, starts, rows
