"""Down the chain from a QP to non-negative least squares, and back up.

Removing the equalities and factorising Q leaves least squares with inequalities. Moving the origin
to its unconstrained solution leaves least distance, and the dual of least distance is NNLS.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from ...accuracy import Gauge
from ...arrays import Array, dense, norm
from ...certificates import verified_farkas
from ...inputs import matrix, vector
from ...linalg.curvature import Curvature
from ...linalg.scaling import natural_units
from ...problem import QP
from ...result import Result, Status, Step, UnsuitableMethod
from ..driver import Claim, Progress, Steps, prepare, run
from ..fitting import FitProblem, FitResult, fit_data, run_fit
from ..nnls.method import PassiveStep, nnls_steps, step_limit
from ..nnls.passive import empty_passive_set
from .reduction import NEGLIGIBLE, Equalities, Reduction, whiten_columns, whiten_hessian

LIMIT = 6000  # variables plus rows
VANISHED = 1e-13  # a squared residual too small to divide by
SUSPECT = 1e-6  # and one small enough to suggest that there is no feasible point


@dataclass
class Start(Step):
    """`x` is the minimum on the equalities alone. What is left is min ‖y‖ subject to G y ≤ h.

    A point y of that problem is the point x + T y of the QP.
    """

    T: Array
    G: Array
    h: Array


@dataclass
class Lift(Step):
    """The step `inner` of NNLS, carried back up the chain. `x` is infeasible until the last one.

    `working_set` holds the constraints that are passive in NNLS, as `QP.inequalities` counts them.
    """

    inner: PassiveStep
    working_set: tuple[int, ...]


def least_squares(
    qp: QP, *, max_iterations: int | None = None, trace: bool = False, progress: Progress = False
) -> Result:
    """Solve a QP by reducing it to non-negative least squares.

    Q must be positive definite on the null space of the equalities. The matrices are made dense,
    and there may be at most 6,000 variables plus rows. The options are described under `solve`.

    Examples
    --------
    >>> r = least_squares(QP([[2, 0], [0, 2]], [-2, -4], A=[1, 1], b=2, lb=0))
    >>> print(r.status, r.x.round(6), r.lam.round(6))
    optimal [0.5 1.5] [1.]
    """
    given = prepare("least_squares", qp, limit=LIMIT)
    qp = given.dense()
    equalities = Equalities(qp, natural_units(qp.Q.diagonal(), qp.A_eq))
    T = whiten_hessian(qp.Q, equalities)
    if T is None:
        raise UnsuitableMethod(
            "least_squares needs Q to be positive definite on the null space of the equalities, "
            "and this Q is not. Use wolfe."
        )
    centre = equalities.point - T @ (qp.gradient(equalities.point) @ T)
    centre -= T @ (qp.gradient(centre) @ T)
    chain = Reduction(qp, equalities, T)
    steps, limit = least_squares_steps(chain, centre), step_limit(chain.count, max_iterations)
    shape = Curvature.CONVEX  # where it matters: T proves it on the feasible set
    return run("least_squares", given, steps, limit, trace, progress, shape=shape, gauge=Gauge(qp))


def least_squares_steps(chain: Reduction, centre: Array) -> Steps:
    """Find the shortest y with G y ≤ h, from the NNLS fit of −[G h]ᵀ to (0, ..., 0, 1)."""
    G, h, T = chain.G, chain.slacks(centre), chain.T
    yield Start(centre, T, G, h)
    if (conflict := chain.equalities.conflict()) is not None:
        return infeasible(chain, np.zeros(len(h)), conflict)
    if h.min(initial=0) == 0:
        return optimal(chain, centre, np.zeros(len(h)))

    x, unit = centre, -h.min()  # y is measured against the worst violation
    M, target = np.concatenate([G.T, [h / unit]]), np.zeros(T.shape[1] + 1)
    target[-1] = -1
    steps, numbers = nnls_steps(empty_passive_set(M, target)), chain.rows.tolist()
    inner: Any = next(steps)
    shortfall = 1.0
    for inner in steps:
        fit = M.dot(inner.x)
        shortfall = 1 + fit[-1]  # the squared residual, which vanishes if no y exists
        if shortfall > VANISHED:
            x = centre - T.dot(fit[:-1]) * (unit / shortfall)
        yield Lift(x, inner, tuple(sorted([numbers[i] for i in inner.passive])))

    too_many = len(inner.passive) > T.shape[1]  # to be independent, and tight at one point
    if shortfall < SUSPECT or too_many:
        claim = infeasible(chain, inner.x, np.zeros(len(chain.qp.b_eq)))
        if too_many or verified_farkas(chain.qp, claim.lam, claim.nu):
            return claim
    return optimal(chain, *chain.settle(centre, list(inner.passive)))


def optimal(chain: Reduction, x: Array, weights: Array) -> Claim:
    """The claim for x, put exactly on the bounds that hold it."""
    qp = chain.qp
    lam, nu, z = chain.multipliers(weights, qp.gradient(x))
    if chain.count > len(lam):
        x = np.where(z < 0, qp.lb, np.where(z > 0, qp.ub, x.clip(qp.lb, qp.ub)))
    return Claim(Status.OPTIMAL, x, lam, nu, z)


def infeasible(chain: Reduction, weights: Array, conflict: Array) -> Claim:
    """The claim that these weights on G and on the equalities add up to a contradiction."""
    qp, units = chain.qp, chain.equalities.units
    lam, nu, _ = chain.multipliers(weights, np.zeros(qp.n))
    nu = nu + conflict
    # Rounding is told from true weight here, where the rows have a common scale.
    forces = [abs(v) * (abs(M) @ units) for v, M in ((lam, qp.A), (nu, qp.A_eq))]
    noise = NEGLIGIBLE * max(map(norm, forces))
    for v, force in zip((lam, nu), forces, strict=True):
        v[(force > 0) & (force < noise)] = 0
    return Claim(Status.INFEASIBLE, lam=lam, nu=nu)


def constrained_least_squares(
    E: Any,
    f: Any,
    A: Any = None,
    b: Any = None,
    A_eq: Any = None,
    b_eq: Any = None,
    lb: Any = None,
    ub: Any = None,
    *,
    max_iterations: int | None = None,
    trace: bool = False,
    progress: Progress = False,
) -> FitResult:
    """Minimise ‖Ex − f‖ subject to A x ≤ b, A_eq x = b_eq and lb ≤ x ≤ ub.

    The columns of E must be independent on the null space of the equalities. The constraints are
    given as for `QP`, and the options are those of `least_squares`.

    Returns
    -------
    Result
        It also has `residual_norm`. The objective and the multipliers are those of ½‖Ex − f‖².

    Examples
    --------
    >>> r = constrained_least_squares([[1, 0], [0, 1]], [1, 2], A_eq=[1, 1], b_eq=1, lb=0.25)
    >>> print(r.x.round(6), round(r.residual_norm, 4))
    [0.25 0.75] 1.4577
    """
    E, f = (v.astype(float, copy=False) for v in fit_data(("E", "f"), E, f))
    name, n = "constrained_least_squares", E.shape[1]
    try:
        region = QP(None, np.zeros(n), A, b, A_eq, b_eq, lb, ub)
    except ValueError as error:  # here it is E, not c, that sets the number of variables
        raise ValueError(str(error).replace(f"c has {n} entries", f"E has {n} columns")) from None
    prepare(name, region, limit=LIMIT)
    keys = ("A", "b", "A_eq", "b_eq", "lb", "ub")
    qp = FitProblem(E, f, {key: dense(getattr(region, key)) for key in keys})
    equalities = Equalities(qp, natural_units(np.einsum("ij,ij->j", E, E), qp.A_eq))
    factors = whiten_columns(E, equalities)
    if factors is None:
        raise UnsuitableMethod(
            "The columns of E are dependent on the null space of the equalities. Use nnls if the "
            "only constraint is x >= 0, and otherwise wolfe on QP(E.T @ E, -E.T @ f, ...)."
        )
    T, basis = factors
    centre = equalities.point + T @ ((f - E @ equalities.point) @ basis)
    chain = Reduction(qp, equalities, T)
    steps, limit = least_squares_steps(chain, centre), step_limit(chain.count, max_iterations)
    return run_fit(name, qp, steps, max_iterations=limit, trace=trace, progress=progress)


def least_distance(
    A: Any,
    b: Any,
    *,
    max_iterations: int | None = None,
    trace: bool = False,
    progress: Progress = False,
) -> FitResult:
    """Find the shortest x with A x ≤ b. The result's `residual_norm` is its length.

    The options are those of `least_squares`.

    Examples
    --------
    >>> r = least_distance([[-3, -4]], [-25])
    >>> print(r.x.round(6), round(r.residual_norm, 6))
    [3. 4.] 5.0
    """
    A, b = matrix("A", A), vector("b", b)
    n = 1 if A.shape == (1, len(b)) else A.shape[1]
    if n > LIMIT:
        raise UnsuitableMethod(f"least_distance takes at most {LIMIT:,} columns. Use primal_dual.")
    if not n:
        raise ValueError("A is empty; it needs one column for each variable.")
    return constrained_least_squares(
        np.eye(n), np.zeros(n), A, b, max_iterations=max_iterations, trace=trace, progress=progress
    )
