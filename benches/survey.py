"""Whole runs on random input, over every option and size: survey.py INVAR [RUNS [SEED]].

Each kind gets a row. The commands that took over a second are listed on standard error.
"""

import random
import shlex
import statistics
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import fields
from process import duration, with_memory

# Seconds after which a run is stopped.
PATIENCE = 30

# The head and rank of each field, and the kind that is declared for it.
FIELDS = [
    ("phi", 0, None),
    ("v", 1, None),
    ("T", 2, None),
    ("h", 2, "symmetric"),
    ("Q", 2, "trace-free"),
    ("B", 2, "antisymmetric"),
    ("F", 2, "closed"),
    ("H", 3, "closed"),
    ("K", 4, "riemann"),
]
CURVATURE = [("R", 4)] * 6 + [("W", 4)] * 2 + [("R", 2), ("TFRicciCD", 2), ("EinsteinCD", 2)]
LEVELS = ["permutation", "cyclic", "bianchi", "commutation", "dimension"]


@dataclass(frozen=True)
class Draft:
    """What one kind of input fixes. The rest is drawn alike for all."""

    shape: fields.Shape
    dimension: str
    free: int = 0
    command: tuple[str, ...] = ("simplify",)


def with_derivatives(
    rng: random.Random, tensors: list[tuple[str, int]], count: int
) -> fields.Shape:
    owners = [rng.randrange(len(tensors)) for _ in range(count)]
    return [(head, rank, owners.count(at)) for at, (head, rank) in enumerate(tensors)]


def curvature(rng: random.Random, order: int, degree: int) -> fields.Shape:
    heads = CURVATURE if rng.random() < 0.4 else [("R", 4)]
    return with_derivatives(rng, rng.choices(heads, k=degree), order - 2 * degree)


def algebraic(rng: random.Random) -> Draft:
    tops = {"2": 12, "3": 12, "4": 12, "5": 7, "6": 7, "7": 5, "9": 5, "d": 10}
    dimension = rng.choice([*tops, "4", "4"])
    degree = tops[dimension] - rng.randrange(5)
    dual = [("epsilon", 4, 0)] if dimension == "4" and rng.random() < 0.4 else []
    return Draft(curvature(rng, 2 * degree, degree) + dual, dimension)


