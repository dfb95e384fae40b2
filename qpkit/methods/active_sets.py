"""Try every active set. It is the method of a first exercise, and of no use beyond one."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import combinations
from math import comb
from typing import Any

import numpy as np

from ..arrays import Array, finite
from ..linalg import exact
from ..problem import QP
from ..result import Result, Status, Step, UnsuitableMethod
from .driver import Claim, Start, Steps, prepare, run
from .wolfe.method import wolfe

LIMIT = 300  # guesses


@dataclass
class Trial(Step):
    """The stationary point with `held` tight, and its faults. `x` is None if there is none."""

    x: Any
    held: tuple[int, ...]
    multipliers: Array | None = None
    violated: tuple[int, ...] = ()
    negative: tuple[int, ...] = ()


def active_sets_steps(qp: QP, guesses: list[tuple[int, ...]]) -> Steps:
    """Solve the KKT equations of each guess, and keep the best point that has no fault."""
    (C, d), n, claims = qp.inequalities(), qp.n, []
    yield Start(qp.cast(np.zeros(n)))
    for held in guesses:
        rows, sides = np.vstack([C[list(held)], qp.A_eq]), np.append(d[list(held)], qp.b_eq)
        K = np.block([[qp.Q, rows.T], [rows, np.zeros((len(rows), len(rows)))]])
        solution = exact.solve(K, np.append(-qp.c, sides))
        if solution is None:
            yield Trial(None, held)
            continue
        weights = qp.cast(np.zeros(len(d)))  # exact zeros, for the rows that are not held
        x, weights[list(held)], nu = np.split(solution, [n, n + len(held)])
        violated, negative = (tuple(np.flatnonzero(v).tolist()) for v in (C @ x > d, weights < 0))
        yield Trial(x, held, weights, violated, negative)
        if not violated and not negative:
            lam, bounds = np.split(weights, [len(qp.b)])
            claims.append(Claim(Status.OPTIMAL, x, lam, nu, qp.cast(bounds @ C[len(lam) :])))
    if claims:
        return min(claims, key=lambda claim: claim.x @ (qp.Q @ claim.x / 2 + qp.c))
    r = wolfe(qp, exact=True)  # failing every guess does not say which way the problem fails
    if r.status == Status.INFEASIBLE:
        return Claim(r.status, None, r.certificate.lam, r.certificate.nu)
    return Claim(r.status, r.x, r.lam, r.nu, r.z, ray=r.certificate)


def active_sets(qp: QP, *, trace: bool = False) -> Result:
    """Solve a tiny QP in fractions by trying each set of at most n inequalities."""
    qp = prepare("active_sets", qp, exact=True)
    real = np.flatnonzero(finite(qp.inequalities()[1])).tolist()
    sizes = range(min(qp.n, len(real)) + 1)
    if (count := sum(comb(len(real), size) for size in sizes)) > LIMIT:
        raise UnsuitableMethod(
            f"active_sets tries at most {LIMIT} sets, and this problem has {count:,}. Use wolfe."
        )
    guesses = [held for size in sizes for held in combinations(real, size)]
    return run("active_sets", qp, active_sets_steps(qp, guesses), max_iterations=count, trace=trace)
