"""Wolfe's method of 1959: the simplex tableau on the KKT conditions, with restricted entry.

In standard form the conditions are Q y + Gᵀλ − μ = −c and G y + s = h, where no variable is
negative and each pair (yⱼ, μⱼ) and (λᵢ, sᵢ) has a zero in it.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..arrays import Array
from ..linalg.tableau import System, Tableau
from ..problem import QP
from ..result import Result
from .driver import Claim, Progress, Steps, choose, prepare, require_convex, run
from .simplex import Pivots, minimise, needed_rows, phase_one
from .tableau.standard_form import LIMIT, MAX_PIVOTS, StandardForm
from .tableau.steps import Pivot, Ray, Stall, Start, TableauRule, TableauStep, improving, least
from .wolfe.rules import RULES


def wolfe_tableau_steps(qp: QP, rule: str, on_stall: str) -> Steps:
    """Find a vertex, run the short form from it, and mend a stall if there is one."""
    form = StandardForm(qp)
    vertex = yield from phase_one(form, rule)
    if isinstance(vertex, Claim):
        return vertex
    conditions = Conditions(form, needed_rows(vertex))
    tableau = conditions.short_form(vertex)
    end = yield from minimise(form, tableau, TableauRule(rule, tableau), phase=2)
    if isinstance(end, Claim):
        return end
    if on_stall == "classroom" and (steps := classroom_way(form, end, rule)):
        yield from steps
        end = steps[-1].tableau
    if end.objective > 0:
        yield Stall(form.x(end.point), end, phase=2)
        end = yield from follow_complements(form, conditions.lemke_form(), end.point)
    return end if isinstance(end, Claim) else conditions.solution(end.point)


def classroom_way(form: StandardForm, tableau: Tableau, rule: str) -> list[TableauStep]:
    """The pivots that finish the short form, with a level one at each stall; none if that fails."""
    steps: list[TableauStep] = []
    stalls = set()
    while tableau.objective > 0:
        level = level_pivot(form, tableau)
        if level is None or frozenset(tableau.basis) in stalls:
            return []
        stalls.add(frozenset(tableau.basis))
        _, *onward = minimise(form, level.tableau, TableauRule(rule, level.tableau), phase=2)
        steps += [level, *onward]
        tableau = steps[-1].tableau
    return steps


def level_pivot(form: StandardForm, tableau: Tableau) -> Pivot | None:
    """A pivot on a column with no reduced cost, which drives out a variable that is in the way."""
    system, basis = tableau.system, set(tableau.basis)
    in_the_way = {system.partner[j] for j in improving(tableau)[1]}
    for column in np.flatnonzero(tableau.reduced_costs == 0).tolist():
        if column in basis or column in system.artificial or system.partner.get(column) in basis:
            continue
        tied = tuple(least(tableau.ratios(column)))
        for row in tied:
            if tableau.basis[row] in in_the_way:
                after = tableau.pivot(row, column)
                return Pivot(form.x(after.point), after, 2, row, column, "level", tied)
    return None


def follow_complements(form: StandardForm, tableau: Tableau, feasible: Array) -> Pivots:
    """Lemke's rule: enter the partner of the variable that left, even if the cost does not fall."""
    yield Start(form.x(tableau.point), tableau, phase=3)
    if tableau.values.min() >= 0:
        return tableau
    t, t_row = tableau.system.artificial[0], int(tableau.values.argmin())
    leaving = tableau.basis[t_row]
    tableau = tableau.pivot(t_row, t)
    yield Pivot(form.x(tableau.point), tableau, 3, t_row, t, "lift")
    rule = TableauRule("lexicographic", tableau)
    while tableau.objective > 0:  # the cost is t
        column = tableau.system.partner[leaving]
        row, tied = rule.ratio_test(tableau, column)
        if row is None:  # we know a feasible point, so the problem is unbounded
            yield Ray(form.x(tableau.point), tableau, 3, column)
            return form.unbounded(feasible, tableau.edge(column))
        if t_row in tied:
            row = t_row
        leaving = tableau.basis[row]
        tableau = tableau.pivot(row, column)
        yield Pivot(form.x(tableau.point), tableau, 3, row, column, rule.name, tied)
        rule.remember(tableau)
        if rule.is_cycling:  # only rounding can cause this
            return form.cycling(feasible)
    return tableau


