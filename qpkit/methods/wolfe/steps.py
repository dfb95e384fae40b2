"""The steps of Wolfe's method. Constraints are counted from 0, as `QP.inequalities` lists them."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Any, Self

from ...arrays import Array
from ...result import Step


@dataclass
class WorkingSetStep(Step):
    """`working_set` is as the step leaves it, in increasing order and without the equalities.

    In `phase` 1 the method is looking for a feasible point. It minimises `t`, the amount by which
    the rows that were violated at the start are loosened, and `direction` and `multipliers` belong
    to that problem. In phase 2, `t` is 0.
    """

    working_set: tuple[int, ...]
    phase: int = field(default=2, kw_only=True)
    t: Any = field(default=0, kw_only=True)

    def in_phase_one(self, inequalities: int) -> Self:
        """This step of the relaxed problem, without that problem's extra variable and its bound."""
        held = tuple(i for i in self.working_set if i < inequalities)
        return replace(self, x=self.x[:-1], working_set=held, phase=1, t=0 - self.x[-1])


class Start(WorkingSetStep):
    """The first point of a phase."""


@dataclass
class Move(WorkingSetStep):
    """A step of `length` times `direction`.

    `line_minimum` is the length at which the objective would stop falling: 1 for a step to the
    minimum of the face, and infinite along zero or negative curvature. `blocking` is the
    constraint that ended the step and joined the working set, or None. Ties with the line minimum
    count as blocking. Phase 1 ends with a move that is stopped only by `t` reaching 0.
    """

    direction: Array
    length: Any
    line_minimum: Any
    blocking: int | None

    def in_phase_one(self, inequalities: int) -> Self:
        blocking = None if self.blocking == inequalities else self.blocking
        step = super().in_phase_one(inequalities)
        return replace(step, direction=self.direction[:-1], blocking=blocking)


@dataclass
class Drop(WorkingSetStep):
    """`leaving` left the working set. `multipliers` has an entry for every inequality."""

    leaving: int
    multipliers: Array

    def in_phase_one(self, inequalities: int) -> Self:
        return replace(super().in_phase_one(inequalities), multipliers=self.multipliers[:-1])
