"""Whole runs of the command against their targets: command.py INVAR FOLDER [store]."""

import statistics
import sys
from pathlib import Path

import fields
import monomials
from process import Command, duration, header, median, row, with_memory

EXAMPLE = """epsilon[a,b,c,d]*R[-a,-b,e,f]*R[-c,-e,-f,g]*R[-d,h,i,j]*R[-g,-i]*R[-h,-j]+
    1/8*(epsilon[a,b,c,d]*R[-a,-b,e,f]*R[-c,-d,-e,-f])*(R[g,h,i,j]*R[-g,-i]*R[-h,-j])"""


def circulant(head: str, degree: int) -> str:
    return " ".join(
        f"{head}[a{at},b{at},-a{(at + 1) % degree},-b{(at + 5) % degree}]" for at in range(degree)
    )


PAST_A_LIMIT = {
    "nesting": "(" * 100_000 + "R[]" + ")" * 100_000,
    "degree": circulant("R", 5000),
    "exponent": "(R[] + 1)^1000000000",
    "number": "7^1000000 R[]",
    "a power of a sum": "(a + b + c + d + R[])^1000",
    "a power of a binomial": "(x/3 + R[]/7)^100000",
    "a product of sums": " ".join(f"(x{at} + y{at} R[])" for at in range(40)),
    "a power of a reduced invariant": "RInv[7,16000]^40",
    "Weyl tensors": circulant("W", 20),
    "epsilons": circulant("epsilon", 40),
    "sums of tensors": " ".join(
        f"(R[a{at},-a{(at + 1) % 40}] + g[a{at},-a{(at + 1) % 40}])" for at in range(40)
    ),
    "derivatives": "".join(f"CD[a{at % 12}]@" for at in range(24)) + "(R[]^12)",
}
PAST_A_LIMIT |= {
    "400 powers of sums": " + ".join(f"(x{at}+y{at}+z{at}+R[])^30" for at in range(400)),
    "600 derivatives": " + ".join([PAST_A_LIMIT["derivatives"]] * 600),
    "a list of 600 derivatives": "{" + ", ".join([PAST_A_LIMIT["derivatives"]] * 600) + "}",
    "a list of 600 powers": "{" + ", ".join(["RInv[7,16000]^40"] * 600) + "}",
    "a bracket on nine indices": "T_{[abcdefhij]}",
    "eight symmetrised derivatives of a product": "CD[a,b,c,d,e,f,h,i][phi[] chi[]]",
}

# These are answered, but with a notice that they were not fully reduced.
PAST_THE_RANGE = {
    "eight symmetrised derivatives": "CD[a,b,c,d,e,f,h,i][phi[]]",
    "three brackets on eight indices": "T_{[abcdefhi]} + U_{(abcdefhi)} + V_{[abcdefhi]}",
}

SUMS_OF_FIELDS = "\n".join(
    " + ".join(f"{1 + (at + step) % 9} p{(at + step) % 20}[]" for step in (0, 1, 5, 12))
    for at in range(20)
)

DEGREE_8 = """R[a,b,c,d] R[e,f,-d,h] R[i,j,k,l] R[m,-c,n,o] R[-m,p,-f,q] R[-l,-a,-q,-k] *
    R[-o,-b,-j,-n] R[-h,-p,-e,-i]"""


def cold_start(invar: Path) -> None:
    command: Command = [invar, "simplify", EXAMPLE]
    seconds, (_, memory) = median(command, 51).seconds, with_memory(command)
    result = f"{duration(seconds)}, {memory:.0f} MiB"
    row(
        "The paper's example from a cold start",
        result,
        "20 ms, 30 MB",
        seconds <= 0.02 and memory <= 28,
    )


