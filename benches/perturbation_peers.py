"""The perturbation of sqrt(-g) R at the metric eta + eps h, for FORM and for Cadabra2.

Both go order by order through the recurrences that Invar uses, and collect like terms at each step.
`python perturbation_peers.py ORDER` runs Cadabra2, and prints its seconds and its result.
"""

import re
import sys
import time
from collections.abc import Callable, Iterator

# A name, its free indices, and its value. `h[a b|c d]` has two derivatives.
Step = tuple[str, str, str]


def raised(order: int, first: str, second: str, rest: str) -> str:
    """One order of the inverse metric, times `rest`. At order 0 it only renames an index."""
    if order == 0:
        return re.sub(rf"\b{second}\b", first, rest)
    return f"G{order}[{first} {second}]*{rest}"


def steps(order: int) -> Iterator[Step]:
    """G is the inverse metric, C the connection, B the rest of Riemann, and V the volume."""
    yield "Gam", "a b c", "1/2*h[a c|b] + 1/2*h[a b|c] - 1/2*h[b c|a]"
    yield "dGam", "a b c d", "1/2*h[a c|b d] + 1/2*h[a b|c d] - 1/2*h[b c|a d]"
    for n in range(1, order + 1):
        below = range(n)
        yield f"G{n}", "a b", "-" + raised(n - 1, "b", "p", "h[a p|]")
        yield f"C{n}", "a b c", raised(n - 1, "a", "p", "Gam[p b c]")
        bracket = f"Gam[p a d]*C{n - 1}[p b c] - Gam[p b d]*C{n - 1}[p a c]"
        yield f"B{n}", "a b c d", bracket if n > 1 else "dGam[d a c b] - dGam[d b c a]"
        yield f"Ric{n}", "a b", " + ".join(raised(k, "p", "q", f"B{n - k}[a p b q]") for k in below)
        yield f"R{n}", "", " + ".join(raised(k, "p", "q", f"Ric{n - k}[p q]") for k in below)
        volume = (f"1/{2 * n}*V{n - 1 - k}[]*{raised(k, 'p', 'q', 'h[p q|]')}" for k in below)
        yield f"V{n}", "", " + ".join(volume).replace("V0[]*", "")
    total = " + ".join(f"V{k}[]*R{order - k}[]" for k in range(order))
    yield "L", "", total.replace("V0[]*", "")


def translated(value: str, write: Callable[[str, list[str], list[str]], str]) -> str:
    def one(found: re.Match[str]) -> str:
        own, _, derivatives = found[2].partition("|")
        return write(found[1], own.split(), derivatives.split())

    return re.sub(r"(\w+)\[([^\]]*)\]", one, value)


def form_program(order: int, is_thorough: bool) -> str:
    """`renumber 0` is quick, and misses like terms. A thorough run ends with every renaming."""

    def write(name: str, own: list[str], derivatives: list[str]) -> str:
        indices = ",".join(own)
        if name == "h":
            return f"T(h({indices}),D({','.join(derivatives)}))".replace("D()", "D")
        return f"{name}({indices})" if own else name

    lines = ["Off statistics;", "Symbol n;", "Dimension n;", "Index a,b,c,d,p,q;"]
    lines += ["CFunction T, h(symmetric), D(symmetric);", ".global"]
    for name, free, value in steps(order):
        lines.append(f"Global {write(name, free.split(), [])} = {translated(value, write)};")
        lines += ["sum p,q;", ".sort", "renumber 0;", ".sort"]
        lines += [".store"] if name != "L" else []
    lines += ["renumber 1;"] if is_thorough else []
    lines += ["Print;", ".end"]
    return "\n".join(lines) + "\n"


def wolfram_factor(own: list[str], derivatives: list[str]) -> str:
    opened = "".join(f"CD[{index}][" for index in derivatives)
    return f" {opened}h[{','.join(own)}]{']' * len(derivatives)} "


def from_form(output: str) -> str:
    """FORM's result, as Invar reads it."""
    text = re.sub(r"[\s\\;]|_\?", "", output.partition("L =")[2])
    return re.sub(
        r"T\(h\(([^)]*)\),D(?:\(([^)]*)\))?\)",
        lambda found: wolfram_factor(found[1].split(","), re.findall(r"\w+", found[2] or "")),
        text,
    )


def from_cadabra(output: str) -> str:
    """Cadabra2's result, as Invar reads it."""
    return re.sub(
        r"\\partial_\{([^}]*)\}\(h_\{([^}]*)\}\)|h_\{([^}]*)\}",
        lambda found: wolfram_factor((found[2] or found[3]).split(), (found[1] or "").split()),
        output,
    )


def run_cadabra(order: int) -> str:
    import cadabra2

    def write(name: str, own: list[str], derivatives: list[str]) -> str:
        tensor = f"{name}_{{{' '.join(own)}}}" if own else name
        return rf"\partial_{{{' '.join(derivatives)}}}{{{tensor}}}" if derivatives else tensor

    # Cadabra looks for its kernel in the caller's globals.
    globals()["__cdbkernel__"] = cadabra2.create_scope()
    cadabra2.Indices(cadabra2.Ex("{a,b,c,d,e,f,i,j,k,l,m,n,p,q,r,s,t,u,v,w}"))
    cadabra2.Symmetric(cadabra2.Ex("h_{a b}"))
    cadabra2.PartialDerivative(cadabra2.Ex(r"\partial{#}"))
    rules: dict[str, cadabra2.Ex] = {}
    for name, free, value in steps(order):
        right = translated(value, write).replace("*", " ")
        rule = cadabra2.Ex(f"{write(name, free.split(), [])} = {right}")
        for known in set(re.findall(r"(\w+)\[", value)) & rules.keys():
            cadabra2.substitute(rule, rules[known])
        for step in ("distribute", "sort_product", "canonicalise"):
            getattr(cadabra2, step)(rule)
        rules[name] = cadabra2.collect_terms(cadabra2.rename_dummies(rule))
    return str(rules["L"][1].input_form())


if __name__ == "__main__":
    start = time.process_time()
    result = run_cadabra(int(sys.argv[1]))
    print(time.process_time() - start, result, sep="\n")
