"""Projected gradient: step downhill, then return to the nearest feasible point."""

from __future__ import annotations

from typing import Any

import numpy as np

from ...arrays import Array
from ...inputs import point
from ...problem import QP
from ...result import Result
from ..driver import Progress, Start, Steps, choose, prepare, require_convex, run
from ..regions import region_of
from .descent import Descent, Project

VARIANTS = ("plain", "accelerated", "conjugate")


def projected_gradient(
    qp: QP,
    *,
    variant: str = "conjugate",
    x0: Any = None,
    step: float | None = None,
    tolerance: float = 1e-9,
    max_iterations: int | None = None,
    trace: bool = False,
    progress: Progress = False,
) -> Result:
    """Solve a QP by gradient steps, each projected back on the feasible set.

    A box or a simplex is projected on in closed form, at any size. Any other polyhedron costs a
    least distance problem a step, and may have at most 6,000 variables plus rows. With an
    indefinite Q, which "accelerated" refuses, the answer is a KKT point.

    Parameters
    ----------
    qp : QP
    variant : str
        "plain" takes steps of one fixed length. "accelerated" adds Nesterov's momentum, and drops
        it whenever it points uphill. "conjugate" scales Q to a unit diagonal, lets a gradient
        step choose a face, and explores that face by conjugate gradients.
    x0 : (n,) vector, optional
        Where to start; the origin by default. It is first projected on the feasible set.
    step : float, optional
        The length of a gradient step, in the problem's own units. The default is 1/L, where L is
        the largest eigenvalue of Q, or a bound on it beyond 200 variables.
    tolerance : float
        The unbalanced force at which to stop, relative to the forces that make it up.
    max_iterations, trace, progress
        The most steps to take, whether to keep them, and whether to report them as they come.

    Examples
    --------
    >>> r = projected_gradient(QP([[2, 1], [1, 2]], [-6, 0], lb=0, ub=2))
    >>> print(r.status, r.x, r.z)
    optimal [2. 0.] [ 2. -2.]
    """
    name = "projected_gradient"
    choose("variant", variant, VARIANTS)
    if step is not None and not 0 < step < np.inf:
        raise ValueError(f"step is {step}; give a positive length, or None to have one chosen.")
    if not tolerance >= 0:
        raise ValueError(f"tolerance is {tolerance}; give a small positive number, such as 1e-9.")
    qp = prepare(name, qp)
    shape = require_convex(name, qp) if variant == "accelerated" else None
    region = region_of(name, qp, euclidean=variant != "conjugate" or step is not None)
    start = np.zeros(qp.n) if x0 is None else point("x0", x0, qp.n).astype(float)
    descent = Descent(qp, region, tolerance)
    steps = projected_gradient_steps(descent, start, variant, step)
    limit = 20_000 if max_iterations is None else max_iterations
    return run(name, qp, steps, limit, trace, progress, tolerance, shape, descent.gauge)


def projected_gradient_steps(
    descent: Descent, x0: Array, variant: str, step: float | None
) -> Steps:
    """Take gradient steps and project them, until the forces at the new point balance."""
    qp, region = descent.qp, descent.region
    x = origin = region.project(x0)[0]
    yield Start(x)
    length, run_up = float(step or descent.safe_length(x)), 0
    while True:
        direction = -descent.mobility * qp.gradient(origin)
        trial = origin + length * direction
        previous, (x, weights) = x, region.project(trial)
        yield Project(x, origin, direction, length, trial)
        if claim := descent.verdict(x, previous, weights / length):
            return claim
        if variant == "conjugate":
            x, claim = yield from descent.explore_face(x)
            if claim:
                return claim
        origin = x
        if variant == "accelerated":
            run_up = 0 if direction @ (x - previous) < 0 else run_up + 1
            origin = x + max(run_up - 1, 0) / (run_up + 2) * (x - previous)