def differential(rng: random.Random) -> Draft:
    dimension = rng.choice(["2", "3", "4", "4", "4", "5", "6", "8", "d", "d"])
    is_dual = dimension == "4" and rng.random() < 0.3
    top = 8 if is_dual else 12 if dimension in ("4", "d") else 10
    order = top - 2 * rng.randrange(2)
    shape = curvature(rng, order, rng.randrange(1, order // 2))
    return Draft(shape + [("epsilon", 4, 0)] * is_dual, dimension)


def of_size(rng: random.Random, size: int, dimension: str, free: int) -> Draft:
    """A term of that size or one less, as docs/tensors.md counts it."""
    while True:
        others = [field[:2] for field in rng.choices(FIELDS, k=rng.randrange(4))]
        degree = rng.randrange(4)
        tensors = rng.choices(CURVATURE, k=degree) + others
        derivatives = size - free - 2 * degree - sum(rank for _, rank in others)
        if tensors and derivatives >= 0:
            shape = with_derivatives(rng, tensors, derivatives)
            if all(rank + count <= 8 for _, rank, count in shape):
                return Draft(shape, dimension, free)


def tensor(rng: random.Random) -> Draft:
    dimension = rng.choice(["2", "3", "4", "4", "4", "5", "6", "d", "d"])
    size = rng.choice([10, 12] if dimension == "d" else [6, 8, 8])
    return of_size(rng, size, dimension, rng.randrange(5))


def action(rng: random.Random) -> Draft:
    draft = of_size(rng, rng.choice([6, 8]), rng.choice(["3", "4", "4", "5", "d"]), 0)
    modulo = rng.choice(["--modulo=divergences", "--modulo=topological"])
    return Draft(draft.shape, draft.dimension, command=("simplify", modulo))


def variation(rng: random.Random) -> Draft:
    dimension = rng.choice(["3", "4", "4", "5", "d", "d"])
    while True:
        draft = of_size(rng, rng.choice([6, 8] if dimension == "d" else [4, 6]), dimension, 0)
        # A trace-free field depends on the metric, so `vary` refuses it.
        if all(head != "Q" for head, _, _ in draft.shape):
            return Draft(draft.shape, dimension, command=("vary",))


def past_the_range(rng: random.Random) -> Draft:
    dimension = rng.choice(["3", "4", "4", "5", "6", "d"])
    if rng.random() < 0.5:
        return of_size(rng, 14 if dimension == "d" else rng.choice([10, 12]), dimension, 2)
    is_dual = dimension == "4" and rng.random() < 0.6
    order = 10 if is_dual else 14 if dimension in ("4", "d") else 12
    shape = curvature(rng, order, rng.randrange(2, order // 2))
    return Draft(shape + [("epsilon", 4, 0)] * is_dual, dimension)


KINDS: dict[str, Callable[[random.Random], Draft]] = {
    "Scalars without derivatives": algebraic,
    "Scalars with derivatives": differential,
    "Tensors and fields": tensor,
    "Actions": action,
    "Field equations": variation,
    "Just past the range": past_the_range,
}


def options(rng: random.Random, draft: Draft) -> list[str]:
    heads = {head for head, _, _ in draft.shape}
    chosen = [f"--tensor={head}:{kind}" for head, _, kind in FIELDS if kind and head in heads]
    is_action = any(word.startswith("--modulo") for word in draft.command)
    for chance, choices in (
        (0.6, [f"--output={form}" for form in ("riemann", "weyl", "weyl", "inv", "shortest")]),
        (0.2, ["--vacuum", "--given=R[-a,-b] == L g[-a,-b]", "--given=R[] == 0"]),
        (0.2, ["--sign=1", "--sign=s", "--riemann-sign=-1", "--ricci-sign=s"]),
        (0.2, ["--format=latex", "--format=maple", "--width=100"]),
    ):
        if rng.random() < chance:
            chosen.append(rng.choice(choices))
    if rng.random() < 0.2 and not is_action and not any("--given" in word for word in chosen):
        chosen.append(f"--level={rng.choice(LEVELS)}")
    return [f"--dim={draft.dimension}", *chosen]


def arguments(rng: random.Random, kind: Callable[[random.Random], Draft]) -> list[str]:
    while True:
        draft = kind(rng)
        slots = sum(rank + count for _, rank, count in draft.shape)
        has_weyl = any(head == "W" for head, _, _ in draft.shape)
        if slots < draft.free or (has_weyl and draft.dimension in ("2", "3")):
            continue
        names = [*range(draft.free), *(draft.free + at // 2 for at in range(slots - draft.free))]
        drawn = (fields.Term(draft.shape, rng.sample(names, slots)) for _ in range(200))
        terms = [term.wolfram() for term in drawn if not term.has_vanishing_trace()]
        if terms:
            break
    terms = terms[: rng.choice([1, 1, 1, 5, 20])]
    if rng.random() < 0.3:
        terms = [f"c{at} {term}" for at, term in enumerate(terms)]
    return [*draft.command, *options(rng, draft), " + ".join(terms)]


def main() -> None:
    invar = Path(sys.argv[1])
    runs, seed = [*map(int, sys.argv[2:]), *(100, 0)[len(sys.argv[2:]) :]]
    print("| Input | Median | Over a second | Slowest | Memory |\n|---|---|---|---|---|")
    for name, kind in KINDS.items():
        seconds, memory = [], 0.0
        for run in range(runs):
            given = arguments(random.Random(f"{name} {seed} {run}"), kind)
            result, peak = with_memory(["timeout", str(PATIENCE), invar, *given])
            seconds.append(result.seconds)
            memory = max(memory, peak)
            if result.seconds > 1 or result.status != 0:
                outcome = f"{duration(result.seconds)}, status {result.status}"
                print(f"{outcome}: invar {shlex.join(given)}", file=sys.stderr, flush=True)
        slow = f"{sum(taken > 1 for taken in seconds)} of {runs}"
        times = f"{duration(statistics.median(seconds))} | {slow} | {duration(max(seconds))}"
        print(f"| {name} | {times} | {memory:.0f} MiB |", flush=True)


if __name__ == "__main__":
    main()
