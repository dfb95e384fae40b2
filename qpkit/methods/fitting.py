"""Least squares problems seen as QPs, so that the driver can check them like any other."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import scipy.sparse as sp
from scipy.linalg.blas import dnrm2

from .. import inputs
from ..arrays import Array, dense
from ..linalg.curvature import Curvature
from ..linalg.entries import Gram
from ..problem import QP
from ..result import Result, UnsuitableMethod
from .driver import Steps, run

DENSE_ENTRIES = 10**8  # the largest sparse matrix that is made dense


@dataclass(frozen=True)
class FitResult(Result):
    """A `Result` whose objective is half the square of `residual_norm`, a float."""

    residual_norm: Any


class FitProblem(QP):
    """Minimise ½‖Ex − f‖². Q = EᵀE is formed only if it is asked for, since E may be wide."""

    E: Array
    f: Array

    def __init__(self, E: Array, f: Array, constraints: dict[str, Any]) -> None:
        self._set(**constraints)
        self._set(E=E, f=f, c=0 - f @ E, offset=f @ f / 2, sense="min", _names=None, _fractions={})

    @cached_property
    def Q(self) -> Array:  # type: ignore[override]
        Q = self.E.T @ self.E
        Q.flags.writeable = False
        return Q

    def objective(self, x: Any) -> Any:
        residual = self.E @ self._vector(x) - self.f
        return residual @ residual / 2 if self.is_exact else float(residual @ residual / 2)

    def gradient(self, x: Any) -> Array:
        return (self.E @ self._vector(x) - self.f) @ self.E

    def with_fields(self, **fields: Any) -> QP:
        return super().with_fields(**fields if "Q" in fields else fields | {"Q": self.Q})


def fit_data(names: tuple[str, str], E: Any, f: Any) -> tuple[Array, Array]:
    """Checked dense copies of a matrix and the vector that its columns are to fit."""
    if sp.issparse(E) and np.prod(E.shape, dtype=float) > DENSE_ENTRIES:
        raise UnsuitableMethod(
            f"{names[0]} would have more than {DENSE_ENTRIES:,} entries as a dense matrix. "
            "Write the problem as a sparse QP and use projected_gradient or primal_dual."
        )
    E = dense(inputs.matrix(names[0], E))
    if not E.size:
        raise ValueError(f"{names[0]} is empty; it needs at least one row and one column.")
    f = inputs.vector(names[1], f)
    E = E.T if E.shape == (1, len(f)) else E  # one column, given as a flat list
    return E, inputs.point(names[1], f, len(E), f"row of {names[0]}")


def run_fit(method: str, problem: FitProblem, steps: Steps, **options: Any) -> FitResult:
    """`driver.run`, with the length of the residual added to its result."""
    checked = problem if problem.is_exact else problem.with_fields(Q=Gram(problem.E))
    result = run(method, checked, steps, shape=Curvature.CONVEX, **options)
    fields: dict[str, Any] = vars(result) | {"problem": problem, "residual_norm": None}
    if result.x is not None:
        residual = problem.E @ result.x - problem.f
        fields["residual_norm"] = dnrm2(residual.astype(float, copy=False))
        if not problem.is_exact:  # the expanded quadratic loses a small objective to cancellation
            fields["objective"] = float(residual @ residual / 2)
    return FitResult(**fields)
