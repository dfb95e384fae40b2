"""How far a point and its multipliers are from satisfying the conditions for a minimum."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy.linalg

from . import inputs
from .accuracy import Gauge
from .arrays import Array, dense, finite, fraction, norm
from .linalg import exact
from .linalg.curvature import ARITHMETIC, Curvature, curvature
from .problem import QP
from .text import results, tables

DENSE_LIMIT = 3000  # variables, beyond which the second-order test costs too much
IDLE = 1e-6  # a force this small, beside the largest, is not relied on to hold a constraint
CURVING = 1e-3  # the share of Q's largest entry that counts as a force, where all others vanish


@dataclass(frozen=True)
class KKTReport:
    """The violation of each KKT condition; all four are zero at a KKT point.

    Attributes
    ----------
    primal : the largest violation of a constraint or bound
    dual : the largest multiplier of the wrong sign, or on a constraint that is not there
    complementarity : the absolute value of λᵀ(Ax − b), with bounds counted as rows
    stationarity : the Euclidean length of Qx + c + Aᵀλ + A_eqᵀν + z

    Examples
    --------
    >>> report = kkt_report(QP([[2]], [-4], ub=1), x=[1.5])
    >>> report.primal, report.stationarity, report.max
    (0.5, 1.0, 1.0)
    """

    primal: Any
    dual: Any
    complementarity: Any
    stationarity: Any
    without_multipliers = False  # no field: it only tells the display that none were given

    @property
    def max(self) -> Any:
        """The largest of the four: the book's diagnostic D."""
        return max(self.primal, self.dual, self.complementarity, self.stationarity)

    def __str__(self) -> str:
        return tables.as_text(results.kkt_tables(self))

    def _repr_html_(self) -> str:
        return tables.as_html(results.kkt_tables(self))

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))


def kkt_report(qp: QP, x: Any, lam: Any = None, nu: Any = None, z: Any = None) -> KKTReport:
    """Measure the four KKT conditions at `x`. Multipliers that are left out count as zero.

    `lam` has an entry for each row of A, `nu` for each row of A_eq and `z` for each variable.
    Given fractions, it works in exact arithmetic.

    >>> qp = QP([[2, 0], [0, 2]], [-4, -4], A=[1, 1], b=2)
    >>> kkt_report(qp, [1, 1], lam=[2]).max
    0.0
    >>> kkt_report(qp, [1, 1], lam=[-2]).dual
    2.0
    """
    unweighted = lam is None and nu is None and z is None
    given = [
        np.zeros(size) if value is None else inputs.point(name, value, size, each)
        for name, value, size, each in (
            ("x", x, qp.n, "variable"),
            ("lam", lam, len(qp.b), "row of A"),
            ("nu", nu, len(qp.b_eq), "row of A_eq"),
            ("z", z, qp.n, "variable"),
        )
    ]
    if not qp.is_sparse and any(v.dtype == object for v in given):
        qp = qp.exact()
    x, lam, nu, z = map(qp.cast, given)

    excess = qp.A @ x - qp.b
    outside = np.concatenate([excess, qp.lb - x, x - qp.ub, abs(qp.A_eq @ x - qp.b_eq)])
    pressed = np.where(z > 0, qp.ub, qp.lb)  # the bound that each z claims to press on
    row, bound = finite(qp.b), finite(pressed)
    misplaced = np.concatenate([-lam, lam[~row], abs(z[~bound])])
    slackness = lam[row] @ excess[row] + z[bound] @ (x - pressed)[bound]
    force = qp.gradient(x) + qp.A.T @ lam + qp.A_eq.T @ nu + z
    number = fraction if qp.is_exact else float
    report = KKTReport(
        primal=number(max(0, outside.max())),
        dual=number(max(0, misplaced.max(initial=0))),
        complementarity=number(abs(slackness)),
        stationarity=float(force @ force) ** 0.5 if force.any() else number(0),
    )
    if unweighted and finite(outside).any():
        object.__setattr__(report, "without_multipliers", True)
    return report


def relative_error(qp: QP, x: Array, lam: Array, nu: Array, z: Array) -> float:
    """The largest error in any KKT condition, beside its own terms. This decides a status."""
    return Gauge(qp).error(x, lam, nu, z)


def why_not_convex(qp: QP) -> str:
    """The fault in Q, in words that fit the sense in which the problem was posed."""
    if curvature(-qp.Q) != Curvature.CONVEX:
        return "Q is indefinite"
    if qp.sense == "max":
        return "the objective is convex and is being maximised"
    return "the objective is concave"


def is_local_minimum(qp: QP, lam: Array, z: Array) -> bool:
    """The second-order test at a KKT point, which is sufficient but not necessary.

    Q must be semidefinite where the equalities and the constraints with positive multipliers
    stay tight. For a quadratic, unlike a general function, semidefinite is enough.
    """
    if qp.n > DENSE_LIMIT or len(qp.b) + len(qp.b_eq) > 10 * DENSE_LIMIT:
        return False
    A, Q = dense(qp.A), dense(qp.Q)
    forces = lam * abs(A).max(axis=1)
    zero = 0 if qp.is_exact else IDLE * max(norm(forces), norm(z), norm(qp.c), CURVING * norm(Q))
    free = (abs(z) <= zero) & (qp.lb < qp.ub)
    tight, Q = np.vstack([dense(qp.A_eq), A[forces > zero]])[:, free], Q[np.ix_(free, free)]
    if not free.any():
        return True
    if qp.is_exact:
        Z = exact.null_space(tight)
        return exact.negative_direction(Z.T @ Q @ Z) is None
    scale = np.sqrt(abs(Q.diagonal()))
    scale[scale == 0] = 1
    tight, Q = tight[tight.any(axis=1)] / scale, Q / np.outer(scale, scale)
    tight /= abs(tight).max(axis=1, keepdims=True)
    Z = scipy.linalg.null_space(tight) if len(tight) else np.eye(len(Q))
    return bool((np.linalg.eigvalsh(Z.T @ Q @ Z) >= -ARITHMETIC * norm(Q)).all())
