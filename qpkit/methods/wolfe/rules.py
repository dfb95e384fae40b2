"""What Wolfe's method leaves open: which constraint leaves, and which of a tie joins."""

from __future__ import annotations

from typing import Any

import numpy as np

from ...arrays import Array, norm
from .face import MARGIN, Face

RULES = ("auto", "dantzig", "bland", "lexicographic")
PATIENCE = 3  # returns to an old face, after which rounding must be to blame
COARSEST = 1e-8  # the most rounding that is forgiven in trying to break a cycle
SQUARELY = 1e6  # times the rounding: a tied constraint met this much slower is a poor pivot


class PivotRule:
    """One of `RULES`, with the memory that it needs.

    "dantzig" drops the most negative multiplier and gives a tie to the lowest number; it can
    cycle. "bland" takes the lowest number both times. "lexicographic" drops as "dantzig" does and
    breaks ties as if constraint i had been moved out by εⁱ. "auto" drops the most negative
    multiplier, gives a tie to the constraint met most squarely, and turns to Bland's rule from
    the moment a working set comes round again until the point next moves.
    """

    def __init__(self, name: str, face: Face, convex: bool = True) -> None:
        self.name, self.face = name, face
        self.bland = name == "bland"
        self.seen: set[bytes] = set()
        self.shifts: Array | None = None  # row i: slack i as a polynomial in ε
        self.untried = np.full(face.count, not convex)
        self.repeats, self.stuck = 0, False

    def leaving(self, multipliers: Array) -> int | None:
        """The constraint to drop, or None when every multiplier has the right sign."""
        face = self.face
        zero, multipliers = face.multiplier_noise(), multipliers[: face.count]
        negative = (multipliers < -zero).nonzero()[0]
        if len(negative):
            return int(negative[0 if self.bland else multipliers[negative].argmin()])
        # A constraint that exerts no force may still hide negative curvature. Try each once.
        idle = face.holds[: face.count] & (multipliers <= zero)
        for i in (self.untried & idle).nonzero()[0]:
            self.untried[i] = False
            self.seen.clear()
            return int(i)
        return None

    def remember_face(self) -> None:
        """Note that the method is at the bottom of this face. If it was before, change tactics."""
        key = np.packbits(self.face.holds).tobytes()
        if key in self.seen:
            self.repeats += 1
            self.stuck = self.name == "dantzig" or self.face.rounding > COARSEST
            if self.bland or self.repeats > PATIENCE:  # rounding is to blame, so forgive more of it
                self.face.rounding *= 10
            self.bland = True
            self.seen.clear()
        self.seen.add(key)

    def is_cycling(self) -> bool:
        """Whether a face has come round again, and the rule has no way to avoid it."""
        return self.stuck

    def ratio_test(self, x: Array, d: Array, line_minimum: Any) -> tuple[Any, int | None]:
        """How far to go along d, and the constraint that blocks the way, if one does."""
        face = self.face
        rates = face.rates(d)
        approaching = rates > MARGIN * face.rounding * norm(d)
        ahead = (approaching & ~face.holds[: face.count] & (face.limits < np.inf)).nonzero()[0]
        slacks, speeds = face.slacks(x)[ahead], rates[ahead]
        ratios = np.maximum(slacks, 0) / speeds
        if not len(ahead) or ratios.min() > line_minimum * (1 + face.rounding):
            self._moved()
            return line_minimum, None
        # Harris's test: steps that differ only by rounding are ties, which leaves room to choose.
        give = face.rounding * norm(x)
        reach = (np.maximum(slacks + give, 0) / speeds).min()
        tied = (ratios <= reach * (1 + face.rounding)).nonzero()[0]
        if self.name == "lexicographic":
            k = tied[self._least_shifted(ahead[tied], rates)]
        elif self.name == "auto" and not self.bland:
            k = tied[speeds[tied].argmax()]
        else:
            k = tied[(speeds[tied] >= SQUARELY * face.rounding * speeds[tied].max()).argmax()]
        if slacks[k] > give:
            self._moved()
        return min(ratios[k], line_minimum), int(ahead[k])

    def _moved(self) -> None:
        self.bland, self.shifts = self.name == "bland", None

    def _least_shifted(self, tied: Array, rates: Array) -> int:
        """Which of the tied constraints would block first if the slacks were perturbed."""
        face = self.face
        if self.shifts is None:
            self.shifts = face.qp.cast(np.diag(~face.holds[: face.count]))
        steps = self.shifts[tied] / rates[tied, None]
        best = np.arange(len(tied))
        for column in steps.T:
            best = best[column[best] <= column[best].min() + MARGIN * face.rounding]
            if len(best) == 1:
                break
        self.shifts -= np.outer(rates, steps[best[0]])
        return int(best[0])
