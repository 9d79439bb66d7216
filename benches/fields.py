"""Seeded random contractions of any tensors, and their text."""

import random
from collections.abc import Iterator
from dataclasses import dataclass

# The name, rank and number of derivatives of each factor.
Shape = list[tuple[str, int, int]]

RIEMANN_AND_TWO_FORMS: Shape = [("R", 4, 0)] * 3 + [("F", 2, 0)] * 2
RIEMANN_AND_THREE_FORMS: Shape = [("R", 4, 0)] * 2 + [("H", 3, 0)] * 4
FORMS = ["--tensor", "F:antisymmetric", "--tensor", "H:antisymmetric"]
TRACELESS = ("B", "F", "H", "Q", "W", "TFRicciCD", "epsilon")


@dataclass(frozen=True)
class Term:
    shape: Shape
    # The index number of each slot.
    names: list[int]

    def factors(self) -> Iterator[tuple[str, list[int], list[int]]]:
        """The name of each, the slots of its tensor, and those of its derivatives."""
        start = 0
        for head, rank, derivatives in self.shape:
            end = start + rank + derivatives
            yield head, list(range(start, start + rank)), list(range(start + rank, end))
            start = end

    def has_vanishing_trace(self) -> bool:
        blocks = [
            block
            for head, own, _ in self.factors()
            for block in ([own[:2], own[2:]] if (head, len(own)) == ("R", 4) else [own])
            if head in TRACELESS or (head, len(own)) == ("R", 4)
        ]
        return any(len({self.names[slot] for slot in block}) < len(block) for block in blocks)

    def wolfram(self) -> str:
        def index(slot: int) -> str:
            name = self.names[slot]
            return f"{'-' if name in self.names[:slot] else ''}a{name}"

        return " ".join(
            "".join(f"CD[{index(slot)}]@" for slot in reversed(derivatives))
            + f"{head}[{','.join(map(index, own))}]"
            for head, own, derivatives in self.factors()
        )

    def cadabra(self) -> str:
        return " ".join(
            f"{head}_{{{' '.join(f'a{self.names[slot]}' for slot in own)}}}"
            for head, own, _ in self.factors()
        )


def curvature(derivatives: list[int]) -> Shape:
    return [("R", 4, count) for count in derivatives]


def cases(order: int, least: int = 0) -> Iterator[list[int]]:
    """The numbers of derivatives on the Riemann tensors of each case of an order."""
    if order == 0:
        yield []
    for first in range(least, order - 1):
        yield from ([first, *rest] for rest in cases(order - first - 2, first))


def draw(shape: Shape, count: int, *, traceless: bool = False, free: int = 0) -> list[Term]:
    """Uniformly random contractions, or else those without a trace that vanishes at sight."""
    generator = random.Random(repr(shape))
    slots = sum(rank + extra for _, rank, extra in shape)
    names = [*range(free), *(free + slot // 2 for slot in range(slots - free))]
    terms: list[Term] = []
    while len(terms) < count:
        term = Term(shape, generator.sample(names, len(names)))
        if not (traceless and term.has_vanishing_trace()):
            terms.append(term)
    return terms


def text(terms: list[Term]) -> str:
    return " +\n".join(term.wolfram() for term in terms) + "\n"
