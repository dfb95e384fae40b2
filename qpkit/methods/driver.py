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
from ..kkt import kkt_report
from ..linalg.curvature import Curvature, curvature
from ..linalg.entries import Gram
from ..problem import QP
from ..result import Result, Status, Step, UnsuitableMethod
from .polishing import polished
from .scaled import ScaledProblem
from .second_order import is_local_minimum, why_not_convex

MENDS = 10  # active sets tried in mending a claimed optimum that misses by a little
EXACT_LIMIT = 120  # variables plus rows; fractions swell too much beyond this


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


Steps: TypeAlias = Generator[Step, None, Claim]  # yields the start, then one Step an iteration
Answer: TypeAlias = tuple[Array, Array, Array, Array]  # x, lam, nu and z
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
        claim = Claim(Status.INFEASIBLE, message=f"The lower bound of {name} is above its upper.")
        iterations = 0
    else:
        watch = _printer(method, qp) if progress is True else progress or None
        claim, iterations = _follow(steps, max_iterations, kept, watch)
        claim, certificate = _check(gauge or Gauge(qp), claim, max(tolerance, ACCEPTED), shape)

    sign = -1 if qp.sense == "max" else 1
    objective: Any
    if claim.status in (Status.INFEASIBLE, Status.UNBOUNDED):
        objective = sign * (np.inf if claim.status == Status.INFEASIBLE else -np.inf)
    else:
        objective = None if claim.x is None else qp.objective(claim.x)
    return Result(
        claim.status,
        claim.x,
        objective,
        claim.lam,
        claim.nu,
        claim.z,
        iterations,
        trace=None if kept is None else tuple(kept),
        certificate=certificate,
        error=claim.error,
        message=claim.message,
        method=method,
        problem=qp,
    )


def _follow(
    steps: Steps, limit: int, kept: list[Step] | None, watch: Callable[[int, Step], None] | None
) -> tuple[Claim, int]:
    iterations, x = -1, None  # the start is not an iteration
    while True:
        try:
            step = next(steps)
        except StopIteration as end:
            return end.value, max(iterations, 0)
        if iterations >= limit:
            message = f"Stopped after {limit} steps; raise max_iterations to go on."
            return Claim(Status.ITERATION_LIMIT, x, message=message), iterations
        iterations, x = iterations + 1, step.x
        if kept is not None:
            kept.append(step)
        if watch:
            watch(iterations, step)


def _check(
    gauge: Gauge, claim: Claim, tolerance: float, shape: Curvature | None
) -> tuple[Claim, Any]:
    """The claim as far as it can be confirmed, and the certificate if it has one."""
    qp = gauge.qp
    tolerance = 0 if qp.is_exact else tolerance
    if claim.status == Status.INFEASIBLE:
        if farkas := verified_farkas(qp, claim.lam, claim.nu):
            return Claim(claim.status, message=claim.message), farkas
        doubt = "The problem looks infeasible, but the certificate did not pass its check."
        return Claim(Status.INACCURATE, claim.x, message=doubt), None
    if claim.status == Status.UNBOUNDED:
        ray = None if claim.ray is None else verified_ray(qp, claim.x, claim.ray)
        outside = kkt_report(qp, claim.x).primal if qp.is_exact else gauge.infeasibility(claim.x)
        if ray is not None and outside <= tolerance:
            return Claim(claim.status, claim.x, message=claim.message), ray
        doubt = "The problem looks unbounded, but the ray did not pass its check."
        return Claim(Status.INACCURATE, claim.x, message=doubt), None
    if claim.status != Status.OPTIMAL:
        return claim, None

    point = (claim.x, claim.lam, claim.nu, claim.z)
    error = claim.error
    if error is None:
        error = kkt_report(qp, *point).max if qp.is_exact else gauge.error(*point)
    if tolerance < error < np.inf and not (qp.is_exact or isinstance(qp.Q, Gram)):
        point, error = _mended(gauge, point, error, tolerance)
    claim = Claim(claim.status, *point, message=claim.message, error=float(error))
    if not error <= tolerance:
        doubt = f"The method stopped with a relative KKT error of {float(error):.1e}."
        return replace(claim, status=Status.INACCURATE, message=doubt), None
    shape = shape or curvature(qp.Q)
    if shape == Curvature.CONVEX:
        return claim, None
    message = f"There may be a better point elsewhere, since {why_not_convex(qp)}."
    if shape == Curvature.NEARLY_CONVEX:
        message = (
            "Q is slightly indefinite, as a covariance matrix can be after rounding. "
            "This is a KKT point; set Q's negative eigenvalues to zero to have it proved optimal."
        )
    local = is_local_minimum(qp, claim.lam, claim.z)
    status = Status.LOCAL_MINIMUM if local else Status.STATIONARY
    return replace(claim, status=status, message=message), None


def _mended(gauge: Gauge, point: Answer, error: float, tolerance: float) -> tuple[Answer, float]:
    """The point solved again on its own active set, if that passes; otherwise as it was."""
    with np.errstate(all="ignore"):
        problem = ScaledProblem(gauge)
        x, y, w = problem.scale(*point)
        for better in islice(polished(problem, x, y, w, w > abs(problem.slacks(x))), MENDS):
            if (less := gauge.error(*better)) <= tolerance:
                return better, less
    return point, error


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
