from typing import Any

import cvxpy as cp
import numpy as np
import pytest
from cvxpy.tests import solver_test_helpers as standard
from numpy.typing import NDArray

import sparrow_sdp

# Integers; a test of SDPA's own package; and two that check that bounds are not passed as constraints.
NOT_FOR_US = ("test_mi_", "test_lp_7", "test_lp_bound_attr", "test_qp_bound_attr")

STANDARD_TESTS = [
    pytest.param(getattr(group, name), id=f"{title}.{name}")
    for title, group in vars(standard).items()
    if title.startswith("StandardTest")
    for name in vars(group)
    if name.startswith("test_") and not name.startswith(NOT_FOR_US)
]


@pytest.mark.parametrize("test", STANDARD_TESTS)
def test_cvxpys_own_standard(test: Any) -> None:
    test(sparrow_sdp.cvxpy.Solver())


def test_the_papers_program_has_the_estimators_optimum(snapshots: NDArray[Any]) -> None:
    (m, n), weight = snapshots[:, :5].shape, 0.5
    T, U = cp.Variable((m, m), hermitian=True), cp.Variable((n, n), hermitian=True)
    block = cp.bmat([[U, snapshots[:, :5].conj().T], [snapshots[:, :5], T + weight * np.eye(m)]])
    problem = cp.Problem(cp.Minimize(cp.real(cp.trace(U) / n + cp.trace(T) / m)), [block >> 0, T >> 0, T[1:, 1:] == T[:-1, :-1]])
    problem.solve(solver=sparrow_sdp.cvxpy.Solver())
    optimum = sparrow_sdp.estimate(snapshots[:, :5], lambda_=weight, method="atoms", no_refine=True, sources=2).optimum
    assert optimum is not None and problem.value == pytest.approx(optimum.objective, rel=1e-6)


def test_a_complex_constraint_is_folded_and_keeps_its_multiplier() -> None:
    C, t = np.array([[1, 3 - 4j], [3 + 4j, 1]]), cp.Variable()
    problem = cp.Problem(cp.Minimize(t), [t * np.eye(2) - C >> 0])
    problem.solve(solver=sparrow_sdp.cvxpy.Solver())
    assert problem.value == pytest.approx(6) and problem.solver_stats.extra_stats.s.size == 4
    assert problem.constraints[0].dual_value == pytest.approx(np.array([[0.5, 0.3 - 0.4j], [0.3 + 0.4j, 0.5]]), abs=1e-6)


def test_an_infinite_bound_is_no_bound() -> None:
    x, t = cp.Variable(2), cp.Variable()
    constraints = [x <= [1, np.inf], x[1] <= t, np.array([[2, 1j], [-1j, 2]]) >> t * np.eye(2)]
    assert cp.Problem(cp.Maximize(cp.sum(x)), constraints).solve(solver=sparrow_sdp.cvxpy.Solver()) == pytest.approx(2)


def test_options_reach_the_solver() -> None:
    x = cp.Variable(3)
    problem = cp.Problem(cp.Minimize(cp.log_sum_exp(x) + cp.norm(x - [1, 2, 3])))
    with pytest.warns(UserWarning):
        problem.solve(solver=sparrow_sdp.cvxpy.Solver(), max_iterations=2)
    assert (problem.status, problem.solver_stats.num_iters) == (cp.USER_LIMIT, 2)
    with pytest.raises(ValueError, match="'eps' is unknown"):
        problem.solve(solver=sparrow_sdp.cvxpy.Solver(), eps=1e-3)
