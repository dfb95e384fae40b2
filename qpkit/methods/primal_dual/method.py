"""Mehrotra's predictor-corrector method: follow the central path from an infeasible start."""

from __future__ import annotations

from collections.abc import Generator, Iterator
from dataclasses import dataclass, field
from numbers import Real

import numpy as np

from ...accuracy import ACCEPTED, Gauge
from ...arrays import Array
from ...linalg.rounding import SUM_ERROR
from ...problem import QP
from ...result import Result, Step
from ..driver import Claim, Progress, Steps, prepare, require_convex, run
from ..scaled import ScaledProblem
from .newton import Newton, Point, peak
from .no_optimum import Proofs
from .stopping import Finish, Trend

CAUTIOUS, BOLD = 0.99, 0.9999  # the least and the most of the way to zero that a step may go
SOLVED_LP = 1e-13  # the residual at which an auxiliary LP has told all that it can
PROMISING = 1e-4  # and the residual from which its points are worth testing as certificates
SECOND_THOUGHTS = 10  # steps spent on trying to better an answer that would be accepted
DOUBTFUL = 1e-8  # an answer with a larger error may belong to a problem that has none
FEASIBLE = 1e-9  # a violation this small ends the search for a proof of infeasibility


@dataclass
class Iterate(Step):
    """A point on the way, in the caller's units. It need not satisfy the constraints yet."""

    point: Point = field(repr=False)

    @property
    def mu(self) -> float:
        """The mean product of a slack and its multiplier."""
        p = self.point
        energy = (p.problem.units * p.problem.force_units)[p.problem.at]
        return float(p.s * p.w @ energy) / max(len(energy), 1)

    @property
    def slacks(self) -> Array:
        """The slack variables, in the order of `QP.inequalities()`."""
        p = self.point
        return p.problem.spread(p.s * p.problem.units[p.problem.at], absent=np.inf)

    @property
    def multipliers(self) -> Array:
        """The multipliers of the slacks; zero for the bounds of a fixed variable."""
        p = self.point
        return p.problem.spread(p.w * p.problem.force_units[p.problem.at], absent=0)

    @property
    def nu(self) -> Array:
        """The multipliers of the equalities."""
        return self.point.problem.row_weights(self.point.y, self.point.w)[1]

    @property
    def primal_residual(self) -> float:
        """The largest error in an equality, or in an inequality with its slack added."""
        p, units = self.point, self.point.problem.units
        return max(peak(p.r_equal * units[p.problem.equal]), peak(p.r_slack * units[p.problem.at]))

    @property
    def dual_residual(self) -> float:
        """The largest error in the stationarity condition."""
        return peak(self.point.r_dual * self.point.problem.force_units[: len(self.x)])


class Start(Iterate):
    """The first point. A second one marks a fresh attempt in other units, after a stall."""


@dataclass
class Move(Iterate):
    """One iteration. The affine step alone would have led to `predictor`; the step taken aimed at
    `sigma` times the old mu, and went `alpha_primal` and `alpha_dual` of the way."""

    predictor: Array
    sigma: float
    alpha_primal: float
    alpha_dual: float


@dataclass
class Search(Step):
    """An iteration on an auxiliary LP, whose `goal` is "feasibility" or "ray". `x` stays put."""

    goal: str


def primal_dual(
    qp: QP,
    *,
    tolerance: float = 1e-8,
    max_iterations: int | None = None,
    trace: bool = False,
    progress: Progress = False,
) -> Result:
    """Solve a convex QP, dense or sparse, by Mehrotra's primal-dual interior-point method.

    It needs no feasible start, and a few dozen iterations at almost any size. Where the optimum is
    not unique it returns a point inside the optimal set, not a vertex.

    Parameters
    ----------
    qp : QP
    tolerance : float
        The relative KKT error to aim for. If rounding puts that out of reach, the best point found
        is returned, and is called optimal if its error is at most 1e-6.
    max_iterations, trace, progress
        As described under `solve`. The limit is 500 unless given, and counts the "search" steps
        that look for a certificate. A "start" or "move" has `x`, `slacks`, `multipliers`, `nu`,
        `mu`, `primal_residual` and `dual_residual`; a "move" also has `predictor`, `sigma`,
        `alpha_primal` and `alpha_dual`.

    Examples
    --------
    >>> r = primal_dual(QP([[2, 0], [0, 2]], [-2, -4], A=[1, 1], b=2, lb=0))
    >>> print(r.status, r.x.round(6), r.lam.round(6))
    optimal [0.5 1.5] [1.]
    """
    qp = prepare("primal_dual", qp)
    if not (isinstance(tolerance, Real) and 0 < float(tolerance) < 1):
        raise ValueError(f"tolerance is {tolerance!r}; give a number between 0 and 1, like 1e-8.")
    gauge, shape = Gauge(qp), require_convex("primal_dual", qp)
    steps = primal_dual_steps(gauge, tolerance)
    limit = 500 if max_iterations is None else max_iterations
    with np.errstate(all="ignore"):  # iterates may overflow when there is no optimum
        return run("primal_dual", qp, steps, limit, trace, progress, tolerance, shape, gauge)


