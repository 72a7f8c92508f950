"""Times SCS on gridless SPARROW for a line or a rectangular lattice: run_scs.py DATA.json TOLERANCE SECONDS.

The program is stated in SCS's own cones of Hermitian matrices, where it is faster than in the real form of twice the order.
"""

import json
import statistics
import sys
import time
from pathlib import Path

import numpy
import scipy.sparse
import scs
from numpy.typing import NDArray

# The time is the median of the solves that begin within so many seconds.
BUDGET = 2


def packed(matrix: NDArray[numpy.complex128]) -> NDArray[numpy.float64]:
    """The lower triangle by columns. An entry off the diagonal is its real and its imaginary part, each times the root of 2."""
    columns, rows = numpy.triu_indices(len(matrix))
    values = matrix[rows, columns] * numpy.where(rows == columns, 1, numpy.sqrt(2))
    return numpy.column_stack([values.real, values.imag])[numpy.column_stack([rows >= 0, rows > columns])]


def two_level_toeplitz(order: int, width: int) -> list[NDArray[numpy.complex128]]:
    """A basis of the Hermitian matrices whose entries depend only on the step between two points. The identity is first."""
    points = numpy.arange(order)
    places = points % width + (2 * width - 1) * (points // width)
    lags = places[:, None] - places[None, :]
    even = [(abs(lags) == lag) + 0j for lag in range(lags.max() + 1)]
    return even + [1j * numpy.sign(lags) * matrix for matrix in even[1:]]


def main(path: str, tolerance: float, seconds: float) -> None:
    data = json.loads(Path(path).read_text())
    b = numpy.array(data["real"]) + 1j * numpy.array(data["imaginary"])
    sensors, rank = b.shape
    basis = two_level_toeplitz(sensors, data["width"])

    # Minimise tr U + T[0, 0] subject to [T + lambda I, B; B', U] >= 0 and T >= 0. In that order the entries of U come last.
    t_in_block = scipy.sparse.csc_array(numpy.column_stack([packed(numpy.pad(matrix, (0, rank))) for matrix in basis]))
    t_alone = scipy.sparse.csc_array(numpy.column_stack([packed(matrix) for matrix in basis]))
    rows = (sensors + rank) ** 2
    u_in_block = scipy.sparse.eye_array(rows, rank**2, k=rank**2 - rows)
    constant = numpy.block([[data["lambda"] * numpy.eye(sensors), b], [b.conj().T, numpy.zeros((rank, rank))]])
    program = {
        "A": -scipy.sparse.block_array([[t_in_block, u_in_block], [t_alone, None]], format="csc"),
        "b": numpy.concatenate([packed(constant), numpy.zeros(sensors**2)]),
        "c": numpy.concatenate([numpy.eye(len(basis))[0], packed(numpy.eye(rank, dtype=numpy.complex128))]),
    }
    settings = {"eps_abs": tolerance, "eps_rel": tolerance, "time_limit_secs": seconds, "verbose": False}
    times: list[float] = []
    end = time.perf_counter() + BUDGET
    while not times or time.perf_counter() < end:
        info = scs.SCS(program, {"cs": [sensors + rank, sensors]}, **settings).solve()["info"]
        times.append((info["setup_time"] + info["solve_time"]) / 1000)
    answer = {
        "version": scs.__version__,
        "status": info["status"],
        "objective": info["pobj"],
        "iterations": info["iter"],
        "seconds": statistics.median(times),
    }
    print(json.dumps(answer))


if __name__ == "__main__":
    main(sys.argv[1], float(sys.argv[2]), float(sys.argv[3]))
