import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pytest
from numpy.typing import NDArray

import sparrow_sdp
from sparrow_sdp import results

Array = NDArray[Any]
Tool = Callable[[str, Array, str], Any]

# These depend on the clock, or on the last bits of the arithmetic.
UNSTEADY = {"seconds", "gap", "iterations", "polishSteps"}


def assert_same(ours: Any, theirs: Any) -> None:
    if isinstance(theirs, dict):
        assert len(vars(ours)) == len(theirs)
        for name in theirs.keys() - UNSTEADY:
            assert_same(getattr(ours, re.sub("([A-Z])", r"_\1", name).lower()), theirs[name])
    elif isinstance(theirs, list):
        for mine, other in zip(ours, theirs, strict=True):
            assert_same(mine, other)
    else:
        assert ours == (pytest.approx(theirs, rel=1e-6, abs=1e-9) if isinstance(theirs, float) else theirs)


def angles(result: Any) -> list[float]:
    return sorted(source.angle for source in result.sources)


def tones(times: Array) -> Array:
    noise = np.random.default_rng(2).normal(0, 0.05, times.size)
    return np.asarray(np.cos(2 * np.pi * 120 * times) + 0.5 * np.cos(2 * np.pi * 50 * times) + noise)


def test_every_field_of_an_estimate_is_the_tools(snapshots: Array, tool: Tool) -> None:
    ours = sparrow_sdp.estimate(snapshots, spacing=0.04, frequency=4000, speed=343, channels=[1, 2, 3, 5, 8], noise_power=0.02)
    typed = "--spacing 0.04 --frequency 4000 --speed 343 --channels 1-3,5,8 --noise-power 0.02"
    assert_same(ours, tool("estimate", snapshots, typed))


def test_every_field_of_a_spectrum_is_the_tools(tool: Tool) -> None:
    series = tones(np.arange(200) / 1000)
    assert_same(sparrow_sdp.spectrum(series, rate=1000, band=(20, 300)), tool("spectrum", series, "--rate 1000 --band 20,300"))


def test_each_declared_field_exists(snapshots: Array) -> None:
    estimate, spectrum = sparrow_sdp.estimate(snapshots, signals=True), sparrow_sdp.spectrum(tones(np.arange(100) / 1000))
    for kind, record in [
        (results.Estimate, estimate),
        (results.Source, estimate.sources[0]),
        (results.Optimum, estimate.optimum),
        (results.Spectrum, spectrum),
        (results.Line, spectrum.lines[0]),
        (results.Calibration, sparrow_sdp.calibrate(np.ones((4, 1)) * snapshots[0], angle=0)),
        (results.Solution, sparrow_sdp.solve([[1, 1]], [1], [1, 2], {"l": 2})),
    ]:
        assert kind.__annotations__ and kind.__annotations__.keys() <= vars(record).keys()


@pytest.mark.parametrize(
    "arrange",
    [np.asfortranarray, np.complex64, np.ndarray.tolist, lambda y: y[:, ::-1], lambda y: y.astype(">c16")],
    ids=["by columns", "single", "lists", "strided", "big-endian"],
)
def test_any_layout_of_memory_gives_the_true_angles(snapshots: Array, arrange: Callable[[Array], Any]) -> None:
    assert angles(sparrow_sdp.estimate(arrange(snapshots))) == pytest.approx([-20, 25], abs=0.1)


def test_a_batch_is_a_list_that_survives_a_bad_frame(snapshots: Array) -> None:
    with pytest.warns(sparrow_sdp.SparrowWarning) as caught:
        frames = sparrow_sdp.estimate(np.stack([snapshots, snapshots * np.nan, snapshots.conj()]), frame_axis="first")
    assert "frame 2" in str(caught[0].message) and caught[0].filename == __file__
    assert angles(frames[2]) == pytest.approx([-25, 20], abs=0.1)
    with pytest.raises(AttributeError, match="not finite"):
        angles(frames[1])
    assert len(sparrow_sdp.estimate(snapshots[None], frame_axis="first")) == 1


