"""Finish on the active set: hold those constraints as equalities, and solve the equations.

A method that only converges leaves every slack and multiplier a little off zero. Once it has shown
which constraints are active, one linear system removes all of that error.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..arrays import Array, norm
from ..linalg.saddle import ABSENT
from .scaled import ScaledProblem

ANCHOR = 1e-7  # keeps the equations solvable on a degenerate face; refinement takes it out again
REFINEMENTS = 12
EXACT = 1e-15  # a change that would be this small, beside the largest entry, ends the refinement


def polished(
    problem: ScaledProblem, x: Array, y: Array, w: Array, active: Array
) -> Iterator[tuple[Array, Array, Array, Array]]:
    """The caller's x, lam, nu and z on this guess at the active set, and then on better guesses."""
    while True:
        x, y, w = _on_face(problem, x, y, w, active)
        yield problem.restore(x, y, np.maximum(w, 0))
        guess = np.where(active, w >= 0, problem.slacks(x) < 0)
        if (guess == active).all() or not np.isfinite(norm(x)):
            return
        active, w = guess, np.maximum(w, 0)


def _on_face(
    problem: ScaledProblem, x: Array, y: Array, w: Array, active: Array
) -> tuple[Array, Array, Array]:
    """The KKT point of the face that is nearest to the one given, whatever its signs."""
    n, matrix = problem.n, problem.matrix
    # Of several limits on one entry of v, the one that pushes hardest speaks for them all.
    chosen = active.nonzero()[0][w[active].argsort()]
    owner = np.full(problem.size, -1)
    owner[problem.at[chosen]] = chosen
    holding = owner >= 0
    chosen, target = owner[holding], np.zeros(problem.size)
    target[holding] = problem.sign[chosen] * problem.h[chosen]
    holding[problem.equal], target[problem.equal] = True, problem.e

    # The unknowns are the free variables and the multipliers of the rows being held.
    unknown = np.concatenate([~holding[:n], holding[n:]])
    u = problem.gather(problem.sign * w * active)
    u[:n], u[problem.equal] = np.where(holding[:n], target[:n], x), y
    # A cost that a bound takes up, however large, says nothing about the stiffness of the rest.
    diagonal, blocks = abs(problem.Q.diagonal()), problem.blocks
    curve = blocks.typical(blocks.of_column, diagonal * unknown[:n])
    slope = blocks.typical(blocks.of_column, abs(problem.c) * unknown[:n])
    stiffness = np.where(curve > 0, curve, np.where(slope > 0, slope, 1))
    top, bottom = stiffness[blocks.of_column], 1 / stiffness[blocks.of_row]
    diagonal = np.where(unknown, ANCHOR * np.concatenate([top, bottom]), ABSENT)
    diagonal[n:] *= -1
    solve = matrix.factor(diagonal)

    side, last = np.concatenate([-problem.c, target[n:]]), np.inf
    for _ in range(REFINEMENTS):
        change = solve((side - matrix @ u) * unknown) * unknown
        u += change
        size = max(norm(change[:n]) / (norm(u[:n]) or 1), norm(change[n:]) / (norm(u[n:]) or 1))
        # The next change would be smaller than this one by about size / last.
        if not (size < last / 2 and size * size > EXACT * min(last, 1)):
            break
        last = size

    weights = np.concatenate([(side - matrix @ u)[:n], u[n:]])
    w = np.zeros(len(w))
    w[chosen] = problem.sign[chosen] * weights[problem.at[chosen]]
    return u[:n], u[problem.equal], w
