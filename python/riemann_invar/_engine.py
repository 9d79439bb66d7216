"""From Python's values to a call of the engine.

Plain data becomes the text that would follow a flag. Anything that holds an `Expression` or a SymPy
object is handed over as a tree, so that no name in it is read a second time.
"""

from __future__ import annotations

import os
import sys

from . import _native
from ._errors import InvarError, warn
from ._native import Handle
from ._progress import Bar

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable
    from typing import Any

    Reader = Callable[[str], Handle]

# These say how any text of a call is read.
READING = ("input", "role", "strict", "tensor")


class Option:
    """A row of the engine's table of options."""

    __slots__ = ("flag", "is_repeated", "keyword", "sign", "syntax")

    def __init__(self, keyword: str, flag: str, syntax: str, repeats: bool, form: str) -> None:
        self.keyword, self.flag, self.syntax, self.is_repeated = keyword, flag, syntax, repeats
        # What stands between a key and its value, as in NAME:KIND.
        self.sign = next((sign for sign in (":", "==", "->") if sign in form), "=")

    def values(self, value: Any, read: Reader) -> list[str | Handle]:
        """What the engine is given for `value`: one thing, or many if the option is repeated."""
        if (self.syntax == "switch") != isinstance(value, bool):
            wanted = "True or False" if self.syntax == "switch" else "a value"
            raise TypeError(f"`{self.keyword}` takes {wanted}, not {value!r}")
        if isinstance(value, (str, bool)):
            return [_native.typed(str(value))]
        if isinstance(value, os.PathLike) and self.syntax == "document":
            with open(value, encoding="utf-8-sig") as file:  # noqa: PTH123
                return [file.read()]
        if self.is_repeated and hasattr(value, "items"):
            return [self.pair(key, own, read) for key, own in value.items()]
        if self.is_repeated and isinstance(value, (list, tuple)):
            return [each for item in value for each in self.values(item, read)]
        return [plain_text(value) or handle(value, read)]

    def pair(self, key: Any, value: Any, read: Reader) -> str | Handle:
        left, right = plain_text(key), plain_text(value)
        if self.sign == ":":
            left = left or handle(key, read).render("wolfram", None)
            return f"{left}:{right or handle(value, read).render('wolfram', None)}"
        if left and right:
            return f"{left} {self.sign} {right}"
        head = "Equal" if self.sign == "==" else "Rule"
        return _native.combine(head, [handle(key, read), handle(value, read)])


OPTIONS: dict[str, dict[str, Option]] = {}
for _word, _keyword, _flag, _syntax, _repeats, _form in _native.options():
    OPTIONS.setdefault(_word, {})[_keyword] = Option(_keyword, _flag, _syntax, _repeats, _form)


def ratio(value: Any) -> tuple[int, int] | None:
    """The numerator and the denominator of an integer or a fraction."""
    above, below = getattr(value, "numerator", None), getattr(value, "denominator", None)
    if isinstance(value, bool) or not hasattr(above, "__index__") or below is None:
        return None
    return int(above), int(below)  # type: ignore[arg-type]


def plain_text(value: Any) -> str | None:
    """The text of a string, a rational number, or nested lists of those."""
    if isinstance(value, str):
        return _native.typed(value)
    if isinstance(value, (list, tuple)):
        items = [plain_text(item) for item in value]
        return "{" + ",".join(filter(None, items)) + "}" if all(items) else None
    number = ratio(value)
    return number and (str(number[0]) if number[1] == 1 else f"{number[0]}/{number[1]}")


def is_sympy(value: Any) -> bool:
    sympy = sys.modules.get("sympy")
    return sympy is not None and isinstance(value, (sympy.Basic, sympy.MatrixBase, sympy.NDimArray))


def is_operand(value: Any) -> bool:
    """Whether `value` is meant as a number or an expression, be it refused or not."""
    is_own = isinstance(value, (str, float, complex)) or hasattr(value, "_handle")
    return is_own or ratio(value) is not None or is_sympy(value)


def handle(value: Any, read: Reader) -> Handle:
    own: Handle | None = getattr(value, "_handle", None)
    if own is not None:
        return own
    if isinstance(value, str):
        return read(value)
    if number := ratio(value):
        return _native.number(*number)
    if is_sympy(value):
        from ._sympy import from_sympy

        return from_sympy(value)
    if isinstance(value, (list, tuple)):
        return _native.combine("List", [handle(item, read) for item in value])
    if isinstance(value, (float, complex)):
        raise inexact(value)
    raise TypeError(f"expected text, an Expression, a number or a SymPy object, not {value!r}")


def inexact(number: object) -> InvarError:
    return InvarError(f"{number} is not exact\nhelp: write a fraction, such as Fraction(1, 2)")


def run(
    word: str,
    operand: Any,
    keywords: Iterable[tuple[str, Any]] = (),
    background: Handle | None = None,
    progress: bool | Callable[[str, int, int], object] = True,
) -> Handle:
    """Carries out a command, whose `keywords` are all its own, and warns of its notices."""

    def read(text: str) -> Handle:
        return run("read", text, [it for it in keywords if it[0] in READING], background, progress)

    options = []
    for keyword, given in keywords:
        option = OPTIONS[word][keyword]
        options += [(option.flag, value) for value in option.values(given, read)]
    if operand is not None:
        operand = _native.typed(operand) if isinstance(operand, str) else handle(operand, read)
    bar = Bar() if progress is True else None
    show = progress if callable(progress) else bar
    try:
        result, notices = _native.run(word, operand, options, background, show)
    finally:
        if bar:
            bar.clear()
    for kind, message in notices:
        warn(kind, message)
    return result
