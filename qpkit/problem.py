"""The quadratic program."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, Literal, NamedTuple

import numpy as np
import scipy.sparse as sp

from . import inputs
from .arrays import Array, Matrix, dense, finite, fractions, same
from .labels import index_of, require_same_order, variable_labels
from .text import problems

FIELDS = ("Q", "c", "A", "b", "A_eq", "b_eq", "lb", "ub", "offset")


class Row(NamedTuple):
    """A constraint as its author wrote it. A ">=" is stored in A and b with its signs changed."""

    relation: Literal["<=", ">=", "="]
    place: int  # its row of A, or of A_eq for an equality
    label: str | None = None


class QP:
    """Minimise ½ xᵀQx + cᵀx + offset subject to A x ≤ b, A_eq x = b_eq and lb ≤ x ≤ ub.

    A `QP` is immutable and keeps its own copy of the data, as floats. An absent block has no
    rows and an absent bound is infinite. If any matrix is sparse, all three are kept sparse.

    Parameters
    ----------
    Q : (n, n) symmetric matrix, or None for a linear program
    c : (n,) vector
    A, b : (m, n) matrix and (m,) vector, optional
    A_eq, b_eq : (p, n) matrix and (p,) vector, optional
    lb, ub : (n,) vectors or scalars, optional
        `None` or an infinity means no bound. So do the stand-ins that files use, 1e20 and
        anything from 1e30 up, here and in `b`.
    offset : number
    names : n strings, optional
        What to call the variables; by default their pandas labels, or else x1, x2, ...
        Arguments whose labels are in different orders are refused.

    Examples
    --------
    >>> qp = QP([[2, 0], [0, 2]], [-2, -4], A=[1, 1], b=2, lb=0)
    >>> qp.n, qp.objective([1, 1])
    (2, -4.0)
    """

    Q: Matrix
    c: Array
    A: Matrix
    b: Array
    A_eq: Matrix
    b_eq: Array
    lb: Array
    ub: Array
    offset: Any
    sense: Literal["min", "max"]
    _names: tuple[str, ...] | None
    labelled_bounds: tuple[Row, ...] = ()  # here a row's `place` is a variable
    _rows: tuple[Row, ...] | None = None
    _fractions: dict[str, Any]  # the fields that arrived as fractions, before rounding

    def __init__(
        self,
        Q: Any,
        c: Any,
        A: Any = None,
        b: Any = None,
        A_eq: Any = None,
        b_eq: Any = None,
        lb: Any = None,
        ub: Any = None,
        offset: Any = 0,
        *,
        names: Sequence[str] | None = None,
    ) -> None:
        sparse = sp.issparse(Q) or sp.issparse(A) or sp.issparse(A_eq)
        names = None if names is None else tuple(map(str, names))
        labels = variable_labels(names, Q=Q, c=c, A=A, A_eq=A_eq, lb=lb, ub=ub)
        require_same_order({"the rows of A": index_of(A, "index"), "b": index_of(b)})
        require_same_order({"the rows of A_eq": index_of(A_eq, "index"), "b_eq": index_of(b_eq)})
        c = inputs.vector("c", c)
        n = len(c)
        if n == 0:
            raise ValueError("c is empty; it needs one entry for each variable.")
        Q = inputs.hessian(Q, n, sparse)
        A, b = inputs.rows(("A", "b"), A, b, n)
        A_eq, b_eq = inputs.rows(("A_eq", "b_eq"), A_eq, b_eq, n)
        inputs.require_finite("c", c)
        inputs.require_finite("b_eq", b_eq)
        if (b == -np.inf).any():
            raise ValueError("b has an entry of -inf, which no x satisfies; for no limit use +inf.")
        lb, ub = inputs.bounds("lb", lb, n, -np.inf), inputs.bounds("ub", ub, n, np.inf)
        offset = inputs.point("offset", offset, 1, "problem")
        b = inputs.without_stand_ins(b, np.inf)
        if names is None:
            names = labels if labels and len(labels) == n else None
        elif len(names) != n or len(set(names)) != n:
            raise ValueError(f"names must be {n} different names, one for each variable.")

        data = dict(zip(FIELDS, (Q, c, A, b, A_eq, b_eq, lb, ub, offset), strict=True))
        given = {key: value for key, value in data.items() if value.dtype == object}
        data |= {key: value.astype(float) for key, value in given.items()}
        data["offset"] = float(offset[0])
        for key in ("Q", "A", "A_eq") if sparse else ():
            if not sp.issparse(data[key]):
                data[key] = sp.csc_array(data[key] if data[key].size else data[key].shape)
        self._set(**data, sense="min", _names=names, _fractions=given)

    @classmethod
    def maximize(cls, *args: Any, **kwargs: Any) -> QP:
        """The problem of maximising ½ xᵀQx + cᵀx + offset; the arguments are those of `QP`.

        It is stored as the minimisation of the negative, so `Q`, `c` and `offset` change sign and
        the multipliers are those of that minimisation. Objective values keep the sense given.

        >>> qp = QP.maximize(None, [3, 2], A=[[1, 2], [2, 1]], b=[4, 4], lb=0)
        >>> qp.c, qp.objective([2, 0])
        (array([-3., -2.]), 6.0)
        """
        qp = cls(*args, **kwargs)
        negated = {key: -v for key, v in qp._data().items() if key in ("Q", "c", "offset")}
        return qp.replace(**negated).with_fields(sense="max")

    @property
    def n(self) -> int:
        """The number of variables."""
        return len(self.c)

    @property
    def names(self) -> tuple[str, ...]:
        """The names of the variables."""
        return self._names or tuple(f"x{j + 1}" for j in range(self.n))

    @property
    def rows(self) -> tuple[Row, ...]:
        """The rows of A and A_eq in the order, and with the labels, that they were written in.

        :meta private:
        """
        return self._rows or (
            *(Row("<=", i) for i in range(len(self.b))),
            *(Row("=", i) for i in range(len(self.b_eq))),
        )

    def with_rows(self, rows: Iterable[Row]) -> QP:
        """A copy that remembers how each of its rows was written.

        :meta private:
        """
        return self.with_fields(_rows=tuple(rows))

    @property
    def is_sparse(self) -> bool:
        """Whether the matrices are scipy sparse arrays."""
        return not isinstance(self.A, np.ndarray)

    @property
    def is_exact(self) -> bool:
        """Whether the arrays hold fractions, as those of `exact()` do."""
        return self.c.dtype == object

    def objective(self, x: Any) -> Any:
        """The objective at `x`, in the problem's own sense."""
        x = self._vector(x)
        value = x @ (self.Q @ x) / 2 + self.c @ x + self.offset
        value = 0 - value if self.sense == "max" else value
        return value if self.is_exact else float(value)

    def gradient(self, x: Any) -> Array:
        """Qx + c, the gradient of the function being minimised."""
        return self.Q @ self._vector(x) + self.c

    def inequalities(self) -> tuple[Array, Array]:
        """Every inequality as a dense row of C x ≤ d, in the order that working sets count them.

        The rows of A come first, then the finite lower bounds, then the finite upper bounds.

        >>> QP(None, [1, 1], A=[1, 2], b=3, lb=[0, None]).inequalities()
        (array([[ 1.,  2.],
               [-1.,  0.]]), array([3., 0.]))
        """
        low, high = finite(self.lb), finite(self.ub)
        identity = fractions(np.eye(self.n)) if self.is_exact else np.eye(self.n)
        C = np.concatenate([dense(self.A), 0 - identity[low], identity[high]])
        return C, np.concatenate([self.b, 0 - self.lb[low], self.ub[high]])

    def replace(self, **changes: Any) -> QP:
        """A copy with some of the stored arrays changed, such as ``qp.replace(b=[4, 5])``."""
        qp = QP(**{**self._data(), "names": self._names, **changes})
        same_rows = (len(qp.b), len(qp.b_eq)) == (len(self.b), len(self.b_eq))
        qp = qp.with_fields(sense=self.sense, _rows=self._rows if same_rows else None)
        qp = qp.with_fields(labelled_bounds=self.labelled_bounds if qp.n == self.n else ())
        return qp.exact() if self.is_exact else qp

    def exact(self) -> QP:
        """The same problem in dense arrays of fractions. A float is read as it was typed.

        >>> QP(None, [0.08, 1 / 3]).exact().c
        array([Fraction(2, 25), Fraction(1, 3)], dtype=object)
        """
        if self.is_exact:
            return self
        data = {key: fractions(value) for key, value in self._data().items()}
        return self.with_fields(**data | {"offset": data["offset"].item()}, _fractions={})

    def rounded(self) -> QP:
        """The problem in floats, which undoes `exact`.

        :meta private:
        """
        if not self.is_exact:
            return self
        qp = QP(**self._data(), names=self._names)
        return qp.with_fields(
            sense=self.sense, _rows=self._rows, labelled_bounds=self.labelled_bounds
        )

    def dense(self) -> QP:
        """The problem with its matrices as plain arrays.

        :meta private:
        """
        if not self.is_sparse:
            return self
        return self.with_fields(Q=dense(self.Q), A=dense(self.A), A_eq=dense(self.A_eq))

    def with_fields(self, **fields: Any) -> QP:
        """A copy with fields swapped in unchecked, for arrays that the library made itself.

        :meta private:
        """
        qp = object.__new__(QP)
        qp.__dict__.update(self.__dict__)
        qp._set(_fractions={k: v for k, v in self._fractions.items() if k not in fields})
        qp._set(**fields)
        if qp._rows and (len(qp.b), len(qp.b_eq)) != (len(self.b), len(self.b_eq)):
            qp._set(_rows=None)
        return qp

    def _set(self, **fields: Any) -> None:
        for value in fields.values():
            if isinstance(value, np.ndarray):
                value.flags.writeable = False
            elif isinstance(value, sp.csc_array):
                value.data.flags.writeable = False
        self.__dict__.update(fields)

    def _data(self) -> dict[str, Any]:
        return {key: getattr(self, key) for key in FIELDS} | self._fractions

    def _vector(self, x: Any) -> Array:
        if isinstance(x, np.ndarray) and x.shape == self.c.shape and x.dtype == self.c.dtype:
            return x
        return self.cast(inputs.point("x", x, self.n))

    def cast(self, values: Any) -> Array:
        """`values` in this problem's arithmetic.

        :meta private:
        """
        return fractions(values) if self.is_exact else np.asarray(values, dtype=float)

    def __setattr__(self, name: str, value: Any) -> None:
        raise AttributeError(f"A QP cannot be changed; qp.replace({name}=...) makes a new one.")

    def __repr__(self) -> str:
        return f"<QP: {self.n} variables, {len(self.b)} inequalities, {len(self.b_eq)} equalities>"

    def __str__(self) -> str:
        return problems.problem_text(self)

    def _repr_latex_(self) -> str | None:
        return problems.problem_latex(self)

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))

    def __eq__(self, other: object) -> bool:
        """Whether the sense, the names and the data, rounded to floats, are the same."""
        if not isinstance(other, QP):
            return NotImplemented
        mine, theirs = self.rounded(), other.rounded()
        return (self.sense, self.names) == (other.sense, other.names) and all(
            same(getattr(mine, key), getattr(theirs, key)) for key in FIELDS
        )

    def __hash__(self) -> int:
        return hash((self.sense, self.n, len(self.b), len(self.b_eq), float(self.c[0])))
