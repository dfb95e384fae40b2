"""Where Wolfe's method starts: the first point and working set, and the search for feasibility."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
import scipy.sparse as sp

from ... import inputs
from ...arrays import Array, finite, norm
from ...problem import QP
from ...result import Result
from .face import Face
from .face_updates import UpdatedFace


def empty_face(qp: QP) -> Face:
    """A face of `qp` in its own arithmetic, holding nothing yet."""
    return Face(qp) if qp.is_exact else UpdatedFace(qp)


def first_point(qp: QP, x0: Any) -> Array:
    """`x0` as a vector of the right kind; the origin if there is none."""
    x0 = x0.x if isinstance(x0, Result) else x0
    return qp.cast(np.zeros(qp.n) if x0 is None else inputs.point("x0", x0, qp.n))


def pressing(qp: QP, earlier: Result) -> list[int] | None:
    """The constraints of `qp` whose counterparts held back an earlier solution."""
    if earlier.lam is None or len(earlier.lam) != len(qp.b):
        return None
    old, x, z = earlier.problem, earlier.x, earlier.z
    rows = (earlier.lam > np.maximum(old.b - old.A @ x, 0)) & finite(qp.b)
    low, high = -z > np.maximum(x - old.lb, 0), z > np.maximum(old.ub - x, 0)
    return np.concatenate([rows, low[finite(qp.lb)], high[finite(qp.ub)]]).nonzero()[0].tolist()


def active(face: Face, x: Array) -> list[int]:
    """The inequalities that hold with equality at x."""
    return (abs(face.slacks(x)) <= _allowance(face, x)).nonzero()[0].tolist()


def checked_working_set(face: Face, x: Array, chosen: Sequence[int]) -> list[int]:
    """The caller's own first working set, which may name only constraints active at x."""
    options = active(face, x)
    for i in chosen:
        if i not in options:
            raise ValueError(
                f"working_set has {i!r}, which is not a constraint active at x0. Those are "
                f"{options}, counting from 0 in the order of qp.inequalities()."
            )
    return [int(i) for i in chosen]


def bottom_of(face: Face, x: Array) -> Array:
    """The minimum of the objective on the face, if it has one; else the point of it nearest x."""
    x = face.settle(x)
    d, line_minimum = face.direction(face.gradient(x))
    return x + d if line_minimum == 1 else x


def relaxation(face: Face, x: Array, kept: list[int]) -> tuple[QP, Any] | None:
    """The linear program of phase 1 and its first t, or None if x is feasible already.

    It minimises t, by which every violated row is loosened. Equalities and the `kept` rows are
    shifted in proportion to t instead, so that they hold exactly all the way. The extra variable
    is −t ≤ 0: that bound comes last, and the other constraints keep their numbers.
    """
    qp, allowance = face.qp, _allowance(face, x)
    excess, miss = qp.A @ x - qp.b, qp.A_eq @ x - qp.b_eq
    t = max(excess.max(initial=0), norm(miss))
    if t <= allowance:
        return None
    column = qp.cast(excess > allowance)
    rows = [i for i in kept if i < face.m]
    t = max(t, norm(excess[rows]))
    column[rows] = excess[rows] / t

    def widened(M: Any, last: Array) -> Any:
        if qp.is_sparse:
            return sp.hstack([M, sp.csc_array(last[:, None])], format="csc")
        return np.column_stack([M, last])

    n, zero = qp.n + 1, qp.cast([0])
    relaxed = qp.with_fields(
        Q=sp.csc_array((n, n)) if qp.is_sparse else qp.cast(np.zeros((n, n))),
        c=qp.cast([0] * qp.n + [-1]),
        A=widened(qp.A, column),
        A_eq=widened(qp.A_eq, miss / t),
        lb=np.append(qp.lb, -np.inf),
        ub=np.append(qp.ub, zero),
    )
    return relaxed, t


def _allowance(face: Face, x: Array) -> Any:
    """The slack that counts as none: ten times what the ratio test lets a step overshoot by."""
    return 10 * face.rounding * norm(x)
