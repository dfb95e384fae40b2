"""Two ways to hold a matrix while it is scaled and rearranged, with the same operations.

A list of entries costs less to rearrange than a SciPy matrix does. A full matrix costs less still
as a plain array.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from itertools import accumulate
from typing import Any

import numpy as np
import scipy.sparse as sp

from ..arrays import Array, Matrix, dense

CROWDED = 0.25  # the share of non-zero entries from which dense arithmetic is the quicker
TINY = 70  # rows plus columns, up to which setting up a sparse matrix costs more than it saves


@dataclass
class Entries:
    """The non-zero entries of a matrix."""

    shape: tuple[int, int]
    row: Array
    column: Array
    value: Array

    @classmethod
    def of(cls, M: Matrix) -> Entries:
        """The entries of a dense or CSC matrix, column by column."""
        if isinstance(M, np.ndarray):
            column, row = np.nonzero(M.T)
            return cls((len(M), M.shape[1]), row, column, M[row, column])
        column = np.arange(M.shape[1]).repeat(M.indptr[1:] - M.indptr[:-1])
        entries = cls(M.shape, M.indices.astype(np.intp), column, M.data)
        return entries if M.data.all() else entries.where(M.data != 0)

    @property
    def T(self) -> Entries:
        return Entries(self.shape[::-1], self.column, self.row, self.value)

    def __matmul__(self, v: Array) -> Array:
        if not len(self.value):
            return np.zeros(self.shape[0])
        return np.bincount(self.row, self.value * v[self.column], self.shape[0])

    sums = __matmul__  # for when equal rows must give equal sums, to the last bit

    def largest(self, v: Array) -> Array:
        """Like `@`, but with the largest term of each row in place of their sum."""
        result = np.zeros(self.shape[0])
        np.maximum.at(result, self.row, self.value * v[self.column])
        return result

    def diagonal(self) -> Array:
        on, result = self.row == self.column, np.zeros(self.shape[0])
        result[self.row[on]] = self.value[on]
        return result

    def map(self, function: Callable[[Array], Array]) -> Entries:
        """The matrix with `function` applied to each entry that is not zero."""
        return Entries(self.shape, self.row, self.column, function(self.value))

    def __abs__(self) -> Entries:
        return self.map(abs)

    def scaled(self, rows: Array, columns: Array) -> Entries:
        """diag(rows) M diag(columns)."""
        entries = self.map(lambda value: value * rows[self.row] * columns[self.column])
        return entries if entries.value.all() else entries.where(entries.value != 0)

    def where(self, keep: Array) -> Entries:
        """Only the entries marked in `keep`."""
        return Entries(self.shape, self.row[keep], self.column[keep], self.value[keep])

    def rows(self, keep: Array) -> Entries:
        """Only the rows marked in `keep`, closed up."""
        kept, place = self.where(keep[self.row]), keep.cumsum() - 1
        return Entries((int(keep.sum()), self.shape[1]), place[kept.row], kept.column, kept.value)

    def above(self, other: Entries) -> Entries:
        """This matrix stacked on another."""
        height, width = self.shape
        return Entries(
            (height + other.shape[0], width),
            np.concatenate([self.row, other.row + height]),
            np.concatenate([self.column, other.column]),
            np.concatenate([self.value, other.value]),
        )

    def sparse(self) -> Matrix:
        """A CSC matrix, in which the entries of each column keep their order."""
        order = self.column.argsort(kind="stable")
        starts = np.zeros(self.shape[1] + 1, np.int32)
        starts[1:] = np.bincount(self.column, minlength=self.shape[1]).cumsum()
        parts = self.value[order], self.row[order].astype(np.int32), starts
        return sp.csc_matrix(parts, shape=self.shape)


class Grid:
    """A full array, with the operations of `Entries`."""

    def __init__(self, value: Array) -> None:
        self.value, self.shape = value, value.shape

    @property
    def T(self) -> Grid:
        return Grid(self.value.T)

    def __matmul__(self, v: Array) -> Array:
        return self.value @ v

    def sums(self, v: Array) -> Array:
        return (self.value * v).sum(axis=1)

    def largest(self, v: Array) -> Array:
        return (self.value * v).max(axis=1, initial=0)

    def diagonal(self) -> Array:
        return self.value.diagonal()

    def map(self, function: Callable[[Array], Array]) -> Grid:
        if self.value.all():
            return Grid(function(self.value))
        used = self.value != 0
        return Grid(function(np.where(used, self.value, 1.0)) * used)

    def __abs__(self) -> Grid:
        return Grid(abs(self.value))

    def scaled(self, rows: Array, columns: Array) -> Grid:
        value = self.value * columns
        value *= rows[:, None]
        return Grid(value)

    def rows(self, keep: Array) -> Grid:
        return Grid(self.value[keep])

    def sparse(self) -> Matrix:
        return sp.csc_matrix(self.value)


@dataclass
class Gram:
    """EᵀE, left unformed because E may be wide. It can be measured, but not factorised."""

    E: Array

    def __matmul__(self, v: Array) -> Array:
        return (self.E @ v) @ self.E

    def diagonal(self) -> Array:
        return np.einsum("ij,ij->j", self.E, self.E)

    def largest(self, v: Array) -> Array:
        """An upper bound, from the Cauchy-Schwarz inequality."""
        lengths = np.sqrt(self.diagonal())
        return lengths * (lengths * v).max()

    def __abs__(self) -> Gram:
        return Gram(abs(self.E))


Held = Any  # Entries or a Grid; the two matrices of one problem are always of one kind


def held(Q: Matrix, A: Matrix, A_eq: Matrix) -> tuple[Held, Held]:
    """Q, and A stacked on A_eq, in the form that suits their entries, however they were given."""
    if isinstance(Q, Gram):
        return Q, Grid(np.vstack([A, A_eq]))
    n, rows = Q.shape[0], A.shape[0] + A_eq.shape[0]
    if n + rows <= TINY:
        return Grid(dense(Q)), Grid(np.concatenate([dense(A), dense(A_eq)]))
    counts = (
        np.count_nonzero(M != 0) if isinstance(M, np.ndarray) else M.nnz for M in (Q, A, A_eq)
    )
    # A dense factor keeps every equality, so it is no place for a great many.
    enough = CROWDED * n * (n + rows)
    if A_eq.shape[0] <= 2 * n and any(count >= enough for count in accumulate(counts)):
        return Grid(dense(Q)), Grid(np.concatenate([dense(A), dense(A_eq)]))
    return Entries.of(Q), Entries.of(A).above(Entries.of(A_eq))
