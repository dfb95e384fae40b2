import sys

import numpy as np
import pytest
import scipy.sparse as sp
from known_problems import AWKWARD, WORKED, problem, public
from planted_interior import KINDS, planted

import qpkit
from qpkit import QP, UnsuitableMethod, primal_dual
from qpkit.arrays import fraction
from qpkit.kkt import relative_error


def obstacle(n):
    """A string pulled down on to a wavy floor, with a limit on its slope."""
    Q = sp.diags([-1.0, 2.5, -1.0], [-1, 0, 1], (n, n))
    D = sp.diags([-1.0, 1.0], [0, 1], (n - 1, n))
    floor = np.sin(np.arange(n) / 5)
    return QP(Q, np.full(n, 0.2), sp.vstack([D, -D]), np.full(2 * n - 2, 0.15), lb=floor)


@pytest.mark.parametrize("name", WORKED | AWKWARD)
def test_classroom_problems(name):
    entry, r = (WORKED | AWKWARD)[name], primal_dual(problem(name))
    assert r.status == entry["status"]
    if r.status == "optimal":
        assert r.objective == pytest.approx(float(fraction(entry["objective"])), 1e-6, 1e-6)
    else:
        assert r.certificate is not None


@pytest.mark.parametrize("spread", [0, 6])
@pytest.mark.parametrize("kind", KINDS)
def test_planted_problems_in_any_units(kind, spread):
    for seed in range(16):
        qp, value, unit = planted(kind, seed, spread, 80 if seed % 4 == 0 else 20, seed % 3 == 0)
        r = primal_dual(qp)
        assert r.status == ("optimal" if kind == "degenerate" else kind.split("_")[0]), seed
        if kind == "degenerate":
            assert r.objective == pytest.approx(value, rel=1e-5, abs=1e-5 * unit), seed


@pytest.mark.parametrize("length", [1e-9, 1, 1e9])
@pytest.mark.parametrize("cost", [1e-12, 1, 1e12])
def test_units_do_not_stop_it_early(length, cost):
    Q, c = cost * 2 * np.eye(2) / length**2, cost * np.array([-2, -4]) / length
    r = primal_dual(QP(Q, c, [1, 1], 2 * length, lb=0))
    assert r.x / length == pytest.approx([0.5, 1.5], abs=1e-6)


@pytest.mark.parametrize("far", [1e6, 1e9, 1e10, 1e20, 1e30])
def test_distant_limits_do_no_harm(far):
    r = primal_dual(QP(2 * np.eye(2), [-2, -4], [[1, 1], [1, 0]], [2, far], lb=-far, ub=far))
    assert r.status == "optimal"
    assert r.x == pytest.approx([0.5, 1.5], abs=1e-6)


def test_every_variable_fixed():
    r = primal_dual(QP(np.eye(2), [1, 1], [1, 1], 3, lb=[1, 2], ub=[1, 2]))
    assert (r.status, r.objective) == ("optimal", 5.5)
    assert (
        primal_dual(QP(np.eye(2), [1, 1], [1, 1], 2, lb=[1, 2], ub=[1, 2])).status == "infeasible"
    )


def test_no_constraints_and_no_curvature():
    assert primal_dual(QP(None, [0, 0])).status == "optimal"
    assert primal_dual(QP(None, [0, 1])).status == "unbounded"


@pytest.mark.parametrize("with_qdldl", [True, False])
def test_sparse_with_and_without_qdldl(with_qdldl, monkeypatch):
    if not with_qdldl:
        monkeypatch.setitem(sys.modules, "qdldl", None)
    qp = obstacle(3000)
    r = primal_dual(qp)
    assert relative_error(qp, r.x, r.lam, r.nu, r.z) < 2e-8
    assert r.iterations < 25
    assert primal_dual(qp.replace(ub=0.5 + np.arange(3000))).status == "optimal"
    assert primal_dual(qp.replace(A_eq=sp.eye(1, 3000), b_eq=-1)).status == "infeasible"


def test_the_two_sides_of_a_range_share_a_row():
    start = primal_dual(obstacle(100), trace=True).trace[0]
    assert start.point.problem.C.shape == (99, 100)


def test_steps_are_in_the_callers_units():
    qp = QP([[200, 0], [0, 2]], [-20, -4], [[1e3, 1], [1, 1]], [50, 9], [1, -1], -1, 0, [None, 7])
    r, (C, d) = primal_dual(qp, trace=True), qp.inequalities()
    assert [step.kind for step in r.trace] == ["start"] + ["move"] * r.iterations
    for step in r.trace:
        s, w = step.slacks, step.multipliers
        assert s.min() > 0 and w.min() > 0
        assert step.mu == pytest.approx(np.mean(s * w))
        primal = np.append(C @ step.x + s - d, qp.A_eq @ step.x - qp.b_eq)
        dual = qp.gradient(step.x) + C.T @ w + qp.A_eq.T @ step.nu
        assert step.primal_residual == pytest.approx(abs(primal).max(), abs=1e-9)
        assert step.dual_residual == pytest.approx(abs(dual).max(), abs=1e-9)
    last = r.trace[-1]
    assert 0 <= last.sigma < 0.01 and 0.9 < last.alpha_primal <= 1 and 0.9 < last.alpha_dual <= 1
    assert last.predictor == pytest.approx(r.x, abs=1e-4)


def test_options():
    qp = obstacle(50)
    assert primal_dual(qp).trace is None
    assert primal_dual(qp, max_iterations=2).status == "iteration_limit"
    long = obstacle(1000)
    assert primal_dual(long, tolerance=1e-2).iterations < primal_dual(long).iterations
    assert primal_dual(qp, tolerance=1e-30).status == "optimal"
    for bad in (0, -1, np.nan, "small"):
        with pytest.raises(ValueError, match="tolerance"):
            primal_dual(qp, tolerance=bad)


def test_indefinite_is_refused_unless_by_rounding():
    with pytest.raises(UnsuitableMethod, match="wolfe"):
        primal_dual(QP([[1, 0], [0, -1]], [0, 0], lb=-1, ub=1))
    r = primal_dual(QP([[1, 1.00001], [1.00001, 1]], [-1, -2], A_eq=[1, 1], b_eq=1, lb=0))
    assert r.status in ("local_minimum", "stationary") and "rounding" in r.message
    assert r.x == pytest.approx([0, 1], abs=1e-6)


@pytest.mark.parametrize("folder", ["maros_meszaros", "robot_mpc", "user_submitted", "mps"])
def test_public_problems(folder):
    files = [f for f in public(folder).iterdir() if f.suffix != ".csv"]
    small = [f for f in files if folder != "maros_meszaros" or f.stat().st_size < 30_000]
    assert small
    for file in small:
        qp = qpkit.read(file)
        if qp.n + len(qp.b) + len(qp.b_eq) <= 3000:
            r = primal_dual(qp)
            assert r.status not in ("inaccurate", "iteration_limit"), file.name
            assert folder == "mps" or r.lam is not None, file.name