def long_sums(invar: Path, folder: Path) -> None:
    forms = folder / "forms.wl"
    forms.write_text(fields.text(fields.draw(fields.RIEMANN_AND_TWO_FORMS, 300_000)))
    for what, file in (
        ("100,000 monomials of degree 7", monomials.sum_file(folder, 100_000)),
        ("1,000,000 monomials of degree 7", monomials.sum_file(folder, 1_000_000)),
        ("300,000 contractions of three Riemann tensors and two two-forms", forms),
    ):
        command: Command = [invar, "simplify", "--file", file, *fields.FORMS]
        # Alternate runs see the same machine, so each pair gives a fair ratio.
        pairs = [(median(command, 1, 1), median(command, 1, 2)) for _ in range(9)]
        if len({result.output for pair in pairs for result in pair}) > 1:
            raise RuntimeError("the output depends on the number of threads")
        seconds = statistics.median(two.seconds for _, two in pairs)
        ratio = statistics.median(one.seconds / two.seconds for one, two in pairs)
        _, memory = with_memory(command)
        row(what, f"{duration(seconds)}, {memory:.0f} MiB", "1 GiB", memory <= 1024)
        row("The same on two threads against one", f"{ratio:.2f} times", "1.7 times", ratio >= 1.7)


def ordinary_input(invar: Path, folder: Path) -> None:
    """Input that is long to answer, against a whole run on 50,000 monomials."""
    unit: Command = [invar, "simplify", "--file", monomials.sum_file(folder, 50_000)]
    row("50,000 monomials of degree 7", duration(median(unit, 9).seconds))
    ansatz = folder / "ansatz.wl"
    ansatz.write_text(" + ".join(f"c{label} RInv[7,{label}]" for label in range(1, 16_533)))
    commands: dict[str, Command] = {
        "The general ansatz of degree 7": ["--file", ansatz],
        "A monomial of degree 8, `--dim d --output weyl`": [DEGREE_8, "--dim=d", "--output=weyl"],
    }
    for what, arguments in commands.items():
        command: Command = [invar, "simplify", *arguments]
        pairs = [(median(command, 1).seconds, median(unit, 3).seconds) for _ in range(9)]
        seconds = statistics.median(own for own, _ in pairs)
        ratio = statistics.median(own / short for own, short in pairs)
        _, memory = with_memory(command)
        row(what, f"{duration(seconds)}, {memory:.0f} MiB", "1 GiB", memory <= 1024)
        row("The same against 50,000 monomials", f"{ratio:.1f} times", "20 times", ratio <= 20)


def refusals(invar: Path, folder: Path) -> None:
    seconds, memory = {}, {}
    (folder / "sums.wl").write_text(SUMS_OF_FIELDS)
    cases: list[tuple[str, str, Command]] = [
        *((name, text, []) for name, text in (PAST_A_LIMIT | PAST_THE_RANGE).items()),
        ("a basis of 20 sums of fields", "p1[]^4", ["--basis", folder / "sums.wl"]),
    ]
    for name, text, flags in cases:
        (folder / "refused.wl").write_text(text)
        for threads in (2, 16):
            case = f"{name}, on {threads} threads"
            command: Command = [invar, "simplify", "--file", folder / "refused.wl", *flags]
            result, memory[case] = with_memory(command, threads)
            if result.status != (0 if name in PAST_THE_RANGE else 1):
                raise RuntimeError(f"{name} had the status {result.status}")
            seconds[case] = result.seconds
    slowest, largest = max(seconds, key=seconds.__getitem__), max(memory, key=memory.__getitem__)
    what = f"of {len(cases)} inputs past a limit"
    row(f"The slowest {what}: {slowest}", duration(seconds[slowest]), "5 s", seconds[slowest] <= 5)
    row(
        f"The largest {what}: {largest}",
        f"{memory[largest]:.0f} MiB",
        "1 GiB",
        memory[largest] <= 1024,
    )


def store(invar: Path, folder: Path) -> None:
    file = folder / "invar.store"
    result, memory = with_memory([invar, "store", "build", "--out", file])
    met = result.status == 0 and result.seconds <= 1200 and memory <= 8192
    row(
        "`invar store build`", f"{duration(result.seconds)}, {memory:.0f} MiB", "20 min, 8 GiB", met
    )
    size = file.stat().st_size / 1e6
    row("The store", f"{size:.1f} MB")


def main() -> None:
    invar, folder = map(Path, sys.argv[1:3])
    header()
    if sys.argv[3:] == ["store"]:
        store(invar, folder)
    else:
        cold_start(invar)
        long_sums(invar, folder)
        ordinary_input(invar, folder)
        refusals(invar, folder)


if __name__ == "__main__":
    main()