def test_the_signals_come_back_as_an_array(snapshots: Array) -> None:
    result = sparrow_sdp.estimate(snapshots, signals=True)
    steering = np.exp(1j * np.pi * np.outer(np.arange(8), np.sin(np.radians([source.angle for source in result.sources]))))
    assert np.linalg.norm(snapshots - steering @ result.signals) < 0.1 * np.linalg.norm(snapshots)


def test_measured_gains_go_back_in_as_an_array(snapshots: Array) -> None:
    gains = np.exp(1j * np.random.default_rng(3).uniform(-3, 3, (8, 1)))
    measured = sparrow_sdp.calibrate(gains * snapshots[0], angle=0).gains
    assert angles(sparrow_sdp.estimate(gains * snapshots, gains=measured)) == pytest.approx([-20, 25], abs=0.1)


def test_files_are_read_and_plots_written(snapshots: Array, tmp_path: Path) -> None:
    np.savez_compressed(tmp_path / "scène.npz", y=snapshots)
    assert angles(sparrow_sdp.estimate(tmp_path / "scène.npz", plot=tmp_path / "a.svg")) == pytest.approx([-20, 25], abs=0.1)
    assert "</svg>" in (tmp_path / "a.svg").read_text()


@pytest.mark.parametrize("is_complex", [False, True])
def test_times_and_errors_may_be_arrays(is_complex: bool) -> None:
    times = np.sort(np.random.default_rng(4).uniform(0, 0.3, 150))
    series = tones(times) + 1j * np.sin(2 * np.pi * 120 * times) if is_complex else tones(times)
    result = sparrow_sdp.spectrum(series, time=times, errors=np.full(150, 0.05), band=[10, 200])
    assert result.lines[0].frequency == pytest.approx(120, abs=0.1)


@pytest.mark.filterwarnings("ignore::sparrow_sdp.SparrowWarning")
def test_masked_samples_are_missing() -> None:
    series = np.ma.masked_array(tones(np.arange(200) / 1000), mask=np.arange(200) % 17 == 3)
    assert sparrow_sdp.spectrum(series).samples == series.count()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"spcing": 1}, "'spcing' is unknown. Did you mean 'spacing'"),
        ({"spacing": -1}, "'spacing': it must be above zero"),
        ({"spacing": np.nan}, "not a finite number"),
        ({"spacing": True}, "'spacing' takes a value"),
        ({"spacing": 1j}, "'spacing' takes a real number"),
        ({"positions": np.ones((2, 4))}, "'positions' takes a real number or a list"),
        ({"positions": [0, 1, 2]}, "'positions' lists 3, but"),
        ({"sources": 1.5}, "whole number"),
        ({"no_refine": "yes"}, "'no_refine' is a switch"),
        ({"method": "musik"}, "Did you mean 'music'"),
        ({"method": "--plot"}, "'method'"),
        ({"plot": [1, 2]}, "'plot' takes a file's path"),
        ({"noise_power": 1, "lambda_": 1}, "'noise_power' and 'lambda' cannot be used together"),
    ],
)
def test_a_wrong_option_is_named(snapshots: Array, options: dict[str, Any], message: str) -> None:
    with pytest.raises(ValueError, match=message):
        sparrow_sdp.estimate(snapshots, **options)


@pytest.mark.parametrize(
    ("data", "error", "message"),
    [
        (np.zeros((0, 5)), ValueError, "empty"),
        (np.ones((2, 2, 2, 2)), ValueError, "4 axes"),
        ([[1, 2], [3]], ValueError, "one length"),
        ([[1j, 2], [np.inf, 3]], ValueError, "row 2, column 1: the value is not finite"),
        (3.0, ValueError, "sensors"),
        (None, ValueError, "'data' is missing"),
        ("no such file.npy", ValueError, "there is no such file"),
        ({"y": 1}, TypeError, "not dict"),
        (np.array([["a", "b"]]), TypeError, "must be numbers"),
    ],
)
def test_wrong_data_are_refused(data: Any, error: type[Exception], message: str) -> None:
    with pytest.raises(error, match=message):
        sparrow_sdp.estimate(data)
