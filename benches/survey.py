"""Whole runs on random input, over every option and size: survey.py INVAR [RUNS [SEED]].

Each kind gets a row. Times are of the CPU, summed over the cores. The commands that took over a
second are listed on standard error.
"""

import random
import shlex
import statistics
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import fields
from process import cpu_seconds, duration, with_memory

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
METRICS = ["schwarzschild", "kerr", "kerr-newman", "flrw", "static-spherical", "vaidya", "godel"]
# Each option, with the head and rank of the field that it is about.
CONSTRAINTS = [
    ("--given=v[a] v[-a] == -1", ("v", 1)),
    ("--given=v[a] v[-a] == 0", ("v", 1)),
    ("--given=v[a] CD[-a][v[b]] == 0", ("v", 1)),
    ("--given=CD[a][v[b]] + CD[b][v[a]] == 0", ("v", 1)),
    ("--given=B[a,c] B[-c,b] == -g[a,b]", ("B", 2)),
    ("--given=EinsteinCD[a,b] == h[a,b]", ("h", 2)),
]
RULES = [
    ("--rule=B[-a,-b] -> CD[-a][A[-b]] - CD[-b][A[-a]]", ("B", 2)),
    ("--rule=h[a,b] -> g[a,b] + u[a] u[b]", ("h", 2)),
    ("--rule=v[a] v[-a] -> -1", ("v", 1)),
    ("--rule=CD[a][v[-a]] -> 0", ("v", 1)),
    ("--rule=CD[a][CD[-a][phi[]]] -> m^2 phi[]", ("phi", 0)),
]


@dataclass(frozen=True)
class Draft:
    """What one kind of input fixes. The rest is drawn alike for all."""

    shape: fields.Shape
    dimension: str
    free: int = 0
    command: tuple[str, ...] = ("simplify",)
    # Whether a random output, level, signs and given equation are added.
    has_options: bool = True
    # The numbers of terms that it may have.
    lengths: tuple[int, ...] = (1, 1, 1, 5, 20)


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
    size = rng.choice([6, 8] if dimension == "d" else [4, 6])
    return Draft(movable(rng, size, dimension, 0), dimension, command=("vary",))


def past_the_range(rng: random.Random) -> Draft:
    dimension = rng.choice(["3", "4", "4", "5", "6", "d"])
    if rng.random() < 0.5:
        return of_size(rng, 14 if dimension == "d" else rng.choice([10, 12]), dimension, 2)
    is_dual = dimension == "4" and rng.random() < 0.6
    order = 10 if is_dual else 14 if dimension in ("4", "d") else 12
    shape = curvature(rng, order, rng.randrange(2, order // 2))
    return Draft(shape + [("epsilon", 4, 0)] * is_dual, dimension)


def movable(rng: random.Random, size: int, dimension: str, free: int) -> fields.Shape:
    """A trace-free field depends on the metric, so it cannot stay fixed while that changes."""
    while True:
        shape = of_size(rng, size, dimension, free).shape
        if all(head != "Q" for head, _, _ in shape):
            return shape


def perturbation(rng: random.Random) -> Draft:
    """Each order adds 2 to the size."""
    dimension = rng.choice(["3", "4", "4", "d", "d"])
    order, free = rng.choice([1, 1, 2]), rng.choice([0, 0, 2])
    size = (rng.choice([8, 10]) if dimension == "d" else 8) - 2 * order
    command = ("perturb", f"--order={order}", *["--linear"] * rng.randrange(2))
    return Draft(movable(rng, size, dimension, free), dimension, free, command, lengths=(1, 1, 5))


def conformal_change(rng: random.Random) -> Draft:
    dimension, free = rng.choice(["3", "4", "4", "d", "d"]), rng.choice([0, 0, 2])
    command = ("conformal", *["--factor=Exp[w[]]"] * rng.randrange(2))
    shape = movable(rng, rng.choice([4, 6, 8]), dimension, free)
    return Draft(shape, dimension, free, command, lengths=(1, 1, 5))


def evaluation(rng: random.Random) -> Draft:
    order, free = rng.choice([2, 4, 4, 6]), rng.choice([0, 0, 2])
    shape = curvature(rng, order, rng.randint(1, order // 2))
    command = ("evaluate", f"--metric={rng.choice(METRICS)}")
    return Draft(shape, "4", free, command, has_options=False, lengths=(1, 1, 5))


def solution(rng: random.Random) -> Draft:
    draft = tensor(rng)
    return Draft(draft.shape, draft.dimension, draft.free, ("solve",), False, (5, 20))


def with_equation(rng: random.Random, equations: list[tuple[str, tuple[str, int]]]) -> Draft:
    """A term that has the field of one of the `equations`."""
    option, field = rng.choice(equations)
    dimension, free = rng.choice(["3", "4", "4", "d", "d"]), rng.choice([0, 1, 2])
    if dimension == "3" and option.startswith("--given=B"):
        dimension = "4"  # An odd dimension has no complex structure.
    while True:
        degree, copies = rng.randrange(3), rng.randint(1, 3)
        tensors = rng.choices(CURVATURE, k=degree) + [field] * copies
        derivatives = rng.choice([4, 6, 8]) - free - 2 * degree - copies * field[1]
        if 0 <= derivatives <= 4 - 2 * degree:
            shape = with_derivatives(rng, tensors, derivatives)
            return Draft(shape, dimension, free, ("simplify", option), has_options=False)


KINDS: dict[str, Callable[[random.Random], Draft]] = {
    "Scalars without derivatives": algebraic,
    "Scalars with derivatives": differential,
    "Tensors and fields": tensor,
    "Actions": action,
    "Field equations": variation,
    "Perturbations": perturbation,
    "Conformal changes": conformal_change,
    "Values on a metric": evaluation,
    "Solving for constants": solution,
    "Constraints": lambda rng: with_equation(rng, CONSTRAINTS),
    "Rules": lambda rng: with_equation(rng, RULES),
    "Just past the range": past_the_range,
}


def options(rng: random.Random, draft: Draft) -> list[str]:
    heads = {head for head, _, _ in draft.shape}
    chosen = [f"--tensor={head}:{kind}" for head, _, kind in FIELDS if kind and head in heads]
    if not draft.has_options:
        return chosen if draft.command[0] == "evaluate" else [f"--dim={draft.dimension}", *chosen]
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
        if (
            slots < draft.free
            or (slots - draft.free) % 2
            or (has_weyl and draft.dimension in ("2", "3"))
        ):
            continue
        names = [*range(draft.free), *(draft.free + at // 2 for at in range(slots - draft.free))]
        drawn = (fields.Term(draft.shape, rng.sample(names, slots)) for _ in range(200))
        terms = [term.wolfram() for term in drawn if not term.has_vanishing_trace()]
        if terms:
            break
    terms = terms[: rng.choice(draft.lengths)]
    if rng.random() < 0.3 or draft.command == ("solve",):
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
            before = cpu_seconds()
            result, peak = with_memory(["timeout", str(PATIENCE), invar, *given])
            seconds.append(cpu_seconds() - before)
            memory = max(memory, peak)
            if seconds[-1] > 1 or result.status != 0:
                outcome = f"{duration(seconds[-1])}, status {result.status}"
                print(f"{outcome}: invar {shlex.join(given)}", file=sys.stderr, flush=True)
        slow = f"{sum(taken > 1 for taken in seconds)} of {runs}"
        times = f"{duration(statistics.median(seconds))} | {slow} | {duration(max(seconds))}"
        print(f"| {name} | {times} | {memory:.0f} MiB |", flush=True)


if __name__ == "__main__":
    main()
