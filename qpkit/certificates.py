"""Proofs that a problem has no optimum, and the checks that they must pass.

The checks compare each sum with the size of its own terms. They therefore give the same verdict
in any units, and a certificate that passes is exact for data within `ROUNDING` of those given.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from .arrays import Array, finite, norm
from .linalg.rounding import SUM_ERROR
from .problem import QP

ROUNDING = 1e-9  # a sum this small, beside its terms, counts as zero
MARGIN = 1e-11  # the least by which a sum that must be negative has to be so
SAFETY = 100  # how much further than its own size a forgiven error might reach
NOISE = (1e-14, 1e-12, 1e-10, 1e-8, 1e-6)  # entries this far below the largest may be debris


class Farkas(NamedTuple):
    """Weights that add the constraints up to 0 ≤ `value`, which is negative.

    `lam` ≥ 0 weighs the rows of A x ≤ b and `nu` those of A_eq x = b_eq. `lower` ≥ 0 weighs
    −x ≤ −lb and `upper` ≥ 0 weighs x ≤ ub. So Aᵀlam + A_eqᵀnu + z = 0, with z = upper − lower.

    >>> import qpkit
    >>> proof = qpkit.wolfe(qpkit.QP(None, [1, 1], A=[1, 1], b=-1, lb=0), exact=True).certificate
    >>> print(*proof.lam, "|", *proof.lower, "|", proof.value)
    1 | 1 1 | -1
    """

    lam: Array
    nu: Array
    lower: Array
    upper: Array
    value: Any

    @property
    def z(self) -> Array:
        """The net weight on each variable's bounds, signed as a result's `z` is."""
        return self.upper - self.lower


def crossed_bounds(qp: QP) -> Farkas | None:
    """The certificate for a lower bound that lies above its upper bound, if there is one."""
    crossed = qp.lb > qp.ub
    if not crossed.any():
        return None
    j = int(crossed.argmax())
    weight = qp.cast(np.arange(qp.n) == j)
    lam, nu = qp.cast(np.zeros(len(qp.b))), qp.cast(np.zeros(len(qp.b_eq)))
    return Farkas(lam, nu, weight, weight, qp.ub[j] - qp.lb[j])


def verified_farkas(qp: QP, lam: Array, nu: Array) -> Farkas | None:
    """Complete weights on the rows to a Farkas certificate, or return None if they make none."""
    rounding, margin, arithmetic = (0, 0, 0) if qp.is_exact else (ROUNDING, MARGIN, SUM_ERROR)
    lam = np.where((lam > 0) & finite(qp.b), lam, 0)
    size, size_eq = abs(qp.A).T, abs(qp.A_eq).T
    for y in _without_debris(qp, np.concatenate([lam, nu])):
        lam, nu = y[: len(lam)], y[len(lam) :]
        z = 0 - (qp.A.T @ lam + qp.A_eq.T @ nu)
        pressed = np.where(z > 0, qp.ub, qp.lb)
        bound, row = finite(pressed), lam > 0
        terms = size @ lam + size_eq @ abs(nu)
        bound &= abs(z) > arithmetic * terms  # less than this is no weight, only rounding
        left = ~bound & (z != 0)
        forgiven = norm(z[left] / terms[left])
        if forgiven > rounding:
            continue
        z = np.where(bound, z, 0)
        parts = np.concatenate([lam[row] * qp.b[row], nu * qp.b_eq, z[bound] * pressed[bound]])
        # What was forgiven on the left could account for as much on the right.
        doubt = (margin + SAFETY * forgiven) * abs(parts).sum()
        if parts.sum() < -doubt - arithmetic * (terms[bound] @ abs(pressed[bound])):
            lower, upper = qp.cast(np.maximum(0 - z, 0)), qp.cast(np.maximum(z, 0))
            return Farkas(lam, nu, lower, upper, parts.sum())
    return None


def verified_ray(qp: QP, x: Array, d: Array) -> Array | None:
    """Return `d`, tidied, if the objective falls without end from `x` along it; else None.

    That `x` itself is feasible is for the caller to check.
    """
    rounding, arithmetic = (0, 0) if qp.is_exact else (ROUNDING, SUM_ERROR)
    start = np.where(np.where(d > 0, finite(qp.ub), finite(qp.lb)), 0, d)
    size_Q, size, size_eq = abs(qp.Q), abs(qp.A), abs(qp.A_eq)
    for d in _without_debris(qp, start):
        length, Qd = abs(d), qp.Q @ d
        rises = np.concatenate([(qp.A @ d)[finite(qp.b)], abs(qp.A_eq @ d)])
        terms = np.concatenate([(size @ length)[finite(qp.b)], size_eq @ length])
        forgiven = norm(rises[rises > 0] / terms[rises > 0])
        if forgiven > rounding:
            continue
        bend, total = d @ Qd, length @ (size_Q @ length)
        if bend < -rounding * total:
            return d
        # Rounding is forgiven only at the level of the arithmetic: a little true curvature
        # would turn the objective round in the end.
        if bend <= arithmetic * total:
            # Only an indefinite Q can turn a flat direction. Less than this is an error in d.
            reach = abs(qp.Q.diagonal()) * total
            turns = Qd**2 > SAFETY * arithmetic * reach
            errors = ~turns & (Qd != 0)
            forgiven = max(forgiven, norm(Qd[errors] ** 2 / reach[errors]) ** 0.5)
            slope = np.concatenate([qp.c * d, (x * Qd)[turns]])
            if slope.sum() < -(rounding + SAFETY * forgiven) * abs(slope).sum():
                return d
    return None


def _without_debris(qp: QP, v: Array) -> Iterator[Array]:
    """`v`, and then `v` with more and more of its smallest entries set to zero."""
    if qp.is_exact:
        yield qp.cast(v)
    elif 0 < norm(v) < np.inf:
        v = v / norm(v)
        yield v
        for level in NOISE:
            if ((abs(v) < level) & (v != 0)).any():
                v = np.where(abs(v) < level, 0.0, v)
                yield v
