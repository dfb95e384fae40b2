"""A face in floating point, whose factors are updated as constraints come and go.

With W the rows being held, it keeps an orthonormal basis Z of the directions along the face, the
pseudo-inverse Y of W, and a triangular R with RᵀR = ZᵀQZ. Each change costs O(n²). A bound only
freezes its variable (a zero row of Y and Z), so it needs no column of Y.
"""

from __future__ import annotations

from typing import Any

import numpy as np
import scipy.linalg
from scipy.linalg.blas import dger
from scipy.linalg.lapack import dpotrf, dpotrs, dtrtrs

from ...arrays import Array, norm
from ...problem import QP
from .face import MARGIN, Face

FLAT = 1e-12  # curvature this small, beside the largest entry of Q, counts as none
DRIFT = 1e-10  # how far a new direction may leave the face before Y and Z are recomputed


class UpdatedFace(Face):
    """See the module's description."""

    rounding = 1e-12

    def __init__(self, qp: QP) -> None:
        super().__init__(qp)
        self.size_Q = abs(qp.Q)
        self.flat = FLAT * self.size_Q.max()
        self.free = np.ones(qp.n, dtype=bool)  # the variables that no bound is holding
        self.terms = abs(qp.c)  # the size of each entry of the last gradient, before it cancelled
        self.held: list[int] = []  # the constraint behind each row of W and column of Y
        most = min(len(self.rows), qp.n)
        self._W, self._Y = np.zeros((most, qp.n)), np.zeros((qp.n, most), order="F")
        self._Z, self.freedom = np.zeros((qp.n, qp.n), order="F"), 0
        self.R: Array | None = None  # None until needed, and while ZᵀQZ has no such factor
        self.full_steps = 0  # in a row on this face; all after the first only mend rounding

    @property
    def W(self) -> Array:
        return self._W[: len(self.held)]

    @property
    def Y(self) -> Array:
        return self._Y[:, : len(self.held)]

    @property
    def Z(self) -> Array:
        return self._Z[:, : self.freedom]

    def normal(self, i: int) -> Array:
        if not self.is_bound(i):
            return self.rows[i if i < self.m else i - self.count + self.m]
        a = np.zeros(self.qp.n)
        a[self.variable[i]] = -1 if i < self.m + len(self.low) else 1
        return a

    def fix(self, bounds: list[int]) -> None:
        first = {self.variable[i]: i for i in reversed(bounds)}  # one bound for each variable
        self.holds[list(first.values())], self.free[list(first)] = True, False
        self.freedom = self.qp.n - len(first)
        self._Z[self.free, np.arange(self.freedom)] = 1

    def add(self, i: int, independence: float = 0) -> bool:
        a, Z, Y = self.normal(i), self.Z, self.Y
        w = a @ Z
        length = (w @ w) ** 0.5
        if length <= independence * (a @ a) ** 0.5:
            return False
        # Reflect Z so that its last column alone is not orthogonal to a, then give that one up.
        y = Z @ w / length**2
        if self.freedom > 1:
            w[-1] += length if w[-1] >= 0 else -length
            w *= (2 / (w @ w)) ** 0.5
            dger(-1.0, Z @ w, w, a=Z, overwrite_a=True)
            if self.R is not None:
                R = scipy.linalg.qr_update(
                    np.eye(len(w), order="F"), self.R, -self.R @ w, w, True, False
                )[1][:-1, :-1]
                self.R = R if (R.diagonal() ** 2).min() > self.flat else None
        else:
            self.R = None
        self.freedom -= 1
        if self.held:
            dger(-1.0, y, a @ Y, a=Y, overwrite_a=True)
        if self.is_bound(i):
            self.Z[self.variable[i]] = Y[self.variable[i]] = 0
            self.free[self.variable[i]] = False
        else:
            self._W[len(self.held)], self._Y[:, len(self.held)] = a, y
            self.held.append(i)
        self.holds[i], self.full_steps = True, 0
        return True

    def drop(self, i: int) -> None:
        self.holds[i], self.full_steps, self.last_dropped = False, 0, i
        if self.is_bound(i):
            z = -self.Y @ self.W[:, self.variable[i]]
            z[self.variable[i]], self.free[self.variable[i]] = 1, True
        else:
            k, last = self.held.index(i), len(self.held) - 1
            z = self._Y[:, k].copy()
            self._W[k], self._Y[:, k], self.held[k] = self._W[last], self._Y[:, last], self.held[-1]
            self.held.pop()
        W, Y, Z = self.W, self.Y, self.Z
        z /= (z @ z) ** 0.5
        drift = W @ z
        if norm(drift) > DRIFT:
            return self._recompute()
        z -= Y @ drift + Z @ (z @ Z)
        z /= (z @ z) ** 0.5
        if self.held:
            dger(-1.0, z, z @ Y, a=Y, overwrite_a=True)
        if self.flat:
            self.R = self._bordered(z)
        self._Z[:, self.freedom] = z
        self.freedom += 1

    def _bordered(self, z: Array) -> Array | None:
        """R with a row and a column for the new direction z. Its last entry may be zero."""
        k, Qz = self.freedom, self.qp.Q @ z
        R = np.zeros((k + 1, k + 1), order="F")
        if k:
            if self.R is None or self.R[-1, -1] == 0:
                return None
            R[:k, :k], R[:k, k] = self.R, dtrtrs(self.R, Qz @ self.Z, trans=1)[0]
        left = z @ Qz - R[:k, k] @ R[:k, k]
        R[k, k] = left**0.5 if left > self.flat else 0
        return R if left >= -self.flat else None

    def _recompute(self) -> None:
        """Start Y and Z afresh from a QR factorisation of the free columns of W."""
        free, k = self.free, len(self.held)
        U, T = scipy.linalg.qr(self.W[:, free].T, check_finite=False)
        self.freedom, self.R = len(U) - k, None
        self.Y[:] = self.Z[:] = 0
        self.Y[free], self.Z[free] = dtrtrs(T[:k], U[:, :k].T)[0].T, U[:, k:]

    def gradient(self, x: Array) -> Array:
        g = super().gradient(x) if self.flat else self.qp.c
        self.terms = np.maximum(abs(g), self.size_Q @ abs(x) / MARGIN) if self.flat else abs(g)
        # A force that a bound takes up, however large, leaves no rounding in the others.
        self.noise = self.rounding * self.terms.max(where=self.free, initial=0)
        # Rows that are nearly dependent have large multipliers, which magnify the error in Z.
        self.noise += self.rounding / MARGIN * norm(g @ self.Y)
        return g

    def multiplier_noise(self) -> Any:
        own = self.rounding * self.terms[self.variable]
        own[: self.m] = 0
        return own + self.noise

    def direction(self, g: Array) -> tuple[Any, Any]:
        if not self.freedom or self.full_steps > 2:
            return None, 0
        Z = self.Z
        reduced = g @ Z
        level = norm(reduced) <= self.noise
        if not self.flat:
            return (None, 0) if level else (Z @ -reduced, np.inf)
        if self.R is None:
            H = Z.T @ (self.qp.Q @ Z)
            R, failed = dpotrf(H)
            if failed or (R.diagonal() ** 2).min() <= self.flat:
                return self._singular_direction(H, reduced, g)
            self.R = R
        if level:
            return None, 0
        if self.R[-1, -1]:
            return Z @ dpotrs(self.R, -reduced)[0], 1
        u = np.ones(self.freedom)  # Ru = 0, so Zu is the one flat direction
        if self.freedom > 1:
            u[:-1] = -dtrtrs(self.R[:-1, :-1], self.R[:-1, -1])[0]
        u /= (u @ u) ** 0.5
        if abs(u @ reduced) > self.noise:
            return self._along(Z @ u * -(u @ reduced), g)
        return self._singular_direction(self.R.T @ self.R, reduced, g)

    def _singular_direction(self, H: Array, reduced: Array, g: Array) -> tuple[Any, Any]:
        """The direction when the reduced Hessian H is not definite."""
        curvatures, V = np.linalg.eigh(H)
        if curvatures[0] < -MARGIN * self.flat:
            return self.downhill(self.Z @ V[:, 0], g), np.inf
        slopes, flat = reduced @ V, curvatures <= self.flat
        if norm(slopes[flat]) > self.noise:
            return self._along(self.Z @ (V[:, flat] @ -slopes[flat]), g)
        if norm(slopes) <= self.noise:
            return None, 0
        return self.Z @ (V[:, ~flat] @ (-slopes[~flat] / curvatures[~flat])), 1

    def _along(self, d: Array, g: Array) -> tuple[Array, float]:
        """A direction that passed for flat, and its line minimum if it curves up after all."""
        length = abs(d)
        curve, terms = d @ (self.qp.Q @ d), length @ (self.size_Q @ length)
        real = curve > FLAT / MARGIN * terms + DRIFT * self.flat * (d @ d)
        return d, -(g @ d) / curve if real else np.inf

    def multipliers(self, g: Array) -> Array:
        W, Y = self.W, self.Y
        on_rows = -(g @ Y)
        left = g + on_rows @ W
        correction = left @ Y  # one round of iterative refinement
        left -= correction @ W
        weights = np.zeros(len(self.holds))
        weights[self.m : self.count] = np.concatenate([left[self.low], -left[self.high]])
        weights[self.held] = on_rows - correction
        return np.where(self.holds, weights, 0.0)

    def move(self, x: Array, step: Array, blocking: int | None) -> Array:
        self.full_steps += 1
        return super().move(x, step, blocking)

    def settle(self, x: Array) -> Array:
        x, sides = x.copy(), np.concatenate([self.limits, self.qp.b_eq])[self.held]
        bounds = self.m + self.holds[self.m : self.count].nonzero()[0]
        j = self.variable[bounds]
        x[j] = np.where(bounds < self.m + len(self.low), self.qp.lb[j], self.qp.ub[j])
        for _ in range(2):
            x += self.Y @ (sides - self.W @ x)
        return x
