"""The one measure of error by which methods stop and the driver gives a status.

Each row, each bound and each variable's balance of forces is judged against its own terms, so a
large number in one of them excuses none of the others, and the caller's units do not matter. Of a
slack and its multiplier, one must be negligible beside its own terms.

A condition such as x₁ − x₂ ≤ 0 has no terms at the origin, so each also has a floor. In balanced
units it is the *smallest* datum among the variables connected to it, which no large number can
raise. Only a condition with no datum of its own is also forgiven their rounding.
"""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple

import numpy as np

from .arrays import Array, norm
from .certificates import verified_ray
from .linalg.entries import Gram, Held, held
from .linalg.rounding import SUM_ERROR
from .linalg.scaling import Blocks, balance, factors
from .problem import QP

ACCEPTED = 1e-6  # the error up to which a claimed optimum is believed
CLEAR = 1e-10  # an error this small without any floor is not worth measuring with them
CANCELLED = 1e-8  # the weight of terms that cancel: with ACCEPTED, just enough for their rounding
LEVEL = 1e-4  # the most weight that such terms have in the gap, beside those of cᵀx
NOTHING = 1e-300  # keeps 0 / 0 at 0


class Scales(NamedTuple):
    """What a row's excess, a variable, a force and the duality gap are each compared with."""

    rows: Array | float
    variables: Array | float
    forces: Array | float
    energy: float


def _right_sides(qp: QP) -> Array:
    """b and then b_eq. A row of zeros has no units, so 0 ≤ −1e-17 is taken to mean 0 ≤ 0."""
    sides = np.concatenate([qp.b, qp.b_eq], dtype=float, casting="unsafe")
    sizes = abs(sides)
    tiny = (sizes > 0) & (sizes < SUM_ERROR)
    if np.count_nonzero(tiny):
        ones = np.ones(qp.n)
        empty = np.concatenate([abs(qp.A) @ ones, abs(qp.A_eq) @ ones]) == 0
        sides[tiny & empty & (sizes < SUM_ERROR * sizes[sizes < np.inf].max())] = 0
    return sides


