"""Results as a notebook or a prompt shows them: whole if they are short, and else their start."""

from __future__ import annotations

from ._native import Handle

# About a screenful, in nodes of the tree.
NODES = 400
ROWS = 24
WIDTH = 76


def text(handle: Handle) -> str:
    shown = handle.abridged(NODES).render("wolfram", None)
    # The count of what is left out is a string in the tree.
    for noun in ("term", "terms", "item", "items"):
        shown = shown.replace(f' more {noun})"', f" more {noun})")
    return shown.replace('+ "(', "+ (").replace(',"(', ",(")


def formula(handle: Handle, nodes: int = NODES, width: int | None = WIDTH) -> str:
    latex = handle.abridged(nodes).render("latex", width)
    # An underline only tells Invar's reader that a letter such as phi is no field.
    return latex.replace("\n", " ").replace("\\underline{\\", "{\\")


def table(rows: list[tuple[str, Handle]], sign: str = "") -> str:
    """Each label beside its formula, with a `sign` or else a rule between them."""
    nodes = max(NODES // len(rows), NODES // 4)
    lines = [rf"{label} & {sign} \displaystyle {formula(it, nodes)}" for label, it in rows[:ROWS]]
    if len(rows) > ROWS:
        lines.append(rf"\vdots & \text{{({len(rows) - ROWS} more)}}")
    if sign:
        return r"$\begin{aligned} " + r" \\ ".join(lines) + r" \end{aligned}$"
    return r"$\begin{array}{r|l} " + r" \\[6pt] ".join(lines) + r" \end{array}$"
