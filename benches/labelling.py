"""The canonical step beside bliss, and whole runs beside it: labelling.py INVAR SPEED BLISS FOLDER.

All times are for one term on one thread, and the least of several.
"""

import subprocess
import sys
from pathlib import Path

import fields
from process import Command, cpu_seconds, duration, median

# The rank and kind of each tensor.
TENSORS = {
    "R": (4, "riemann"),
    "F": (2, "antisymmetric"),
    "S": (2, "symmetric"),
    "H": (3, "antisymmetric"),
    "T": (3, "none"),
    "v": (1, "none"),
    "Y": (3, "symmetric"),
}

# The factors, the number of free indices, and the number of terms.
PRODUCTS = {
    "R²F²Sv², 2 free indices": ("RRFFSvv", 2, 20_000),
    "R³F²S²HTv², 4 free": ("RRRFFSSHTvv", 4, 20_000),
    "R⁵F⁴S³H²T²v², 8 free": ("RRRRRFFFFSSSHHTTvv", 8, 10_000),
    "60 symmetric tensors of rank 3": ("Y" * 60, 0, 1_000),
    **{f"R{power}": ("R" * n, 0, 20_000) for n, power in ((3, "³"), (7, "⁷"), (15, "¹⁵"))},
    "R²⁵": ("R" * 25, 0, 5_000),
}
ROUNDS = 3


# The step is timed on this share of the terms, since bliss takes them in twelve settings.
TIMED = 10


def write(folder: Path, heads: str, free: int, count: int) -> tuple[Path, Path]:
    """The same terms as index numbers, and as text."""
    terms = fields.draw([(head, TENSORS[head][0], 0) for head in heads], count, free=free)
    shape = " ".join(f"{TENSORS[head][1]} {TENSORS[head][0]}" for head in heads)
    numbers, text = (folder / f"product-{len(heads)}-{free}.{end}" for end in ("txt", "wl"))
    numbers.write_text(
        "\n".join([shape, *(" ".join(map(str, t.names)) for t in terms[: count // TIMED])]) + "\n"
    )
    text.write_text(fields.text(terms))
    return numbers, text


def step(command: Command) -> tuple[float, int]:
    """Seconds for a term, and the number that vanish."""
    seconds, vanishing = subprocess.check_output(command, text=True).split()
    return float(seconds), int(vanishing)


def whole_run(invar: Path, text: Path) -> float:
    declared = [f"--tensor={head}:{TENSORS[head][1]}" for head in "FSHY"]
    before = cpu_seconds()
    median([invar, "simplify", "--level=permutation", *declared, "--file", text], 1, threads=1)
    return cpu_seconds() - before


def main() -> None:
    invar, speed, bliss, folder = map(Path, sys.argv[1:])
    print("| Product | Invar | bliss | Times as fast | Whole run | Times bliss | Times our step |")
    print("|---" * 7 + "|")
    for name, (heads, free, count) in PRODUCTS.items():
        numbers, text = write(folder, heads, free, count)
        rounds = [
            (
                step([speed, "canonical-step", numbers]),
                step([bliss, numbers]),
                whole_run(invar, text),
            )
            for _ in range(ROUNDS)
        ]
        (ours, zeros), (theirs, their_zeros), whole = (min(c) for c in zip(*rounds, strict=True))
        if zeros != their_zeros:
            raise RuntimeError(f"{name}: {zeros} terms vanish, but {their_zeros} for bliss")
        whole /= count
        lead = f"{theirs / ours:.1f}{'' if ours < theirs else ', **missed**'}"
        share = f"{whole / theirs:.1f}{'' if whole <= 2 * theirs else ', **missed**'}"
        cells = [name, duration(ours), duration(theirs), lead, duration(whole), share]
        cells.append(f"{whole / ours:.1f}")
        print(f"| {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
