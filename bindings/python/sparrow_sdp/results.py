"""What the functions return: the tool's JSON, with its fields as attributes in snake case.

The classes only declare the types of the main fields; whatever else the JSON has is there too. The command-line manual says
what each field means. A number that is unknown or not finite is None.
"""

from types import SimpleNamespace
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray


class Record(SimpleNamespace):
    """An object of the JSON. ``vars(record)`` gives it as a dictionary."""

    def __getattr__(self, name: str) -> Any:
        # "lambda" is a word of Python's own, so its field is written "lambda_". getattr() may ask for either.
        if name + "_" in vars(self):
            return vars(self)[name + "_"]
        raise AttributeError(vars(self).get("error") or f"There is no field {name!r} among {', '.join(vars(self))}.")


class _Fields(Protocol):
    def __getattr__(self, name: str) -> Any: ...


class Source(_Fields, Protocol):
    """A source that a line of sensors saw. Other arrays give ``azimuth`` and ``elevation``."""

    angle: float
    angle_standard_error: float | None
    frequency: float
    power: float


class Line(_Fields, Protocol):
    """A line of a spectrum."""

    frequency: float
    standard_error: float | None
    amplitude: float
    amplitude_standard_error: float | None
    phase: float


class Optimum(_Fields, Protocol):
    """The convex program's own solution."""

    objective: float
    gap: float
    certified: bool


class Result(Record):
    """What every function returns."""

    warnings: list[str]


class Estimate(Result):
    """Directions of arrival, strongest first. A frame of a batch also has ``frame``, and if it failed only ``error`` besides."""

    sources: list[Source]
    noise_power: float
    optimum: Optimum | None
    signals: NDArray[np.complex128]
    """With ``signals=True``: a row for each source."""


class Spectrum(Result):
    """The lines of a series, strongest first."""

    lines: list[Line]
    candidate: Line | None
    """Where there are no lines, the best candidate for one. Noise alone could give it."""
    mean: float
    noise_power: float
    optimum: Optimum


class Calibration(Result):
    """The sensors' gains."""

    gains: NDArray[np.complex128]
    standard_error: float


class Solution(Result):
    """A conic program's solution, certificate or best iterate, as ``status`` tells."""

    status: str
    primal_objective: float | None
    dual_objective: float | None
    iterations: int
    x: NDArray[Any]
    y: NDArray[Any]
