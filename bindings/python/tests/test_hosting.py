"""The library as a guest in Python's process: threads, forks, signals and memory."""

import functools
import io
import multiprocessing
import os
import pickle
import signal
import socket
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import redirect_stdout
from pathlib import Path
from typing import Any

import numpy as np
import pytest
from numpy.typing import NDArray

import sparrow_sdp


def strongest(snapshots: NDArray[Any]) -> float:
    return sparrow_sdp.estimate(snapshots).sources[0].angle


def long_solve(**options: object) -> sparrow_sdp.Solution:
    """A dense linear program that takes a second or more."""
    A = np.random.default_rng(1).normal(size=(700, 1400))
    return sparrow_sdp.solve(A, A.sum(axis=1), np.ones(1400), {"l": 1400}, threads=1, **options)


class CtrlCAtTheFirstLine(io.StringIO):
    """In place of standard output, it presses Ctrl-C once the solver's log shows that it has begun."""

    def write(self, text: str) -> int:
        is_first = self.tell() == 0
        written = super().write(text)
        if is_first:
            os.kill(os.getpid(), signal.SIGINT)
        return written


def test_threads_do_not_see_each_others_arrays(snapshots: NDArray[Any]) -> None:
    turned = [snapshots * np.exp(0.02j * k * np.arange(8))[:, None] for k in range(40)]
    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(strongest, turned)) == pytest.approx([strongest(each) for each in turned])


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_the_child_of_a_fork_can_call(snapshots: NDArray[Any]) -> None:
    estimate: Any = functools.partial(sparrow_sdp.estimate, np.stack([snapshots] * 20), frame_axis="first")
    expected = estimate()[-1].sources[0].angle
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(estimate).get(timeout=120)[-1].sources[0].angle == expected


def test_a_result_can_be_pickled(snapshots: NDArray[Any]) -> None:
    result = sparrow_sdp.estimate(snapshots)
    assert pickle.loads(pickle.dumps(result)) == result


def test_ctrl_c_raises_and_leaves_the_library_usable(snapshots: NDArray[Any]) -> None:
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            threading.Timer(0.2, os.kill, [os.getpid(), signal.SIGINT]).start()
            while True:
                long_solve()
    finally:
        signal.signal(signal.SIGINT, previous)
    assert signal.set_wakeup_fd(-1) == -1 and np.isfinite(strongest(snapshots))


def test_ctrl_c_stops_the_solve_and_still_reaches_an_event_loop() -> None:
    reader, writer = socket.socketpair()
    writer.setblocking(False)
    previous = signal.signal(signal.SIGINT, lambda *_: None)
    signal.set_wakeup_fd(writer.fileno())
    try:
        with pytest.warns(sparrow_sdp.SparrowWarning), redirect_stdout(CtrlCAtTheFirstLine()):
            assert long_solve(verbose=True).status == "cancelled"
        assert reader.recv(1, socket.MSG_DONTWAIT) == bytes([signal.SIGINT])
    finally:
        signal.set_wakeup_fd(-1)
        signal.signal(signal.SIGINT, previous)
        reader.close()
        writer.close()


@pytest.mark.skipif(sys.platform != "linux", reason="It reads /proc.")
def test_results_are_freed(snapshots: NDArray[Any]) -> None:
    long = np.tile(snapshots[:3], 200)

    def resident_megabytes() -> float:
        for _ in range(100):
            sparrow_sdp.estimate(long, method="root-music", sources=2, signals=True)
        return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 1e6

    # Each round's results come to 38 MB.
    readings = [resident_megabytes() for _ in range(3)]
    assert min(np.diff(readings)) < 19


def test_it_needs_neither_dotnet_nor_cvxpy() -> None:
    program = "import sys, sparrow_sdp; print(sparrow_sdp.solve([[1, 1]], [1], [1, 2], {'l': 2}).status, 'cvxpy' in sys.modules)"
    done = subprocess.run([sys.executable, "-c", program], env={"PATH": ""}, capture_output=True, text=True, check=True)
    assert done.stdout == "optimal False\n"
