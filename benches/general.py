"""Whole runs with free indices, other fields and high orders: general.py INVAR GROUP.

The tables of users' cases and of bases are read from the folder in INVAR_REFERENCE_DIR.
"""

import os
import shlex
import statistics
import sys
from pathlib import Path

import fields
from process import Command, duration, header, median, row, run, timed_row, with_memory


def table(name: str) -> list[list[str]]:
    folder = os.environ.get("INVAR_REFERENCE_DIR")
    if not folder:
        print(f"| {name} is left out: INVAR_REFERENCE_DIR is not set | | |")
        return []
    return [line.split("\t") for line in (Path(folder) / name).read_text().splitlines()[1:]]


def users_cases(invar: Path) -> None:
    seconds = {}
    for _, name, dimension, options, text, _ in table("cases.tsv"):
        declared = [] if "DefManifold" in text else ["--dim", dimension]
        command: Command = [invar, "simplify", *declared, *shlex.split(options), "--", text]
        seconds[name] = statistics.median(run(command).seconds for _ in range(3))
    if seconds:
        slowest = max(seconds, key=seconds.__getitem__)
        timed_row(f"The slowest of {len(seconds)} users' cases: {slowest}", seconds[slowest], 0.2)


def bases(invar: Path) -> None:
    groups: dict[str, list[tuple[float, float, str]]] = {}
    for arguments, count, source in table("basis-counts.tsv"):
        result, memory = with_memory([invar, "basis", *shlex.split(arguments)])
        if len(result.output.splitlines()) != int(count):
            raise RuntimeError(f"{arguments} does not list {count}")
        group = source if source == "string 8" else "others"
        groups.setdefault(group, []).append((result.seconds, memory, arguments))
    if groups:
        seconds, _, arguments = max(groups["others"])
        memory = max(peak for _, peak, _ in groups["others"])
        what = f"The slowest of {len(groups['others'])} bases, `{arguments}`, and the largest"
        timed_row(what, seconds, 30, (memory, 2048))
        seconds = sum(taken for taken, _, _ in groups["string 8"])
        memory = max(peak for _, peak, _ in groups["string 8"])
        timed_row("The 872 couplings of string theory, in all", seconds, 120, (memory, 2048))


def monomial_times(command: Command, cases: list[list[int]], each: int) -> list[float]:
    """The seconds for some monomials of each case. All must be reduced with no notice."""
    seconds = []
    for case in cases:
        for term in fields.draw(fields.curvature(case), each, traceless=True):
            result = median([*command, term.wolfram()], 1)
            if result.errors:
                raise RuntimeError(f"{command} {term.wolfram()}: {result.errors}")
            seconds.append(result.seconds)
    return seconds


def spread(what: str, seconds: list[float], typical: float, worst: float) -> None:
    times = f"{duration(statistics.median(seconds))}, {duration(max(seconds))}"
    met = statistics.median(seconds) <= typical and max(seconds) <= worst
    target = f"{duration(typical)}, {duration(worst)}"
    row(f"{what}: the median and the slowest of {len(seconds)}", times, target, met)


def field_equations(invar: Path) -> None:
    for order, dimension, target in ((6, "4", 0.2), (8, "4", 2), (10, "dim", 30)):
        seconds = monomial_times([invar, "vary", "--dim", dimension], list(fields.cases(order)), 4)
        spread(
            f"The field equation of a monomial of order {order}, `--dim {dimension}`",
            seconds,
            target,
            target,
        )


def shortest(invar: Path) -> None:
    shapes = [fields.curvature(case) for case in fields.cases(8) if len(case) > 1]
    terms = [term for shape in shapes for term in fields.draw(shape, 4, traceless=True)][:20]
    for dimension in ("4", "dim"):
        command: Command = [invar, "simplify", "--output", "shortest", "--dim", dimension]
        seconds = median([*command, fields.text(terms)], 5).seconds
        timed_row(f"The shortest form of 20 terms of order 8, `--dim {dimension}`", seconds, 1)


def order_12(invar: Path) -> None:
    for name, *cells in table("order12-results.tsv"):
        if name == "Invar 2 paper example":
            result, memory = with_memory([invar, "simplify", max(cells, key=len)])
            timed_row("Invar 2's example of case {2,2,2}", result.seconds, 1, (memory, 286))
    seconds = monomial_times([invar, "simplify"], list(fields.cases(12)), 3)
    spread("A monomial of order 12 in four dimensions", seconds, 0.5, 30)


def order_14(invar: Path) -> None:
    cases = [case for case in fields.cases(14) if len(case) > 2]
    seconds = monomial_times([invar, "simplify", "--dim", "dim"], cases, 2)
    spread("A monomial of order 14 with three or more factors, `--dim dim`", seconds, 30, 120)


def main() -> None:
    invar = Path(sys.argv[1])
    groups = {
        "tensors": [users_cases, bases, field_equations, shortest],
        "orders": [order_12, order_14],
    }
    header()
    for measure in groups[sys.argv[2]]:
        measure(invar)


if __name__ == "__main__":
    main()
