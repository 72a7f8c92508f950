"""Times SCS on gridless SPARROW for a square lattice, stated in CVXPY: run_scs.py DATA.json TOLERANCE SECONDS."""

import json
import sys
from pathlib import Path

import cvxpy
import numpy
import scipy.sparse
import scs


def two_level_toeplitz(side: int) -> cvxpy.Expression:
    """A Hermitian matrix whose entries depend only on the step between two points. Opposite steps share two real unknowns."""
    points = numpy.arange(side * side)
    places = points % side + (2 * side - 1) * (points // side)
    lags = (places[:, None] - places[None, :]).ravel(order="F")
    entries, count = numpy.arange(lags.size), int(lags.max())
    off = lags != 0
    even = scipy.sparse.csr_array((numpy.ones(lags.size), (entries, abs(lags))))
    odd = scipy.sparse.csr_array((numpy.sign(lags[off]), (entries[off], abs(lags[off]) - 1)), shape=(lags.size, count))
    flat = even @ cvxpy.Variable(count + 1) + 1j * (odd @ cvxpy.Variable(count))
    return cvxpy.reshape(flat, (points.size, points.size), order="F")


def main(path: str, tolerance: float, seconds: float) -> None:
    data = json.loads(Path(path).read_text())
    b = numpy.array(data["real"]) + 1j * numpy.array(data["imaginary"])
    sensors, columns = b.shape
    t, u = two_level_toeplitz(data["side"]), cvxpy.Variable((columns, columns), hermitian=True)
    block = cvxpy.bmat([[u, b.conj().T], [b, t + data["lambda"] * numpy.eye(sensors)]])
    problem = cvxpy.Problem(cvxpy.Minimize(cvxpy.real(cvxpy.trace(u) + t[0, 0])), [block >> 0, t >> 0])
    problem.solve(solver=cvxpy.SCS, eps_abs=tolerance, eps_rel=tolerance, time_limit_secs=seconds)
    info = problem.solver_stats.extra_stats["info"]
    answer = {
        "version": scs.__version__,
        "status": info["status"],
        "objective": info["pobj"],
        "iterations": info["iter"],
        "seconds": (info["setup_time"] + info["solve_time"]) / 1000,
    }
    print(json.dumps(answer))


if __name__ == "__main__":
    main(sys.argv[1], float(sys.argv[2]), float(sys.argv[3]))
