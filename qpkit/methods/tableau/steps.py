"""The steps of the tableau methods, and the rules that choose their pivots."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from ...linalg.tableau import Tableau
from ...result import Step

TIE = 1e-12  # two floats that differ by this share of their size are equal


@dataclass
class TableauStep(Step):
    """`tableau` is as the step leaves it.

    Phase 1 looks for a feasible point and phase 2 for an optimal one. Phase 3 is the complementary
    pivoting with which `wolfe_tableau` follows a stall; its points need not be feasible.
    """

    tableau: Tableau
    phase: int


class Start(TableauStep):
    """The first tableau of a phase."""


@dataclass
class Pivot(TableauStep):
    """A pivot on `row` and `column` of the tableau before.

    `rule` is the one in force, or "clear" for an artificial variable that was left basic at 0, or
    "lift" for the first pivot of phase 3, or "level" for one that ends a stall by leaving the cost
    as it is. `tied` holds the rows that shared the least ratio.
    """

    row: int
    column: int
    rule: str
    tied: tuple[int, ...] = ()


class Mend(Pivot):
    """A dual pivot: the row is chosen first, and `tied` holds the columns with the least ratio."""


@dataclass
class Conflict(TableauStep):
    """`row` has a negative value and no negative entry, so no point satisfies it."""

    row: int


@dataclass
class Ray(TableauStep):
    """`column` was chosen to enter, and no row limits it."""

    column: int


class Stall(TableauStep):
    """Artificial variables remain, yet restricted entry bars every column that would lower them."""


def improving(tableau: Tableau) -> tuple[list[int], list[int]]:
    """The columns with negative reduced costs: those free to enter, and those that are barred."""
    system, basis = tableau.system, set(tableau.basis)
    columns = sorted(set(np.flatnonzero(tableau.reduced_costs < 0).tolist()) - {*system.artificial})
    barred = [j for j in columns if system.partner.get(j) in basis]
    return [j for j in columns if j not in barred], barred


class TableauRule:
    """A pivot rule, with the memory that it needs.

    "dantzig" enters the most negative reduced cost and gives a tie of ratios to the top row; it
    can cycle. "bland" takes the leftmost variable both times. "lexicographic" enters as "dantzig"
    does and breaks ties as if the first right sides had been raised by ε, ε², .... "auto" gives
    a tie to an artificial variable, or else to the largest pivot. It turns lexicographic if a
    basis comes round again, and so does "bland", whose proof does not cover restricted entry.
    """

    def __init__(self, name: str, tableau: Tableau) -> None:
        self.name, self.reference, self.latest = name, tableau.basis, tableau
        self.seen, self.is_cycling = {frozenset(tableau.basis)}, False

    def entering(self, tableau: Tableau) -> int | None:
        """The column to enter, or None if none may."""
        columns = improving(tableau)[0]
        if columns and self.name != "bland":
            columns = least({j: tableau.reduced_costs[j] for j in columns})
        return columns[0] if columns else None

    def ratio_test(self, tableau: Tableau, column: int) -> tuple[int | None, tuple[int, ...]]:
        """The pivot row, or None if nothing limits the column, and the rows that tied for it."""
        rows = tied = least(tableau.ratios(column))
        rates, basis = tableau.body[:, column], tableau.basis
        if self.name == "auto":
            rows = [i for i in rows if basis[i] in tableau.system.artificial] or rows
            rows = least({i: -rates[i] for i in rows})
        elif self.name == "bland":
            rows = sorted(rows, key=lambda i: basis[i])
        elif self.name == "lexicographic":
            for j in self.reference:
                rows = least({i: tableau.body[i, j] / rates[i] for i in rows})
        return (rows[0] if rows else None), tuple(tied)

    def remember(self, tableau: Tableau) -> None:
        """Note this basis. If it was met before, change to a rule that escapes, or else give up."""
        basis, self.latest = frozenset(tableau.basis), tableau
        if basis in self.seen and self.name in ("auto", "bland"):
            self.name, self.reference, self.seen = "lexicographic", tableau.basis, set()
        self.is_cycling = basis in self.seen
        self.seen.add(basis)


def least(scores: dict[int, Any]) -> list[int]:
    """The keys that share the least score."""
    best = min(scores.values(), default=0)
    if isinstance(best, float):
        best += TIE * abs(best)
    return [k for k, score in scores.items() if score <= best]
