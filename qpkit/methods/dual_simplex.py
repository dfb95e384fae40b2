"""The dual simplex method: keep the reduced costs non-negative, and mend the negative values."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..linalg.tableau import System, Tableau
from ..problem import QP
from ..result import Result
from .driver import Claim, Steps, choose, prepare
from .simplex import Pivots, minimise, run_linear
from .tableau.standard_form import StandardForm
from .tableau.steps import Conflict, Mend, Start, TableauRule, least

RULES = ("auto", "dantzig", "bland")


def mend(form: StandardForm, tableau: Tableau, rule: str) -> Pivots:
    """Pivot until no value is negative, or until a row shows that one must be."""
    yield Start(form.x(tableau.point), tableau, phase=1)
    seen = {frozenset(tableau.basis)}
    while (row := leaving_row(tableau, rule)) is not None:
        tied = least(tableau.dual_ratios(row))
        if not tied:
            yield Conflict(form.x(tableau.point), tableau, 1, row)
            return form.infeasible(tableau.point, form.split()[0] @ tableau.inverse[row])
        tableau = tableau.pivot(row, tied[0])
        yield Mend(form.x(tableau.point), tableau, 1, row, tied[0], rule, tuple(tied))
        if frozenset(tableau.basis) in seen:
            if rule == "dantzig":
                return form.cycling(tableau.point)
            rule = "bland"  # which cannot cycle
        seen.add(frozenset(tableau.basis))
    return tableau


def leaving_row(tableau: Tableau, rule: str) -> int | None:
    """The row with the most negative value; by Bland's rule, that of the leftmost variable."""
    order = tableau.basis if rule == "bland" else tableau.values
    return min(np.flatnonzero(tableau.values < 0).tolist(), key=order.__getitem__, default=None)


def slack_tableau(form: StandardForm) -> Tableau:
    """Every row as a ≤ whose slack is basic, even if that is negative. An equality is two rows."""
    sides, halves = form.split()
    size, cast = sides.shape[1], form.qp.cast
    system = System(
        np.hstack([sides.T @ form.G, cast(np.eye(size))]),
        sides.T @ form.h,
        abs(sides.T) @ form.h_terms,
        labels=(*form.names, *form.labels("s", form.numbers), *form.labels("r", halves)),
        cost=np.append(form.c, cast([0] * size)),
        constant=form.constant,
    )
    slacks = [form.n + int(k) for i in form.order for k in np.flatnonzero(sides[i])]
    return system.solved_for(slacks)


def dual_simplex_steps(qp: QP, rule: str) -> Steps:
    """Reach a feasible basis with any negative cost held at 0, and then restore those costs."""
    form = StandardForm(qp)
    start = slack_tableau(form)
    system = start.system
    eased = replace(system, cost=qp.cast(np.maximum(system.cost, 0)))
    end = yield from mend(form, replace(start, system=eased), rule)
    if isinstance(end, Tableau) and (system.cost < 0).any():
        tableau = replace(end, system=system)
        end = yield from minimise(form, tableau, TableauRule(rule, tableau), phase=2)
    if isinstance(end, Claim):
        return end
    return form.optimal(end.point, form.split()[0] @ end.multipliers, end.reduced_costs[: form.n])


def dual_simplex(
    qp: QP, *, rule: str = "auto", max_iterations: int | None = None, trace: bool = False
) -> Result:
    """Solve a small linear program by the dual simplex method, in fractions.

    If the basis of slacks is not dual feasible, the primal method finishes the work. `rule` is
    "dantzig", which can cycle; "bland"; or "auto", which turns from the first to the second if a
    basis comes round again. The other options are those of `simplex`.

    >>> r = dual_simplex(QP(None, [4, 4], [[-1, -2], [-2, -1]], [-3, -2], lb=0))
    >>> print(r.status, *r.x, r.objective)
    optimal 1/3 4/3 20/3
    """
    qp = prepare("dual_simplex", qp, exact=True)
    steps = dual_simplex_steps(qp, choose("rule", rule, RULES))
    return run_linear("dual_simplex", qp, steps, max_iterations, trace=trace)
