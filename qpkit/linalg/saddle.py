"""Solve the saddle-point systems of an interior-point method, whose diagonal alone changes.

    [ Q + diag(top)        Cᵀ       ]
    [       C        −diag(bottom)  ]

With `top` and `bottom` positive the matrix is quasi-definite: it has an LDLᵀ factorisation in any
order of the pivots. So a sparse order is chosen once, and serves for every iteration.
"""

from __future__ import annotations

from collections.abc import Callable
from importlib import import_module
from typing import Any

import numpy as np
import scipy.sparse as sp
from scipy.linalg.blas import dsyrk, dtrsm, dtrsv
from scipy.linalg.lapack import dgetrf, dgetrs, dpotrf
from scipy.sparse.linalg import splu

from ..arrays import Array, Matrix
from .entries import TINY, Entries, Grid, Held

PIVOTING_LIMIT = 20_000  # beyond this order, pivoting may fill the factors without limit
SAFE_PIVOT = 1e-5  # dividing by less than this would drown Q in rounding error
ABSENT = 1e100  # this much on the diagonal takes an unknown out of the system

Solver = Callable[[Array], Array]


class Saddle:
    """What the two kinds share. Each has `factor`, which takes the diagonal (top, −bottom)."""

    stacked: Matrix  # Q above C
    Ct: Matrix
    pivoting = may_pivot = False

    def __matmul__(self, u: Array) -> Array:
        """The product with the matrix, less its added diagonal."""
        n = self.Ct.shape[0]
        image = self.stacked @ u[:n]
        image[:n] += self.Ct @ u[n:]
        return image

    def start_pivoting(self) -> bool:
        """Choose pivots by size from now on, which is slower but stable. Say if that is new."""
        before, self.pivoting = self.pivoting, self.may_pivot
        return self.pivoting and not before


class DenseSaddle(Saddle):
    """Eliminates the rows of C that can safely be eliminated, and factorises what is left.

    That takes two Cholesky factors, or one LU if pivoting is on or the system is tiny.
    """

    def __init__(self, Q: Grid, C: Grid) -> None:
        self.stacked = np.concatenate([Q.value, C.value])
        self.Q, self.C = self.stacked[: Q.shape[0]], self.stacked[Q.shape[0] :]
        self.Ct, self.may_pivot = self.C.T, len(self.stacked) > TINY
        self.whole = None if self.may_pivot else _bordered(self.Q, self.C)

    def factor(self, diagonal: Array) -> Solver:
        if self.whole is not None:
            return _lu(self.whole + np.diag(diagonal))
        n, present = len(self.Q), abs(diagonal) < ABSENT
        loose = diagonal < -SAFE_PIVOT
        gone, kept = (loose & present).nonzero()[0], (~loose & present).nonzero()[0]
        free = present[:n]
        if not free.any():
            return lambda side: side / diagonal
        Q, C = (self.Q, self.C) if free.all() else (self.Q[free][:, free], self.C[:, free])
        k, roots = len(Q), np.sqrt(-diagonal[gone])
        W = C[gone - n]
        W /= roots[:, None]
        H = dsyrk(1.0, W.T, 1.0, Q.T) if len(W) else Q.T.copy(order="F")  # its upper triangle
        H[np.diag_indices(k)] += diagonal[kept[:k]]
        tight, bottom = C[kept[k:] - n], diagonal[kept[k:]]
        if self.pivoting:
            K = _bordered(np.triu(H) + np.triu(H, 1).T, tight)
            K[k:, k:] = np.diag(bottom)
            reduced = _lu(K)
        else:
            reduced = _two_choleskys(H, tight, bottom)

        def solve(side: Array) -> Array:
            answer, short, rest = np.zeros(len(side)), side[kept], side[gone] / roots
            short[:k] += rest @ W
            answer[kept] = short = reduced(short)
            answer[gone] = (W @ short[:k] - rest) / roots
            return answer

        return solve


class SparseSaddle(Saddle):
    """LDLᵀ factors from qdldl, or LU factors from scipy if qdldl is absent or pivoting is on."""

    def __init__(self, Q: Entries, C: Entries) -> None:
        m, n = C.shape
        self.may_pivot = n + m <= PIVOTING_LIMIT
        self.stacked, self.Ct = Q.above(C).sparse(), C.T.sparse()
        every, above = np.arange(n + m), Q.where(Q.row < Q.column)
        self.base = np.concatenate([Q.diagonal(), np.zeros(m)])
        self.upper = Entries(
            (n + m, n + m),
            np.concatenate([above.row, C.column, every]),
            np.concatenate([above.column, n + C.row, every]),
            np.concatenate([above.value, C.value, self.base]),
        ).sparse()
        self.diagonal_at = self.upper.indptr[1:].astype(np.intp) - 1  # last in each column
        self.factors: Any = None
        try:  # imported late, so that importing qpkit stays light
            self.qdldl: Any = import_module("qdldl")
        except ImportError:
            self.qdldl = None

    def factor(self, diagonal: Array) -> Solver:
        self.upper.data[self.diagonal_at] = self.base + diagonal
        try:
            if not self.qdldl or self.pivoting:
                K = sp.csc_matrix(self.upper + sp.triu(self.upper, 1).T)
                if self.pivoting:
                    return splu(K).solve
                return splu(K, "MMD_AT_PLUS_A", 0, options={"SymmetricMode": True}).solve
            if self.factors is None:
                self.factors = self.qdldl.Solver(self.upper, upper=True)
            else:
                self.factors.update(self.upper, upper=True)
        except RuntimeError:  # a pivot of zero
            return _failed
        return self.factors.solve


def saddle(Q: Held, C: Held) -> DenseSaddle | SparseSaddle:
    """The system, in the storage of its two matrices."""
    return DenseSaddle(Q, C) if isinstance(Q, Grid) else SparseSaddle(Q, C)


def _bordered(H: Array, C: Array) -> Array:
    n = len(H)
    K = np.zeros((n + len(C), n + len(C)))
    K[:n, :n], K[n:, :n], K[:n, n:] = H, C, C.T
    return K


def _lu(K: Array) -> Solver:
    factors, pivots, _ = dgetrf(K.T, overwrite_a=True)
    return lambda side: dgetrs(factors, pivots, side)[0]


def _two_choleskys(H: Array, C: Array, diagonal: Array) -> Solver:
    """Solve with [H Cᵀ; C D], through H = RᵀR and the Schur complement C H⁻¹Cᵀ − D."""
    R, failed = dpotrf(H, overwrite_a=True, clean=False)
    if failed:
        return _failed
    if not len(C):
        return lambda side: dtrsv(R, dtrsv(R, side, trans=1))
    n, V = len(H), dtrsm(1.0, R, C.T, trans_a=1)
    schur = dsyrk(1.0, V, trans=1)
    schur[np.diag_indices(len(C))] -= diagonal
    S, failed = dpotrf(schur, overwrite_a=True, clean=False)

    def solve(side: Array) -> Array:
        u = dtrsv(R, side[:n], trans=1)
        y = dtrsv(S, dtrsv(S, u @ V - side[n:], trans=1))
        return np.concatenate([dtrsv(R, u - V @ y), y])

    return _failed if failed else solve


def _failed(side: Array) -> Array:
    """Stands for factors that could not be found. The caller sees that the answers are no good."""
    return side * np.nan
