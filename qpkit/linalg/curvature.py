"""Is Q positive semidefinite?"""

from __future__ import annotations

from enum import Enum

import numpy as np
import scipy.linalg
import scipy.sparse as sp
from scipy.sparse.linalg import splu

from ..arrays import Array, Matrix
from . import exact
from .rounding import SUM_ERROR

# Both are eigenvalues of Q after it has been scaled to a unit diagonal.
ARITHMETIC = 1e-10  # as negative as floating point alone can make a semidefinite matrix
ROUNDED_DATA = 1e-3  # as negative as printing its entries to a few digits can
ROUNDED_ZERO = 1e-8  # a zero variance has no scale of its own, so this is beside the largest row
SMALL = 150  # the order up to which a dense Cholesky factor is the quicker


class Curvature(Enum):
    """What the eigenvalues of Q say about the objective."""

    CONVEX = 1
    NEARLY_CONVEX = 2
    NOT_CONVEX = 3


def curvature(Q: Matrix) -> Curvature:
    """Classify Q. The verdict does not depend on the units of the variables."""
    if Q.dtype == object:
        return Curvature.CONVEX if exact.negative_direction(Q) is None else Curvature.NOT_CONVEX
    if sp.issparse(Q) and Q.shape[0] <= SMALL:
        Q = Q.toarray()
    diagonal, row_sums = Q.diagonal(), abs(Q) @ np.ones(Q.shape[0])
    if (2 * diagonal >= row_sums * (1 - SUM_ERROR)).all():  # Gershgorin's discs
        return Curvature.CONVEX
    used = row_sums > 0
    if (diagonal[used] <= 0).any():
        nearly = _is_definite(Q, np.full(len(used), ROUNDED_ZERO * row_sums.max()))
        return Curvature.NEARLY_CONVEX if nearly else Curvature.NOT_CONVEX
    scale = np.where(used, diagonal, 1.0)
    if _is_definite(Q, ARITHMETIC * scale):
        return Curvature.CONVEX
    nearly = _is_definite(Q, ROUNDED_DATA * scale)
    return Curvature.NEARLY_CONVEX if nearly else Curvature.NOT_CONVEX


def _is_definite(Q: Matrix, shift: Array) -> bool:
    """Whether Q + diag(shift) has a Cholesky factor."""
    if not sp.issparse(Q):
        shifted = Q.copy()
        shifted.flat[:: len(shift) + 1] += shift
        return scipy.linalg.lapack.dpotrf(shifted.T, overwrite_a=True, clean=False)[1] == 0
    try:
        every = np.arange(len(shift) + 1, dtype=np.int32)
        shifted = sp.csc_matrix((shift, every[:-1], every)) + Q
        factor = splu(shifted, "MMD_AT_PLUS_A", 0, options={"SymmetricMode": True})
    except RuntimeError:
        return False
    return bool((factor.U.diagonal() > 0).all() and (factor.perm_r == factor.perm_c).all())
