"""One large number, or a change of units, must never excuse an error elsewhere."""

import json

import numpy as np
import pytest
from known_problems import KEYS, public
from planted_units import DISGUISES, in_units, plain, planted

import qpkit
from qpkit import QP
from qpkit.kkt import relative_error
from qpkit.methods.solve import METHODS

DECIDED = ("optimal", "infeasible", "unbounded")
THOROUGH = ("auto", "wolfe", "primal_dual")
OTHERS = [method for method in METHODS if method not in THOROUGH]


def attempt(qp, method):
    """The result, or None if the method declines the problem or reaches no verdict."""
    slow = method in ("frank_wolfe", "projected_gradient")
    try:
        r = qpkit.solve(qp, method, **({"max_iterations": 30} if slow else {}))
    except qpkit.UnsuitableMethod:
        return None
    return r if r.status in DECIDED else None


def tally(method, disguise, seeds):
    """The seeds answered wrongly, and those left undecided."""
    wrong, undecided = [], []
    for seed in seeds:
        known = planted(disguise, seed)
        if (r := attempt(known.qp, method)) is None:
            undecided.append(seed)
        elif not known.is_met_by(r):
            wrong.append(seed)
    return wrong, undecided


@pytest.mark.parametrize("disguise", DISGUISES)
@pytest.mark.parametrize("method", THOROUGH)
def test_planted_answers_are_found_in_disguise(method, disguise):
    wrong, undecided = tally(method, disguise, range(20))
    assert not wrong and len(undecided) <= (0 if method == "auto" else 1)


@pytest.mark.parametrize("disguise", DISGUISES)
@pytest.mark.parametrize("method", OTHERS)
def test_no_method_is_fooled_by_a_disguise(method, disguise):
    assert not tally(method, disguise, range(10))[0]


@pytest.mark.parametrize("method", [*THOROUGH, *OTHERS])
def test_the_public_cases_in_mixed_units(method):
    for case in json.loads(public("../cases/mixed_units.json").read_text("utf-8")):
        r = attempt(QP(*map(case.get, KEYS)), method)
        assert r or method in OTHERS, case["name"]
        if r:
            assert r.status == case["status"], case["name"]
            assert "x" not in case or r.x == pytest.approx(case["x"], 1e-5, 1e-5), case["name"]


@pytest.mark.parametrize("method", [*THOROUGH, "simplex", "frank_wolfe"])
def test_a_huge_penalty_does_not_hide_a_small_profit(method):
    r = qpkit.solve(QP(None, [-0.3, -0.2, 1e12], [[1, 1, -1]], [4], lb=0, ub=10), method)
    assert r.status == "optimal" and r.objective == pytest.approx(-1.2) and r.error <= 1e-6


@pytest.mark.parametrize("method", THOROUGH)
def test_a_huge_variable_does_not_hide_a_small_conflict(method):
    qp = QP(np.eye(3), [0, 0, 0], A_eq=[[1, 0, 0], [0, 1, 1]], b_eq=[1e8, 1], lb=0)
    assert qpkit.solve(qp.replace(ub=[None, 0.499, 0.499]), method).status == "infeasible"


@pytest.mark.parametrize("seed", [1138, 1218, 1228, 1283])
def test_a_conflict_is_proved_in_its_own_block(seed):
    known = planted("beside_a_giant", seed)
    assert qpkit.primal_dual(known.qp).status == known.status == "infeasible"


def test_a_penalty_does_not_hide_the_cost_of_a_big_m_switch():
    limits = {"lb": [None, 0, 0], "ub": [None, 1, None]}
    qp = QP(None, [-1, -1, 1e12], [1, 1000, 0], 1002, [[3, 0, 1], [1, 0, 0]], [3, 1], **limits)
    assert qpkit.solve(qp).x == pytest.approx([1, 1, 0], abs=1e-9)
    for r in filter(None, (attempt(qp, method) for method in METHODS)):
        assert r.x == pytest.approx([1, 1, 0], abs=1e-6), r.method


@pytest.mark.parametrize("method", THOROUGH)
def test_costs_that_are_only_rounding_do_no_harm(method):
    for seed in range(20):
        rng = np.random.default_rng(seed)
        qp = plain(rng, "optimal").qp
        idle = np.arange(qp.n) % 2 == 1
        Q, c = qp.Q * np.outer(~idle, ~idle), np.where(idle, 1e-16 * rng.normal(size=qp.n), qp.c)
        qp = qp.replace(Q=Q, c=c, lb=qp.lb.clip(min=-9), ub=qp.ub.clip(max=9))
        assert qpkit.solve(qp, method).status == "optimal", seed


