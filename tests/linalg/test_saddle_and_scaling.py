import sys

import numpy as np
import pytest
from planted_interior import planted

from qpkit import QP, primal_dual
from qpkit.accuracy import Gauge
from qpkit.arrays import dense
from qpkit.kkt import relative_error
from qpkit.linalg import saddle
from qpkit.linalg.entries import Entries, Grid, held
from qpkit.linalg.scaling import Blocks
from qpkit.methods.units import equilibrate


@pytest.mark.parametrize("n, m", [(5, 0), (5, 8), (40, 90)])
@pytest.mark.parametrize("kind", ["dense", "qdldl", "scipy"])
def test_saddle_systems_are_solved_again_with_a_new_diagonal(kind, n, m, monkeypatch):
    if kind == "scipy":
        monkeypatch.setitem(sys.modules, "qdldl", None)
    rng = np.random.default_rng(0)
    F, C, side = rng.normal(size=(2, n)), rng.normal(size=(m, n)), rng.normal(size=n + m)
    hold = Grid if kind == "dense" else Entries.of
    system = saddle.saddle(hold(F.T @ F), hold(C))
    for _ in range(2):
        diagonal = np.append(rng.uniform(1, 2, n), -(10 ** rng.uniform(-6, 6, m)))
        K = np.block([[F.T @ F, C.T], [C, np.zeros((m, m))]]) + np.diag(diagonal)
        assert K @ system.factor(diagonal)(side) == pytest.approx(side, abs=1e-6)
        assert system @ side + diagonal * side == pytest.approx(K @ side)


def test_storage_follows_the_entries():
    for Q, kind in (np.eye(200), saddle.SparseSaddle), (np.ones((200, 200)), saddle.DenseSaddle):
        assert isinstance(saddle.saddle(*held(Q, Q[:1], Q[:0])), kind)


@pytest.mark.parametrize("hold", [Grid, Entries.of])
def test_blocks_are_joined_by_rows_and_by_curvature(hold):
    Q = np.zeros((6, 6))
    Q[0, 5] = Q[5, 0] = 1
    C = np.array([[0, 0, 0, 1, 0, 1], [0, 1, 1, 0, 0, 0], [0, 0, 0, 0, 0, 0.0]])
    blocks = Blocks.of(hold(Q), hold(C))
    labels = np.append(blocks.of_column, blocks.of_row)
    groups = sorted(np.flatnonzero(labels == k).tolist() for k in range(blocks.number))
    assert groups == [[0, 3, 5, 6], [1, 2, 7], [4], [8]]


def test_rows_that_are_all_huge_leave_the_variables_alike():
    qp = QP(np.eye(3), np.ones(3), [[1e12, 2e12, 0]], 1e12)
    units = equilibrate(Gauge(qp)).x
    assert units.max() <= 4 * units.min()


@pytest.mark.parametrize("sparse", [False, True])
@pytest.mark.parametrize("seed", range(4))
def test_scaling_balances_and_can_be_undone(seed, sparse):
    qp, _, _ = planted("degenerate", seed, spread=3, sparse=sparse)
    scaling = equilibrate(Gauge(qp))
    scaled = scaling.problem
    powers = np.log2(np.concatenate(scaling[1:]))
    assert (powers == powers.round()).all() and scaled.is_sparse == sparse
    largest = abs(dense(scaled.A)).max(axis=1)
    assert largest[largest > 0].min() > 0.1 and largest.max() < 10
    r = primal_dual(scaled, tolerance=1e-12)
    point = scaling.x * r.x, scaling.lam * r.lam, scaling.nu * r.nu, scaling.z * r.z
    assert relative_error(qp, *point) < 1e-6
