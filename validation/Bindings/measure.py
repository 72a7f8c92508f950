"""Measures the installed Python package. docs/python.md has the figures.

usage: measure.py calls VALIDATION_DLL | start | memory | cvxpy. The last needs CVXPY with SCS.
"""

import itertools
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from subprocess import PIPE
from typing import Any

import numpy as np
import scipy.sparse
from numpy.typing import NDArray

import sparrow_sdp

EXAMPLE = Path(__file__).parents[2] / "examples" / "two-sources.csv"
TURNS, TURN_SECONDS = 15, 0.1


def scene(sensors: int, snapshots: int) -> NDArray[Any]:
    """The paper's experiment: sources at the spatial frequencies 0.35 and 0.5, at 10 dB."""
    random = np.random.default_rng(1)
    signals, noise = (random.normal(size=(rows, snapshots, 2)) @ [1, 1j] / np.sqrt(2) for rows in (2, sensors))
    return np.asarray(np.exp(-1j * np.pi * np.outer(np.arange(sensors), [0.35, 0.5])) @ signals + np.sqrt(0.1) * noise)


def median_seconds(call: Callable[[], object], budget: float = 1) -> float:
    times: list[float] = []
    while sum(times) < budget:
        start = time.perf_counter()
        call()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def calls(validation: str) -> None:
    def compare(title: str, command: str, path: Path, call: Callable[[], object]) -> None:
        # The two take turns, so that a change in the machine's speed meets both.
        turns = []
        with subprocess.Popen(["dotnet", validation, "warm", command, path], stdin=PIPE, stdout=PIPE, text=True) as peer:
            assert peer.stdin is not None and peer.stdout is not None
            for _ in range(TURNS):
                print(TURN_SECONDS, file=peer.stdin, flush=True)
                turns.append((float(peer.stdout.readline()), median_seconds(call, TURN_SECONDS)))
        theirs, ours = map(statistics.median, zip(*turns, strict=True))
        print(f"| {title} | {ours * 1e3:.2f} | {theirs * 1e3:.2f} | {ours / theirs:.2f} |", flush=True)

    with tempfile.TemporaryDirectory() as folder:
        array = Path(folder, "data.npy")
        for sensors, snapshots in [(8, 50), (16, 100), (64, 100)]:
            np.save(array, y := scene(sensors, snapshots))
            compare(f"`estimate`, {sensors} x {snapshots}", "estimate", array, partial(sparrow_sdp.estimate, y, threads=1))

        random, n = np.random.default_rng(1), np.arange(1000)
        np.save(array, series := np.cos(0.3 * n) + 0.5 * np.cos(0.8 * n) + random.normal(0, 0.1, n.size))
        compare("`spectrum`, 1000 samples", "spectrum", array, partial(sparrow_sdp.spectrum, series))

        for order in [50, 200]:
            A = scipy.sparse.identity(order**2, format="csr")[:: order + 1].tocsc()
            b, c, K = np.ones(order), random.normal(size=order**2), {"s": order}
            np.save(array, c.reshape(order, order))
            compare(f"`solve`, max-cut of order {order}", "solve", array, partial(sparrow_sdp.solve, A, b, c, K, threads=1))


def start() -> None:
    program = f"""import time, numpy
y = numpy.loadtxt({str(EXAMPLE)!r}, complex, delimiter=",")
before = time.perf_counter()
import sparrow_sdp
sparrow_sdp.estimate(y)
print(time.perf_counter() - before)"""
    times = [float(subprocess.check_output([sys.executable, "-c", program])) for _ in range(9)]
    print(f"The import and the first answer: {statistics.median(times) * 1e3:.0f} ms, at most {max(times) * 1e3:.0f} ms")


def memory() -> None:
    def refused() -> None:
        with suppress(ValueError):
            sparrow_sdp.estimate(y, spacing=-1)

    y = scene(4, 20)
    turns: list[Callable[[], object]] = [
        partial(sparrow_sdp.estimate, y, method="atoms", noise_power=0.1, no_refine=True, signals=True),
        partial(sparrow_sdp.solve, [[1, 1]], [1], [1, 2], {"l": 2}),
        refused,
    ]
    for count, call in zip(range(1, 100_001), itertools.cycle(turns)):
        call()
        if count % 10_000 == 0:
            print(count, "calls:", int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") >> 20, "MiB")


def cvxpy() -> None:
    import cvxpy as cp

    solvers: dict[str, dict[str, object]] = {
        "ours": {"solver": sparrow_sdp.cvxpy.Solver(), "threads": 1},
        "SCS": {"solver": "SCS"},
        "SCS at 1e-8": {"solver": "SCS", "eps": 1e-8},
    }
    for m, n in [(6, 50), (16, 50), (32, 50)]:
        y, weight = scene(m, n), np.sqrt(0.1 * m * np.log(m))
        best = sparrow_sdp.estimate(y, lambda_=weight, no_refine=True, method="atoms").optimum
        assert best is not None
        for name, options in solvers.items():
            T, U, unit = cp.Variable((m, m), hermitian=True), cp.Variable((m, m), hermitian=True), np.eye(m)
            constraints = [cp.bmat([[U, unit], [unit, T + weight * unit]]) >> 0, T >> 0, T[1:, 1:] == T[:-1, :-1]]
            problem = cp.Problem(cp.Minimize(cp.real(cp.trace(U @ (y @ y.conj().T / n)) + cp.trace(T) / m)), constraints)
            whole = median_seconds(partial(problem.solve, **options), budget=1e-9)
            inside, error = problem.solver_stats.solve_time, abs(problem.value / best.objective - 1)
            print(f"M = {m}, {name}: {problem.status}, {whole:.3f} s, {inside:.3f} s solving, off by {error:.0e}", flush=True)


if __name__ == "__main__":
    parts: dict[str, Callable[..., None]] = {"calls": calls, "start": start, "memory": memory, "cvxpy": cvxpy}
    parts[sys.argv[1]](*sys.argv[2:])
