"""A progress bar, in a notebook or on a terminal. Anywhere else it shows nothing."""

from __future__ import annotations

import sys
import time

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

BAR_CHARACTERS = 30


def in_notebook() -> bool:
    ipython = sys.modules.get("IPython")
    return ipython is not None and hasattr(ipython.get_ipython(), "kernel")


class Bar:
    """The engine calls it once work has gone on for half a second."""

    __slots__ = ("display", "line", "started")

    def __init__(self) -> None:
        self.started = time.monotonic()
        self.display: Any = None
        self.line = ""

    def __call__(self, task: str, done: int, total: int) -> None:
        is_counted = done < total
        label = f"{task} {done}/{total}" if is_counted else "working"
        label += f", {time.monotonic() - self.started:.0f} s"
        if in_notebook():
            steps = f' value="{done}" max="{total}"' if is_counted else ""
            self.show({"text/html": f"<progress{steps}></progress> {label}", "text/plain": label})
        elif sys.stderr is not None and sys.stderr.isatty():
            filled = BAR_CHARACTERS * done // total if is_counted else 0
            self.write(f"[{'=' * filled:{BAR_CHARACTERS}}] {label}" if is_counted else label)

    def show(self, forms: dict[str, str]) -> None:
        if self.display is None:
            display = sys.modules["IPython"].display.display
            self.display = display(forms, raw=True, display_id=True)
        else:
            self.display.update(forms, raw=True)

    def write(self, line: str) -> None:
        print(f"\r{line:{len(self.line)}}\r", end="", file=sys.stderr, flush=True)
        self.line = line

    def clear(self) -> None:
        if self.display is not None:
            self.show({"text/html": "", "text/plain": ""})
        if self.line:
            self.write("")
