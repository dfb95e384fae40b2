"""The same QP in units that suit floating point, and the way back."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import scipy.sparse as sp

from ..accuracy import Gauge
from ..arrays import Array, Matrix
from ..problem import QP


class Scaling(NamedTuple):
    """A scaled problem, and what its x, z, lam and nu are multiplied by to give the caller's."""

    problem: QP
    x: Array
    z: Array
    lam: Array
    nu: Array


def equilibrate(gauge: Gauge) -> Scaling:
    """The gauge's problem, with its rows, columns, right sides and objective all of about size 1.

    Each block's objective has its own factor, which changes its value but not where it is least.
    """
    qp, m, sides, blocks = gauge.qp, gauge.m, gauge.limits, gauge.blocks
    columns, rows, costs = gauge.factors(qp.c, np.concatenate([sides, qp.lb, qp.ub]))
    forces, weights = costs[blocks.of_column] * columns, rows / costs[blocks.of_row]
    problem = qp.with_fields(
        Q=_scaled(qp.Q, forces, columns),
        c=forces * qp.c,
        A=_scaled(qp.A, rows[:m], columns),
        b=(rows * sides)[:m],
        A_eq=_scaled(qp.A_eq, rows[m:], columns),
        b_eq=(rows * sides)[m:],
        lb=qp.lb / columns,
        ub=qp.ub / columns,
        offset=0.0,
    )
    return Scaling(problem, columns, 1 / forces, weights[:m], weights[m:])


def _scaled(M: Matrix, rows: Array, columns: Array) -> Matrix:
    if isinstance(M, np.ndarray):
        return rows[:, None] * M * columns
    values = M.data * rows[M.indices] * columns.repeat(np.diff(M.indptr))
    return sp.csc_array((values, M.indices, M.indptr), shape=M.shape)
