"""Refusals as exceptions, and notices as warnings."""

from __future__ import annotations

import sys
import warnings

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence


class InvarError(Exception):
    """An input was refused. The message names the cause, and marks its place.

    Attributes:
        kind: "syntax", "index", "label", "undefined", "option", "limit", "store" or "internal".
        text: The text in which the cause lies, if it has a place.
        spans: The start and the end of each place, so that `text[start:end]` is the culprit.
    """

    def __init__(
        self,
        message: str,
        kind: str = "option",
        text: str | None = None,
        spans: Sequence[tuple[int, int]] = (),
    ) -> None:
        super().__init__(message)
        self.kind, self.text, self.spans = kind, text, list(spans)


class InvarWarning(UserWarning):
    """A result may not be final, or a doubtful input was read in one of its meanings.

    Attributes:
        kind: The name of the notice, such as "NotMinimal" or "Ambiguous".
    """

    def __init__(self, message: str, kind: str = "") -> None:
        super().__init__(message)
        self.kind = kind


def warn(kind: str, message: str) -> None:
    """Warns at the line that called into this package."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(InvarWarning(message, kind), stacklevel=level)
