"""The changes of variable that turn a definite QP into a problem of least distance."""

from __future__ import annotations

import numpy as np
from scipy.linalg import qr
from scipy.linalg.lapack import dgeqrf, dorgqr, dpotrf, dtrtri, dtrtrs

from ...arrays import Array, dense, norm
from ...linalg.rounding import SUM_ERROR
from ...linalg.scaling import row_lengths
from ...problem import QP

NEGLIGIBLE = 1e-12  # a sum this small beside its terms is rounding
CONTRADICTION = 1e-9  # and one this large, in a dependent equality, is not


class Equalities:
    """The solutions of A_eq x = b_eq, written as `point` + `Z` v. Dependent rows are set aside."""

    def __init__(self, qp: QP, units: Array) -> None:
        self.A, self.b, self.units = dense(qp.A_eq), qp.b_eq, units
        if not len(self.b):
            self.point, self.Z, self.inverse = np.zeros(qp.n), np.diag(units), self.A.T
            return
        lengths = row_lengths(self.A * units)
        basis, R, order = qr(self.A.T * units[:, None] / lengths, pivoting=True, check_finite=False)
        rank = np.count_nonzero(abs(R.diagonal()) > NEGLIGIBLE)
        basis, kept = basis * units[:, None], order[:rank]
        self.inverse = np.zeros(self.A.T.shape)  # a right inverse of the rows that are kept
        if rank:
            self.inverse[:, kept] = dtrtrs(R[:rank, :rank], basis[:, :rank].T)[0].T / lengths[kept]
        self.point, self.Z = self.inverse @ self.b, basis[:, rank:]

    def conflict(self) -> Array | None:
        """Weights that add the rows up to 0 = something negative, if they contradict each other."""
        if not len(self.b):
            return None
        excess = self.A @ self.point - self.b
        terms = row_lengths(self.A * self.units) * norm(self.point / self.units) + abs(self.b)
        wrong = (abs(excess) > CONTRADICTION * terms).nonzero()[0]
        if not len(wrong):
            return None
        weights = -self.A[wrong[0]] @ self.inverse
        weights[wrong[0]] += 1
        return weights * np.sign(excess[wrong[0]])


def whiten_hessian(Q: Array, equalities: Equalities) -> Array | None:
    """A basis T of the null space with TᵀQT = I, or None if Q is not definite there."""
    Z, whole = equalities.Z, not len(equalities.b)
    if not Z.size:
        return Z
    R, failed = dpotrf(Q if whole else Z.T @ Q @ Z)
    if failed:
        return None
    T = dtrtri(R)[0] if whole else Z @ dtrtri(R)[0]
    return T if norm(T.T / equalities.units) < NEGLIGIBLE**-0.5 else None


def whiten_columns(E: Array, equalities: Equalities) -> tuple[Array, Array] | None:
    """The same for Q = EᵀE, without squaring its condition number; and the orthonormal ET."""
    Z = equalities.Z
    if not Z.size:
        return Z, E @ Z
    if len(E) < Z.shape[1]:
        return None
    basis, R = qr(E @ Z, mode="economic", check_finite=False)
    inverse, failed = dtrtri(R)
    T = Z @ inverse
    return None if failed or not norm(T.T / equalities.units) < 1 / SUM_ERROR else (T, basis)


class Reduction:
    """With x = centre + T y, the inequalities C x ≤ d become G y ≤ h and the equalities vanish.

    The rows of C are those of `QP.inequalities` with a finite right side, listed in `rows`. Each
    is divided by its entry of `lengths`, so that the rows of G have length 1 or 0.
    """

    def __init__(self, qp: QP, equalities: Equalities, T: Array) -> None:
        self.qp, self.equalities, self.T = qp, equalities, T
        bounded = np.count_nonzero(qp.lb > -np.inf) or np.count_nonzero(qp.ub < np.inf)
        C, d = qp.inequalities() if bounded else (dense(qp.A), qp.b)
        self.count, self.rows = len(d), (d < np.inf).nonzero()[0]
        if len(self.rows) < len(d):
            C, d = C[self.rows], d[self.rows]
        G, self.sizes = C @ T, row_lengths(C * equalities.units)
        if len(equalities.b):  # a row that the equalities already decide leaves only rounding
            G[abs(C @ equalities.Z).max(axis=1, initial=0) <= NEGLIGIBLE * self.sizes] = 0
        self.lengths = row_lengths(G)
        self.C, self.d, self.G = C, d, G / self.lengths[:, None]

    def slacks(self, x: Array) -> Array:
        """h, for the centre x. Each row is eased by its rounding, lest that make two conflict."""
        size = norm(x / self.equalities.units)
        return (self.d - self.C @ x + SUM_ERROR * size * self.sizes) / self.lengths

    def settle(self, centre: Array, active: list[int]) -> tuple[Array, Array]:
        """The x nearest the centre with the `active` rows tight, and the weight of every row.

        The second pass removes the error that a distant centre leaves in the first.
        """
        x, weights, k = centre, np.zeros(len(self.d)), len(active)
        rows = np.array(active, dtype=np.intp)
        R, reflectors = dgeqrf(self.G[rows].T)[:2]
        moves, R = self.T @ dorgqr(R, reflectors)[0], np.asfortranarray(R[:k])
        C, d, lengths, total = self.C[rows], self.d[rows], self.lengths[rows], np.zeros(k)
        for _ in range(2):
            y = dtrtrs(R, (C @ x - d) / lengths, trans=1)[0]
            x, total = x - moves @ y, total + y
        weights[rows] = np.maximum(dtrtrs(R, total)[0], 0)
        return x, weights

    def multipliers(self, weights: Array, gradient: Array) -> tuple[Array, Array, Array]:
        """lam, nu and z, from weights on the rows of G. nu balances whatever force is left."""
        weights, every, m = weights / self.lengths, np.zeros(self.count), len(self.qp.b)
        every[self.rows] = weights
        z = every[m:] @ self.C[len(self.C) + m - self.count :]  # the bounds come last
        nu = -(gradient + weights @ self.C) @ self.equalities.inverse
        return every[:m], nu, z
