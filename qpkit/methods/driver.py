"""Run any method's steps to their end, and check its claim before giving a status."""

from __future__ import annotations

import sys
import time
from collections.abc import Callable, Generator
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any, TypeAlias

import numpy as np

from ..accuracy import ACCEPTED, Gauge
from ..arrays import Array
from ..certificates import crossed_bounds, verified_farkas, verified_ray
from ..kkt import is_local_minimum, kkt_report, why_not_convex
from ..linalg.curvature import Curvature, curvature
from ..linalg.entries import Gram
from ..problem import QP
from ..result import Result, Status, Step, UnsuitableMethod
from .polishing import polished
from .scaled import ScaledProblem

MENDS = 10  # active sets tried in mending a claimed optimum that misses by a little
EXACT_LIMIT = 120  # variables plus rows; fractions swell too much beyond this


class Start(Step):
    """The first point, for a method that has no more to say of it."""


@dataclass
class Claim:
    """What a method believes when it stops. The driver decides whether it is so.

    OPTIMAL claims a KKT point. INFEASIBLE puts Farkas weights in `lam` and `nu`. UNBOUNDED gives
    a feasible `x` and a `ray`. Any other status is passed on as it is.
    """

    status: Status
    x: Any = None
    lam: Any = None
    nu: Any = None
    z: Any = None
    ray: Array | None = None
    message: str = ""
    error: float | None = None  # of a claimed optimum, if the gauge has already measured it
    certificate: Any = None  # the Farkas vector or the ray, once the driver has checked it


class Stop(Exception):
    """Ends a method from within one of its helpers. Its argument is the claim that says why."""


Steps: TypeAlias = Generator[Step, None, Claim]  # yields the start, then one Step an iteration
Progress: TypeAlias = bool | Callable[[int, Step], None]


def run(
    method: str,
    qp: QP,
    steps: Steps,
    max_iterations: int,
    trace: bool = False,
    progress: Progress = False,
    tolerance: float = ACCEPTED,
    shape: Curvature | None = None,
    gauge: Gauge | None = None,
) -> Result:
    """Drive `steps`, and turn the claim that they end with into a result.

    Pass the curvature of Q as `shape`, and a `gauge` for `qp`, if they are to hand.
    """
    kept: list[Step] | None = [] if trace else None
    if certificate := crossed_bounds(qp):
        name = qp.names[certificate.lower.argmax()]
        message = f"The lower bound of {name} is above its upper."
        claim, iterations = Claim(Status.INFEASIBLE, message=message, certificate=certificate), 0
    else:
        watch = _printer(method, qp) if progress is True else progress or None
        claim, iterations = _follow(steps, max_iterations, kept, watch)
        claim = _check(gauge or Gauge(qp), claim, max(tolerance, ACCEPTED), shape)

    objective = None if claim.x is None else qp.objective(claim.x)
    if claim.status in (Status.INFEASIBLE, Status.UNBOUNDED):
        sign = -1 if qp.sense == "max" else 1
        objective = sign * (np.inf if claim.status == Status.INFEASIBLE else -np.inf)
    fields = {name: value for name, value in vars(claim).items() if name != "ray"}
    fields |= {"iterations": iterations, "trace": None if kept is None else tuple(kept)}
    return Result(**fields, objective=objective, method=method, problem=qp)


def _follow(
    steps: Steps, limit: int, kept: list[Step] | None, watch: Callable[[int, Step], None] | None
) -> tuple[Claim, int]:
    iterations, x = -1, None  # the start is not an iteration
    while True:
        try:
            step = next(steps)
        except (StopIteration, Stop) as end:
            return end.args[0], max(iterations, 0)
        if iterations >= limit:
            message = f"Stopped after {limit} steps; raise max_iterations to go on."
            return Claim(Status.ITERATION_LIMIT, x, message=message), iterations
        iterations, x = iterations + 1, step.x
        if kept is not None:
            kept.append(step)
        if watch:
            watch(iterations, step)


