"""The first stage of a tutorial: on the learner's own problem, or on an exercise of a lab."""

from __future__ import annotations

from typing import Any, NamedTuple

from ...kkt import why_not_convex
from ...linalg.exact import negative_direction
from ...methods.driver import choose, prepare
from ...methods.tableau.standard_form import StandardForm
from ...methods.wolfe.method import wolfe
from ...methods.wolfe.start import first_point
from ...problem import QP
from ...result import Status, UnsuitableMethod
from ...text import constraints
from .. import labs
from ..judges.tableaux import LabPhases
from ..labs.b_tableaux.by_hand import LOAN, ORDER, YARD
from ..labs.b_tableaux.market import MARKET
from ..labs.c_working_sets import AERIALS, DITCHED, FIELD
from . import wording
from .phases import OwnPhases, lemke_tableau
from .pivoting import Pivoting
from .stage import Stage
from .walking import Walk

LIMIT = 24  # variables plus rows; a larger tableau fits no screen
METHODS = ("auto", "simplex", "wolfe_tableau", "lemke", "wolfe")

TABLEAUX = {"b-simplex": YARD, "b-two-phase": ORDER, "b-infeasible": LOAN, "b-wolfe": MARKET}
WALKS: dict[str, tuple[Any, ...]] = {
    "c-finish": (FIELD, ["5/2", "9/2"], 1, 2),
    "c-route": (FIELD, [0, 0], 5),
    "c-escape": (DITCHED, [0, 2], 1, 6),
    "c-three": (AERIALS, [1, 0, 2], 1, 3),
}


class Start(NamedTuple):
    """The problem, its first stage, the words that set it, and what its working is called."""

    qp: QP
    stage: Stage
    statement: str
    name: str = "working"


def of_exercise(id: str) -> Start:
    """An exercise whose answer is a whole working, laid out as its lab lays it out."""
    exercise = labs.exercise(id)
    if exercise.id in WALKS:
        walk = Walk.starting(*WALKS[exercise.id])
        return Start(walk.qp, walk, wording.objective(walk.qp) + ".", exercise.name)
    if exercise.id not in TABLEAUX:
        raise ValueError(
            f"The answer to {id} is not a list of steps. The tutor takes "
            f"{', '.join([*TABLEAUX, *WALKS])}, or a QP of your own."
        )
    qp = TABLEAUX[exercise.id]
    phases = LabPhases(qp)
    stage = Pivoting(StandardForm(qp), phases, phases.first)
    return Start(qp, stage, wording.problem(qp), exercise.name)


def of_problem(qp: QP, method: str, options: dict[str, Any]) -> Start:
    """Any small convex problem. `options` are the working-set method's x0 and working_set."""
    size = prepare("tutor", qp).n + len(qp.b) + len(qp.b_eq)
    if size > LIMIT:
        raise UnsuitableMethod(
            f"The tutor takes at most {LIMIT} variables plus rows; this problem has {size:,}. "
            "Try qpkit.explain or qpkit.solve."
        )
    qp = qp.exact()
    if choose("method", method, METHODS) == "auto":
        method = "wolfe" if qp.Q.any() or options else "simplex"
    if method == "simplex" and qp.Q.any():
        raise UnsuitableMethod(
            "simplex needs a linear objective, but Q is not zero. Use wolfe_tableau or wolfe."
        )
    if negative_direction(qp.Q) is not None:
        raise UnsuitableMethod(
            f"The tutor needs a convex problem, but {why_not_convex(qp)}. "
            'qpkit.explain(qp, "wolfe") works it to a local solution.'
        )
    if method == "wolfe":
        return _walk(qp, options)
    if options:
        raise ValueError(f'{method} chooses its own start; {min(options)} is for "wolfe".')
    form = StandardForm(qp)
    phases = OwnPhases(form, method)
    T = lemke_tableau(form) if method == "lemke" else phases.first
    stage = Pivoting(form, phases, T, is_lemke=method == "lemke")
    return Start(qp, stage, wording.problem(qp) + _substitutions(form))


def _substitutions(form: StandardForm) -> str:
    names = [*map(wording.name, form.names), ""]
    changes = [
        f"{wording.name(form.qp.names[j])} = "
        + wording.total(zip([*form.T[j], form.shift[j]], names, strict=True))
        for j in dict.fromkeys(j for j, _, mark in form.columns if mark)
    ]
    return f" So that no variable is negative, put {', '.join(changes)}." if changes else ""


def _walk(qp: QP, options: dict[str, Any]) -> Start:
    """Start where the method's own phase 2 does."""
    run = wolfe(qp, exact=True, trace=True, **options)
    if run.status == Status.INFEASIBLE:
        raise UnsuitableMethod(
            "The working-set method needs a feasible point, and this problem has none. To find "
            'that out by hand, choose the method "wolfe_tableau", whose phase 1 shows it.'
        )
    trace: Any = run.trace
    first = next(step for step in trace if step.phase == 2)
    statement = wording.objective(qp) + "."
    if qp.sense == "max":
        statement += " We minimise −f, so “lowest” means best."
    if any(row.relation == ">=" for row in constraints.rows(qp)):
        statement += " Each ≥ is turned round, to read aᵢᵀx ≤ bᵢ."
    asked = first_point(qp, options.get("x0"))
    if (asked != first.x).any():
        statement += f" We cannot start at {wording.point(asked)}, so here is a feasible point."
    return Start(qp, Walk.starting(qp, first.x, *(i + 1 for i in first.working_set)), statement)
