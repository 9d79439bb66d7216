"""What the Python package costs: importing it, and a call beyond the engine's own time."""

import statistics
import subprocess
import sys
import time
from typing import Any

import riemann_invar as ri
from riemann_invar import _native

ROUNDS, CALLS = 31, 100
KRETSCHMANN = "R[a,b,c,d] R[-a,-c,-b,-d]"
CASES: list[tuple[str, str, dict[str, Any]]] = [
    ("`0`", "0", {}),
    ("A monomial of degree 2", KRETSCHMANN, {}),
    ("The same, with two keywords", KRETSCHMANN, {"dim": 5, "output": "weyl"}),
    ("A sum of 100 such", " + ".join(f"c{n} {KRETSCHMANN}" for n in range(100)), {}),
]
IMPORT = """
import time
start = time.perf_counter()
import riemann_invar
print(time.perf_counter() - start)
"""


def from_python(text: str, keywords: dict[str, Any]) -> float:
    start = time.perf_counter()
    for _ in range(CALLS):
        ri.simplify(text, **keywords)
    return time.perf_counter() - start


def main() -> None:
    imports = [float(subprocess.check_output([sys.executable, "-c", IMPORT])) for _ in range(11)]
    print(f"Importing takes {1e3 * statistics.median(imports):.1f} ms.\n")
    print("| `simplify` of | From Rust | From Python | Added |\n|---|---|---|---|")
    for name, text, keywords in CASES:
        flags = [(flag, str(value)) for flag, value in keywords.items()]
        rounds = [
            (_native.seconds_in_rust(text, flags, CALLS), from_python(text, keywords))
            for _ in range(ROUNDS)
        ]
        columns = zip(*((rust, python, python - rust) for rust, python in rounds), strict=True)
        cells = (f"{1e6 * statistics.median(column) / CALLS:.0f} µs" for column in columns)
        print(f"| {name} | {' | '.join(cells)} |")


if __name__ == "__main__":
    main()
