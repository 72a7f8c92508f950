"""The tests run on the installed package. Those that compare it with the tool need ``sparrow`` on the PATH."""

import json
import subprocess
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pytest
from numpy.typing import NDArray


@pytest.fixture
def snapshots() -> NDArray[np.complex128]:
    """Eight sensors half a wavelength apart, and sources at -20 and 25 degrees."""
    random = np.random.default_rng(1)
    steering = np.exp(1j * np.pi * np.outer(np.arange(8), np.sin(np.radians([-20, 25]))))
    signals, noise = (random.normal(size=(rows, 60)) + 1j * random.normal(size=(rows, 60)) for rows in (2, 8))
    return np.asarray(steering @ signals + 0.1 * noise)


@pytest.fixture
def tool(tmp_path: Path) -> Callable[[str, NDArray[Any], str], Any]:
    """The JSON that the tool prints for an array."""

    def run(command: str, data: NDArray[Any], options: str) -> Any:
        np.save(tmp_path / "data.npy", data)
        words = ["sparrow", command, str(tmp_path / "data.npy"), "--json", *options.split()]
        return json.loads(subprocess.run(words, check=True, capture_output=True).stdout)

    return run
