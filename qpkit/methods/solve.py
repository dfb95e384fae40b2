"""One entry point for every method, and the choice that `auto` makes among them."""

from __future__ import annotations

from collections.abc import Callable
from inspect import signature
from typing import Any

from ..kkt import why_not_convex
from ..linalg.curvature import Curvature, curvature
from ..problem import QP
from ..result import Result, Status, UnsuitableMethod
from .driver import choose, prepare
from .frank_wolfe import frank_wolfe
from .least_squares.method import least_squares
from .primal_dual.method import primal_dual
from .projected_gradient.method import projected_gradient
from .simplex import simplex
from .wolfe.method import wolfe
from .wolfe_tableau import wolfe_tableau

METHODS: dict[str, Callable[..., Result]] = {
    "wolfe": wolfe,
    "wolfe_tableau": wolfe_tableau,
    "simplex": simplex,
    "least_squares": least_squares,
    "frank_wolfe": frank_wolfe,
    "projected_gradient": projected_gradient,
    "primal_dual": primal_dual,
}
# An active-set method takes about a step a variable, so it is the quicker kind only up to these.
FEW_VARIABLES = 60
SMALL = 400  # variables plus rows
UNDECIDED = (Status.INACCURATE, Status.ITERATION_LIMIT, Status.CYCLING)


def solve(qp: QP, method: str = "auto", **options: Any) -> Result:
    """Solve a QP by the method named, or by one that suits it.

    Parameters
    ----------
    qp : QP
    method : str
        "auto", "wolfe", "wolfe_tableau", "simplex", "least_squares", "frank_wolfe",
        "projected_gradient" or "primal_dual". "auto" gives a small problem to `least_squares` if
        Q is definite and otherwise to `wolfe`, a large one to `primal_dual`, and a non-convex one
        to `wolfe`. It tries the next of them if the first cannot decide. The result's `method`
        says which one answered.
    **options
        Passed to the method, such as ``trace=True``. "auto" considers only the methods that take
        them all, so ``exact=True`` or ``x0=...`` leads to `wolfe`. Every method takes these three:
        `max_iterations` is the most steps to take. `trace` keeps the start and every step in the
        result. `progress` reports on standard error or, if it is a function, is called as
        ``progress(iteration, step)``.

    Examples
    --------
    >>> r = solve(QP([[2, 0], [0, 2]], [-2, -4], A=[1, 1], b=2, lb=0))
    >>> print(r.status, r.x.round(6), r.lam.round(6))
    optimal [0.5 1.5] [1.]
    """
    if choose("method", method, ("auto", *METHODS)) != "auto":
        return METHODS[method](qp, **options)
    results: list[Result] = []
    refusal = None
    for name in _candidates(prepare("solve", qp), options):
        try:
            results.append(METHODS[name](qp, **options))
        except UnsuitableMethod as error:
            refusal = error
            continue
        limited = results[-1].status == Status.ITERATION_LIMIT and "max_iterations" in options
        if results[-1].status not in UNDECIDED or limited or "rule" in options:
            return results[-1]
    if results:
        return results[-1]
    if curvature(prepare("solve", qp).Q) == Curvature.NOT_CONVEX:
        raise UnsuitableMethod(
            f"The problem is too large for wolfe, and {why_not_convex(qp)}. Check the signs in Q; "
            "for a local solution try projected_gradient."
        )
    raise refusal or TypeError(f"None of auto's methods takes {', '.join(options)}; name a method.")


def _candidates(qp: QP, options: dict[str, Any]) -> list[str]:
    if options.get("exact") or "rule" in options:
        names = ["wolfe"]
    elif qp.n <= FEW_VARIABLES and qp.n + len(qp.b) + len(qp.b_eq) <= SMALL:
        names = ["least_squares", "wolfe", "primal_dual"]
    else:
        names = ["primal_dual", "wolfe", "least_squares"]
    if options:
        names = [
            name for name in names if options.keys() <= signature(METHODS[name]).parameters.keys()
        ]
    return names
