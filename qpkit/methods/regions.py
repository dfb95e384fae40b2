"""Feasible sets as first-order methods see them: by projection, and by their best vertex."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from functools import cached_property
from typing import Any

import numpy as np
from scipy.linalg import orth

from ..arrays import Array, dense, norm
from ..linalg.scaling import natural_units, row_lengths
from ..problem import QP
from ..result import Status
from .driver import Claim, Stop, prepare
from .least_squares.method import LIMIT, least_squares_steps
from .least_squares.reduction import Equalities, Reduction

TIGHT = 1e-12  # a slack or a rate this small, beside its terms, counts as zero
LP_ERROR = 1e-10  # the least tolerance that HiGHS takes
LP_ENDLESS = 1e20  # HiGHS takes a limit this large for none
LP_UNBOUNDED = 3  # linprog's status
Answer = tuple[Array, Array]  # a point, and the multipliers of the rows of A and then of A_eq


class Box:
    """lb ≤ x ≤ ub, and what every region shares. Distances are measured in `units`."""

    def __init__(self, qp: QP, rows: Array, units: Array) -> None:
        self.qp, self.lb, self.ub, self.rows, self.units = qp, qp.lb, qp.ub, rows, units
        self.A, self.lengths = rows[: len(qp.b)], row_lengths(rows * units)
        self.no_force = np.zeros(len(rows))

    def project(self, y: Array) -> Answer:
        """The point of the region nearest to y."""
        return y.clip(self.lb, self.ub), self.no_force

    def oracle(self, g: Array, x: Array) -> Answer | None:
        """A point of the region with the least gᵀs, or None if there is no least."""
        return self._lowest(g, x, self.lb, self.ub, np.arange(len(self.rows)) >= len(self.A))

    def worst(self, g: Array, x: Array) -> Array | None:
        """The vertex with the greatest gᵀv on the smallest face that holds x, if there is one."""
        lb, ub = (np.where(self.free(x), bound, x) for bound in (self.lb, self.ub))
        tight = self.tight(x)
        with suppress(Stop):  # a step can do without the worst vertex
            if answer := self._lowest(-g, x, lb, ub, tight):
                return answer[0]
            reach = 10 * (norm(x / self.units) or 1) * self.units  # a distant point serves as well
            if answer := self._lowest(-g, x, lb.clip(min=x - reach), ub.clip(max=x + reach), tight):
                return answer[0]
        return None

    def _lowest(self, g: Array, x: Array, lb: Array, ub: Array, equal: Array) -> Answer | None:
        s = np.where(g > 0, lb, np.where(g < 0, ub, x))
        return (s, self.no_force) if np.isfinite(s).all() else None

    def free(self, x: Array) -> Array:
        """Which variables are strictly between their bounds."""
        return (x > self.lb) & (x < self.ub)

    def tight(self, x: Array) -> Array:
        """Which rows hold with equality."""
        tight, m = np.ones(len(self.rows), dtype=bool), len(self.A)
        if m:
            tight[:m] = self.qp.b - self.A @ x <= TIGHT * self.lengths[:m] * norm(x / self.units)
        return tight

    def tangent(self, x: Array) -> Callable[[Array], Array]:
        """The map from a force to the motion that it causes along the face of x."""
        units, tight = self.units * self.free(x), self.tight(x)
        if not tight.any():
            mobility = units**2
            return lambda force: mobility * force
        normals = self.rows[tight] * units
        basis = orth(normals.T / row_lengths(normals), rcond=TIGHT)

        def motion(force: Array) -> Array:
            v = units * force
            for _ in range(2):  # most of the force may be normal, and once leaves its rounding
                v = v - basis @ (v @ basis)
            return units * v

        return motion

    def room(self, x: Array, d: Array) -> float:
        """How many times d can be added to x before a new constraint is in the way."""
        speeds = abs(d) / self.units
        noise = TIGHT * speeds[speeds.argmax()]
        moving = (speeds > noise).nonzero()[0]
        rates = d[moving]
        ahead = np.where(rates > 0, self.ub[moving], self.lb[moving])
        room = ((ahead - x[moving]) / rates).min(initial=np.inf)
        if len(self.A):
            rates = self.A @ d
            near = (rates > noise * self.lengths[: len(rates)]) & ~self.tight(x)[: len(rates)]
            room = ((self.qp.b - self.A @ x)[near] / rates[near]).min(initial=room)
        return float(room)

    def move(self, x: Array, step: Array) -> Array:
        """x + step, exactly on any bound that it reaches to within rounding."""
        return self._snap(x + step, TIGHT * abs(step))

    def _snap(self, x: Array, slack: Array) -> Array:
        return np.where(x - slack <= self.lb, self.lb, np.where(x + slack >= self.ub, self.ub, x))

    def claim(self, x: Array, g: Array, weights: Array, on: Array) -> Claim:
        """x as an optimum, where the bounds that the point `on` touches take up what they can."""
        z = -g - weights @ self.rows if len(weights) else -g
        z = np.where(np.where(z < 0, on <= self.lb, on >= self.ub), z, 0.0)
        return Claim(Status.OPTIMAL, x, weights[: len(self.A)], weights[len(self.A) :], z)


class Simplex(Box):
    """x ≥ lb, and one row aᵀx = b or aᵀx ≤ b with a > 0."""

    def __init__(self, qp: QP, rows: Array, units: Array) -> None:
        super().__init__(qp, rows, units)
        self.sign = np.sign(rows[0, 0])  # an equality may have been written with a < 0
        self.a = abs(rows[0])
        self.budget = self.sign * np.append(qp.b, qp.b_eq)[0] - self.a @ qp.lb

    def project(self, y: Array) -> Answer:
        # x = max(lb, y − price × pull), at the price that spends the budget exactly.
        pull, above = self.a * self.units**2, y - self.lb
        order = np.argsort(-above / pull)
        prices = ((self.a * above)[order].cumsum() - self.budget) / (self.a * pull)[order].cumsum()
        price = prices.max(initial=0 if len(self.A) else -np.inf)
        above = np.maximum(above - price * pull, 0)
        if price and above.any():  # a distant y leaves its rounding in the sum
            above *= self.budget / (self.a @ above)
        return self.lb + above, np.array([self.sign * price])

    def oracle(self, g: Array, x: Array) -> Answer:
        costs = g / self.a
        j = costs.argmin()
        if len(self.A) and costs[j] >= 0:
            return self.lb, self.no_force
        return self._corner(j), costs[j : j + 1] * -self.sign

    def worst(self, g: Array, x: Array) -> Array:
        costs = np.where(x > self.lb, g / self.a, -np.inf)
        j = costs.argmax()
        return self.lb if costs[j] < 0 and not self.tight(x)[0] else self._corner(j)

    def _corner(self, j: Any) -> Array:
        vertex = self.lb.copy()
        vertex[j] += self.budget / self.a[j]
        return vertex


class Polyhedron(Box):
    """Any constraints. A projection is a least distance problem and the oracle a linear program."""

    @cached_property
    def chain(self) -> Reduction:
        equalities = Equalities(self.qp, self.units)
        return Reduction(self.qp, equalities, equalities.Z)

    def project(self, y: Array) -> Answer:
        equalities = self.chain.equalities
        centre = equalities.point + equalities.Z @ ((y / self.units**2) @ equalities.Z)
        centre += equalities.inverse @ (equalities.b - equalities.A @ centre)
        steps = least_squares_steps(self.chain, centre)
        try:
            while True:
                next(steps)
        except StopIteration as end:
            claim = end.value
        if claim.status != Status.OPTIMAL:
            raise Stop(claim)
        force = (claim.x - y) / self.units**2 + claim.lam @ self.A + claim.z
        x = self._snap(claim.x, TIGHT / 100 * norm(centre / self.units) * self.units)
        return x, np.append(claim.lam, -force @ equalities.inverse)

    def _lowest(self, g: Array, x: Array, lb: Array, ub: Array, equal: Array) -> Answer | None:
        """Minimise gᵀs with the `equal` rows tight, scaled to suit HiGHS's absolute tolerances."""
        from scipy.optimize import linprog

        sides = np.append(self.qp.b, self.qp.b_eq) / self.lengths
        spans = abs(np.concatenate([sides, lb / self.units, ub / self.units]))
        spans = spans[(spans > 0) & (spans < np.inf)]
        size = max(norm(x / self.units), spans.min() if len(spans) else 0) or 1.0
        units, below = self.units * size, ~equal & (sides < np.inf)
        rows, sides = self.rows * self.units / self.lengths[:, None], sides / size
        cost = norm(g * units) or 1.0
        lp = linprog(
            g * units / cost,
            A_ub=rows[below],
            b_ub=sides[below],
            A_eq=rows[equal],
            b_eq=sides[equal],
            bounds=np.column_stack([lb / units, ub / units]),
            method="highs-ds",
            options={f"{side}_feasibility_tolerance": LP_ERROR for side in ("primal", "dual")},
        )
        if lp.status == LP_UNBOUNDED and spans.max(initial=0) / size < LP_ENDLESS:
            return None
        if lp.status:
            message = "The linear program for the next vertex failed. Use wolfe or primal_dual."
            raise Stop(Claim(Status.INACCURATE, x, message=message))
        weights = np.zeros(len(rows))
        weights[below], weights[equal] = np.maximum(-lp.ineqlin.marginals, 0), -lp.eqlin.marginals
        s = self._snap(lp.x * units, TIGHT * norm(lp.x) * units)
        return s, weights * cost / (size * self.lengths)


def region_of(method: str, qp: QP, euclidean: bool = False) -> Box:
    """The simplest kind of region that describes the constraints of `qp`."""
    if len(qp.b) + len(qp.b_eq) > 1:
        prepare(method, qp, limit=LIMIT)
    rows = np.vstack([dense(qp.A), dense(qp.A_eq)])
    units = np.ones(qp.n) if euclidean else natural_units(qp.Q.diagonal(), np.vstack([rows, qp.c]))
    if not len(rows):
        return Box(qp, rows, units)
    one_signed = (rows > 0).all() or (len(qp.b_eq) and (rows < 0).all())
    if len(rows) == 1 and one_signed and np.isfinite(qp.lb).all():
        simplex = Simplex(qp, rows, units)
        reach = simplex.budget / simplex.a * (1 - TIGHT)
        if 0 < simplex.budget < np.inf and (qp.lb + reach <= qp.ub).all():
            return simplex
    return Polyhedron(prepare(method, qp, limit=LIMIT), rows, units)
