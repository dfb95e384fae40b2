"""When the primal-dual method should stop, and with which point."""

from __future__ import annotations

from itertools import islice

import numpy as np

from ...accuracy import ACCEPTED, Gauge
from ...arrays import Array
from ...linalg.rounding import SUM_ERROR
from ...result import Status
from ..driver import Claim
from ..polishing import polished
from .newton import Point, peak

HOPEFUL = 0.1  # residuals from which a steady guess at the active set is worth trying
NEAR = 1e-9  # and from which any guess is, and the point itself; sooner if progress has stopped
PATIENCE = 15  # steps without progress, after which the method has stalled
PROGRESS = 0.8  # a residual that falls to this share of its least value so far has made progress
RUNAWAY = 1e3  # at an optimum the two sides of each test for divergence are about equal
EXHAUSTED = 1e-40  # a mean product from which nothing more can be learnt
GUESSES = 2  # active sets tried from one point


class Trend:
    """What a run of points suggests. It steers the method, and decides no status."""

    def __init__(self) -> None:
        self.residual, self.idle, self.diverging, self.stalled = np.inf, 0, False, False
        self.marks = [np.inf] * 4

    def add(self, p: Point) -> None:
        """Take note of the next point, in balanced units."""
        problem = p.problem
        curved, linear = float(p.x @ p.Qx), float(problem.c @ p.x)
        support = float(problem.h @ p.w + problem.e @ p.y)
        reaction, products = peak(p.reaction), p.mu * len(p.s)
        gap = max(abs(curved + linear + support), products) / (1 + abs(curved / 2 + linear))
        primal = max(peak(p.r_slack / problem.h_size), peak(p.r_equal)) / (1 + peak(p.v))
        dual = peak(p.r_dual) / (1 + max(reaction, peak(p.Qx)))
        self.residual = max(primal, dual, gap)

        # The relative gap stands still while the objective falls as fast as mu, so mu counts too.
        self.idle += 1
        watched = (primal, SUM_ERROR), (dual, SUM_ERROR), (gap, SUM_ERROR), (products, EXHAUSTED)
        for k, (value, least) in enumerate(watched):
            if least < value < PROGRESS * self.marks[k]:
                self.marks[k], self.idle = value, 0
        self.stalled = self.idle >= PATIENCE or not np.isfinite(curved + support + p.mu)

        # Farkas's lemma nearly holds if the weights cancel and still add the limits up to less than
        # zero. And x is nearly a ray if the objective is far below anything the weights allow.
        falling = -linear > RUNAWAY * (problem.n + abs(curved) + abs(support))
        limit = -support / RUNAWAY
        self.diverging = falling or (limit > reaction and limit > abs(p.reaction) @ (1 + abs(p.x)))


class Finish:
    """The best answer so far, by the measure that the driver will use."""

    def __init__(self, gauge: Gauge, tolerance: float) -> None:
        self.gauge, self.tolerance = gauge, tolerance
        self.best, self.error = Claim(Status.OPTIMAL), np.inf
        self.guess: bytes | None = None
        self.tried: set[tuple[bytes, bool]] = set()

    def consider(self, point: Point, before: Point, trend: Trend) -> None:
        """Try to finish from `point`, if the time seems ripe.

        A constraint is taken as active if its slack is falling faster than its multiplier, which
        is a test that needs no units. A guess that comes up twice running is usually right.
        """
        if not trend.residual <= HOPEFUL:
            return
        active = point.s / before.s < point.w / before.w
        guess, last = active.tobytes(), self.guess
        near = trend.residual <= max(ACCEPTED if trend.idle else NEAR, self.tolerance / 10)
        self.guess, fresh = guess, (guess, near) not in self.tried
        if fresh and (near or guess == last):
            self.tried.add((guess, near))
            self._polish(point, active)
        if near and self.error > self.tolerance:
            self.offer(point.problem.restore(point.x, point.y, point.w))

    def _polish(self, point: Point, active: Array) -> None:
        for answer in islice(polished(point.problem, point.x, point.y, point.w, active), GUESSES):
            if not self.tolerance < self.offer(answer) <= 1:  # good enough, or beyond correction
                break

    def offer(self, answer: tuple[Array, Array, Array, Array]) -> float:
        """Measure the caller's x, lam, nu and z, and keep them if they are the best yet."""
        error = self.gauge.error(*answer)
        if error < self.error or self.best.x is None:
            self.best = Claim(Status.OPTIMAL, *answer, error=error)
            self.error = error
        return error
