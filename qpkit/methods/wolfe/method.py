"""Wolfe's method: the primal active-set method with a working set."""

from __future__ import annotations

from collections.abc import Generator, Sequence
from typing import Any

import numpy as np

from ...accuracy import Gauge
from ...arrays import Array, finite
from ...linalg.curvature import Curvature, curvature
from ...problem import QP
from ...result import Result, Status
from ..driver import Claim, Progress, Steps, choose, prepare, run
from ..units import Scaling, equilibrate
from . import start as wolfe_start
from .face import MARGIN, Face
from .rules import RULES, PivotRule
from .steps import Drop, Move, Start, WorkingSetStep

LIMIT = 5000  # variables plus rows
FEW_ENTRIES = 40_000  # up to which dense products are quicker than sparse ones
MODERATE = 128  # entries of the matrices within this factor of 1 need no scaling
SPREAD = 1e5  # nor do costs, or limits, that are within this factor of each other


def descend(face: Face, x: Array, rule: PivotRule) -> Generator[WorkingSetStep, None, Claim]:
    """Go downhill from the feasible point x, from face to face, until there is no way down."""
    yield Start(x, face.working_set)
    while True:
        g = face.gradient(x)
        d, line_minimum = face.direction(g)
        if d is None:  # x is the lowest point of its face
            multipliers = face.multipliers(g)
            leaving = rule.leaving(multipliers)
            if leaving is None:
                return solution(face, x)
            rule.remember_face()
            if rule.is_cycling():
                return Claim(Status.CYCLING, x, message="A working set came round again.")
            face.drop(leaving)
            yield Drop(x, face.working_set, leaving, multipliers[: face.count])
        else:
            length, blocking = rule.ratio_test(x, d, line_minimum)
            if length == np.inf:
                return Claim(Status.UNBOUNDED, x, ray=d)
            x = face.move(x, length * d, blocking)  # and add the blocking constraint
            yield Move(x, face.working_set, d, length, line_minimum, blocking)


def solution(face: Face, x: Array) -> Claim:
    """The final point, with its multipliers sorted into rows, equalities and bounds."""
    x = face.settle(x)
    multipliers, upper = face.multipliers(face.gradient(x)), face.m + len(face.low)
    weights, z = face.qp.cast(np.maximum(multipliers, 0)), face.qp.cast(np.zeros(len(x)))
    z[face.low] -= weights[face.m : upper]
    z[face.high] += weights[upper : face.count]
    return Claim(Status.OPTIMAL, x, weights[: face.m], multipliers[face.count :], z)


def two_phases(
    qp: QP, x: Array, held: list[int] | None, rule: str, convex: bool
) -> Generator[WorkingSetStep, None, Claim]:
    """Reach a feasible point if x is not one, then descend. Both phases are the same loop."""
    face = wolfe_start.empty_face(qp)
    x = x.clip(qp.lb, qp.ub)
    active = set(wolfe_start.active(face, x))
    held = sorted(active) if held is None else [i for i in held if i < face.m or i in active]
    if relaxation := wolfe_start.relaxation(face, x, held):
        relaxed, first_t = relaxation
        search = wolfe_start.empty_face(relaxed)
        search.hold(held)
        steps = descend(search, np.append(x, -first_t), PivotRule(rule, search))
        try:
            while (step := next(steps)).x[-1] < -search.rounding / MARGIN * first_t:
                yield step.in_phase_one(face.count)
            yield step.in_phase_one(face.count)
            x = step.x[:-1]
        except StopIteration as end:
            claim = end.value
            x, t = claim.x[:-1], -claim.x[-1]
            if claim.status != Status.OPTIMAL:
                return Claim(claim.status, x, message=claim.message)
            terms = claim.lam[claim.lam > 0] @ abs(qp.b[claim.lam > 0])
            terms += abs(claim.nu) @ abs(qp.b_eq) + abs(claim.z[:-1]) @ abs(x)
            if t > MARGIN * search.rounding * terms + search.rounding * first_t:
                return Claim(Status.INFEASIBLE, x, claim.lam, claim.nu)
        face.hold(i for i in search.working_set if i < face.count)
        x = face.settle(x)
    else:
        face.hold(i for i in held if i in active)
    return (yield from descend(face, x, PivotRule(rule, face, convex)))


