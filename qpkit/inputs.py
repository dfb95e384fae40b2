"""Turn numbers, as people have them, into private read-only arrays, or say what is wrong."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

import numpy as np
import scipy.sparse as sp

from .arrays import Array, Matrix, dense, finite, fractions, norm

STAND_IN = 1e20  # what CPLEX, HiGHS and many files write for "no limit"
ENDLESS = 1e30  # what others write; and nothing larger is meant as a limit
FLOAT32 = 1e-6  # the relative error that single precision may leave in a number or a product
FLOAT64 = 1e-11  # the same for double precision, with room for a long sum
MISMATCH = 1e-2  # Q[i, j] and Q[j, i] differ in earnest by this much, beside their diagonal


def numbers(name: str, value: Any, missing: float | None = None) -> Array:
    """Copy `value` to an array: of fractions if it holds any, otherwise of floats.

    `None` entries become `missing`, where that is given.
    """
    try:
        array = np.array(dense(value))
        if array.dtype.kind == "c":
            raise TypeError("it has complex entries")
        if isinstance(value, np.ma.MaskedArray):
            array = np.where(np.ma.getmaskarray(value), np.array(None), array)
        if array.dtype.kind in "OU":
            entries = [missing if v is None else v for v in array.ravel().tolist()]
            entries = [np.nan if v is None else v for v in entries]
            exact = any(isinstance(v, Fraction | str) for v in entries)
            array = (fractions(entries) if exact else np.array(entries, float)).reshape(array.shape)
        else:
            array = array.astype(float, copy=False)
        unknown = np.isnan(array.astype(float, copy=False))
    except (TypeError, ValueError, ArithmeticError) as error:
        raise ValueError(
            f"{name} is not an array of real numbers ({error}); give numbers only, "
            "in rows of equal length."
        ) from None
    if np.count_nonzero(unknown):
        place = ", ".join(map(str, np.argwhere(np.atleast_1d(unknown))[0]))
        raise ValueError(f"{name}[{place}] is NaN or missing; fill in or remove that entry.")
    return array


def vector(name: str, value: Any, missing: float | None = None) -> Array:
    """A one-dimensional copy of a scalar, a row or a column."""
    array = numbers(name, value, missing)
    if array.ndim > 1 and array.size not in (0, max(array.shape)):
        raise ValueError(f"{name} has shape {array.shape}; it must be a single row or column.")
    return array.ravel()


def matrix(name: str, value: Any) -> Matrix:
    """A finite two-dimensional copy. Sparse input stays sparse, and a 1-D input is one row."""
    if sp.issparse(value) and value.ndim == 2:
        if value.dtype.kind == "c":
            raise ValueError(f"{name} has complex entries; give real numbers only.")
        M = sp.csc_array(value, dtype=float, copy=True)
        M.sum_duplicates()
        if np.isnan(M.data).any():
            raise ValueError(f"{name} has a NaN entry; fill in or remove that entry.")
        require_finite(name, M.data)
        return M
    array = np.atleast_2d(numbers(name, value))
    if array.ndim > 2:
        raise ValueError(f"{name} has shape {array.shape}; it must be a matrix.")
    require_finite(name, array)
    return array


def require_finite(name: str, values: Array) -> None:
    """Refuse infinite entries."""
    if np.count_nonzero(finite(values)) < values.size:
        raise ValueError(
            f"{name} has an infinite entry; make it finite. Only b, lb and ub may be infinite."
        )


def point(name: str, value: Any, size: int, each: str = "variable") -> Array:
    """A finite vector with one entry for each variable, or for each of something else."""
    v = vector(name, value)
    if len(v) != size:
        raise ValueError(f"{name} has {len(v)} entries; it needs {size}, one for each {each}.")
    require_finite(name, v)
    return v


def hessian(value: Any, n: int, sparse: bool) -> Matrix:
    """A symmetric n-by-n Q. `None` stands for zero."""
    if value is None:
        return sp.csc_array((n, n)) if sparse else np.zeros((n, n))
    Q = matrix("Q", value)
    if Q.shape != (n, n):
        raise ValueError(
            f"Q is {Q.shape[0]} by {Q.shape[1]} but c has {n} entries; "
            "Q needs one row and one column for each variable."
        )
    if sp.issparse(Q):
        T = Q.tocsr()  # its arrays are those of the transpose in CSC form
        if np.array_equal(Q.indices, T.indices) and np.array_equal(Q.indptr, T.indptr):
            skew, size = norm(Q.data - T.data), norm(Q.data)
        else:
            skew, size = norm((Q - Q.T).data), norm(Q.data)
    elif (Q == Q.T).all():
        return Q
    else:
        skew, size = norm(Q - Q.T), norm(Q)
    single = getattr(value, "dtype", None) == np.float32
    suspect = skew > FLOAT64 * size and not single
    if skew > FLOAT32 * size or (suspect and _skew_in_a_corner(Q, size)):
        raise ValueError(_not_symmetric(sp.csc_array(Q.astype(float))))
    return (Q + Q.T) / 2 if skew else Q


def _skew_in_a_corner(Q: Matrix, size: Any) -> bool:
    """Whether small entries disagree, out of sight of a test against the largest."""
    Q = sp.csc_array(Q.astype(float))
    skew, root = abs(Q - Q.T).tocoo(), np.sqrt(abs(Q.diagonal()))
    return bool((skew.data > MISMATCH * root[skew.row] * root[skew.col] + FLOAT64 * size).any())


def _not_symmetric(Q: Matrix) -> str:
    if sp.tril(Q, -1).count_nonzero() and sp.triu(Q, 1).count_nonzero():
        skew = abs(Q - Q.T).tocoo()
        i, j = skew.row[skew.data.argmax()], skew.col[skew.data.argmax()]
        return (
            f"Q is not symmetric: Q[{i}, {j}] is {Q[i, j]:g} but Q[{j}, {i}] is {Q[j, i]:g}. "
            "Correct the entry, or pass (Q + Q.T) / 2, which has the same objective."
        )
    return (
        "Q is triangular, not symmetric, and that can be read in two ways. If it is one half of a "
        "symmetric matrix, pass Q + Q.T - diag(Q). If the objective is x'Qx / 2 with Q just as "
        "it stands, pass (Q + Q.T) / 2."
    )


def rows(names: tuple[str, str], M: Any, side: Any, n: int) -> tuple[Matrix, Array]:
    """A block of constraints and its right side; an absent block has no rows."""
    left, right = names
    M = None if M is None else matrix(left, M)
    side = np.zeros(0) if side is None else vector(right, side)
    if M is None or 0 in M.shape:
        if len(side):
            raise ValueError(f"{right} was given without {left}; give both or neither.")
        return np.zeros((0, n)), side
    if not len(side):
        raise ValueError(f"{left} was given without {right}; give both or neither.")
    if n == 1 and M.shape == (1, len(side)):
        M = M.T
    if M.shape[1] != n:
        raise ValueError(
            f"{left} has {M.shape[1]} columns but c has {n} entries; "
            f"{left} needs one column for each variable."
        )
    if M.shape[0] != len(side):
        raise ValueError(
            f"{left} has {M.shape[0]} rows but {right} has {len(side)} entries; "
            f"{right} needs one entry for each row."
        )
    return M, side


def bounds(name: str, value: Any, n: int, absent: float) -> Array:
    """One bound for each variable, with `absent` (an infinity) where there is none."""
    v = np.zeros(0) if value is None else vector(name, value, absent)
    if not len(v):
        return np.full(n, absent)
    if len(v) not in (1, n):
        raise ValueError(
            f"{name} has {len(v)} entries but c has {n}; give one bound for each variable, "
            "or a single number for all."
        )
    if (v == -absent).any():
        raise ValueError(
            f"{name} has an entry of {-absent:+}, which no number satisfies; "
            f"for no bound use {absent:+} or None."
        )
    return without_stand_ins(v if len(v) == n else np.repeat(v, n), absent)


def without_stand_ins(limits: Array, absent: float) -> Array:
    """`limits`, with the infinity `absent` in place of each number that only stands for it.

    Other large numbers may be real, in small enough units.
    """
    size = limits.astype(float, copy=False) * np.sign(absent)
    if not np.count_nonzero((size > STAND_IN / 2) & (size < np.inf)):
        return limits
    stand_in = (abs(size - STAND_IN) < STAND_IN * FLOAT32) | (size > ENDLESS * (1 - FLOAT32))
    return np.where(stand_in, absent, limits)
