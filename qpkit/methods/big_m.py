"""The Big-M method: a single phase, in which each artificial variable costs M, a symbol."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import total_ordering
from typing import Any

import numpy as np

from ..linalg.tableau import Tableau
from ..problem import QP
from ..result import Result
from .driver import Claim, Steps, choose, prepare
from .simplex import first_tableau, minimise, run_linear
from .tableau.standard_form import StandardForm
from .tableau.steps import TableauRule

# Each enters the most negative cost, so a ray is met only when no column would lower the penalty.
RULES = ("auto", "dantzig", "lexicographic")


@total_ordering
@dataclass(frozen=True, eq=False)
class Penalised:
    """`penalty` × M + `rest`, where M is larger than any number that it is compared with."""

    penalty: Any
    rest: Any

    def __add__(self, other: Any) -> Penalised:
        penalty, rest = parts(other)
        return Penalised(self.penalty + penalty, self.rest + rest)

    def __mul__(self, factor: Any) -> Penalised:
        return Penalised(self.penalty * factor, self.rest * factor)

    __radd__, __rmul__ = __add__, __mul__

    def __sub__(self, other: Any) -> Penalised:
        return self + -1 * other

    def __rsub__(self, other: Any) -> Penalised:
        return -1 * self + other

    def __eq__(self, other: object) -> bool:
        return parts(self) == parts(other)

    def __lt__(self, other: Any) -> bool:
        return parts(self) < parts(other)


def parts(value: Any) -> tuple[Any, Any]:
    """The multiple of M in a number, and the rest."""
    return (value.penalty, value.rest) if isinstance(value, Penalised) else (0, value)


def penalised_tableau(form: StandardForm) -> Tableau:
    """The first tableau of phase 1, with M times its cost added to the true one."""
    start = first_tableau(form)
    costs = np.append(form.c, form.qp.cast([0] * (len(start.system.cost) - form.n)))
    penalised = np.array([*map(Penalised, start.system.cost, costs)])
    return replace(start, system=replace(start.system, cost=penalised, constant=form.constant))


def big_m_steps(qp: QP, rule: str) -> Steps:
    """Minimise the cost plus M times the artificial variables, and see whether any is left."""
    form = StandardForm(qp)
    tableau = penalised_tableau(form)
    pivot_rule = TableauRule(rule, tableau)
    end = yield from minimise(form, tableau, pivot_rule, phase=2)
    if pivot_rule.is_cycling:
        return form.cycling(pivot_rule.latest.point)
    tableau = pivot_rule.latest
    if parts(tableau.objective)[0] > 0:  # even on a ray, since no column would lower the penalty
        weights = qp.cast([parts(y)[0] for y in tableau.multipliers])
        return form.infeasible(tableau.point, form.signs * weights)
    if isinstance(end, Claim):
        return end
    # An artificial variable that stays basic at 0 leaves M in the multipliers. Any large M serves.
    costs = [parts(cost) for cost in tableau.reduced_costs[: form.n + form.m]]
    M = max([0, *(-rest / penalty for penalty, rest in costs if penalty)])
    weights = qp.cast([M * penalty + rest for penalty, rest in map(parts, tableau.multipliers)])
    mu = qp.cast([M * penalty + rest for penalty, rest in costs[: form.n]])
    return form.optimal(tableau.point, form.signs * weights, mu)


def big_m(
    qp: QP, *, rule: str = "auto", max_iterations: int | None = None, trace: bool = False
) -> Result:
    """Solve a small linear program by the Big-M method, in fractions.

    The options are those of `simplex`, except that there is no rule "bland".

    >>> r = big_m(QP(None, [4, 4], [[-1, -2], [-2, -1]], [-3, -2], lb=0))
    >>> print(r.status, *r.x, r.objective)
    optimal 1/3 4/3 20/3
    """
    qp = prepare("big_m", qp, exact=True)
    steps = big_m_steps(qp, choose("rule", rule, RULES))
    return run_linear("big_m", qp, steps, max_iterations, trace=trace)
