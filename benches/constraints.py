"""Users' problems with given equations, rules and unknown constants, each from a cold start."""

import sys
from pathlib import Path

from process import header, median, timed_row

TARGET = 0.2

UNIT = "u[a] u[-a] == -1"
GEODESIC = "u[a] CD[-a][u[b]] == 0"
KILLING = "CD[-a][xi[-b]] + CD[-b][xi[-a]] == 0"
CONGRUENCE = (
    "th = CD[-c][u[c]]; om[a_,b_] := (CD[b][u[a]] - CD[a][u[b]])/2; "
    "sig[a_,b_] := CD[b][u[a]] - om[a,b] - th (g[a,b] + u[a] u[b])/3; "
)
SYMMETRIC = "DefTensor[T[-a,-b], M, Symmetric[{1,2}]]; "

# What is shown, the dimension, the given equations, and an expression that must give 0.
PROBLEMS: list[tuple[str, str, list[str], str]] = [
    ("A unit vector's derivative", "d", [UNIT], "u[b] CD[a][u[-b]]"),
    ("Its second derivative", "d", [UNIT], "u[c] CD[a][CD[b][u[-c]]] + CD[a][u[c]] CD[b][u[-c]]"),
    ("A projector", "d", [UNIT], "h[a_,b_] := g[a,b] + u[a] u[b]; h[a,b] h[-b,c] - h[a,c]"),
    (
        "Raychaudhuri's equation",
        "4",
        [UNIT, GEODESIC],
        CONGRUENCE + "u[a] CD[-a][th] + th^2/3 + sig[a,b]^2 - om[a,b]^2 + R[a,b] u[-a] u[-b]",
    ),
    (
        "The energy of a perfect fluid",
        "d",
        [UNIT],
        "u[-b] CD[-a][(e[] + p[]) u[a] u[b] + p[] g[a,b]] + CD[a][e[] u[-a]] + p[] CD[a][u[-a]]",
    ),
    ("The electric part of Weyl", "4", [UNIT], "(g[a,b] + u[a] u[b]) W[-a,c,-b,d] u[-c] u[-d]"),
    ("An orthogonal tensor", "d", ["T[a,b] u[-b] == 0"], SYMMETRIC + "CD[c][T[a,b] u[-b]]"),
    ("A null gradient", "d", ["CD[a][s[]]^2 == 0"], "CD[a][s[]] CD[-a][CD[b][s[]]]"),
    (
        "A Kerr-Schild metric's inverse",
        "d",
        ["k[a] k[-a] == 0"],
        "(g[a,b] + H[] k[a] k[b]) (g[-b,c] - H[] k[-b] k[c]) - g[a,c]",
    ),
    ("R along a Killing vector", "d", [KILLING], "xi[a] CD[-a][R[]]"),
    ("Riemann along a Killing vector", "d", [KILLING], "LieD[xi[e]][R[-a,-b,-c,-d]]"),
    ("A conserved source", "4", ["EinsteinCD[a,b] == T[a,b]"], SYMMETRIC + "CD[-a][T[a,b]]"),
    (
        "No Weyl, so no Cotton",
        "4",
        ["W[a,b,c,d] == 0"],
        "CD[a][SchoutenCD[b,c]] - CD[b][SchoutenCD[a,c]]",
    ),
    ("A steady soliton", "d", ["R[a,b] == CD[a][CD[b][s[]]]"], "CD[b][R[] + CD[a][s[]]^2]"),
    (
        "A Young tableau",
        "d",
        [],
        "K_{a b c e}::TableauSymmetry(shape={2,2}, indices={0,2,1,3}). "
        "y := K_{a b c e} + K_{b c a e} + K_{c a b e};",
    ),
    (
        "Kähler's Ricci tensor",
        "d",
        ["J[a,b] == -J[b,a]", "J[a,b] J[-b,c] == -g[a,c]", "CD[a][J[b,c]] == 0"],
        "J[a,b] J[c,e] R[-b,-e] - R[a,c]",
    ),
]

GENERAL = 'RiemannBasis[6, "Free" -> 2, "Symmetry" -> "Symmetric", "Ansatz" -> c]'
GAUGE = "h[-a,-b] -> CD[-a][xi[-b]] + CD[-b][xi[-a]]"
CURL = "MakeRule[{F[-c,-e], CD[-c][A[-e]] - CD[-e][A[-c]]}]"

# What is shown, the command's arguments, the start of its answer, and the target in seconds.
CALLS: list[tuple[str, list[str], str, float]] = [
    ("A rule in a trace", ["simplify", "h[a,-a]", "--rule", GAUGE], "2 Scalar[", TARGET),
    ("MakeRule under a derivative", ["simplify", f"CD[a][F[-a,-b]] /. {CURL}"], "", TARGET),
    (
        "The topological combination",
        ["solve", "VarL[g[-a,-b]][R[]^2 + c1 R[c,d]^2 + c2 R[c,d,e,f]^2] == 0"],
        "{c1 -> -4,c2 -> 1}",
        TARGET,
    ),
    (
        "All conserved symmetric tensors of order 6",
        ["solve", f"CD[a][{GENERAL}] == 0", "--dim", "d"],
        "{c2 -> -6 c1,",
        2,
    ),
]


def main(invar: Path) -> None:
    header()
    for what, dimension, equations, text in PROBLEMS:
        given = [word for equation in equations for word in ("--given", equation)]
        result = median([invar, "simplify", "--dim", dimension, *given, "--", text], 5)
        if (result.output.strip(), result.errors) != ("0", ""):
            raise RuntimeError(f"{what}: {result.output}{result.errors}")
        timed_row(what, result.seconds, TARGET)
    for what, arguments, start, target in CALLS:
        result = median([invar, *arguments], 5)
        if not result.output.startswith(start) or result.errors:
            raise RuntimeError(f"{what}: {result.output}{result.errors}")
        timed_row(what, result.seconds, target)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