def wolfe_steps(gauge: Gauge, x0: Any, working_set: Any, rule: str, convex: bool) -> Steps:
    """Choose units and a start, run both phases, and translate back to the caller's units."""
    qp, scaling = gauge.qp, None
    x, held = wolfe_start.first_point(qp, x0), None
    if working_set is not None:
        held = wolfe_start.checked_working_set(wolfe_start.empty_face(qp), x, working_set)
    if not qp.is_exact and _is_badly_scaled(qp):
        scaling = equilibrate(gauge)
        qp, x = scaling.problem, x / scaling.x
    if held is None and isinstance(x0, Result):
        held = wolfe_start.pressing(qp, x0)
        face = wolfe_start.empty_face(qp)
        face.hold(held or [])
        x, held = wolfe_start.bottom_of(face, x), list(face.working_set)

    steps = two_phases(qp, x, held, rule, convex)
    return (yield from steps if scaling is None else _unscaled(steps, scaling))


def _is_badly_scaled(qp: QP) -> bool:
    """Problems with moderate entries keep their units, and so take the path worked by hand."""
    for M in (qp.Q, qp.A, qp.A_eq):
        sizes = abs(M.data if qp.is_sparse else M)
        if ((sizes > MODERATE) | ((sizes < 1 / MODERATE) & (sizes > 0))).any():
            return True
    for data in (qp.c, np.concatenate([qp.b, qp.b_eq, qp.lb, qp.ub])):
        sizes = abs(data[finite(data) & (data != 0)])
        sizes.sort()
        if len(sizes) and sizes[-1] > SPREAD * sizes[(len(sizes) - 1) // 2]:
            return True
    return False


def _unscaled(steps: Generator[WorkingSetStep, None, Claim], scaling: Scaling) -> Steps:
    qp = scaling.problem
    weights = np.concatenate([scaling.lam, scaling.z[finite(qp.lb)], scaling.z[finite(qp.ub)]])
    units = scaling._asdict() | {"direction": scaling.x, "ray": scaling.x, "multipliers": weights}

    def restored(item: Any) -> Any:
        fields = vars(item)
        fields.update({k: v * units[k] for k, v in fields.items() if k in units and v is not None})
        return item

    try:
        while True:
            yield restored(next(steps))
    except StopIteration as end:
        return restored(end.value)


def wolfe(
    qp: QP,
    *,
    x0: Any = None,
    working_set: Sequence[int] | None = None,
    rule: str = "auto",
    exact: bool = False,
    max_iterations: int | None = None,
    trace: bool = False,
    progress: Progress = False,
) -> Result:
    """Solve a QP by the primal active-set method. Q may be singular or indefinite.

    The factors are dense, so it takes at most 5,000 variables plus rows, and 120 in fractions.

    Parameters
    ----------
    qp : QP
    x0 : vector or Result, optional
        Where to start; it need not be feasible. The result of a similar problem also lends its
        working set, which usually saves most of the steps. By default, the origin.
    working_set : sequence of int, optional
        The inequalities to hold at first, counted from 0 as in `QP.inequalities`. They must be
        active at `x0`; any that depends on the others is left out. By default all active ones.
    rule : {"auto", "dantzig", "bland", "lexicographic"}
        Which constraint leaves, and which of a tie joins. Only "dantzig" allows a cycle, which
        ends with the status `cycling`.
    exact : bool
        Work in fractions.
    max_iterations, trace, progress
        As described under `solve`. A step is a "start", a "move" or a "drop".

    Examples
    --------
    >>> qp = QP([[1, 0], [0, 1]], [-2, -6], [[1, 1], [-1, 2], [2, 1]], [2, 2, 3], lb=0)
    >>> r = wolfe(qp, exact=True)
    >>> print(r.status, *r.x, r.objective)
    optimal 2/3 4/3 -74/9
    """
    qp = prepare("wolfe", qp, exact, LIMIT)
    size = qp.n + len(qp.b) + len(qp.b_eq)
    gauge = Gauge(qp.dense() if qp.n * size < FEW_ENTRIES else qp)
    shape = curvature(gauge.qp.Q)
    convex = shape == Curvature.CONVEX
    steps = wolfe_steps(gauge, x0, working_set, choose("rule", rule, RULES), convex)
    limit = 1000 + 50 * size if max_iterations is None else max_iterations
    return run("wolfe", qp, steps, limit, trace, progress, shape=shape, gauge=gauge)
