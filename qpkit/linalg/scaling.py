"""Find units in which the numbers of a problem are all of about one size.

Variables that no row and no entry of Q connects have nothing to do with each other. So each
*block* of connected variables gets its own units, and its own factor on the objective.
"""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..arrays import Array, norm
from .entries import Gram, Grid, Held
from .rounding import SUM_ERROR

PASSES = 12  # each pass of Ruiz's method halves the logarithm of the imbalance
EVEN = 2  # and it stops when that is within this many powers of two, in every row and column
BALANCED = 2.0**10  # constraints whose entries, with 1, span a smaller ratio need no sweeps
WILD = 2.0**50  # and beyond this they need many
SETTLED = 0.02  # a change, in powers of two, that is not worth another sweep
DEBRIS = 1e-12  # a number this small, beside the largest of its kind, was meant to be zero
ENDLESS = 1e10  # a limit this large, beside smaller ones, usually stands for no limit


class Blocks(NamedTuple):
    """How many blocks there are, and the block of each variable and of each row."""

    number: int
    of_column: Array
    of_row: Array

    @classmethod
    def single(cls, C: Held) -> Blocks:
        """Everything in one block."""
        return cls(1, np.zeros(C.shape[1], np.intp), np.zeros(C.shape[0], np.intp))

    @classmethod
    def of(cls, Q: Held, C: Held) -> Blocks:
        """The connected parts of the problem with Hessian Q and constraint rows C."""
        m, n = C.shape
        if isinstance(Q, Gram):
            return cls.single(C)
        if isinstance(Q, Grid):
            links = np.concatenate([Q.value != 0, C.value != 0])
            if links.all(axis=1).any():
                return cls.single(C)
            np.fill_diagonal(links[:n], True)
            labels, wider = np.zeros(n + m), np.arange(1, n + m + 1)
            while (labels != wider).any():  # the largest label spreads through each block
                labels, wider = wider, (links * (links.T * wider).max(axis=1)).max(axis=1)
            kinds, labels = np.unique(labels, return_inverse=True)
            return cls(len(kinds), labels[:n], labels[n:])

        from scipy.sparse.csgraph import connected_components

        graph = replace(Q.above(C), shape=(n + m, n + m)).sparse()
        number, labels = connected_components(graph.T, directed=False)
        return cls(number, labels[:n].astype(np.intp), labels[n:].astype(np.intp))

    def largest(self, labels: Array, v: Array) -> Array:
        """The largest entry of v ≥ 0 in each block, or 0."""
        result = np.zeros(self.number)
        np.maximum.at(result, labels, v)
        return result

    def smallest(self, labels: Array, v: Array) -> Array:
        """The smallest positive entry of v in each block, or infinity."""
        result = np.full(self.number, np.inf)
        np.minimum.at(result, labels, np.where(v > 0, v, np.inf))
        return result

    def typical(self, labels: Array, v: Array) -> Array:
        """A mean of v ≥ 0 that neither a few huge entries nor many tiny ones decide, or 0."""
        total = np.bincount(labels, np.sqrt(np.sqrt(v)), self.number)
        return (total / np.maximum(np.bincount(labels, v > 0, self.number), 1)) ** 4


def balance(size_Q: Held, size: Held, blocks: Blocks, geometric: bool) -> tuple[Array, Array]:
    """Factors for the columns and the rows that bring the entries of |Q| and |C| near 1.

    Without `geometric` they stay closer to the units given.
    """
    (m, n), diagonal = size.shape, size_Q.diagonal()
    columns, rows = _geometric(diagonal, size, blocks) if geometric else (np.ones(n), np.ones(m))
    curve = _first_positive(blocks.typical(blocks.of_column, columns**2 * diagonal))
    # Ruiz's method: divide each row and column by the root of its largest entry, and repeat.
    for _ in range(PASSES):
        bent = size_Q.largest(columns) / curve[blocks.of_column]
        in_column = columns * np.maximum(bent, size.T.largest(rows))
        largest = np.concatenate([in_column, rows * size.largest(columns)])
        largest[largest == 0] = 1
        roots = np.sqrt(largest)
        columns, rows = columns / roots[:n], rows / roots[n:]
        if norm(np.log2(largest)) < EVEN:
            break
    return columns, rows


