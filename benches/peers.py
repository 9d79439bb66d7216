"""Invar beside its peers, on the same seeded monomials: peers.py INVAR SPEED CANONAUT FOLDER."""

import subprocess
import sys
from pathlib import Path

import fields
import monomials
from plot import plot
from process import Command, duration, header, median, row, run, timed_row

DEGREES = [3, 5, 7, 10, 15, 25]
CANONAUT_TARGETS = {7: 25, 15: 10, 25: 10}
# How many monomials the compiled programs get, and how many of those the others get.
MANY, FEW = 1000, 40
PATIENCE = 60
TERMS = 50_000

PYTHON_PEER: Command = [sys.executable, Path(__file__).with_name("python_peer.py")]


def timed(command: Command, file: Path) -> tuple[float, int] | None:
    """Seconds for a monomial and the number that vanish, unless it takes too long."""
    try:
        output = subprocess.check_output([*command, file], text=True, timeout=PATIENCE)
    except subprocess.TimeoutExpired:
        return None
    seconds, vanishing = output.split()
    return float(seconds), int(vanishing)


def permutation_step(speed: Path, canonaut: Path, folder: Path) -> dict[str, dict[int, float]]:
    ours: Command = [speed, "permutation-step"]
    programs: dict[str, tuple[Command, int]] = {
        "Invar": (ours, MANY),
        "canonaut": ([canonaut], MANY),
        "Cadabra2": ([*PYTHON_PEER, "canonicalise"], FEW),
        "SymPy": ([*PYTHON_PEER, "sympy"], FEW),
    }
    times: dict[str, dict[int, float]] = {name: {} for name in programs}
    print(f"| Degree | {' | '.join(programs)} |\n|---{'|---' * len(programs)}|")
    for degree in DEGREES:
        cells = []
        for name, (command, count) in programs.items():
            file = folder / "monomials.txt"
            monomials.write(file, monomials.draw(degree, count))
            result, reference = timed(command, file), timed(ours, file)
            if result is None or reference is None:
                cells.append(f"over {duration(PATIENCE / count)}")
                continue
            times[name][degree] = result[0]
            zeros = "" if result[1] == reference[1] else f" ({result[1] - reference[1]:+} zeros)"
            cells.append(duration(result[0]) + zeros)
        print(f"| {degree} | {' | '.join(cells)} |", flush=True)
    return times


def cyclic_identity(invar: Path, folder: Path) -> None:
    """One three-term sum of degree 7, of the first monomial that has no trace."""
    draws = monomials.draw(7, MANY)
    term = next(m for m in draws if all(len(set(f)) == 4 for f in monomials.factors(m)))
    a, b, c, d, *rest = term
    turns = ([a, b, c, d], [a, c, d, b], [a, d, b, c])
    text = " + ".join(monomials.wolfram(turn + rest) for turn in turns)
    ours = median([invar, "simplify", "--level", "cyclic", text], 21)
    if ours.output != "0\n":
        raise RuntimeError(f"the cyclic sum gave {ours.output}")
    what = "A three-term cyclic sum of degree 7"
    row(f"{what}: a whole run of `invar`", duration(ours.seconds))
    file = folder / "monomials.txt"
    monomials.write(file, [term])
    for algorithm in ("young_project_product", "meld"):
        result = timed([*PYTHON_PEER, algorithm], file)
        row(
            f"The same by Cadabra's `{algorithm}`",
            duration(result[0]) if result else f"over {PATIENCE} s",
        )


def other_fields(invar: Path, folder: Path) -> None:
    """Whole runs with forms beside Cadabra, which applies no identity of a dimension."""
    ours, theirs = folder / "forms.wl", folder / "forms.cdb"

    def compare(what: str, share: int, algorithm: str, target: int | None) -> None:
        peer = timed([*PYTHON_PEER, algorithm], theirs)
        row(f"{what}: Cadabra's `{algorithm}`", duration(peer[0]) if peer else f"over {PATIENCE} s")
        for dimension in ("dim", "4"):
            command: Command = [invar, "simplify", "--file", ours, "--dim", dimension]
            seconds = median([*command, *fields.FORMS], 9).seconds / share
            whole = f"The same by a whole run, `--dim {dimension}`"
            if peer and target:
                ratio = peer[0] / seconds
                result = f"{duration(seconds)}, {ratio:.0f} times as fast"
                row(whole, result, f"{target} times", ratio >= target)
            else:
                timed_row(whole, seconds, 1)

    terms = fields.draw(fields.RIEMANN_AND_TWO_FORMS, TERMS)
    ours.write_text(fields.text(terms))
    theirs.write_text("".join(term.cadabra() + "\n" for term in terms[:MANY]))
    what = f"One of {TERMS:,} contractions of three Riemann tensors and two two-forms"
    compare(what, TERMS, "canonicalise", 200)
    for what, shape, target in (
        ("A sum of 20 of them", fields.RIEMANN_AND_TWO_FORMS, 100),
        ("20 of two Riemann tensors and four three-forms", fields.RIEMANN_AND_THREE_FORMS, None),
    ):
        terms = fields.draw(shape, 20, traceless=True)
        ours.write_text(fields.text(terms))
        theirs.write_text(" + ".join(term.cadabra() for term in terms) + "\n")
        compare(what, 1, "meld", target)


def main() -> None:
    invar, speed, canonaut, folder = map(Path, sys.argv[1:])
    times = permutation_step(speed, canonaut, folder)
    plot(times, folder / "degree.svg")
    print()
    header()
    for degree, target in CANONAUT_TARGETS.items():
        ratio = times["canonaut"][degree] / times["Invar"][degree]
        what = f"The permutation step against canonaut, degree {degree}"
        row(what, f"{ratio:.0f} times", f"{target} times", ratio >= target)

    file = monomials.sum_file(folder, TERMS)
    whole = median([invar, "simplify", "--file", file], 15).seconds / TERMS
    reading = sorted(float(run([speed, "read", file]).output) for _ in range(15))[7] / TERMS
    ratio = times["Cadabra2"][7] / whole
    row(f"A whole run on {TERMS:,} monomials of degree 7, for each", duration(whole))
    row("Reading that input alone, which is the floor", duration(reading))
    row(
        "The whole run against Cadabra's permutation step",
        f"{ratio:.0f} times",
        "300 times",
        ratio >= 300,
    )
    cyclic_identity(invar, folder)
    other_fields(invar, folder)


if __name__ == "__main__":
    main()
