"""How the primal-dual method proves that there is no optimum: two LPs, and their certificates."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

import numpy as np
import scipy.sparse as sp

from ...arrays import Array, Matrix
from ...certificates import ROUNDING, SAFETY, verified_farkas, verified_ray
from ...linalg.entries import Entries
from ...linalg.saddle import saddle
from ...problem import QP
from ...result import Status
from ..driver import Claim
from ..nnls.method import nnls_steps
from ..nnls.passive import empty_passive_set
from ..scaled import ScaledProblem
from .newton import peak

WEIGHTING_ERROR = 1e-15  # the relative error in a weighted sum of rows
ZERO_LEVELS = (1e-7, 1e-11)  # entries this far below the largest may be meant as zeros
ON_LIMIT = 1e-6  # a sum this near its limit, beside its terms, is meant to be on it
DAMPING = 1e-13  # keeps the correction of such sums solvable when they are dependent
VANISHED = 1e-4  # an entry that the correction cuts to this share of itself is meant as zero
FEW, MANY = 10, 60  # weights that can be read as they are, and that are too many to look for
SUSPECTS = (20, 200, 1000)  # how many of the heaviest constraints to look among, in turn
MAX_ENTRIES = 1_000_000  # of their dense matrix


class Proofs:
    """The search, in balanced units. `rows` is E above G, and in G the bounds come last."""

    def __init__(self, problem: ScaledProblem) -> None:
        qp, n, p, m = problem.qp, problem.n, len(problem.e), len(problem.limited)
        C = sp.vstack([sp.identity(n, format="csr"), problem.C.T.sparse().T], format="csr")
        at = np.append(np.arange(problem.size)[problem.equal], problem.at)
        self.rows, self.sides = C[at], np.append(problem.e, problem.h)
        self.block = np.append(problem.blocks.of_column, problem.blocks.of_row)[at]
        self.rows.data *= np.append(np.ones(p), problem.sign).repeat(np.diff(self.rows.indptr))
        self.lb, self.ub = ((v - problem.shift) / problem.columns for v in (qp.lb, qp.ub))
        self.problem, self.p, self.m, self.general = problem, p, m, self.rows[: p + m]

    def least_violation(self) -> QP:
        """The LP for the least total violation of the rows. Its multipliers are Farkas weights."""
        problem, p, m = self.problem, self.p, self.m
        give = sp.eye(p + m, 2 * p + m) - sp.eye(p + m, 2 * p + m, p + m)
        rows, zeros = sp.hstack([self.general, -give], format="csr"), np.zeros(2 * p + m)
        c = np.append(np.zeros(problem.n), zeros + 1)
        lb, ub = np.append(self.lb, zeros), np.append(self.ub, zeros + np.inf)
        return QP(None, c, rows[p:], problem.h[:m], rows[:p], problem.e, lb, ub)

    def steepest_ray(self) -> QP:
        """The LP for the best direction in the unit box that meets no constraint or curvature."""
        Q, A = sp.csr_matrix(self.problem.Q.sparse()), self.general[self.p :]
        E = sp.vstack([self.general[: self.p], Q[np.diff(Q.indptr).nonzero()[0]]])
        lb, ub = np.where(self.lb > -np.inf, 0, -1), np.where(self.ub < np.inf, 0, 1)
        return QP(None, self.problem.c, A, np.zeros(self.m), E, np.zeros(E.shape[0]), lb, ub)

    def infeasible(self, x: Array, y: Array, w: Array) -> Claim | None:
        """The claim that these weights prove infeasibility, if they do."""
        low, high = np.where(self.ub < np.inf, -np.inf, 0), np.where(self.lb > -np.inf, np.inf, 0)
        weights = np.append(y, w[: self.m])
        # One block is enough, and another in far larger units would drown its contradiction.
        values = np.bincount(self.block, self._completed(weights) * self.sides, 1)
        if not values.min() < 0:
            return None
        weights *= self.block[: len(weights)] == values.argmin()
        for u in _tidied(weights, self.general.T.tocsr(), low, high):
            if claim := self._contradiction(x, u):
                shorter = (self._contradiction(x, few) for few in self._fewer(self._completed(u)))
                return next(filter(None, shorter), claim)
        return None

    def _completed(self, weights: Array) -> Array:
        """These weights on the rows, and then those on the bounds that cancel them."""
        bounds = self.rows[len(weights) :]
        return np.append(weights, np.maximum(bounds @ -(self.general.T @ weights), 0))

    def _contradiction(self, x: Array, weights: Array) -> Claim | None:
        qp, (lam, nu) = self.problem.qp, self.problem.row_weights(*np.split(weights, [self.p]))
        if proof := verified_farkas(qp, lam, nu):
            # What fails to cancel must be too little to explain the contradiction anywhere near x.
            left = abs(qp.A.T @ proof.lam + qp.A_eq.T @ proof.nu + proof.z)
            left += WEIGHTING_ERROR * (abs(qp.A).T @ proof.lam + abs(qp.A_eq).T @ abs(proof.nu))
            if -proof.value > SAFETY * left @ (abs(x) + self.problem.columns):
                return Claim(Status.INFEASIBLE, lam=lam, nu=nu)
        return None

    def _fewer(self, weights: Array) -> Iterator[Array]:
        """An interior point leaves a little weight everywhere. NNLS picks rows that are needed."""
        sides, count = self.sides, np.count_nonzero(weights)
        for size in SUSPECTS if count > FEW else ():
            kept = np.argsort(-abs(weights))[: min(size, count)]
            rows, signs = self.rows[kept], np.sign(weights[kept])
            if len(kept) * len(columns := np.unique(rows.indices)) > MAX_ENTRIES:
                return
            M = np.vstack([rows[:, columns].toarray().T, sides[kept]]) * signs
            target = np.append(np.zeros(len(columns)), -1)
            *before, last = islice(nnls_steps(empty_passive_set(M, target)), MANY + 1)
            if peak(M @ last.x - target) < ON_LIMIT:
                real = last.x > ROUNDING * peak(last.x)
                yield np.bincount(kept, signs * real * last.x, len(sides))
            if len(before) == MANY or size >= count:
                return

    def unbounded(self, lp: QP, x: Array, direction: Array) -> Claim | None:
        """The claim that the objective falls for ever from the caller's feasible x, if it does."""
        problem, low = self.problem, np.append(np.full(len(lp.b), -np.inf), lp.b_eq)
        rows, inside = sp.vstack([lp.A, lp.A_eq]).tocsr(), direction.clip(lp.lb, lp.ub)
        for d in _tidied(inside, rows, low, np.zeros(len(low))):
            if verified_ray(problem.qp, x, problem.columns * d) is not None:
                return Claim(Status.UNBOUNDED, x, ray=problem.columns * d)
        return None


def _tidied(v: Array, M: Matrix, low: Array, high: Array) -> Iterator[Array]:
    """Versions of `v` that may meet low ≤ M v ≤ high, where each limit is zero or infinite.

    An interior point has no exact zeros, and it is in balanced units that they stand out.
    """
    for level in ZERO_LEVELS:
        u = np.where(abs(v) > level * peak(v), v, 0.0)
        yield u
        sums, terms = M @ u, abs(M) @ abs(u)
        tight = (terms > 0) & ((sums > high - ON_LIMIT * terms) | (sums < low + ON_LIMIT * terms))
        if tight.any():
            # Change each entry by the least share of itself that makes these sums vanish.
            B = Entries.of(sp.csc_array(M[tight])).scaled(1 / terms[tight], u)
            m, n = B.shape
            system = saddle(Entries.of(sp.csc_array((n, n))), B)
            solve = system.factor(np.append(np.ones(n), np.full(m, -DAMPING)))
            share = 1 + solve(np.append(np.zeros(n), -sums[tight] / terms[tight]))[:n]
            yield np.where(share > VANISHED, share * u, 0.0)