class Conditions:
    """The KKT conditions of the given rows, with the columns in the order y, λ, μ, s.

    The multiplier of an equality has either sign, so it is the difference of two of the λ.
    """

    def __init__(self, form: StandardForm, rows: list[int]) -> None:
        n = form.n
        self.form, self.size = form, n + 2 * len(rows) - form.m
        self.sides, equalities = form.split(rows)
        multipliers = form.labels("λ", form.numbers) + form.labels("ν", equalities)
        self.suffixes = [f"{j + 1}{mark.strip('′')}" for j, _, mark in form.columns]
        labels = form.names + multipliers + form.labels("μ", self.suffixes)
        labels += form.labels("s", form.numbers) + form.labels("r", equalities)

        # Here each equality is two inequalities, so every row has a slack and every column a pair.
        G, h = self.sides.T @ form.G, self.sides.T @ form.h
        M = np.block([[form.Q, G.T], [G, np.zeros((len(G), len(G)))]])
        slacks = np.diag([-1] * n + [1] * len(G))
        self.system = System(
            form.qp.cast(np.hstack([M, slacks])),
            np.append(0 - form.c, h),
            np.append(form.c_terms, abs(self.sides.T) @ form.h_terms),
            labels=tuple(labels),
            cost=form.qp.cast([0] * 2 * self.size),
            pairs=tuple((j, self.size + j) for j in range(self.size)),
        )

    def short_form(self, vertex: Tableau) -> Tableau:
        """Keep the feasible basis, and cover each row of stationarity with μⱼ or an artificial."""
        form, full, size = self.form, self.system, self.size
        n, m, width = form.n, form.m, size + form.n + form.m
        first_halves = [np.flatnonzero(self.sides[i] > 0) for i in form.order]
        rows = [*range(n), *(n + int(k) for halves in first_halves for k in halves)]
        shortfall = -form.c - form.Q @ vertex.point[:n]
        lacking = [j for j in range(n) if shortfall[j] >= 0 or j in vertex.basis]
        cover = np.eye(len(rows), n) * np.where(shortfall < 0, -1, 1)
        system = System(
            np.hstack([full.matrix[rows, :width], full.like(cover[:, lacking])]),
            full.rhs[rows],
            full.terms[rows],
            labels=(*full.labels[:width], *form.labels("v", [self.suffixes[j] for j in lacking])),
            cost=full.like([0] * width + [1] * len(lacking)),
            artificial=tuple(range(width, width + len(lacking))),
            pairs=full.pairs[: n + m],
        )
        basis = [width + lacking.index(j) if j in lacking else size + j for j in range(n)]
        kept = [j for j in vertex.basis if j < n + m]
        return system.solved_for(basis + [j if j < n else size + j for j in kept])

    def lemke_form(self) -> Tableau:
        """Make every μ and slack basic, with one artificial variable t that raises them all."""
        full, size = self.system, self.size
        system = replace(
            full,
            matrix=np.column_stack([full.matrix, 0 - full.matrix[:, size:].diagonal()]),
            labels=(*full.labels, *self.form.labels("t", [""])),
            cost=full.like([0] * 2 * size + [1]),
            artificial=(2 * size,),
        )
        return system.solved_for(range(size, 2 * size))

    def solution(self, v: Array) -> Claim:
        """Read the point and its multipliers from a solution of the conditions."""
        n, size = self.form.n, self.size
        return self.form.optimal(v, self.sides @ v[n:size], v[size : size + n])


def wolfe_tableau(
    qp: QP,
    *,
    rule: str = "auto",
    on_stall: str = "lemke",
    exact: bool = False,
    max_iterations: int | None = None,
    trace: bool = False,
    progress: Progress = False,
) -> Result:
    """Solve a convex QP by the simplex method on its KKT conditions, with restricted basis entry.

    This is Wolfe's short form, which always finishes when Q is definite. On a semidefinite Q it
    can stall, and `on_stall` says how to go on. The limits on size are those of `simplex`.

    Parameters
    ----------
    qp : QP
    on_stall : {"lemke", "classroom"}
        "lemke" starts again by Lemke's complementary pivoting, which cannot stall. "classroom",
        which `explain` uses, first tries to go on by entering variables of zero reduced cost.
    rule, exact, max_iterations, trace, progress
        As for `simplex`. Complementary pivoting is always lexicographic, and a step may also be
        of the `kind` "stall".

    Examples
    --------
    >>> qp = QP.maximize([[-4, -2], [-2, -4]], [4, 6], A=[1, 2], b=2, lb=0)
    >>> r = wolfe_tableau(qp, exact=True)
    >>> print(r.status, *r.x, r.objective)
    optimal 1/3 5/6 25/6
    """
    qp = prepare("wolfe_tableau", qp, exact, LIMIT)
    choose("on_stall", on_stall, ("lemke", "classroom"))
    steps = wolfe_tableau_steps(qp, choose("rule", rule, RULES), on_stall)
    limit = MAX_PIVOTS if max_iterations is None else max_iterations
    shape = require_convex("wolfe_tableau", qp)
    return run("wolfe_tableau", qp, steps, limit, trace, progress, shape=shape)
