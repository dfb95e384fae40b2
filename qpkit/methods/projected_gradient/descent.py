"""The parts of projected gradient: its steps, their length, the search of a face, when to stop."""

from __future__ import annotations

from collections.abc import Generator
from dataclasses import dataclass

import numpy as np

from ...accuracy import ACCEPTED, Gauge
from ...arrays import Array, dense, norm
from ...certificates import verified_ray
from ...linalg.conjugate import conjugate_gradients
from ...linalg.rounding import GRADIENT_ERROR
from ...linalg.scaling import natural_units
from ...problem import QP
from ...result import Status, Step
from ..driver import Claim
from ..regions import Box, Polyhedron

SETTLED = 8  # times that error: a force that no further step could balance
FADED = 1e-8  # the share of the first forces at which all of them count as having gone to zero
ESCAPED = 1e100  # a point this far out was sent there by too long a step
RAY_TEST = 32  # steps between attempts to prove that there is no minimum
STILL = 1e-10  # a variable that moves this slowly, beside the fastest, is no part of a ray
ARMIJO = 0.1  # the share of the promised fall that a projected step must deliver
REACH = 1024  # the longest step tried in a search, as a multiple of the shortest
KEPT = 1e-3  # keeps the vector of the power method positive
SMALL = 200  # variables, up to which eigenvalues and whole searches of a face are cheap
PATIENCE = 0.2  # conjugate gradients stop at this fraction of their best gain, while faces change


@dataclass
class Project(Step):
    """`x` is the projection of `trial`, which is `origin` + `length` times `direction`.

    `direction` is minus the gradient at `origin`; the conjugate variant divides it by the diagonal
    of Q. `origin` is the previous point, carried on by momentum in the accelerated variant.
    """

    origin: Array
    direction: Array
    length: float
    trial: Array


@dataclass
class Conjugate(Project):
    """Here `direction` runs along the face, and cost `products` multiplications by Q to find."""

    products: int


class Descent:
    """A QP and its region, with the measures that do not depend on the caller's units."""

    def __init__(self, qp: QP, region: Box, tolerance: float) -> None:
        self.qp, self.region, self.tolerance = qp, region, tolerance
        self.gauge = Gauge(qp)
        self.mobility, self.sizes = region.units**2, abs(qp.Q)
        self.units = natural_units(qp.Q.diagonal(), np.vstack([region.rows, qp.c]))
        self.steps, self.noise, self.least = 0, 0.0, 0.0
        self.face, self.patience = np.zeros(qp.n, dtype=bool), PATIENCE

    def safe_length(self, x: Array) -> float:
        """1/L, which always descends. A linear objective allows any length, so one is guessed."""
        qp, units = self.qp, self.region.units
        if qp.n <= SMALL:
            L = norm(np.linalg.eigvalsh(dense(qp.Q) * np.outer(units, units)))
        else:  # no eigenvalue exceeds this ratio for any positive v, and each power tightens it
            v = np.ones(qp.n)
            for _ in range(4):
                image = units * (self.sizes @ (units * v))
                L, v = norm(image / v), image / (norm(image) or 1) + KEPT
        if L:
            return 1 / L
        sides = np.append(qp.b, qp.b_eq) / self.region.lengths
        spans = abs(np.concatenate([x / units, qp.lb / units, qp.ub / units, sides]))
        spans = spans[(spans > 0) & (spans < np.inf)]
        return float(np.median(spans) if len(spans) else 1) / (norm(qp.c * units) or 1)

    def verdict(self, x: Array, previous: Array, weights: Array) -> Claim | None:
        """The claim to stop with after a gradient step, if there is one yet."""
        qp, region, units = self.qp, self.region, self.units
        if not norm(x) < ESCAPED:
            message = "The points grew without limit. Use a shorter step, or wolfe."
            return Claim(Status.INACCURATE, previous, message=message)
        g = qp.gradient(x)
        claim = region.claim(x, g, weights, on=x)
        held = abs(weights) @ abs(region.rows) if len(weights) else 0
        unbalanced = norm((g + claim.z + (weights @ region.rows if len(weights) else 0)) * units)
        # A force that a bound takes up, however large, says nothing about the other variables.
        loose = units * (claim.z == 0)
        scale = norm((abs(g - qp.c) + abs(qp.c) + held) * loose)
        self.least = self.least or FADED * scale  # for forces that all head to zero
        self.noise = GRADIENT_ERROR * (norm((self.sizes @ abs(x)) * loose) + scale + self.least)
        if isinstance(region, Polyhedron):  # its projection spreads rounding over every variable
            self.noise += GRADIENT_ERROR * norm((abs(g) + held) * units)
        if unbalanced <= SETTLED * self.noise:
            return claim
        if unbalanced <= self.tolerance * scale:
            error = self.gauge.error(x, claim.lam, claim.nu, claim.z)
            if error <= max(self.tolerance, ACCEPTED):
                return claim
        self.steps += 1
        return None if self.steps % RAY_TEST else self.unbounded(x, x - previous)

    def unbounded(self, x: Array, d: Array) -> Claim | None:
        """The claim that the objective falls for ever along d, if that can be proved."""
        speeds = abs(d) / self.units
        ray = verified_ray(self.qp, x, np.where(speeds > STILL * speeds.max(), d, 0.0))
        return None if ray is None else Claim(Status.UNBOUNDED, x, ray=ray)

    def explore_face(self, x: Array) -> Generator[Step, None, tuple[Array, Claim | None]]:
        """Descend along the face of x, and along each smaller face that this runs into."""
        qp, region = self.qp, self.region
        # A face that comes up twice running may be the right one, and earns a longer search.
        face, self.face = self.face, region.free(x)
        self.patience = self.patience**2 if (face == self.face).all() else PATIENCE
        thorough = qp.n <= SMALL or isinstance(region, Polyhedron)
        for _ in range(qp.n + 1 if thorough else 1):
            g = qp.gradient(x)
            d, is_ray, products = conjugate_gradients(
                qp.Q, g, region.tangent(x), 0 if thorough else self.patience, self.noise
            )
            room = region.room(x, d)
            if is_ray and ((claim := self.unbounded(x, d)) or room == np.inf):
                return x, claim
            if not g @ d < 0:
                break
            origin, (x, length) = x, self._search(x, g, d, room, is_ray)
            yield Conjugate(x, origin, d, length, origin + length * d, products)
            if not is_ray and room >= 1:
                break
        return x, None

    def _search(
        self, x: Array, g: Array, d: Array, room: float, is_ray: bool
    ) -> tuple[Array, float]:
        """Go along d. A step that is projected back can reach many new bounds at once."""
        region, length = self.region, REACH * room if is_ray else 1.0
        shortest = max(room, length / REACH)
        while length > shortest and not isinstance(region, Polyhedron):
            landing = region.project(x + length * d)[0]
            move = landing - x
            promised = -(g @ move)
            delivered = promised - move @ (self.qp.Q @ move) / 2
            if promised > 0 and delivered > ARMIJO * promised:
                return landing, length
            length /= 2
        length = room if is_ray else min(room, 1.0)
        return region.move(x, length * d), length