class Gauge:
    """Measures points of one problem. What it learns about the problem's units, it keeps.

    With `apart`, each unconnected part of the problem has units of its own.
    """

    def __init__(self, qp: QP, apart: bool = True) -> None:
        self.qp, self.m, self.apart = qp, len(qp.b), apart
        self.limits = _right_sides(qp)
        self.limited = self.limits < np.inf
        self.sides = np.where(self.limited, self.limits, 0)

    def infeasibility(self, x: Array) -> float:
        """The largest relative violation of a row or a bound."""
        Cx = self.C @ x
        floors = self.floors(x, np.zeros(len(Cx)))
        rows = abs(Cx) + abs(self.sides) + floors.rows
        return self._violation(x, self.sides - Cx, rows, abs(x) + floors.variables)

    def error(self, x: Array, lam: Array, nu: Array, z: Array) -> float:
        """The largest relative error in any KKT condition, or in the duality gap.

        A multiplier of the wrong sign counts as zero, so that it shows in the balance of forces.
        """
        qp, C = self.qp, self.C
        y = np.concatenate([np.maximum(lam, 0), nu]) * self.limited
        pressed = np.where(z > 0, qp.ub, qp.lb)
        bound = np.isfinite(pressed) & (z != 0)
        z, room = z * bound, np.where(bound, pressed, x) - x
        Qx, Cx, reaction = self.Q @ x, C @ x, C.T @ y
        unbalanced, slack = Qx + qp.c + reaction + z, self.sides - Cx
        gap = abs(x @ unbalanced + y @ slack + z @ room)

        def worst(floors: Scales) -> float:
            rows = abs(Cx) + abs(self.sides) + floors.rows
            variables = abs(x) + floors.variables
            forces = abs(Qx) + abs(qp.c) + abs(reaction) + abs(z) + floors.forces
            loose = np.minimum(abs(room) / variables, abs(z) / forces)
            idle = abs(slack) / rows * (y != 0)
            idle[self.m :] = 0
            if norm(idle) > CLEAR:  # else the multipliers need no weighing
                idle = np.minimum(idle, abs(y) * self.size_C.largest(1 / forces))
            errors = (
                self._violation(x, slack, rows, variables),
                norm(np.concatenate([unbalanced / forces, loose, idle])),
                gap / (abs(x @ Qx) + abs(qp.c @ x) + floors.energy),
            )
            return float(max(errors)) if sum(errors) < np.inf else np.inf

        with np.errstate(all="ignore"):
            error = worst(Scales(NOTHING, NOTHING, NOTHING, NOTHING))
            if error <= CLEAR:
                return error
            error = worst(self.floors(x, y))
            return 1.0 if error < 1 and self._has_run_off(x) else error

    def _has_run_off(self, x: Array) -> bool:
        """Whether x is far along a ray, where the rounding in Qx can balance any force."""
        units, _, length, _ = self.units
        far = np.where(CANCELLED * abs(x) > length[self.blocks.of_column] * units, x, 0)
        if isinstance(self.Q, Gram) or not far.any():  # a sum of squares has no ray
            return False
        flat = far @ (self.Q @ far) < SUM_ERROR * abs(far) @ (self.size_Q @ abs(far))
        return flat and verified_ray(self.qp, x, far) is not None

    def _violation(self, x: Array, slack: Array, rows: Array, variables: Array) -> float:
        excess = -slack * self.limited
        excess[self.m :] = abs(excess[self.m :])
        outside = np.maximum(self.qp.lb - x, x - self.qp.ub)
        return float(norm(np.maximum(np.concatenate([excess / rows, outside / variables]), 0)))

    def floors(self, x: Array, y: Array) -> Scales:
        """What is added to each condition's own terms, at x with the rows' multipliers y."""
        units, row_units, length, force = self.units
        blocks, of_column, of_row = self.blocks, self.blocks.of_column, self.blocks.of_row
        row_terms = self.size_C @ abs(x)
        curved = self.size_Q @ abs(x)
        # Multipliers can cancel at any size, so they may excuse no more than the objective's pull.
        pull = blocks.largest(of_column, (curved + abs(self.qp.c)) * units) + force
        reactions = np.minimum(self.size_C.T @ abs(y), pull[of_column] / units / CANCELLED)
        force_terms = curved + reactions
        farthest = blocks.largest(of_column, abs(x) / units)
        strongest = blocks.largest(of_column, force_terms * units)

        def floor(unset: Array, least: Array, most: Array) -> Array:
            return least + np.where(unset, CANCELLED * most, 0) + NOTHING

        most_row, most = farthest[of_row] * row_units, farthest[of_column] * units
        rows = floor(abs(self.sides) <= SUM_ERROR * most_row, length[of_row] * row_units, most_row)
        unused = abs(x) <= SUM_ERROR * most
        variables = floor(unused, length[of_column] * units, most)
        # Beside a penalty, a big-M row can make a real cost look like debris. So debris must also
        # be tiny as written, beside the forces on the variables in use.
        written = blocks.largest(of_column, abs(self.Q @ x) + abs(self.qp.c) * ~unused)[of_column]
        most = strongest[of_column] / units
        unset = abs(self.qp.c) <= SUM_ERROR * np.minimum(most, written)
        forces = floor(unset, force[of_column] / units, most)
        energy = (length + CANCELLED * farthest) @ (force + CANCELLED * strongest) + NOTHING
        # Far along a ray, the rounding in Q x could hide that the objective is still falling.
        linear = abs(self.qp.c) @ abs(x)
        energy += min(CANCELLED * (linear + force_terms @ abs(x)), LEVEL * linear)
        rows, forces = rows + CANCELLED * row_terms, forces + CANCELLED * force_terms
        return Scales(rows, variables, forces, float(energy))

    @cached_property
    def units(self) -> tuple[Array, Array, Array, Array]:
        """A unit for each variable and each row; then each block's least length and least force."""
        qp, blocks, of_column = self.qp, self.blocks, self.blocks.of_column
        units = self.balanced[0]
        row_units, stiffness = self.size_C.largest(units), units * self.size_Q.largest(units)
        slopes = abs(qp.c) * units
        with np.errstate(all="ignore"):  # `smallest` passes over zeros and what is not a number
            lengths = [abs(qp.lb) / units, abs(qp.ub) / units, slopes / stiffness]
            lengths.append(abs(self.sides) / row_units)
            labels = np.concatenate([of_column, of_column, of_column, blocks.of_row])
            length = blocks.smallest(labels, np.concatenate(lengths))
        # A block whose data set no length is a cone, and one that sets no force has no objective.
        # Any floor serves there, since a solution scales to another.
        length[length == np.inf] = 1
        forces = np.concatenate([slopes, stiffness * length[of_column]])
        force = blocks.smallest(np.concatenate([of_column, of_column]), forces)
        force[force == np.inf] = 1
        return units, row_units, length, force

    def factors(self, c: Array, limits: Array, geometric: bool = True) -> tuple[Array, ...]:
        """`scaling.factors`, for a method to work in. Without `geometric` they change less."""
        plain = None if geometric else balance(self.size_Q, self.size_C, self.blocks, geometric)
        most = np.inf if geometric else 1
        return factors(*(plain or self.balanced), self.size_Q, c, limits, self.blocks, most)

    @cached_property
    def balanced(self) -> tuple[Array, Array]:
        return balance(self.size_Q, self.size_C, self.blocks, geometric=True)

    @cached_property
    def matrices(self) -> tuple[Held, Held]:
        return held(self.qp.Q, self.qp.A, self.qp.A_eq)

    @property
    def Q(self) -> Held:
        return self.matrices[0]

    @property
    def C(self) -> Held:
        return self.matrices[1]

    @cached_property
    def size_Q(self) -> Held:
        return abs(self.Q)

    @cached_property
    def size_C(self) -> Held:
        return abs(self.C)

    @cached_property
    def blocks(self) -> Blocks:
        return Blocks.of(self.Q, self.C) if self.apart else Blocks.single(self.C)
