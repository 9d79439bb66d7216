"""Perturbations, beside FORM and Cadabra2: changes.py INVAR FOLDER."""

import math
import statistics
import subprocess
import sys
from pathlib import Path

import perturbation_peers as peers
from process import Command, duration, header, median, row, timed_row, with_memory

ORDER = 6
FLAT = ["--given", "R[-a,-b,-c,-d] == 0", "--dim", "n"]


def high_orders(invar: Path) -> None:
    riemann: Command = [invar, "perturb", "R[-a,-b,-c,d]", "--level", "permutation", "--order"]
    runs = [with_memory([*riemann, "10"]) for _ in range(3)]
    output = runs[0][0].output
    terms = 1 + output.count(" + ") + output.count(" - ")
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
    ours = median([*action, *FLAT], 9, threads=1)
    row(f"Order {ORDER} of √−g R at the metric η + ε h, on one thread", duration(ours.seconds))
    program = folder / "perturbation.frm"
    program.write_text(peers.form_program(ORDER))
    form = median(["form", "-q", "-t", folder, program], 3)
    timing, result = median([sys.executable, peers.__file__, str(ORDER)], 1).output.split("\n", 1)
    for peer, seconds, text, target in (
        ("FORM", form.seconds, peers.from_form(form.output), 10),
        ("Cadabra2", float(timing), peers.from_cadabra(result), 100),
    ):
        check_agrees(invar, ours.output.strip(), peer, text.strip())
        ratio = seconds / ours.seconds
        measured = f"{duration(seconds)}, {ratio:.0f} times as long"
        row(f"The same in {peer}", measured, f"{target} times", ratio >= target)


def main() -> None:
    invar, folder = map(Path, sys.argv[1:])
    header()
    high_orders(invar)
    beside_peers(invar, folder)


if __name__ == "__main__":
    main()
