"""Values on a metric, as whole runs beside Maxima's ctensor: metrics.py INVAR.

Maxima gets each metric rewritten for it, with no sine and no root, and its best time over
several settings counts. Times are CPU seconds, and Maxima's answers are compared with Invar's.
"""

import os
import resource
import statistics
import sys

from process import Command, duration, header, row, run, timed_row, with_memory

KERR = """
ct_coords: [t, r, x, phi]$ S: r^2 + a^2*x^2$ s: 1 - x^2$
lg: matrix([2*m*r/S - 1, 0, 0, -2*m*a*r*s/S], [0, S/(r^2 - 2*m*r + a^2), 0, 0], [0, 0, S/s, 0],
  [-2*m*a*r*s/S, 0, 0, (r^2 + a^2 + 2*m*r*a^2*s/S)*s])$
"""

# The angle is scaled by q, so that only Q = q^2 occurs.
TOMIMATSU_SATO = """
ct_coords: [t, x, y, phi]$ Q: 1 - p^2$ u: x^2 - 1$ v: 1 - y^2$
A: (p^2*u^2 + Q*v^2)^2 - 4*p^2*Q*u*v*(x^2 - y^2)^2$
B: (p^2*x^4 + Q*y^4 - 1 + 2*p*x*u)^2 + 4*Q*y^2*(p*x*u + (p*x + 1)*v)^2$
w: 2*m*v*(Q*(p*x + 1)*v^3 - p^3*x*u*(2*(x^4 - 1) + (x^2 + 3)*v)
  - p^2*u*(4*x^2*u + (3*x^2 + 1)*v))/A$
h: m^2*B/(4*p^2*(x^2 - y^2)^3)$
lg: matrix([-A/B, 0, 0, A*w/B], [0, h/u, 0, 0], [0, 0, h/v, 0],
  [A*w/B, 0, 0, m^2*p^2*B*u*v/(4*A*Q) - A*w^2/B])$
"""

# ctensor has no covariant derivative of a tensor of rank 4. This one works on pairs of indices.
GRADIENT = """
lriemann(false)$
P: [[1, 2], [1, 3], [1, 4], [2, 3], [2, 4], [3, 4]]$
L[h, b, c, d] := rat(lriem[b, c, d, h])$ G[h, b, c] := rat(mcs[h, b, c])$ ug: rat(ug)$
nabla(e, h, b, c, d) := diff(L[h, b, c, d], ct_coords[e]) - sum(G[e, h, f]*L[f, b, c, d]
  + G[e, b, f]*L[h, f, c, d] + G[e, c, f]*L[h, b, f, d] + G[e, d, f]*L[h, b, c, f], f, 1, 4)$
U: genmatrix(lambda([i, j], ug[P[i][1], P[j][1]]*ug[P[i][2], P[j][2]]
  - ug[P[i][1], P[j][2]]*ug[P[i][2], P[j][1]]), 6, 6)$
N[e, i, j] := if i > j then N[e, j, i] else apply(nabla, append([e], P[i], P[j]))$
M[e] := genmatrix(lambda([i, j], N[e, i, j]), 6, 6) . U$
value: 4*sum(sum(if ug[e, f] = 0 then 0 else
  ug[e, f]*sum(sum(M[e][i, j]*M[f][j, i], i, 1, 6), j, 1, 6), e, 1, 4), f, 1, 4)$
"""

CASES = [
    (
        "Kretschmann scalar of Kerr",
        ("R[a,b,c,d] R[-a,-b,-c,-d]", "kerr"),
        (KERR, "lriemann(false)$ uriemann(false)$ value: rinvariant()$"),
    ),
    (
        "(∇Riemann)² of Kerr",
        ("CD[e][R[a,b,c,d]] CD[-e][R[-a,-b,-c,-d]]", "kerr"),
        (KERR, GRADIENT),
    ),
    (
        "Ricci tensor of Tomimatsu-Sato",
        ("R[-a,-b]", "tomimatsu-sato"),
        (TOMIMATSU_SATO, "ricci(false)$ value: sum(sum(rat(ric[i, j])^2, i, 1, 4), j, 1, 4)$"),
    ),
]

# Whether rational functions stay factored, and the form in which the metric is held.
SETTINGS = [("true", "factor"), ("false", "rat"), ("true", "rat")]
TARGET = 100
PATIENCE = 120.0


def cpu_seconds(command: Command) -> tuple[float, str]:
    """The time of a run, and its output."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    output = run(command).output
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime, output.strip()


def of_invar(command: Command) -> float:
    return statistics.median(cpu_seconds(command)[0] for _ in range(21))


def of_maxima(metric: str, work: str, expected: str) -> float | None:
    """The best time, unless every setting runs out of time."""
    times: list[float] = []
    for factored, form in SETTINGS:
        script = (
            f"load(ctensor)$ dim: 4$ ratfac: {factored}$ {metric} lg: {form}(factor(lg))$"
            f'cmetric(false)$ ug: {form}(ug)$ christof(false)$ {work} print("difference",'
            f"ratsimp(value - ({expected.replace('cos(theta)', 'x')})))$"
        )
        # A setting is given up once it is slower than the best.
        patience = int(min(times, default=PATIENCE)) + 1
        limited = f'ulimit -t {patience}; exec maxima --very-quiet --batch-string="$0" </dev/null'
        seconds, output = cpu_seconds(["sh", "-c", limited, script])
        print(f"ratfac {factored}, {form}: {duration(seconds)}", file=sys.stderr)
        if output.endswith("difference 0"):
            times.append(seconds)
        elif seconds < 0.9 * patience:
            raise RuntimeError(f"Maxima did not find {expected}")
    return min(times, default=None)


def main() -> None:
    invar = sys.argv[1]
    # Otherwise Maxima's Lisp spends most of a short run on mapping memory.
    os.environ["GCL_MEM_MULTIPLE"] = "0.02"
    header()
    for name, (expression, metric), script in CASES:
        command: Command = [invar, "evaluate", expression, "--metric", metric]
        finished = of_maxima(*script, run([*command, "--format", "maple"]).output.strip(" ;\n"))
        ours, theirs = of_invar(command), finished or PATIENCE
        peer = f"Maxima {'' if finished else 'unfinished after '}{duration(theirs)}"
        result = f"{duration(ours)}; {peer}, {theirs / ours:.0f} times as long"
        row(name, result, f"{TARGET} times", theirs >= TARGET * ours)
    names = ["R", "R1", "R2", "R3", "W1", "W2", "M1", "M2", "M3", "M4", "M5"]
    invariants = "{" + ",".join(f'CarminatiMcLenaghan["{name}"]' for name in names) + "}"
    command = [invar, "evaluate", invariants, "--metric", "kerr-newman"]
    timed_row("All Carminati-McLenaghan invariants of Kerr-Newman", of_invar(command), 0.1)
    swelling = "CD[a][CD[b][R[c,d,e,f]]] CD[-a][CD[-b][R[-c,-d,-e,-f]]]"
    ended, mib = with_memory([invar, "evaluate", swelling, "--metric", "tomimatsu-sato"])
    outcome = "answered" if ended.status == 0 else "refused"
    result = f"{outcome} after {duration(ended.seconds)}, {mib:.0f} MiB"
    row("(∇∇Riemann)² of Tomimatsu-Sato", result, "1024 MiB", ended.status in (0, 1) and mib < 1024)


if __name__ == "__main__":
    main()
