"""Points of the primal-dual method, their residuals, and Newton's equations at them."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy.linalg.blas import dnrm2, idamax

from ...arrays import Array
from ..scaled import ScaledProblem

FAR = 1e4  # a limit this distant, in balanced units, says nothing about where to start
PROXIMAL = 1e-10  # the usual weight of the proximal terms
SOLVED = 1e-7  # a relative residual in the linear system that needs no refinement
FAILED = 1e-3  # and one that calls for new factors, with heavier proximal terms
HEAVY = 3e-7  # proximal terms beyond this are not worth having if pivoting can be had instead
HEAVIEST = 1e-5  # and beyond this they would spoil the step
LIGHTEST = 1e-4  # the least share of their usual weight that they may be eased to
STUCK = 3  # what falls by less than this factor in a step has stayed put
MINOR = 1e-2  # a residual this small, beside the largest, is not worth easing them for
UNEVEN = (1e-9, 1e4)  # the range in which the size of x, over the multipliers', shifts them
FIRST_PROXIMAL = (1e-6, 1e-8)  # ρ and δ for the start, which needs little accuracy
INSIDE = 1e-2  # the least by which the first slacks are shifted up


def peak(v: Array) -> float:
    """The largest magnitude in `v`, in one pass."""
    return abs(v.item(idamax(v))) if len(v) else 0.0


class Direction(NamedTuple):
    """A change in each part of a point."""

    x: Array
    y: Array
    s: Array
    w: Array


class Point:
    """Variables x, multipliers y of E x = e, and slacks s > 0 and multipliers w > 0 of G x ≤ h."""

    def __init__(self, problem: ScaledProblem, x: Array, y: Array, s: Array, w: Array) -> None:
        self.problem, self.x, self.y, self.s, self.w = problem, x, y, s, w
        n, matrix = problem.n, problem.matrix
        self.mu = float(s @ w) / max(len(s), 1)
        self.v = matrix.stacked @ x
        self.Qx, self.v[:n] = self.v[:n].copy(), x
        weights = problem.gather(problem.sign * w)
        weights[problem.equal] = y
        self.reaction = matrix.Ct @ weights[n:] + weights[:n]
        self.r_dual = self.Qx + problem.c + self.reaction
        self.r_equal = self.v[problem.equal] - problem.e
        self.r_slack = problem.sign * self.v[problem.at] + s - problem.h
        self.errors = np.concatenate([self.r_dual, self.r_equal, self.r_slack])

    def moved(self, d: Direction, primal: float, dual: float) -> Point:
        """The point reached by steps of these lengths along `d`."""
        x, s = self.x + primal * d.x, self.s + primal * d.s
        return Point(self.problem, x, self.y + dual * d.y, s, self.w + dual * d.w)

    def step_lengths(self, d: Direction, fraction: float) -> tuple[float, float]:
        """For s and for w: a full step, or `fraction` of the way to zero if that is shorter."""
        if not len(self.s):
            return 1.0, 1.0
        primal, dual = d.s / self.s, d.w / self.w
        fall_s, fall_w = -primal.item(primal.argmin()), -dual.item(dual.argmin())
        return fraction / max(fall_s, fraction), fraction / max(fall_w, fraction)

    def shrinkage(self, d: Direction, primal: float, dual: float) -> float:
        """The factor by which steps of these lengths along `d` would multiply mu."""
        gap = float((self.s + primal * d.s) @ (self.w + dual * d.w))
        return max(gap, 0) / (self.mu * len(self.s)) if self.mu else 0.0


class Newton:
    """Newton's equations, with a proximal term ρ on x and δ on the multipliers:

        (Q + ρI) dx + Eᵀdy + Gᵀdw = −r_dual        G dx + ds − δ dw = −r_slack
                      E dx − δ dy = −r_equal            w ds + s dw = the change wanted in s * w

    The terms pull towards the current point, so they damp a step but do not move the solution.
    They keep the equations solvable when Q is singular or the constraints are dependent.
    """

    def __init__(self, problem: ScaledProblem) -> None:
        self.problem = problem
        self.proximal = PROXIMAL
        self.point: Point | None = None
        self.ease = np.ones(problem.n + len(problem.e) + len(problem.h))  # for each residual
        self.trusted = False  # whether the present factors have given an accurate answer unaided

    def start(self) -> Point:
        """Mehrotra's start: treat the inequalities as soft equalities, then shift s and w up."""
        problem = self.problem
        near = problem.h < FAR
        self._factor(np.where(near, 1.0, PROXIMAL), *FIRST_PROXIMAL)
        x, y, Gx = self._solve(problem.c, -problem.e, np.where(near, -problem.h, 0.0))
        slack = problem.h - Gx
        if not near.any():
            s = np.maximum(slack, FAR)
            return Point(problem, x, y, s, 1 / s)
        s, w = slack[near], -slack[near]
        s = s + max(-1.5 * s.min(), INSIDE)
        # Multipliers that start too small grow slowly, whereas large ones fall fast. They may have
        # to balance c or y, or the forces that add up along a chain of rows.
        force = max(abs(y).sum() / max(len(y), 1), abs(problem.c).sum() / problem.n)
        w = w + max(-1.5 * w.min(), force, (1 + len(problem.limited)) ** 0.5 / 2)
        gap = s @ w
        s, w = s + gap / (2 * w.sum()), w + gap / (2 * s.sum())
        slack = np.maximum(slack, FAR)
        weights = s @ w / len(s) / slack
        slack[near], weights[near] = s, w
        return Point(problem, x, y, slack, weights)

    def factor(self, point: Point) -> None:
        """Factorise the equations at `point`."""
        if self.point and point.mu < self.point.mu / STUCK:
            self._ease(self.point.errors, point.errors)
        self.point, self.ratio = point, point.s / point.w
        if self.trusted:
            self.proximal = max(PROXIMAL, self.proximal / 3)
        # Whichever of x and the multipliers has grown the larger has further to go: damp it less.
        balance = (1 + peak(point.x)) / (1 + max(peak(point.y), peak(point.w)))
        balance = min(max(balance, UNEVEN[0]), UNEVEN[1])
        n, p = len(point.x), len(point.y)
        rho = self.ease[:n] * (self.proximal / max(balance, 1))
        delta = self.ease[n:] * (self.proximal * min(balance, 1))
        self._factor(1 / (self.ratio + delta[p:]), rho, delta[:p])

    def direction(self, change: Array) -> Direction:
        """The direction that removes the residuals and changes s * w by `change`."""
        p = self.point
        assert p, "factor comes first"
        slack = change / p.w
        offset = p.r_slack + slack
        dx, dy, Gdx = self._solve(p.r_dual, p.r_equal, offset)
        while not self.miss < FAILED and self._steady():
            self.factor(p)
            dx, dy, Gdx = self._solve(p.r_dual, p.r_equal, offset)
        dw = self.theta * (Gdx + offset)
        return Direction(dx, dy, slack - self.ratio * dw, dw)

    def _steady(self) -> bool:
        """Make the next factors more stable than the last, unless nothing is left to try."""
        if self.proximal > HEAVY and self.problem.matrix.start_pivoting():
            self.proximal = PROXIMAL
        elif self.proximal < HEAVIEST:
            self.proximal *= 100
        else:
            return False
        return True

    def _ease(self, before: Array, now: Array) -> None:
        """A residual that stays put while mu falls is being held back by its own proximal term."""
        if peak(now) > peak(before) / STUCK:
            held = abs(now) > np.maximum(abs(before) / STUCK, MINOR * peak(now))
            self.ease[held & (self.ease > LIGHTEST)] /= 10

    def _factor(self, theta: Array, rho: Array | float, delta: Array | float) -> None:
        """Eliminate ds and dw: a bound adds θ to the diagonal, and a row of A puts −1/θ there."""
        problem, n = self.problem, self.problem.n
        diagonal = problem.gather(theta)
        diagonal[problem.equal] = 1 / delta
        diagonal[:n] += rho
        diagonal[n:] = -1 / diagonal[n:]
        self.theta, self.diagonal, self.solver = theta, diagonal, problem.matrix.factor(diagonal)
        self.trusted = False

    def _solve(self, r_dual: Array, r_equal: Array, offset: Array) -> tuple[Array, Array, Array]:
        """dx, dy and G dx, given that dw = θ (G dx + offset)."""
        problem, n = self.problem, self.problem.n
        side = problem.gather(problem.sign * self.theta * offset)
        side[:n] = -r_dual - side[:n]
        side[n:] *= self.diagonal[n:]
        side[problem.equal] = -r_equal
        answer = self._refined(side)
        dv = side - self.diagonal * answer
        dv[:n] = answer[:n]
        return answer[:n], answer[problem.equal], problem.sign * dv[problem.at]

    def _refined(self, side: Array) -> Array:
        """Solve, and correct the answer for as long as it is poor and correction helps."""
        answer = self.solver(side)
        if self.trusted:
            return answer
        size = dnrm2(side) or 1.0
        left = self._left_over(side, answer)
        self.miss = dnrm2(left) / size
        self.trusted = self.miss < SOLVED / 10
        for _ in range(5 if self.miss > SOLVED else 0):
            better = answer + self.solver(left)
            left = self._left_over(side, better)
            before, after = self.miss, dnrm2(left) / size
            if after < before:
                answer, self.miss = better, after
            if not SOLVED < after < before / 3:
                break
        return answer

    def _left_over(self, side: Array, answer: Array) -> Array:
        return side - self.diagonal * answer - self.problem.matrix @ answer