def _geometric(diagonal: Array, size: Held, blocks: Blocks) -> tuple[Array, Array]:
    """Factors that bring the logarithms of the entries near zero, in the least-squares sense.

    Ruiz's method looks only at the largest entries, and so leaves much of a bad choice of units in
    a sparse matrix. In each block the root of Q's diagonal counts as one more row.
    """
    (m, n), labels, curved = size.shape, blocks.of_column, diagonal > 0
    values = size.value if np.count_nonzero(size.value) else np.sqrt(diagonal)
    spread = values.max(initial=1) / values.min(where=values > 0, initial=1)
    if spread < BALANCED:
        return np.ones(n), np.ones(m)
    # An entry that is only rounding, beside the largest in its row, has no say.
    first = 1 / _first_positive(size.largest(np.ones(n)))
    size = size.scaled(first, np.ones(n)).map(lambda v: np.where(v > SUM_ERROR, v, 0))
    logs, pattern = size.map(lambda v: np.log2(v + (v == 0))), size.map(np.sign)
    roots = np.log2(np.where(curved, diagonal, 1)) / 2
    row_sums, column_sums = logs @ np.ones(n), logs.T @ np.ones(m) + roots
    in_row = np.maximum(pattern @ np.ones(n), 1)
    in_column = np.maximum(pattern.T @ np.ones(m) + curved, 1)
    in_block = np.maximum(np.bincount(labels, curved), 1)
    columns, rows, costs = np.zeros(n), np.zeros(m), np.zeros(len(in_block))
    for sweep in range(4 if spread < WILD else 50):
        pace = 1.7 if sweep >= 4 else 1  # overshooting hurries a change along a chain of rows
        rows -= pace * (rows + (row_sums + pattern @ columns) / in_row)
        costs -= pace * (costs + np.bincount(labels, curved * (roots + columns)) / in_block)
        change = columns + (column_sums + pattern.T @ rows + curved * costs[labels]) / in_column
        columns -= pace * change
        if norm(change) < SETTLED:
            break
    return np.exp2(columns), first * np.exp2(rows)


def factors(
    columns: Array, rows: Array, size_Q: Held, c: Array, limits: Array, blocks: Blocks, most: float
) -> tuple[Array, Array, Array]:
    """The unit of each variable, and the factors on each row and on each block's objective.

    `balance` leaves one choice open: a common length for all the variables of a block, here at
    `most`. The `limits` set it: the rows' right sides, the lower bounds and the upper. The results
    are powers of two, so that scaling rounds nothing.
    """
    (_, of_column, of_row), limits, m = blocks, abs(limits), len(rows)
    labels = np.concatenate([of_row, of_column, of_column])
    real = limits < np.maximum(blocks.smallest(labels, limits), 1)[labels] * ENDLESS
    limits = np.where(real, limits, 0) / np.concatenate([1 / rows, columns, columns])
    limits[limits <= DEBRIS * blocks.largest(labels, limits)[labels]] = 0
    slope = blocks.typical(of_column, columns * abs(c))
    curve = blocks.typical(of_column, columns**2 * size_Q.diagonal())
    length = _first_positive(
        blocks.typical(of_row, limits[:m]),
        blocks.typical(labels[m:], limits[m:]),
        slope / np.where(curve > 0, curve, np.inf),
    )
    length = np.minimum(length, most)
    costs = 1 / _first_positive(length * np.maximum(slope, length * curve))
    exponents = map(np.log2, (columns * length[of_column], rows / length[of_row], costs))
    columns, rows, costs = (np.exp2(np.rint(v)) for v in exponents)
    return columns, rows, costs


def _first_positive(*choices: Array) -> Array:
    """For each block, the first of the choices that is positive there; failing that, 1."""
    return np.where(choices[0] > 0, choices[0], _first_positive(*choices[1:]) if choices[1:] else 1)


def natural_units(diagonal: Array, rows: Array) -> Array:
    """Units in which Q's diagonal is 1, and flat variables are the size of the others in `rows`."""
    flat = diagonal == 0
    units = 1 / np.sqrt(np.where(flat, 1.0, abs(diagonal)))
    if flat.any() and len(rows):
        used = rows != 0
        logs, scale = np.log(np.where(used, abs(rows), 1.0)), np.log(units)
        in_row, in_column = (np.maximum(used.sum(axis=axis), 1) for axis in (1, 0))
        row_sums, column_sums, pattern = logs.sum(axis=1), logs.sum(axis=0), used.astype(float)
        for _ in range(30):  # bring each row's geometric mean to 1, then each flat column's
            means = (row_sums + pattern @ scale) / in_row
            scale[flat] = ((means @ pattern - column_sums) / in_column)[flat]
        units = np.exp(scale)
    return units


def row_lengths(M: Array) -> Array:
    """The length of each row, with 1 for a row of zeros so that it can be divided by."""
    lengths = np.sqrt(np.einsum("ij,ij->i", M, M))
    lengths[lengths == 0] = 1
    return lengths
