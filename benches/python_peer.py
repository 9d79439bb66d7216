"""Times one peer that is a Python library: python_peer.py NAME FILE.

Prints the seconds for a monomial and the number that vanish. Building the input is not timed.
A FILE that ends in .cdb has an expression of Cadabra's on each line.
"""

import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import monomials
from monomials import Monomial

# Does the work on one monomial, and says whether the result is zero.
Step = Callable[[], bool]


def sympy_steps(terms: list[Monomial]) -> list[Step]:
    from sympy.combinatorics import Permutation
    from sympy.combinatorics.tensor_can import canonicalize, riemann_bsgs

    def step(permutation: Any, slots: int) -> bool:
        riemanns = (*riemann_bsgs, slots // 4, 0)
        return bool(canonicalize(permutation, list(range(slots)), 0, riemanns) == 0)

    def permutation(term: Monomial) -> Any:
        images = [2 * name + (name in term[:slot]) for slot, name in enumerate(term)]
        return Permutation([*images, len(term), len(term) + 1])

    return [partial(step, permutation(term), len(term)) for term in terms]


def cadabra_text(term: Monomial) -> str:
    tensors = (" ".join(f"a{name}" for name in factor) for factor in monomials.factors(term))
    return " ".join(f"R_{{{indices}}}" for indices in tensors)


def cyclic_sum(term: Monomial) -> str:
    a, b, c, d, *rest = term
    turns = ([a, b, c, d], [a, c, d, b], [a, d, b, c])
    return " + ".join(cadabra_text(turn + rest) for turn in turns)


def cadabra_steps(algorithms: list[str], texts: list[str], names: int) -> list[Step]:
    import cadabra2

    # Cadabra looks for its kernel in the caller's globals.
    globals()["__cdbkernel__"] = cadabra2.create_scope()
    cadabra2.Indices(cadabra2.Ex("{" + ",".join(f"a{name}" for name in range(names)) + "}"))
    cadabra2.RiemannTensor(cadabra2.Ex("R_{a0 a1 a2 a3}"))
    cadabra2.AntiSymmetric(cadabra2.Ex("F_{a0 a1}"))
    cadabra2.AntiSymmetric(cadabra2.Ex("H_{a0 a1 a2}"))

    def step(expression: Any) -> bool:
        for algorithm in algorithms:
            getattr(cadabra2, algorithm)(expression)
        return bool(expression == 0)

    return [partial(step, cadabra2.Ex(text)) for text in texts]


def main() -> None:
    name, file = sys.argv[1], Path(sys.argv[2])
    if file.suffix == ".cdb":
        steps = cadabra_steps([name], file.read_text().splitlines(), 16)
    elif name == "sympy":
        steps = sympy_steps(monomials.read(file))
    else:
        terms = monomials.read(file)
        text = cadabra_text if name == "canonicalise" else cyclic_sum
        steps = cadabra_steps([name], list(map(text, terms)), len(terms[0]))
    start = time.perf_counter()
    vanishing = sum(step() for step in steps)
    print((time.perf_counter() - start) / len(steps), vanishing)


if __name__ == "__main__":
    main()
