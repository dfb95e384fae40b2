"""The sensitivity report: prices, and the ranges over which they can be trusted."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ..accuracy import Gauge
from ..arrays import dense, fraction
from ..extras import require
from ..methods.units import equilibrate
from ..methods.wolfe.method import wolfe
from ..problem import QP
from ..result import Result, Status
from ..text import constraints
from ..text.constraints import Constraint
from . import tables
from .elimination import cleaned, product
from .prices import multipliers, objective_sign, price_sign
from .ranging import Optimum

LIMIT = 1000  # variables plus rows; the work is dense, and a degenerate row needs its own LPs

NO_REPORT = {
    Status.INFEASIBLE: "The problem is infeasible, so it has no prices; the result's certificate "
    "names the constraints that conflict.",
    Status.UNBOUNDED: "The problem is unbounded, so it has no prices; look for a missing "
    "constraint or bound.",
    Status.LOCAL_MINIMUM: "The problem is not convex, so a small change could move its optimum "
    "somewhere else altogether; change the data and solve again.",
}
NO_REPORT[Status.STATIONARY] = NO_REPORT[Status.LOCAL_MINIMUM]


class ConstraintRange(NamedTuple):
    """A constraint as it was written: `value` is its left side and `rhs` its right.

    `price_down` and `price_up` are the slopes of the optimal value just below and above `rhs`,
    and are infinite where the problem would be infeasible. They differ only at a degenerate
    optimum. `price` is the one that goes with the range from `low` to `high`.
    """

    name: str
    value: Any
    relation: str
    rhs: Any
    slack: Any
    price: Any
    low: Any
    high: Any
    price_down: Any
    price_up: Any


class VariableRange(NamedTuple):
    """A variable, whose coefficient `cost` in the objective as written may go from low to high."""

    name: str
    value: Any
    reduced_cost: Any
    cost: Any
    low: Any
    high: Any


@dataclass(frozen=True, repr=False)
class Sensitivity:
    """What `sensitivity` returns. It displays as tables."""

    problem: QP
    objective: Any
    variables: tuple[VariableRange, ...]
    constraints: tuple[ConstraintRange, ...]
    bounds: tuple[ConstraintRange, ...]
    unique: bool

    def to_frame(self) -> Any:
        """One pandas DataFrame, with the parts "variables", "constraints" and "bounds"."""
        require("files", "A DataFrame", "pandas")
        import pandas as pd

        parts = {key: getattr(self, key) for key in ("variables", "constraints", "bounds")}
        frames = {key: pd.DataFrame(part).set_index("name") for key, part in parts.items() if part}
        return pd.concat(frames)

    def __repr__(self) -> str:
        return tables.as_text(self)

    def _repr_html_(self) -> str:
        return tables.as_html(self)


def sensitivity(result: Result) -> Sensitivity:
    """The prices at an optimum, and how far each right side and each cost can move on its own.

    Everything is as you wrote it. For a `QP` made from arrays, ``constraints[i]`` is about
    ``b[i]``, with the equalities after the inequalities, and ``variables[j]`` is about the
    ``c[j]`` that you passed, to `QP.maximize` too. For a typed problem or a file, the constraints
    keep their order, and a ≥ row keeps its right side, though `QP` stores it negated.

    A price is the change in the optimal value for each unit added to a right side, as in Excel's
    Solver. A reduced cost is the price of the bound on which a variable rests. From `low` to
    `high` the same constraints hold the optimum in place. In a linear program the price is
    therefore constant over a right side's range, and x stays optimal over a cost's. In a QP both
    move in a straight line.

    At a degenerate optimum a price may be one-sided. The report then gives both sides, and
    `price` and its range are for an increase, unless that is infeasible. A range here does not
    depend on a basis, so it can be wider than the one a simplex code gives.

    Parameters
    ----------
    result : Result
        An optimum found by any method, with at most 1,000 variables plus rows. If it is in
        fractions, so is the report.

    Returns
    -------
    Sensitivity
        It displays as tables, and ``to_frame()`` makes it a DataFrame. Its `constraints` have
        name, value, relation, rhs, slack, price, low, high, price_down and price_up, and so do its
        `bounds`, which are those with a label or other than 0. Its `variables` have name, value,
        reduced_cost, cost, low and high. `unique` says whether this is the only optimal x.

    Examples
    --------
    >>> qp = QP.maximize(None, [3, 2], A=[[1, 2], [2, 1]], b=[4, 4], lb=0)
    >>> s = sensitivity(wolfe(qp, exact=True))
    >>> print(s.constraints[1].price, s.constraints[1].low, s.constraints[1].high)
    4/3 2 8
    >>> print(s.variables[0].low, s.variables[0].high)
    1 4
    """
    r = _at_an_active_set(result)
    qp, analysis = r.problem, _Analysis(r)
    limits = [each for each in constraints.bounds(qp) if each.label or each.sides(qp)[1] != 0]
    return Sensitivity(
        qp,
        r.objective,
        variables=tuple(analysis.variable(j) for j in range(qp.n)),
        constraints=tuple(map(analysis.constraint, constraints.rows(qp))),
        bounds=tuple(map(analysis.constraint, limits)),
        unique=analysis.optimum.is_unique(),
    )


def _at_an_active_set(result: Result) -> Result:
    """The same optimum with no doubt left, as an iterative method leaves it, of what is tight."""
    if not isinstance(result, Result):
        raise TypeError(
            f"sensitivity takes a Result, not {type(result).__name__}; "
            "write qpkit.sensitivity(qpkit.solve(qp))."
        )
    qp = result.problem
    if result.status != Status.OPTIMAL:
        unfinished = f"The method stopped as {result.status}; a report needs an optimal result."
        raise ValueError(NO_REPORT.get(result.status, unfinished))
    if (size := qp.n + len(qp.b) + len(qp.b_eq)) > LIMIT:
        raise ValueError(
            f"A sensitivity report takes at most {LIMIT:,} variables plus rows; this problem has "
            f"{size:,}. The result's lam, nu and z are its prices, up to sign."
        )
    if qp.is_exact:
        return result
    r = wolfe(qp, x0=result)
    if r.status != Status.OPTIMAL:
        raise ValueError(
            "It is not clear which constraints are tight at this optimum: wolfe, started there, "
            f"ends as {r.status}. Solve with exact=True if the problem is small."
        )
    return r


class _Analysis:
    """Translates between the problem as written and an `Optimum` in units near 1."""

    def __init__(self, r: Result) -> None:
        self.qp = qp = r.problem
        self.number = fraction if qp.is_exact else lambda value: float(value) + 0.0
        self.columns = qp.cast(np.ones(qp.n))
        self.cost: Any = 1
        if not qp.is_exact:
            scaling = equilibrate(Gauge(qp, apart=False))
            self.columns, self.cost = scaling.x, 1 / (scaling.x[0] * scaling.z[0])
        limits = constraints.in_force(qp)
        lam, sides = multipliers(r, limits), [each.sides(qp) for each in limits]
        self.index = {each: i for i, each in enumerate(limits)}
        self.multipliers = dict(zip(limits, lam, strict=True))

        C = qp.cast([left for left, _ in sides]).reshape(-1, qp.n) * self.columns
        lengths = abs(C).max(axis=1)
        turns = qp.cast([each.sign for each in limits])
        self.rows = turns / np.where(lengths == 0, 1, lengths)
        self.optimum = Optimum(
            Q=self.cost * dense(qp.Q) * np.outer(self.columns, self.columns),
            c=self.cost * qp.c * self.columns,
            C=self.rows[:, None] * C,
            d=self.rows * qp.cast([right for _, right in sides]),
            equal=np.array([each.relation == "=" for each in limits], bool),
            x=r.x / self.columns,
            lam=self.cost * lam / abs(self.rows),
        )
        self.x = self.optimum.x * self.columns

    def prices(self, each: Constraint, first: int) -> tuple[dict[int, Any], Any, Any]:
        """The slope on each side, and the price to quote with its multipliers.

        That is the slope on the side `first`, if the problem is feasible there.
        """
        i, optimum = self.index[each], self.optimum
        factor = price_sign(self.qp, each) * abs(self.rows[i]) / self.cost
        slopes, found = {}, []
        for side in (first, -first):
            way = -side * each.sign  # the tighter side has the greater multiplier
            lam = optimum.extreme_multipliers(i, way)
            slopes[side] = factor * (way * np.inf if lam is None else lam[i])
            found += [] if lam is None else [lam]
        lam = found[0] if found else optimum.lam
        return slopes, factor * lam[i], lam

    def constraint(self, each: Constraint) -> ConstraintRange:
        (left, rhs), j = each.sides(self.qp), each.variable
        name = each.label or (each.number if j is None else self.qp.names[j])
        if each not in self.index:  # it has no limit, and can be given any that x satisfies
            value = product(left[None], self.x)[0]
            slack, price, slopes, ends = np.inf, 0, {-1: 0, 1: 0}, [value, rhs]
        else:
            i = self.index[each]
            slack = self.optimum.slack[i] / abs(self.rows[i])
            value = _shifted(rhs, -each.sign * slack)
            slopes, price, lam = self.prices(each, first=1)
            ends = [_shifted(rhs, t / self.rows[i]) for t in self.optimum.side_range(i, lam)]
        value, rhs, *rest = map(
            self.number, (value, rhs, slack, price, *sorted(ends), slopes[-1], slopes[1])
        )
        return ConstraintRange(name, value, each.relation, rhs, *rest)

    def variable(self, j: int) -> VariableRange:
        resting = [e for e, i in self.index.items() if e.variable == j and self.optimum.active[i]]
        if len(resting) == 2:  # a fixed variable: its bounds move together
            reduced_cost = sum(price_sign(self.qp, e) * self.multipliers[e] for e in resting)
        else:  # the price of pushing it off its bound
            reduced_cost = sum(self.prices(each, first=-each.sign)[1] for each in resting)
        flip = objective_sign(self.qp)
        cost, unit = flip * self.qp.c[j], flip * self.cost * self.columns[j]
        ends = sorted(_shifted(cost, t / unit) for t in self.optimum.cost_range(j))
        numbers = map(self.number, (self.x[j], reduced_cost, cost, *ends))
        return VariableRange(self.qp.names[j], *numbers)


def _shifted(value: Any, change: Any) -> Any:
    return cleaned(np.array(value + change), abs(value)).item()
