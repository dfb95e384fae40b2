"""The Frank-Wolfe method: ask a linear program for a vertex, and move towards it."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import count
from typing import Any

import numpy as np

from ..arrays import Array
from ..inputs import point
from ..linalg.rounding import GRADIENT_ERROR
from ..problem import QP
from ..result import Result, Step, UnsuitableMethod
from .driver import Progress, Start, Steps, choose, prepare, require_convex, run
from .regions import Box, Polyhedron, Simplex, region_of

VARIANTS = ("plain", "away", "pairwise")
FRESH = 16  # the fewest steps between fresh gradients


@dataclass
class VertexStep(Step):
    """A step of `length` times `direction`, which the region limited to `longest`.

    `vertex` is the oracle's answer to `gradient`, at the point that the step left. That point was
    at most `gap` above the optimum. `away` is the worst vertex of its face, if one was sought.
    """

    gradient: Array
    vertex: Array
    gap: float
    away: Array | None
    direction: Array
    length: float
    longest: float


class Toward(VertexStep):
    """The direction is `vertex` minus the old point."""


class Away(VertexStep):
    """The direction is the old point minus `away`."""


class Pairwise(VertexStep):
    """The direction is `vertex` minus `away`."""


def frank_wolfe(
    qp: QP,
    *,
    variant: str = "away",
    x0: Any = None,
    tolerance: float = 1e-8,
    max_iterations: int | None = None,
    trace: bool = False,
    progress: Progress = False,
) -> Result:
    """Solve a convex QP on a bounded set by Frank-Wolfe steps with exact line search.

    A box or a simplex has its oracle in closed form. Any other polytope costs one or two linear
    programs a step, and may have at most 6,000 variables plus rows.

    Parameters
    ----------
    qp : QP
    variant : str
        "plain" always moves towards the oracle's vertex, and zig-zags when the optimum is inside
        a face. "away" may instead move away from the worst vertex of the present face, and
        "pairwise" moves weight from that vertex to the oracle's. Those two usually converge
        linearly.
    x0 : (n,) vector, optional
        Where to start. An infeasible point is first projected on the feasible set.
    tolerance : float
        The gap at which to stop, scaled down for an objective whose terms are smaller than 1. The
        method also stops when the gap is no more than rounding.
    max_iterations, trace, progress
        The most steps to take, whether to keep them, and whether to report them as they come.

    Examples
    --------
    >>> r = frank_wolfe(QP([[2, 0], [0, 2]], [-2, -4], A=[1, 1], b=2, lb=0))
    >>> print(r.status, r.x.round(4), r.lam.round(4))
    optimal [0.5 1.5] [1.]
    """
    choose("variant", variant, VARIANTS)
    if not tolerance >= 0:
        raise ValueError(f"tolerance is {tolerance}; give a small positive number, such as 1e-8.")
    qp = prepare("frank_wolfe", qp)
    region, shape = region_of("frank_wolfe", qp), require_convex("frank_wolfe", qp)
    start = None if x0 is None else point("x0", x0, qp.n).astype(float)
    if max_iterations is None:
        max_iterations = 5000 if isinstance(region, Polyhedron) else 20_000 + 100 * qp.n
    steps = frank_wolfe_steps(qp, region, start, variant, tolerance)
    return run("frank_wolfe", qp, steps, max_iterations, trace, progress, tolerance, shape)


def frank_wolfe_steps(
    qp: QP, region: Box, x0: Array | None, variant: str, tolerance: float
) -> Steps:
    """Move along the best direction that the vertices offer, until the gap has closed."""
    x = first_point(qp, region, x0)
    yield Start(x)
    g, gradients, goal = qp.gradient(x), VertexGradients(qp), Goal(qp, tolerance)
    for k in count(1):
        vertex, weights = best_vertex(region, g, x)
        gap = g @ (x - vertex)
        # g gathers rounding, so compute it afresh before stopping, and once in n steps or so.
        if gap <= goal.gap or k % max(qp.n, FRESH) == 0:
            g = qp.gradient(x)
            vertex, weights = best_vertex(region, g, x)
            gap = g @ (x - vertex)
            goal.update(x, g, vertex)
            if gap <= goal.gap:
                break

        away = None if variant == "plain" else region.worst(g, x)
        kind: type[VertexStep]
        if away is not None and variant == "pairwise":
            kind, d, Qd = Pairwise, vertex - away, gradients.at(vertex) - gradients.at(away)
        elif away is not None and g @ (away - x) > gap:
            kind, d, Qd = Away, x - away, g - gradients.at(away)
        else:
            kind, d, Qd = Toward, vertex - x, gradients.at(vertex) - g
        longest = 1.0 if kind is Toward else region.room(x, d)
        descent, curvature = -(g @ d), d @ Qd
        length = longest if curvature * longest <= descent else descent / curvature
        x = region.move(x, length * d) if length == longest else x + length * d
        yield kind(x, g, vertex, gap, away, d, length, longest)
        g = g + length * Qd
    return region.claim(x, g, weights, on=vertex)


def first_point(qp: QP, region: Box, x0: Array | None) -> Array:
    """The feasible point nearest x0 or the origin; on a simplex a vertex, to keep x sparse."""
    if x0 is None and isinstance(region, Simplex):
        return region.oracle(qp.gradient(qp.lb), qp.lb)[0].copy()
    return region.project(np.zeros(qp.n) if x0 is None else x0)[0]


def best_vertex(region: Box, g: Array, x: Array) -> tuple[Array, Array]:
    """The oracle's vertex and multipliers, which only a bounded region is sure to have."""
    answer = region.oracle(g, x)
    if answer is None:
        raise UnsuitableMethod(
            "frank_wolfe needs a bounded feasible set, but this one has a direction with no end. "
            "Give every variable finite lb and ub, or use projected_gradient or wolfe."
        )
    return answer


class VertexGradients:
    """The gradient at a vertex, found without a product with all of Q where that can be done."""

    def __init__(self, qp: QP) -> None:
        self.qp, self.corner = qp, np.where(np.isfinite(qp.lb), qp.lb, 0.0)
        self.base = qp.gradient(self.corner)

    def at(self, vertex: Array) -> Array:
        """A vertex of a simplex differs from lb in one place, so it needs one column of Q."""
        Q, moved = self.qp.Q, (vertex != self.corner).nonzero()[0]
        if len(moved) != 1:
            return self.qp.gradient(vertex) if len(moved) else self.base
        j = moved[0]
        if not self.qp.is_sparse:
            return self.base + (vertex[j] - self.corner[j]) * Q[j]
        g, column = self.base.copy(), slice(Q.indptr[j], Q.indptr[j + 1])
        g[Q.indices[column]] += (vertex[j] - self.corner[j]) * Q.data[column]
        return g


class Goal:
    """The gap that is small enough. It is infinite until a point has been seen."""

    def __init__(self, qp: QP, tolerance: float) -> None:
        self.c, self.roots = qp.c, np.sqrt(abs(qp.Q.diagonal()))
        self.tolerance, self.gap, self.first_size = tolerance, np.inf, 0.0

    def update(self, x: Array, g: Array, vertex: Array) -> None:
        """The tolerance in the objective's own scale, but no less than the gap's rounding."""
        size = abs(x @ (g - self.c)) + abs(x @ self.c)
        self.first_size = self.first_size or size  # it counts too, as the last may be zero
        terms = self.roots * (self.roots @ abs(x)) + abs(self.c)
        rounding = GRADIENT_ERROR * terms @ np.where(x == vertex, 0, abs(x) + abs(vertex))
        self.gap = max(self.tolerance * min(1, max(size, self.first_size)), rounding)
