"""The face of the feasible set on which a working set of constraints holds with equality."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np

from ...arrays import Array, dense, finite, fractions
from ...linalg import exact
from ...problem import QP

MARGIN = 100  # `Face.rounding` is about this many times the error of one sum
CLEARLY_NEW = 1e-3  # the part of a row that lies outside the span of those held, to be safe
BARELY_NEW = 1e-9  # and to be worth holding at all


class Face:
    """A working set, and the two questions that Wolfe's method asks of it.

    Constraints are numbered as in `QP.inequalities`, with the equalities after them. This
    class works in fractions, where problems are small and every answer is a fresh elimination.
    """

    noise: float = 0  # the size below which a slope along the face counts as zero
    rounding: float = 0  # the same for any sum, relative to its terms

    def __init__(self, qp: QP) -> None:
        self.qp = qp
        self.low, self.high = finite(qp.lb).nonzero()[0], finite(qp.ub).nonzero()[0]
        self.limits = np.concatenate([qp.b, -qp.lb[self.low], qp.ub[self.high]])
        self.m, self.count = len(qp.b), len(self.limits)
        self.variable = np.concatenate([np.full(self.m, -1), self.low, self.high])
        self.holds = np.zeros(self.count + len(qp.b_eq), dtype=bool)
        self.last_dropped: int | None = None
        inequalities = qp.inequalities()[0] if qp.is_exact else dense(qp.A)  # floats skip bounds
        self.rows = np.concatenate([inequalities, dense(qp.A_eq)])

    @property
    def working_set(self) -> tuple[int, ...]:
        """The inequalities that are being held, in increasing order."""
        return tuple(self.holds[: self.count].nonzero()[0].tolist())

    def rates(self, d: Array) -> Array:
        """aᵢᵀd for every inequality: how fast a step along d uses up its slack."""
        return np.concatenate([self.qp.A @ d, -d[self.low], d[self.high]])

    def slacks(self, x: Array) -> Array:
        """bᵢ − aᵢᵀx for every inequality."""
        return self.limits - self.rates(x)

    def is_bound(self, i: int) -> bool:
        """Whether constraint i is a bound on one variable."""
        return self.m <= i < self.count

    def hold(self, wanted: Iterable[int]) -> None:
        """Start with every equality, and as many `wanted` inequalities as stay independent."""
        wanted = list(wanted)
        self.fix([i for i in wanted if i >= self.m])
        for i in range(self.count, len(self.holds)):
            if not self.add(i, CLEARLY_NEW):
                # The row is nearly a combination of those held. Free the bound that weighs most.
                weights = abs(self.multipliers(self.normal(i))[self.m : self.count])
                if len(weights) and weights.max() > (BARELY_NEW if self.rounding else 0):
                    self.drop(self.m + int(weights.argmax()))
                self.add(i, BARELY_NEW)
        for i in wanted:
            if i < self.m:
                self.add(i, BARELY_NEW)

    def fix(self, bounds: list[int]) -> None:
        """Hold these bounds in a working set that is still empty."""
        for i in bounds:
            self.add(i)

    def downhill(self, d: Array, g: Array) -> Array:
        """Whichever of ±d goes down; on the level, the one that leaves the constraint dropped."""
        slope = g @ d
        if abs(slope) <= self.noise and self.last_dropped is not None:
            slope = self.normal(self.last_dropped) @ d
        return -d if slope > 0 else d

    def gradient(self, x: Array) -> Array:
        """The gradient of the objective."""
        return self.qp.Q @ x + self.qp.c

    def multiplier_noise(self) -> Any:
        """The size below which each inequality's multiplier counts as zero."""
        return 0

    def move(self, x: Array, step: Array, blocking: int | None) -> Array:
        """x + step. The blocking constraint, if there is one, joins the working set."""
        if blocking is not None:
            self.add(blocking)
        return x + step

    def normal(self, i: int) -> Array:
        """The row of constraint i."""
        return self.rows[i]

    def add(self, i: int, independence: float = 0) -> bool:
        """Hold constraint i, unless it depends on those already held."""
        independent = exact.solve(self.rows[self.holds].T, self.rows[i]) is None
        self.holds[i] |= independent
        return independent

    def drop(self, i: int) -> None:
        """Let go of inequality i."""
        self.holds[i], self.last_dropped = False, i

    def direction(self, g: Array) -> tuple[Any, Any]:
        """A way down along the face and the step to its line minimum, or (None, 0).

        In order of preference: negative curvature; steepest descent within the flat directions;
        the step to the minimum of the face.
        """
        Z = exact.null_space(self.rows[self.holds])
        H = Z.T @ self.qp.Q @ Z
        if (v := exact.negative_direction(H)) is not None:
            return self.downhill(Z @ v, g), np.inf
        if not (Z.T @ g).any():
            return None, 0
        N = Z @ exact.null_space(H)  # the flat directions
        if (N.T @ g).any():
            return -N @ exact.solve(N.T @ N, N.T @ g), np.inf
        # Of the steps to a minimum of the face, the shortest has no part along N.
        system = np.vstack([H, N.T @ Z])
        return Z @ exact.solve(system, np.append(-Z.T @ g, [0] * N.shape[1])), 1

    def multipliers(self, g: Array) -> Array:
        """Weights μ on all constraints, zero off the working set, with g + Σ μᵢaᵢ = 0."""
        weights = fractions(np.zeros(len(self.holds)))
        weights[self.holds] = exact.solve(self.rows[self.holds].T, -g)
        return weights

    def settle(self, x: Array) -> Array:
        """The nearest point at which the working set holds with equality."""
        W = self.rows[self.holds]
        missing = np.append(self.limits, self.qp.b_eq)[self.holds] - W @ x
        return x + W.T @ exact.solve(W @ W.T, missing)
