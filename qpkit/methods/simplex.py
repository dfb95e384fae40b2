"""The two-phase simplex method, on a full tableau."""

from __future__ import annotations

from collections.abc import Generator
from typing import Any, TypeAlias

import numpy as np

from ..linalg.curvature import Curvature
from ..linalg.tableau import System, Tableau
from ..problem import QP
from ..result import Result, UnsuitableMethod
from .driver import Claim, Progress, Steps, choose, prepare, run
from .tableau.standard_form import LIMIT, MAX_PIVOTS, StandardForm
from .tableau.steps import Pivot, Ray, Start, TableauRule, TableauStep
from .wolfe.rules import RULES

Pivots: TypeAlias = Generator[TableauStep, None, Tableau | Claim]  # a Claim ends the whole method


def minimise(form: StandardForm, tableau: Tableau, rule: TableauRule, phase: int) -> Pivots:
    """Pivot until no column that is free to enter would lower the cost."""
    yield Start(form.x(tableau.point), tableau, phase)
    while not artificials_are_zero(tableau):
        column = rule.entering(tableau)
        if column is None:
            break
        row, tied = rule.ratio_test(tableau, column)
        if row is None:
            yield Ray(form.x(tableau.point), tableau, phase, column)
            return form.unbounded(tableau.point, tableau.edge(column))
        tableau = tableau.pivot(row, column)
        yield Pivot(form.x(tableau.point), tableau, phase, row, column, rule.name, tied)
        rule.remember(tableau)
        if rule.is_cycling:
            return form.cycling(tableau.point)
    return tableau


def artificials_are_zero(tableau: Tableau) -> bool:
    """Whether the cost is a sum of artificial variables that has reached 0."""
    return tableau.system.seeks_feasibility and tableau.objective == 0


def first_tableau(form: StandardForm) -> Tableau:
    """The start of phase 1, with an artificial variable in each row that no slack can serve."""
    cast, width = form.qp.cast, form.n + form.m
    lacking = [i for i in form.order if i >= form.m or form.h[i] < 0]
    artificial = {row: width + k for k, row in enumerate(lacking)}
    equations = form.signs[:, None] * np.hstack([form.G, form.slacks])
    added = form.labels("s", form.numbers) + form.labels("a", range(1, len(lacking) + 1))
    system = System(
        np.hstack([equations, cast(np.eye(len(form.h))[:, lacking])]),
        abs(form.h),
        form.h_terms,
        labels=(*form.names, *added),
        cost=cast([0] * width + [1] * len(lacking)),
        artificial=tuple(artificial.values()),
    )
    return system.solved_for([artificial.get(i, form.n + i) for i in form.order])


def phase_one(form: StandardForm, rule: str) -> Pivots:
    """Reach a feasible basis. An artificial variable stays in it only if its row is redundant."""
    tableau, width = first_tableau(form), form.n + form.m
    if not tableau.system.artificial:
        return tableau
    end = yield from minimise(form, tableau, TableauRule(rule, tableau), phase=1)
    if isinstance(end, Claim):
        return end
    if end.objective > 0:
        return form.infeasible(end.point, form.signs * end.multipliers)
    for row in range(len(end.basis)):
        if end.basis[row] >= width and end.body[row, :width].any():
            column = int(abs(end.body[row, :width]).argmax())
            end = end.pivot(row, column)
            yield Pivot(form.x(end.point), end, 1, row, column, "clear")
    return end


def needed_rows(tableau: Tableau) -> list[int]:
    """The original rows that phase 1 did not find to be redundant."""
    stuck = [j for j in tableau.basis if j in tableau.system.artificial]
    return [i for i, row in enumerate(tableau.system.matrix) if not row[stuck].any()]


def second_tableau(form: StandardForm, vertex: Tableau) -> Tableau:
    """The start of phase 2: the basis that phase 1 ended with, and the true costs."""
    old, rows, width = vertex.system, needed_rows(vertex), form.n + form.m
    system = System(
        old.matrix[rows, :width],
        old.rhs[rows],
        old.terms[rows],
        labels=old.labels[:width],
        cost=np.append(form.c, form.qp.cast([0] * form.m)),
        constant=form.constant,
    )
    return system.solved_for([j for j in vertex.basis if j < width])


def simplex_steps(qp: QP, rule: str) -> Steps:
    """Find a vertex, discard the artificial variables, and go downhill from vertex to vertex."""
    form = StandardForm(qp)
    vertex = yield from phase_one(form, rule)
    if isinstance(vertex, Claim):
        return vertex
    tableau = second_tableau(form, vertex)
    end = yield from minimise(form, tableau, TableauRule(rule, tableau), phase=2)
    if isinstance(end, Claim):
        return end
    weights = qp.cast(np.zeros(len(form.h)))
    weights[needed_rows(vertex)] = end.multipliers
    return form.optimal(end.point, form.signs * weights, end.reduced_costs[: form.n])


def run_linear(method: str, qp: QP, steps: Steps, limit: int | None, **options: Any) -> Result:
    """`driver.run`, for a tableau method that takes only linear programs."""
    if abs(qp.Q).max() > 0:
        raise UnsuitableMethod(
            f"{method} needs a linear objective, but Q is not zero. Use wolfe_tableau or wolfe."
        )
    limit = MAX_PIVOTS if limit is None else limit
    return run(method, qp, steps, limit, shape=Curvature.CONVEX, **options)


def simplex(
    qp: QP,
    *,
    rule: str = "auto",
    exact: bool = False,
    max_iterations: int | None = None,
    trace: bool = False,
    progress: Progress = False,
) -> Result:
    """Solve a linear program by the two-phase simplex method.

    The whole tableau is kept, so it takes at most 400 variables plus rows, and 120 in fractions.

    Parameters
    ----------
    qp : QP
        Its Q must be zero.
    rule : {"auto", "dantzig", "bland", "lexicographic"}
        Which variable enters, and which of a tie leaves. Only "dantzig" allows a cycle, which
        ends with the status `cycling`.
    exact : bool
        Work in fractions.
    max_iterations, trace, progress
        As described under `solve`. A step has a `phase` and a `tableau`, and its `kind` is
        "start", "pivot" or "ray".

    Examples
    --------
    >>> r = simplex(QP.maximize(None, [3, 2], [[1, 2], [2, 1]], [4, 4], lb=0), exact=True)
    >>> print(r.status, *r.x, r.objective)
    optimal 4/3 4/3 20/3
    """
    qp = prepare("simplex", qp, exact, LIMIT)
    steps = simplex_steps(qp, choose("rule", rule, RULES))
    return run_linear("simplex", qp, steps, max_iterations, trace=trace, progress=progress)
