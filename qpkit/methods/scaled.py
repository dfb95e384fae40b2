"""The QP as Newton's equations see it, and the way back to the caller's own terms."""

from __future__ import annotations

import numpy as np

from ..accuracy import Gauge
from ..arrays import Array
from ..linalg.entries import Held
from ..linalg.rounding import SUM_ERROR
from ..linalg.saddle import saddle


class ScaledProblem:
    """Minimise ½ xᵀQx + cᵀx subject to E x = e and G x + s = h with s ≥ 0, in balanced units.

    Neither E nor G is stored. With v = (x, Cx), E x is v[equal] and G x is sign * v[at]. So bounds
    cost no row of C, and the two sides of a range share one. Fixed variables are held at zero by
    a shift, and take no further part. An entry of v times its `units`, and a multiplier on it
    times its `force_units`, is the caller's.
    """

    def __init__(self, gauge: Gauge, geometric: bool = True) -> None:
        self.gauge = gauge
        self.qp = qp = gauge.qp
        n, m, (Q, C) = qp.n, len(qp.b), gauge.matrices
        c, b, lb, ub = qp.c, gauge.limits, qp.lb, qp.ub
        self.fixed = lb == ub
        self.shift = np.where(self.fixed, lb, 0.0)
        if self.fixed.any():
            free = ~self.fixed
            c, b = np.where(free, qp.gradient(self.shift), 0.0), b - C @ self.shift
            b[abs(b) <= SUM_ERROR * (abs(C) @ abs(self.shift))] = 0
            lb, ub = np.where(free, lb, -np.inf), np.where(free, ub, np.inf)
            Q, C = Q.scaled(free, free), C.scaled(np.ones(len(b)), free)

        # Row i of A is side[i] times row leader[i], and only the leaders stay in C.
        leader, side = _parallel_rows(C, qp.b)
        self.limited = limited = (qp.b < np.inf).nonzero()[0]
        stays = np.ones(len(b), bool)
        stays[:m] = (leader == np.arange(m)) & (qp.b < np.inf)
        place = n + stays.cumsum() - 1
        C = C if stays.all() else C.rows(stays)
        blocks = gauge.blocks._replace(of_row=gauge.blocks.of_row[stays])
        columns, rows, costs = gauge.factors(c, np.concatenate([b, lb, ub]), geometric)
        rows = rows[stays]
        self.n, self.size, self.columns = n, n + len(rows), columns
        self.blocks, self.units = blocks, np.concatenate([columns, 1 / rows])
        costs = costs[np.concatenate([blocks.of_column, blocks.of_row])]
        self.force_units = 1 / (costs * self.units)
        self.c = c / self.force_units[:n]
        self.equal = slice(self.size - len(qp.b_eq), self.size)
        self.e = b[m:] / self.units[self.equal]

        self.low, self.high = (lb > -np.inf).nonzero()[0], (ub < np.inf).nonzero()[0]
        self.at = np.concatenate([place[leader[limited]], self.low, self.high])
        ones = np.ones(n)
        self.sign = np.concatenate([side[limited], -ones[self.low], ones[self.high]])
        self.h = np.concatenate([b[limited], -lb[self.low], ub[self.high]]) / self.units[self.at]
        self.h_size = 1 + abs(self.h)
        self.Q, self.C = Q.scaled(costs[:n] * columns, columns), C.scaled(rows, columns)
        self.matrix = saddle(self.Q, self.C)

    def gather(self, weights: Array) -> Array:
        """For each entry of v, the sum of `weights` over the inequalities that limit it."""
        return np.bincount(self.at, weights, self.size) if len(weights) else np.zeros(self.size)

    def position(self, x: Array) -> Array:
        """The caller's x."""
        return self.shift + self.columns * x

    def row_weights(self, y: Array, w: Array) -> tuple[Array, Array]:
        """The caller's `lam` and `nu`, from the multipliers of E and G."""
        lam, count = np.zeros(len(self.qp.b)), len(self.limited)
        lam[self.limited] = w[:count] * self.force_units[self.at[:count]]
        return lam, y * self.force_units[self.equal]

    def restore(self, x: Array, y: Array, w: Array) -> tuple[Array, Array, Array, Array]:
        """The caller's x, within its bounds, and `lam`, `nu` and `z`."""
        qp, (lam, nu) = self.qp, self.row_weights(y, w)
        x, z = self.position(x).clip(qp.lb, qp.ub), self.gather(self.sign * w) * self.force_units
        z = z[: self.n]
        if self.fixed.any():
            force = qp.gradient(x) + self.gauge.C.T @ np.concatenate([lam, nu])
            z[self.fixed] = -force[self.fixed]
        return x, lam, nu, z

    def scale(self, x: Array, lam: Array, nu: Array, z: Array) -> tuple[Array, Array, Array]:
        """x, y and w, from the caller's point and multipliers."""
        w = np.concatenate([lam[self.limited], -z[self.low], z[self.high]]).clip(min=0)
        y = nu / self.force_units[self.equal]
        return (x - self.shift) / self.columns, y, w / self.force_units[self.at]

    def slacks(self, x: Array) -> Array:
        """h − G x."""
        return self.h - self.sign * np.concatenate([x, self.C @ x])[self.at]

    def spread(self, values: Array, absent: float) -> Array:
        """One value for each row of G, laid out in the order of `QP.inequalities()`."""
        qp, m = self.qp, len(self.qp.b)
        every = np.concatenate([np.full(m, absent, float), np.zeros(2 * qp.n)])
        every[np.concatenate([self.limited, m + self.low, m + qp.n + self.high])] = values
        return every[np.concatenate([np.ones(m, bool), qp.lb > -np.inf, qp.ub < np.inf])]


def _parallel_rows(C: Held, b: Array) -> tuple[Array, Array]:
    """For each row of A, the first row that equals it or its negative, and which of the two."""
    m = len(b)
    if m < 2:
        return np.arange(m), np.ones(m)
    # An irregular sum tells rows apart. The cube root stops large entries from hiding small ones.
    sums = C.map(np.cbrt).sums(2 + np.cos(np.arange(C.shape[1])))
    key = np.where(b < np.inf, sums[:m], np.inf)
    _, first, group = np.unique(abs(key), return_index=True, return_inverse=True)
    leader = first[group]
    return leader, np.where(key == key[leader], 1.0, -1.0)
