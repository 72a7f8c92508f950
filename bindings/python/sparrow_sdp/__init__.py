"""Directions of arrival, line spectra and conic programs.

Each function runs a command of the ``sparrow`` tool, and takes its options as keywords: ``--noise-power 0.1`` is
``noise_power=0.1``, and ``--no-refine`` is ``no_refine=True``. Where the tool takes a data file, give an array or a path.
Channels and columns count from 1, as in the tool.

A wrong shape, value or option raises ValueError, and a wrong type TypeError. An answer in doubt comes with a SparrowWarning.
"""

import importlib
import os
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias, overload

from numpy.typing import ArrayLike

from . import _abi, _call, _values
from ._call import SparrowWarning
from .results import Calibration, Estimate, Solution, Spectrum

if TYPE_CHECKING:
    from . import cvxpy as cvxpy

__all__ = [
    "Calibration",
    "Estimate",
    "Solution",
    "SparrowWarning",
    "Spectrum",
    "calibrate",
    "estimate",
    "solve",
    "solve_conic",
    "spectrum",
    "version",
]


class _Sparse(Protocol):
    def tocsc(self) -> Any: ...


_Path: TypeAlias = str | os.PathLike[str]
_Data: TypeAlias = ArrayLike | _Path | Sequence[_Path]
_Matrix: TypeAlias = ArrayLike | _Sparse


@overload
def estimate(data: _Data, /, *, frame_axis: None = None, **options: object) -> Estimate: ...
@overload
def estimate(data: _Data, /, *, frame_axis: str, **options: object) -> list[Estimate]: ...
def estimate(data: _Data, /, **options: object) -> Any:
    """Estimates the directions of the sources in snapshots or waveforms: a row for each sensor, a column for each instant.

    Gives an Estimate. A batch of frames x sensors x snapshots, or a track over time, gives a list of them; ``frame_axis``
    tells a type checker so. With ``signals=True`` the result has the recovered signals.
    """
    return _call.run("estimate", Estimate, [*_data(data), *options.items()])


def calibrate(data: ArrayLike | _Path, /, **options: object) -> Calibration:
    """Measures each sensor's complex gain on one source at a known ``angle``. Pass the ``gains`` on to estimate()."""
    if "output" in options:
        raise ValueError("The option 'output' is the tool's alone. Save the result's gains instead.")
    result: Calibration = _call.run("calibrate", Calibration, [*_data(data), ("output", True), *options.items()])
    result.gains = vars(result).pop("output")
    return result


def spectrum(series: ArrayLike | _Path, /, **options: object) -> Spectrum:
    """Finds the lines in a real or complex series, in which NaN is a missing sample. ``time`` and ``errors`` may be arrays."""
    result: Spectrum = _call.run("spectrum", Spectrum, [*_data(series), *options.items()])
    return result


def solve(
    A: _Matrix | _Path,
    b: _Matrix | None = None,
    c: _Matrix | None = None,
    K: Mapping[str, ArrayLike] | None = None,
    **options: object,
) -> Solution:
    """Minimises c'x subject to Ax = b and x in K, from SeDuMi's data. ``y`` maximises b'y subject to c - A'y in K*.

    K has SeDuMi's fields: f, l, q, r, s, xcomplex, scomplex and ycomplex, the last three counted from 1. A path in place of all
    four reads an SDPA, SeDuMi or CBF file.
    """
    if K is not None and not isinstance(K, Mapping):
        raise TypeError(f"'K' must be a dictionary such as {{'l': 2, 's': [3]}}, not {type(K).__name__}.")
    is_file = isinstance(A, (str, os.PathLike)) and b is None and c is None and K is None
    parts = [("data" if is_file else "A", A), ("b", b), ("c", c), *((f"K.{name}", sizes) for name, sizes in (K or {}).items())]
    solution: Solution = _call.run("solve", Solution, [*parts, *options.items()])
    return solution


def solve_conic(A: _Matrix, b: _Matrix, c: _Matrix, cones: Iterable[tuple[str, float]], **options: object) -> Solution:
    """Minimises c'x subject to s = b - Ax in the cones. The result has ``x``, ``s`` and the multiplier ``y``.

    Each cone is a kind and a size: "zero", "nonnegative", "second_order", "exponential" (of size 3), or "symmetric" and
    "hermitian", which take a row for each entry of their matrix, column by column. ("power", alpha) takes three rows.
    """
    parts = [("A", A), ("b", b), ("c", c), ("cones", _values.listed(cones))]
    solution: Solution = _call.run("solve_conic", Solution, [*parts, *options.items()])
    return solution


def version() -> str:
    """The release, and the vector kernels that were chosen for this processor."""
    text: bytes = _abi.library().sparrow_version()
    return text.decode()


def _data(data: Any) -> list[tuple[str, object]]:
    return [("data", each) for each in (data if _values.is_list_of_text(data) else [data])]


if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        # CVXPY is optional, and takes a second to import.
        if name == "cvxpy":
            return importlib.import_module(".cvxpy", __name__)
        if name == "__version__":
            return version().split()[0]
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