def follow_path(problem: ScaledProblem) -> Iterator[Iterate]:
    """Mehrotra's iteration, for as long as the caller asks for more."""
    newton = Newton(problem)
    point = newton.start()
    yield Start(problem.position(point.x), point)
    while True:
        newton.factor(point)
        products = point.s * point.w

        # Predict: aim straight at s * w = 0. The further that gets, the less centring is needed.
        affine = newton.direction(-products)
        primal, dual = point.step_lengths(affine, fraction=1)
        predictor = problem.position(point.x + primal * affine.x)
        sigma = min(1, point.shrinkage(affine, primal, dual)) ** 3

        # Correct: aim at s * w = sigma * mu, allowing for the term that Newton's method drops.
        d = newton.direction(sigma * point.mu - products - affine.s * affine.w)
        primal, dual = point.step_lengths(d, fraction=min(max(1 - sigma, CAUTIOUS), BOLD))
        point = point.moved(d, primal, dual)
        yield Move(problem.position(point.x), point, predictor, sigma, primal, dual)


def primal_dual_steps(gauge: Gauge, tolerance: float) -> Steps:
    """Follow the path to an optimum. If it leads nowhere, look for the reason, or start afresh."""
    finish = Finish(gauge, tolerance)
    for geometric in (True, False):  # each way of scaling has problems that mislead it
        problem = ScaledProblem(gauge, geometric)
        trend, searched, before, tries = Trend(), False, None, 0
        for step in follow_path(problem):
            yield step
            trend.add(step.point)
            if before:
                finish.consider(step.point, before, trend)
            before, tries = step.point, tries + (finish.error <= ACCEPTED)
            only_rounding = tries > SECOND_THOUGHTS / 3 and trend.residual <= SUM_ERROR
            if finish.error <= tolerance or only_rounding:
                return finish.best
            spent = trend.stalled or tries > SECOND_THOUGHTS
            if (trend.diverging or spent) and not searched and finish.error > DOUBTFUL:
                searched = True
                if claim := (yield from find_certificate(gauge, step)):
                    return claim
            if spent:
                break
        if finish.error <= ACCEPTED:
            break
    finish.offer(problem.restore(step.point.x, step.point.y, step.point.w))
    return finish.best


def find_certificate(gauge: Gauge, last: Iterate) -> Generator[Step, None, Claim | None]:
    """Prove the problem infeasible or, failing that, unbounded; None if neither can be done."""
    x, problem = last.x, last.point.problem
    proofs = Proofs(problem)
    if claim := proofs.infeasible(x, last.point.y, last.point.w):
        return claim
    for best in _approach(proofs.least_violation()):
        yield Search(last.x, "feasibility")
        if best:
            x, lam, nu, _ = best
            x = problem.position(x[: problem.n])
            if claim := proofs.infeasible(x, nu, lam):
                return claim
            if gauge.infeasibility(x) < FEASIBLE:
                break
    if gauge.infeasibility(x) <= ACCEPTED:
        for best in _approach(lp := proofs.steepest_ray()):
            yield Search(last.x, "ray")
            if best and (claim := proofs.unbounded(lp, x, best[0])):
                return claim
    return None


def _approach(lp: QP) -> Iterator[tuple[Array, ...] | None]:
    """For each step on `lp`, its x, lam, nu and z if they are worth testing, and otherwise None."""
    problem, trend, least = ScaledProblem(Gauge(lp), geometric=False), Trend(), PROMISING
    for step in follow_path(problem):
        point = step.point
        trend.add(point)
        yield problem.restore(point.x, point.y, point.w) if trend.residual < least else None
        least = min(least, trend.residual)
        if least <= SOLVED_LP or trend.stalled:
            return
