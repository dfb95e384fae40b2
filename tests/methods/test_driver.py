import numpy as np
import pytest
from known_problems import problem

from qpkit import QP, Status, wolfe
from qpkit.methods.driver import Claim, run
from qpkit.result import Step


def judged(qp, status, **fields):
    def steps():
        yield Step(np.zeros(qp.n))
        return Claim(status, **{key: np.array(value, float) for key, value in fields.items()})

    return run("test", qp, steps(), max_iterations=1)


def believed(qp, status, **fields):
    return judged(qp, status, **fields).status


def test_an_optimum_is_checked():
    qp = problem("projection_on_half_plane")
    assert believed(qp, Status.OPTIMAL, x=[1, 1], lam=[2], nu=[], z=[0, 0]) == "optimal"
    for x, lam, z in [([1, 1], -2, 0), ([2, 2], 0, 0), ([0, 0], 4, 0), ([1, 1], 0, 2)]:
        claim = dict(x=x, lam=[lam], nu=[], z=[z, z])
        mended = judged(qp, Status.OPTIMAL, **claim)
        assert mended.status == "optimal" and [*mended.x, *mended.lam] == pytest.approx([1, 1, 2])
        assert believed(qp.replace(lb=5), Status.OPTIMAL, **claim) == "inaccurate"
    assert believed(qp, Status.OPTIMAL, x=[np.nan, 1], lam=[2], nu=[], z=[0, 0]) == "inaccurate"


def test_a_farkas_vector_is_checked():
    qp = problem("infeasible_lp")
    assert believed(qp, Status.INFEASIBLE, lam=[1, 1], nu=[]) == "infeasible"
    assert believed(qp, Status.INFEASIBLE, lam=[0, 1], nu=[]) == "inaccurate"
    far_away = QP(None, [0, 0], [1, -1e-12], -1, lb=0)
    assert believed(far_away, Status.INFEASIBLE, lam=[1], nu=[]) == "inaccurate"


def test_a_ray_is_checked():
    qp = problem("unbounded_lp")
    assert believed(qp, Status.UNBOUNDED, x=[0, 0], ray=[1, 1]) == "unbounded"
    assert believed(qp, Status.UNBOUNDED, x=[0, 0], ray=[0, 1]) == "inaccurate"
    assert believed(qp, Status.UNBOUNDED, x=[0, 5], ray=[1, 1]) == "inaccurate"
    assert believed(qp, Status.UNBOUNDED, x=[0, 0]) == "inaccurate"
    assert believed(QP([[1e-12]], [-1]), Status.UNBOUNDED, x=[0], ray=[1]) == "inaccurate"


def test_only_an_indefinite_q_can_turn_a_flat_ray_downhill():
    valley = QP([[1, -1], [-1, 1]], [0, 0])
    assert believed(valley, Status.UNBOUNDED, x=[1, 0], ray=[1, 1 + 1e-7]) == "inaccurate"
    saddle = QP([[0, 1], [1, 0]], [0, 0])
    assert believed(saddle, Status.UNBOUNDED, x=[0, -1], ray=[1, 0]) == "unbounded"


def test_a_saddle_is_not_called_a_minimum():
    qp = QP([[1, 0], [0, -1]], [0, 0], lb=-1, ub=1)
    assert believed(qp, Status.OPTIMAL, x=[0, 0], lam=[], nu=[], z=[0, 0]) == "stationary"


def test_the_limit_keeps_the_last_point_and_no_trace_is_kept_unasked():
    r = wolfe(problem("five_constraint_trace"), max_iterations=2)
    assert (r.status, r.iterations, r.trace) == ("iteration_limit", 2, None)
    assert r.x == pytest.approx([0, 1])


def test_progress_is_printed_or_passed_on(capsys):
    qp, seen = problem("five_constraint_trace"), []
    wolfe(qp, progress=lambda iteration, step: seen.append((iteration, step.kind)))
    assert seen[:2] == [(0, "start"), (1, "drop")] and not capsys.readouterr().err
    wolfe(qp, progress=True)
    assert "wolfe: step 0, objective 0" in capsys.readouterr().err
