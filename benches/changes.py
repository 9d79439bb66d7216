"""Perturbations, beside FORM and Cadabra2: changes.py INVAR FOLDER."""

import dataclasses
import math
import re
import resource
import statistics
import subprocess
import sys
from pathlib import Path

import perturbation_peers as peers
from process import Command, Run, duration, header, median, row, timed_row, with_memory

ORDER = 6
FLAT = ["--given", "R[-a,-b,-c,-d] == 0", "--dim", "n"]


def count_terms(text: str) -> int:
    return 1 + len(re.findall(r"[-+]", re.sub(r"(?<=[\[,])-", "", text.strip())[1:]))


def cpu_median(command: Command, runs: int) -> Run:
    """The output of a command on one thread, and its median CPU time, which a busy host keeps."""
    seconds = []
    for _ in range(runs):
        before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
        result = median(command, 1, threads=1)
        seconds.append(sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before)
    return dataclasses.replace(result, seconds=statistics.median(seconds))


def high_orders(invar: Path) -> None:
    riemann: Command = [invar, "perturb", "R[-a,-b,-c,d]", "--level", "permutation", "--order"]
    runs = [with_memory([*riemann, "10"]) for _ in range(3)]
    terms = count_terms(runs[0][0].output)
    if terms != 44_544:
        raise RuntimeError(f"order 10 of Riemann has {terms} terms")
    seconds = statistics.median(result.seconds for result, _ in runs)
    timed_row("Order 10 of Riemann, 44,544 terms", seconds, 2, (runs[0][1], 476))
    result, memory = with_memory([*riemann, "40"])
    if result.status != 1:
        raise RuntimeError("order 40 of Riemann is not refused")
    timed_row("Order 40 of Riemann, which is refused", result.seconds, 10, (memory, 1024))


def check_agrees(invar: Path, ours: str, peer: str, theirs: str) -> None:
    """A peer gives the coefficient of eps^n, with no volume element."""
    difference = f"({ours}) - {math.factorial(ORDER)} Sqrt[-Detg[]] ({theirs})"
    command: Command = [invar, "simplify", "--tensor", "h:symmetric", *FLAT]
    rest = subprocess.run(command, input=difference, capture_output=True, text=True, check=True)
    if rest.stdout.strip() != "0":
        raise RuntimeError(f"{peer} and Invar differ by {rest.stdout[:200]}")


def beside_peers(invar: Path, folder: Path) -> None:
    action: Command = [invar, "perturb", "Sqrt[-Detg[]] R[]", "--order", str(ORDER), "--linear"]
    ours = cpu_median([*action, *FLAT], 9)
    measured = f"{duration(ours.seconds)}, {count_terms(ours.output)} terms"
    row(f"Order {ORDER} of √−g R at the metric η + ε h, on one thread", measured)
    program = folder / "perturbation.frm"
    forms = []
    for is_thorough in (True, False):
        program.write_text(peers.form_program(ORDER, is_thorough))
        forms.append(cpu_median(["form", "-q", "-t", folder, program], 3))
    timing, result = median([sys.executable, peers.__file__, str(ORDER)], 1).output.split("\n", 1)
    for peer, seconds, text, target in (
        ("Cadabra2", float(timing), peers.from_cadabra(result), 100),
        ("FORM, with `renumber 1`", forms[0].seconds, peers.from_form(forms[0].output), 10),
        ("FORM, with only `renumber 0`", forms[1].seconds, peers.from_form(forms[1].output), 0),
    ):
        check_agrees(invar, ours.output.strip(), peer, text.strip())
        ratio = seconds / ours.seconds
        measured = f"{duration(seconds)}, {ratio:.3g} times as long, {count_terms(text)} terms"
        row(f"The same in {peer}", measured, f"{target} times" if target else "", ratio >= target)


def main() -> None:
    invar, folder = map(Path, sys.argv[1:])
    header()
    high_orders(invar)
    beside_peers(invar, folder)


if __name__ == "__main__":
    main()
