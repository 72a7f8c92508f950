"""SparrowSdp as a solver for CVXPY: ``problem.solve(solver=sparrow_sdp.cvxpy.Solver())``."""

from typing import Any

import numpy as np
import scipy.sparse
from cvxpy import settings
from cvxpy.constraints import PSD, SOC, ExpCone, NonNeg, PowCone3D, Zero
from cvxpy.reductions.solution import Solution as CvxpySolution
from cvxpy.reductions.solution import failure_solution
from cvxpy.reductions.solvers.conic_solvers.conic_solver import ConicSolver
from cvxpy.reductions.solvers.utilities import extract_dual_value, get_dual_values

from . import _call, _values
from .results import Solution

# Any other status is a failure, for which CVXPY raises SolverError. The warning before it has the reason.
_STATUSES = {
    "optimal": settings.OPTIMAL,
    "almostOptimal": settings.OPTIMAL_INACCURATE,
    "primalInfeasible": settings.INFEASIBLE,
    "dualInfeasible": settings.UNBOUNDED,
    "iterationLimit": settings.USER_LIMIT,
    "timeLimit": settings.USER_LIMIT,
}

# With exponential or power cones the error of x goes with the square root of the tolerance, and CVXPY's users read x.
_FINER_TOLERANCE = 1e-9


class Solver(ConicSolver):
    """Takes every continuous problem. Further keywords of ``problem.solve`` are options of ``sparrow_sdp.solve``."""

    SUPPORTED_CONSTRAINTS = [Zero, NonNeg, SOC, PSD, ExpCone, PowCone3D]
    EXP_CONE_ORDER = [0, 1, 2]

    def name(self) -> str:
        return "SPARROW_SDP"

    def import_solver(self) -> None:
        """There is nothing more to import."""

    def cite(self, data: object) -> str:
        return "@misc{SparrowSdp, title = {SparrowSdp}}"

    def solve_via_data(
        self, data: dict[str, Any], warm_start: bool, verbose: bool, solver_opts: dict[str, object], solver_cache: object = None
    ) -> Solution:
        A, b, dims = scipy.sparse.csr_matrix(data[settings.A]), data[settings.B], data[self.DIMS]
        cones = [("zero", dims.zero), ("nonnegative", dims.nonneg), *(("second_order", size) for size in dims.soc)]
        start = sum(size for _, size in cones)

        # The solver is given the rows of fold @ A, so CVXPY's multipliers are Re(fold' y).
        folds = [scipy.sparse.identity(start)]
        for constraint in data[settings.PARAM_PROB].constr_map[PSD]:
            rows, order = slice(start, start + constraint.size), constraint.args[0].shape[-1]
            fold, blocks = _fold_blocks(order, scipy.sparse.hstack([A[rows], b[rows, None]], format="csr"))
            folds.append(fold)
            cones += blocks
            start = rows.stop
        cones += [("exponential", 3)] * dims.exp + [("power", exponent) for exponent in dims.p3d]
        fold = scipy.sparse.block_diag([*folds, scipy.sparse.identity(len(b) - start)], format="csr")

        # Folding the two parts apart keeps an infinite bound from being multiplied by an imaginary zero.
        folded = (fold.real @ b).astype(complex)
        folded.imag = fold.imag @ np.where(np.isinf(b), 0, b)
        options = {name: value for name, value in solver_opts.items() if name != "use_quad_obj"}  # That one is CVXPY's own.
        parts = {"A": fold @ A, "b": folded, "c": data[settings.C], "cones": _values.listed(cones), "verbose": verbose}
        solution = _solve(parts | options, is_symmetric=not dims.exp and not dims.p3d)
        solution.y = (fold.conj().T @ solution.y).real
        return solution

    def invert(self, solution: Solution, inverse_data: Any) -> Any:
        status = _STATUSES.get(solution.status, settings.SOLVER_ERROR)
        facts = {settings.SOLVE_TIME: solution.seconds, settings.NUM_ITERS: solution.iterations, settings.EXTRA_STATS: solution}
        equations = inverse_data[self.DIMS].zero
        duals = get_dual_values(solution.y[:equations], extract_dual_value, inverse_data[self.EQ_CONSTR])
        duals |= get_dual_values(solution.y[equations:], extract_dual_value, inverse_data[self.NEQ_CONSTR])
        for constraint in inverse_data[self.NEQ_CONSTR]:
            if isinstance(constraint, PSD) and constraint.args[0].ndim > 2:  # CVXPY leaves it to us to shape a batch.
                duals[constraint.id] = np.reshape(duals[constraint.id], constraint.args[0].shape, order="F")
        if status in settings.SOLUTION_PRESENT:
            value = np.nan if solution.primal_objective is None else solution.primal_objective + inverse_data[settings.OFFSET]
            return CvxpySolution(status, value, {inverse_data[self.VAR_ID]: solution.x}, duals, facts)

        failure = failure_solution(status, facts)
        if status == settings.INFEASIBLE:
            failure.dual_vars = duals  # They hold the proof.
        return failure


def _solve(arguments: dict[str, object], is_symmetric: bool) -> Solution:
    """Solves to the finer tolerance where that is wanted and within reach, and otherwise to the usual one."""
    solution: Solution
    if not is_symmetric and "tolerance" not in arguments:
        solution = _call.run("solve_conic", Solution, [*arguments.items(), ("tolerance", _FINER_TOLERANCE)], warns=False)
        if solution.status not in ("almostOptimal", "stalled", "illPosed"):
            return solution
    solution = _call.run("solve_conic", Solution, arguments.items())
    return solution


def _fold_blocks(order: int, rows: Any) -> tuple[Any, list[tuple[str, int]]]:
    """The map from the rows of one semidefinite constraint to the rows of our cones, and those cones.

    CVXPY writes a complex matrix P + iQ as the real one [P, -Q; Q, P]. Folded back, it costs the solver a fraction of the work,
    and shows its structure, such as being Toeplitz. The rows have a column for each variable and one for the constant.
    """
    # A constraint may be a batch of matrices, and then the batch's index runs fastest.
    entries = np.arange(rows.shape[0]).reshape(order, order, -1).transpose()
    unit = scipy.sparse.identity(rows.shape[0], format="csr")

    def pick(part: Any) -> Any:
        return unit[part.transpose(0, 2, 1).ravel()]

    def symmetric(first: slice, second: slice) -> Any:
        """Only the symmetric part of a matrix counts."""
        return (pick(entries[:, first, second]) + pick(entries.transpose(0, 2, 1)[:, first, second])) / 2

    if order % 2 == 0:
        halves = slice(order // 2), slice(order // 2, order)
        p, minus_q, q, p_again = (symmetric(first, second) for first in halves for second in halves)
        if (p @ rows - p_again @ rows).count_nonzero() == 0 and (q @ rows + minus_q @ rows).count_nonzero() == 0:
            return (p + p_again) / 2 + 1j * (q - minus_q) / 2, [("hermitian", order // 2)] * len(entries)
    return pick(entries), [("symmetric", order)] * len(entries)