@pytest.mark.parametrize("method", THOROUGH)
def test_entries_that_are_only_rounding_do_no_harm(method):
    for seed in range(40):
        rng = np.random.default_rng(seed)
        known = plain(rng, "optimal")
        A = known.qp.A
        debris = 1e-16 * rng.normal(size=A.shape) * A.any(axis=1, keepdims=True)
        assert known.is_met_by(qpkit.solve(known.qp.replace(A=A + debris), method)), seed


@pytest.mark.parametrize("method", THOROUGH)
def test_a_large_variable_does_not_excuse_a_loose_bound(method):
    Q, c = [[16, 6, 15], [6, 10, 2], [15, 2, 42]], [-149975, -19985, -419917]
    A, b = [[1, -3, 5], [-1, 0, -3], [5, -2, -3]], [49990, -29994, -29994]
    r = qpkit.solve(QP(Q, c, A, b, lb=[None, 0, 9994], ub=[None, None, 10002]), method)
    assert r.x == pytest.approx([0, 0, 9998], abs=1e-6)


@pytest.mark.parametrize("method", THOROUGH)
def test_a_slight_slope_between_large_costs_is_a_ray(method):
    qp = QP([[80, -40], [-40, 20]], [51999697, -25999850], lb=[0, 999992])
    assert qpkit.solve(qp, method).status == "unbounded"


@pytest.mark.parametrize("factor", [1e-12, 1, 1e12])
def test_the_measure_is_not_excused_by_tiny_data_or_a_constant(factor):
    qp = QP(factor * np.eye(2), [-factor, 0], offset=1e15)
    none = np.zeros(0)
    assert relative_error(qp, np.array([1.0, 0]), none, none, np.zeros(2)) == 0
    assert relative_error(qp, np.array([0.99, 0]), none, none, np.zeros(2)) > 1e-3


def test_multipliers_that_cancel_excuse_nothing():
    qp = QP(None, [0, 1], A=[[1, -1], [-1, 1]], b=[0, 0], lb=0, ub=1)
    wrong = np.full(2, 0.5), np.full(2, 1e30), np.zeros(0), np.zeros(2)
    assert relative_error(qp, *wrong) > 1e-3


@pytest.mark.parametrize("distance", [1e25, 1e40])
def test_rounding_far_along_a_ray_balances_nothing(distance):
    qp, none = QP([[1, -1], [-1, 1]], [-1, 0]), np.zeros(0)
    assert relative_error(qp, np.full(2, distance), none, none, np.zeros(2)) > 1e-3


@pytest.mark.parametrize("method", THOROUGH)
def test_a_narrow_conflict_beside_a_ray_is_infeasible(method):
    Q, A = [[0, 0, 0], [0, 41, -15], [0, -15, 13]], [[-5, 4, 1], [-1, -1, 2], [0, 20, -4]]
    qp = QP(Q, [-1, 62, -16], A, [-18, 0, -36.01], [0, -5, 1], 9, lb=[None, -3, None])
    r = qpkit.solve(qp, method)
    assert r.status == "infeasible" and r.certificate.value < 0


@pytest.mark.parametrize("seed", range(10))
def test_the_measure_tells_right_from_wrong_in_any_units(seed):
    rng = np.random.default_rng(seed)
    known = plain(rng, "optimal")
    qp, r = known.qp, qpkit.wolfe(known.qp)
    s, rows, eq, cost = (10 ** rng.uniform(-6, 6, k) for k in (qp.n, len(qp.b), len(qp.b_eq), 1))
    scaled = in_units(known, s, rows, eq, cost).qp
    multipliers = cost * r.lam / rows, cost * r.nu / eq, cost * r.z * s
    assert relative_error(scaled, r.x / s, *multipliers) < 1e-8
    assert relative_error(scaled, (r.x + 0.01) / s, *multipliers) > 1e-4


def test_a_failed_linear_program_is_not_taken_for_an_unbounded_set(monkeypatch):
    import scipy.optimize

    failure = scipy.optimize.OptimizeResult(status=4)
    monkeypatch.setattr(scipy.optimize, "linprog", lambda *args, **options: failure)
    r = qpkit.frank_wolfe(QP(np.eye(2), [-1, -2], [[1, 2], [2, 1]], [2, 2], lb=0))
    assert r.status == "inaccurate" and "linear program" in r.message