def _check(gauge: Gauge, claim: Claim, tolerance: float, shape: Curvature | None) -> Claim:
    """The claim as far as it can be confirmed, with its certificate if it has one."""
    qp = gauge.qp
    tolerance = 0 if qp.is_exact else tolerance
    if claim.status == Status.INFEASIBLE:
        if farkas := verified_farkas(qp, claim.lam, claim.nu):
            return Claim(claim.status, message=claim.message, certificate=farkas)
        doubt = "The problem looks infeasible, but the certificate did not pass its check."
        return Claim(Status.INACCURATE, claim.x, message=doubt)
    if claim.status == Status.UNBOUNDED:
        ray = None if claim.ray is None else verified_ray(qp, claim.x, claim.ray)
        outside = kkt_report(qp, claim.x).primal if qp.is_exact else gauge.infeasibility(claim.x)
        if ray is not None and outside <= tolerance:
            return replace(claim, certificate=ray)
        doubt = "The problem looks unbounded, but the ray did not pass its check."
        return Claim(Status.INACCURATE, claim.x, message=doubt)
    if claim.status != Status.OPTIMAL:
        return claim

    if claim.error is None:
        point = claim.x, claim.lam, claim.nu, claim.z
        claim.error = float(kkt_report(qp, *point).max) if qp.is_exact else gauge.error(*point)
    if not claim.error <= tolerance:
        if not (better := _mended(gauge, claim, tolerance)):
            doubt = f"The method stopped with a relative KKT error of {claim.error:.1e}."
            return replace(claim, status=Status.INACCURATE, message=doubt)
        claim = better
    shape = shape or curvature(qp.Q)
    if shape == Curvature.CONVEX:
        return claim
    message = f"There may be a better point elsewhere, since {why_not_convex(qp)}."
    if shape == Curvature.NEARLY_CONVEX:
        message = (
            "Q is slightly indefinite, as a covariance matrix can be after rounding. "
            "This is a KKT point; set Q's negative eigenvalues to zero to have it proved optimal."
        )
    local = is_local_minimum(qp, claim.lam, claim.z)
    status = Status.LOCAL_MINIMUM if local else Status.STATIONARY
    return replace(claim, status=status, message=message)


@np.errstate(all="ignore")
def _mended(gauge: Gauge, claim: Claim, tolerance: float) -> Claim | None:
    """The claimed optimum solved again on its own active set, if that passes."""
    if claim.error != np.inf and not (gauge.qp.is_exact or isinstance(gauge.qp.Q, Gram)):
        problem = ScaledProblem(gauge)
        x, y, w = problem.scale(claim.x, claim.lam, claim.nu, claim.z)
        for better in islice(polished(problem, x, y, w, w > abs(problem.slacks(x))), MENDS):
            if (error := gauge.error(*better)) <= tolerance:
                return Claim(claim.status, *better, message=claim.message, error=error)
    return None


def _printer(method: str, qp: QP) -> Callable[[int, Step], None]:
    """Report on standard error: the start, and then at most twice a second."""
    due = 0.0

    def report(iteration: int, step: Step) -> None:
        nonlocal due
        if time.monotonic() >= due:
            due = time.monotonic() + 0.5
            value, error = float(qp.objective(step.x)), float(kkt_report(qp, step.x).primal)
            line = f"{method}: step {iteration}, objective {value:.8g}, infeasibility {error:.1e}"
            print(line, file=sys.stderr, flush=True)

    return report


def prepare(method: str, qp: QP, exact: bool = False, limit: int | None = None) -> QP:
    """`qp` in the arithmetic asked for, unless its variables plus rows are more than `limit`."""
    if not isinstance(qp, QP):
        raise TypeError(
            f"{method} takes a QP, not {type(qp).__name__}; make one with qpkit.QP or qpkit.parse."
        )
    size = qp.n + len(qp.b) + len(qp.b_eq)
    limit = EXACT_LIMIT if exact else limit
    if limit is not None and size > limit:
        raise UnsuitableMethod(
            f"{method} works with {'fractions' if exact else 'dense matrices'} and takes at most "
            f"{limit:,} variables plus rows; this problem has {size:,}. Use primal_dual."
        )
    return qp.exact() if exact else qp.rounded()


def require_convex(method: str, qp: QP) -> Curvature:
    """The curvature of Q, for a method that has to refuse a plainly non-convex one."""
    shape = curvature(qp.Q)
    if shape == Curvature.NOT_CONVEX:
        raise UnsuitableMethod(
            f"{method} needs a convex problem, but {why_not_convex(qp)}. "
            "Use wolfe, which finds a local solution."
        )
    return shape


def choose(name: str, value: str, options: tuple[str, ...]) -> str:
    """`value`, which must be one of `options`."""
    if value not in options:
        raise ValueError(f"{name} is {value!r}; choose from {', '.join(options)}.")
    return value
