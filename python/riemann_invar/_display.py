"""Results as a notebook or a prompt shows them: whole if they are short, and else their start."""

from __future__ import annotations

from ._native import Handle

# About a screenful, in nodes of the tree.
NODES = 400
ROWS = 24
WIDTH = 76
MATRIX_ENTRIES = 121

# The Greek letters whose differentials, such as `dtheta`, the named metrics have.
COORDINATES = ("chi", "phi", "psi", "rho", "sigma", "tau", "theta")


def text(handle: Handle) -> str:
    shown = handle.abridged(NODES).render("wolfram", None)
    # The count of what is left out is a string in the tree.
    for noun in ("term", "terms", "item", "items"):
        shown = shown.replace(f' more {noun})"', f" more {noun})")
    return shown.replace('+ "(', "+ (").replace(',"(', ",(")


def formula(handle: Handle, nodes: int = NODES, width: int | None = WIDTH) -> str:
    latex = handle.abridged(nodes).render("latex", width)
    for letter in COORDINATES:
        latex = latex.replace(rf"\mathit{{d{letter}}}", rf"{{d\{letter}}}")
    # An underline only tells Invar's reader that a letter such as phi is no field.
    return latex.replace("\n", " ").replace("\\underline{\\", "{\\")


def spaced(lines: list[str]) -> str:
    """The rows of an array, far enough apart that no fractions touch."""
    gap = 14 if any(r"\frac" in line for line in lines) else 6
    return rf" \\[{gap}pt] ".join(lines)


def listed(items: list[Handle]) -> str | None:
    """A matrix as such, and any other list as a table of numbered items."""
    rows = [(item.head() == "List" and item.parts()) or [] for item in items]
    entries = [entry for row in rows for entry in row]
    is_matrix = len({len(row) for row in rows}) == 1 and 0 < len(entries) <= MATRIX_ENTRIES
    if is_matrix and all(entry.head() not in ("List", "Rule") for entry in entries):
        nodes = NODES // 4
        lines = (" & ".join(rf"\displaystyle {formula(it, nodes)}" for it in row) for row in rows)
        return rf"$\begin{{pmatrix}} {spaced(list(lines))} \end{{pmatrix}}$"
    return table([(str(at), item) for at, item in enumerate(items)]) if items else None


def table(rows: list[tuple[str, Handle]], sign: str = "") -> str:
    """Each label beside its formula, with a `sign` or else a rule between them."""
    nodes = max(NODES // len(rows), NODES // 4)
    lines = [rf"{label} & {sign} \displaystyle {formula(it, nodes)}" for label, it in rows[:ROWS]]
    if len(rows) > ROWS:
        lines.append(rf"\vdots & \text{{({len(rows) - ROWS} more)}}")
    if sign:
        return r"$\begin{aligned} " + r" \\ ".join(lines) + r" \end{aligned}$"
    return rf"$\begin{{array}}{{r|l}} {spaced(lines)} \end{{array}}$"
