"""What the methods of `Geometry`, which are written from the engine's tables, have in common."""

from __future__ import annotations

from . import _engine, _native
from ._expression import Expression

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Mapping, Sequence
    from fractions import Fraction
    from os import PathLike
    from typing import Any, Protocol, TypeAlias

    class SymPyObject(Protocol):
        @property
        def free_symbols(self) -> Any: ...

    Scalar: TypeAlias = str | Expression | int | Fraction | SymPyObject
    Operand: TypeAlias = Scalar | Sequence["Operand"]
    Value: TypeAlias = Operand | PathLike[str] | None
    Values: TypeAlias = Value | Mapping[Any, Operand] | Sequence["Values"]
    Progress: TypeAlias = bool | Callable[[str, int, int], object] | None


class Caller:
    _keywords: dict[str, Any]

    def _hold(self, given: dict[str, Any]) -> None:
        """`given` has the arguments of `__init__`."""
        self._text, self._progress = given["declarations"], given["progress"]
        if not isinstance(self._text, str | None):
            raise TypeError(f"`declarations` takes text, not {self._text!r}")
        text = self._text and _native.typed(self._text)
        self._declared = Expression._of(_native.declared_by(text)) if text else None
        own = ("self", "declarations", "progress")
        self._keywords = {k: v for k, v in given.items() if v is not None and k not in own}
        if self._keywords:
            # A mistake shows here, and not at the first use.
            self._run("read", {"expr": 0}, "expr")

    def _run(self, word: str, given: dict[str, Any], operand: str | None) -> Expression:
        """`given` has the arguments of a method, among which is the one that `operand` names."""
        if operand and given[operand] is None:
            raise TypeError(f"`{word}` needs an expression, not None")
        options = _engine.OPTIONS.get(word, ())
        # Of two values the last counts, unless the option may be repeated.
        keywords = [it for it in self._keywords.items() if it[0] in options]
        keywords += [it for it in given.items() if it[1] is not None and it[0] in options]
        progress = given.get("progress")
        if progress is None:
            progress = True if self._progress is None else self._progress
        background = self._declared._handle if self._declared is not None else None
        return Expression._of(
            _engine.run(word, given[operand] if operand else None, keywords, background, progress)
        )

    def __repr__(self) -> str:
        shown = [repr(self._text)] if self._text else []
        shown += [f"{keyword}={value!r}" for keyword, value in self._keywords.items()]
        return f"{type(self).__name__}({', '.join(shown)})"
