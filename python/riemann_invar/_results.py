"""The results that are no single expression."""

from __future__ import annotations

from . import _display
from ._expression import Expression

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class Basis(list[Expression]):
    """A list of expressions, which a notebook typesets."""

    def _repr_latex_(self) -> str | None:
        if not all(isinstance(member, Expression) for member in self):
            return None
        return _display.listed([member._handle for member in self])


class Solution(dict[str, Expression]):
    """A dict from the names of constants to their values. It may be given as `rule` or `set`."""

    def to_sympy(self, symbols: Any = ()) -> dict[Any, Any]:
        """The same for SymPy's `subs`. See `Expression.to_sympy`."""
        return {Expression(k).to_sympy(symbols): v.to_sympy(symbols) for k, v in self.items()}

    def _repr_latex_(self) -> str | None:
        if not self or not all(isinstance(value, Expression) for value in self.values()):
            return None
        rows = [
            (_display.formula(Expression(name)._handle), it._handle) for name, it in self.items()
        ]
        return _display.table(rows, "=")


def as_list(result: Expression) -> Basis | Any:
    """One expression stays as it is, as an ansatz does."""
    return Basis(result.parts()) if result._handle.head() == "List" else result


def as_solution(result: Expression) -> Solution | None:
    if result._handle.head() != "List":
        return None
    return Solution((str(name), value) for name, value in map(Expression.parts, result.parts()))


def as_word(result: Expression) -> str:
    return result._handle.word() or str(result)


def as_names(result: Expression) -> list[str] | Any:
    """One expression stays as it is, as the line element of a metric does."""
    is_list = result._handle.head() == "List"
    return [as_word(name) for name in result.parts()] if is_list else result
