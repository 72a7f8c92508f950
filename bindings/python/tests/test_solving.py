from pathlib import Path
from typing import Any

import numpy as np
import pytest
import scipy.sparse
from numpy.typing import NDArray

import sparrow_sdp


def hermitian(order: int) -> NDArray[np.complex128]:
    parts = np.random.default_rng(1).normal(size=(2, order, order))
    return np.asarray(parts[0] + parts[0].T + 1j * (parts[1] - parts[1].T))


@pytest.mark.parametrize("store", [np.array, np.transpose, scipy.sparse.csr_matrix])
def test_every_real_cone_meets_the_conditions_of_optimality(store: Any) -> None:
    inside = np.concatenate([[0], [1, 1], [2, 1, 0], [1, 2, 1], np.eye(3).ravel()])
    A = np.random.default_rng(1).normal(size=(6, inside.size))
    b, c = A @ inside, inside + A.T @ np.ones(6)
    result = sparrow_sdp.solve(store(A), b, c, {"f": 1, "l": 2, "q": [3], "r": [3], "s": [3]})
    x, z = result.x, c - A.T @ result.y
    assert result.status == "optimal"
    assert A @ x == pytest.approx(b, abs=1e-6) and z[0] == pytest.approx(0, abs=1e-6)
    assert [c @ x, b @ result.y] == pytest.approx([result.primal_objective] * 2, abs=1e-6)
    for v in (x, z):
        block = v[9:].reshape(3, 3)
        margins = [*v[1:3], v[3] - np.hypot(*v[4:6]), v[6], 2 * v[6] * v[7] - v[8] ** 2, *np.linalg.eigvalsh(block + block.T)]
        assert min(margins) > -1e-6


def test_a_hermitian_block_gives_the_least_eigenvector() -> None:
    C = hermitian(4)
    values, vectors = np.linalg.eigh(C)
    result = sparrow_sdp.solve(np.eye(4).reshape(1, 16), [1], C.ravel("F"), {"s": [4], "scomplex": [1]})
    assert result.y == pytest.approx([values[0]])
    assert result.x.reshape(4, 4, order="F") == pytest.approx(np.outer(vectors[:, 0], vectors[:, 0].conj()), abs=1e-4)


def test_complex_variables_and_multipliers_come_back_whole() -> None:
    result = sparrow_sdp.solve([[0, 1]], [3 + 4j], [1, 0], {"q": [2], "xcomplex": [2], "ycomplex": [1]})
    assert result.x == pytest.approx([5, 3 + 4j]) and result.y == pytest.approx([0.6 + 0.8j], abs=1e-4)


def test_infeasibility_comes_with_its_proof() -> None:
    result = sparrow_sdp.solve([[1, 1]], [-1], [1, 1], {"l": 2})
    assert (result.status, result.primal_objective) == ("primalInfeasible", None) and result.y == pytest.approx([-1])


def test_a_limit_gives_a_warning() -> None:
    with pytest.warns(sparrow_sdp.SparrowWarning, match="Raise 'max_iterations'"):
        assert sparrow_sdp.solve([[1, 2, 3]], [1], [3, 1, 2], {"q": 3}, max_iterations=1).status == "iterationLimit"


def test_a_file_is_solved_and_logged(capsys: pytest.CaptureFixture[str]) -> None:
    result = sparrow_sdp.solve(Path(__file__).parents[3] / "examples" / "pentagon.dat-s", verbose=True)
    assert result.primal_objective == pytest.approx(np.sqrt(5)) and "primal objective" in capsys.readouterr().out


def test_the_conic_form_takes_cones_in_any_order() -> None:
    # The least t + u - v with t I - C positive semidefinite, exp(1) <= u, and v <= 16^0.25.
    C = hermitian(3)
    A = -np.block([[np.diag([0, 0, 1])], [np.outer(np.eye(3).ravel(), [1, 0, 0])], [np.outer([0, 0, 1], [0, 1, 0])]])
    b = np.concatenate([[16, 1, 0], -C.ravel("F"), [1, 1, 0]])
    result = sparrow_sdp.solve_conic(A, b, [1, 1, -1], [("power", 0.25), ("hermitian", 3), ("exponential", 3)])
    assert result.x == pytest.approx([np.linalg.eigvalsh(C)[-1], np.e, 2])
    assert result.s == pytest.approx(b - A @ result.x, abs=1e-6) and -(A.T @ result.y).real == pytest.approx([1, 1, -1])
    assert -np.vdot(b, result.y).real == pytest.approx(result.primal_objective)


@pytest.mark.parametrize(
    ("A", "b", "K", "message"),
    [
        ([[1, 1]], [1], {"l": 3}, "K describes 3 entries"),
        ([[1, 1]], [1, 2], {"l": 2}, "call for 1 number"),
        ([[1, np.nan]], [1], {"l": 2}, "not finite"),
        ([[1, 1]], [1], {"l": -2}, "whole numbers"),
        ([[1, 1]], [1], {"l": 2, "ep": 1}, "no such cone"),
        ([[1, 1]], "one", {"l": 2}, "'b' must be an array"),
        (scipy.sparse.csc_matrix(([1], [7], [0, 1, 1]), shape=(1, 2)), [1], {"l": 2}, "outside its 1 rows"),
    ],
)
def test_a_wrong_problem_is_refused(A: Any, b: Any, K: dict[str, int], message: str) -> None:
    with pytest.raises(ValueError, match=message):
        sparrow_sdp.solve(A, b, [1, 1], K)


@pytest.mark.parametrize(
    ("b", "cone", "message"),
    [
        ([1, 1, 1], ("nonnegative", 2), "the cones have 2"),
        ([1, 1, 1], ("nonegative", 3), "Did you mean 'nonnegative'"),
        ([1, 1, 1], ("power", 2), "exponent"),
        ([1, 1, 1j], ("zero", 3), "imaginary parts"),
        ([1, 1, np.nan], ("zero", 3), "finite"),
    ],
)
def test_wrong_cones_are_refused(b: Any, cone: tuple[str, int], message: str) -> None:
    with pytest.raises(ValueError, match=message):
        sparrow_sdp.solve_conic(np.ones((3, 1)), b, [1], [cone])
