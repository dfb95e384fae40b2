"""Non-negative least squares by the method of Lawson and Hanson."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from ...arrays import Array, fractions
from ...result import Status, Step, UnsuitableMethod
from ..driver import EXACT_LIMIT, Claim, Progress, Steps, choose
from ..fitting import FitProblem, FitResult, fit_data, run_fit
from ..wolfe.rules import RULES
from .passive import PassiveSet, empty_passive_set


@dataclass
class PassiveStep(Step):
    """`passive` lists the variables that may be positive after the step, in order of entry.

    `dual` is Aᵀ(b − Ax) at the point where a variable was last chosen to enter.
    """

    passive: tuple[int, ...]
    dual: Array


class Start(PassiveStep):
    """The origin, with no variable passive."""


@dataclass
class Advance(PassiveStep):
    """`trial`, the fit on the passive columns, had no negative entry and became `x`.

    `entering` joined the passive set just before the fit. It is None when the fit follows a
    retreat, or repeats the last one in better arithmetic.
    """

    entering: int | None
    trial: Array


@dataclass
class Retreat(PassiveStep):
    """`trial` was not positive, so `x` went only `length` of the way to it.

    `ratios` maps each variable that was heading for zero to the length at which it gets there.
    Those in `leaving` got there first. `entering` is as in `Advance`.
    """

    entering: int | None
    trial: Array
    ratios: dict[int, Any]
    length: Any
    leaving: tuple[int, ...]


def nnls(
    A: Any,
    b: Any,
    *,
    exact: bool = False,
    rule: str = "auto",
    max_iterations: int | None = None,
    trace: bool = False,
    progress: Progress = False,
) -> FitResult:
    """Minimise ‖Ax − b‖ subject to x ≥ 0.

    Parameters
    ----------
    A, b : (m, n) matrix of any shape and rank, and (m,) vector
    exact : bool
        Work in fractions.
    rule : str
        "bland" admits the first variable with a positive dual entry. "auto", "dantzig" and
        "lexicographic" admit the one with the largest. They need not differ: variables that tie
        in the ratio test leave together and the residual always falls, so no rule can cycle.
    max_iterations, trace, progress
        The most steps to take, whether to keep them, and whether to report them as they come.

    Returns
    -------
    Result
        It also has `residual_norm`, which is ‖Ax − b‖. The objective is half the square of that,
        and `z` is the dual vector Aᵀ(b − Ax).

    Examples
    --------
    >>> r = nnls([[1, 1], [3, 2]], [2, 3])
    >>> print(r.x.round(6), round(r.residual_norm, 6))
    [0.  1.6] 0.447214
    >>> print(*nnls([[1, 1], [3, 2]], [2, 3], exact=True).x)
    0 8/5
    """
    choose("rule", rule, RULES)
    A, b = fit_data(("A", "b"), A, b)
    m, n = A.shape
    if exact and m + n > EXACT_LIMIT:
        raise UnsuitableMethod(
            f"With fractions nnls takes at most {EXACT_LIMIT} columns plus rows; A has {m + n:,}. "
            "Use nnls without exact=True."
        )
    A, b = (fractions(v) if exact else v.astype(float, copy=False) for v in (A, b))
    passive = empty_passive_set(A, b)
    no_rows = {"A": A[:0], "b": b[:0], "A_eq": A[:0], "b_eq": b[:0]}
    problem = FitProblem(A, b, no_rows | {"lb": passive.zero, "ub": passive.zero + np.inf})
    steps, limit = nnls_steps(passive, rule), step_limit(n, max_iterations)
    return run_fit("nnls", problem, steps, max_iterations=limit, trace=trace, progress=progress)


def nnls_steps(passive: PassiveSet, rule: str = "auto") -> Steps:
    """Free the variable that most wants to grow, refit, and retreat while the fit is negative."""
    x = passive.fit()
    dual = passive.dual(x)
    yield Start(x, (), dual)
    while True:
        entering = passive.admit(dual, rule == "bland")
        if entering is None:
            sharper = passive.sharper(x, dual)
            if sharper is None:
                return solution(x, dual, passive)
            passive = sharper
        trial = passive.fit()
        while not is_positive(trial, passive):
            ratios, length, leaving = ratio_test(x, trial, passive)
            x = x + length * (trial - x)
            for j in leaving:
                x[j] = passive.zero[j]
                passive.remove(j)
            yield Retreat(x, tuple(passive.members), dual, entering, trial, ratios, length, leaving)
            entering, trial = None, passive.fit()
        x = trial
        yield Advance(x, tuple(passive.members), dual, entering, trial)
        dual = passive.dual(x)


def solution(x: Array, dual: Array, passive: PassiveSet) -> Claim:
    """The claim for x. There are no rows, and the multipliers of x ≥ 0 are the dual vector."""
    no_rows = x[:0]
    return Claim(Status.OPTIMAL, x, lam=no_rows, nu=no_rows, z=np.minimum(dual, passive.zero))


def is_positive(trial: Array, passive: PassiveSet) -> bool:
    """Whether every passive variable is above zero. The others are zero already."""
    return trial[trial.argmin()] >= 0 and np.count_nonzero(trial) == len(passive.members)


def ratio_test(
    x: Array, trial: Array, passive: PassiveSet
) -> tuple[dict[int, Any], Any, tuple[int, ...]]:
    """How far towards `trial` each falling variable allows, the least of those, and who sets it."""
    members = np.sort(passive.members)
    falling = members[trial[members] <= 0].tolist()
    ratios = {j: x[j] / (x[j] - trial[j]) if x[j] else x[j] for j in falling}
    length = min(ratios.values())
    return ratios, length, tuple(j for j in falling if ratios[j] <= length * (1 + passive.rounding))


def step_limit(columns: int, given: int | None) -> int:
    """The limit given, or else far more steps than even an ill-conditioned problem takes."""
    return 100 + 50 * columns if given is None else given
