"""Runs the installed Python package on the system that this Python runs on.

It needs nothing else, so that it also runs under an emulator.
"""

import _thread
import pickle
import platform
import random
import signal
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import riemann_invar as ri
from riemann_invar import _native


def expect(what: str, found: Any, wanted: Any) -> None:
    system = f"{platform.system()} {platform.machine()}, Python {platform.python_version()}"
    if found != wanted:
        sys.exit(f"{system}: {what}: got {found!r}, not {wanted!r}")
    print(f"{system}: {what}: ok", flush=True)


def raised(work: Any) -> str:
    try:
        work()
    except (ri.InvarError, KeyboardInterrupt) as error:
        return getattr(error, "kind", "interrupted")
    return "nothing"


def monomial(source: random.Random) -> str:
    slots = [f"{sign}i{n}" for n in range(24) for sign in ("", "-")]
    source.shuffle(slots)
    return " ".join(f"R[{','.join(slots[n : n + 4])}]" for n in range(0, 48, 4))


def main() -> None:
    # A shell starts a background job with Ctrl-C ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    square = ri.Expression("R[a,b,c,d] R[-a,-c,-b,-d]")
    expect("the store", str(ri.simplify(2 * square, output="inv")), "RInv[2,2]")
    expect("a big number", ri.simplify(7**300 * square / square), 7**300)
    expect("a metric", ri.evaluate(2 * square, "schwarzschild", at={"r": 1, "m": 1}), 48)
    deep = ri.Expression("f[" * 2400 + "x" + "]" * 2400)
    expect("deep nesting", pickle.loads(pickle.dumps(ri.simplify(deep))), deep)
    stored = pickle.loads((Path(__file__).parents[1] / "python/version1.pickle").read_bytes())
    expect("a stored pickle", stored[0].declarations["dim"], "5")
    expect("an error", raised(lambda: ri.simplify("R[a,b,-a]")), "index")
    expect("a panic", raised(_native.panic), "internal")

    with ThreadPoolExecutor(4) as pool:
        traces = pool.map(lambda dim: ri.simplify("g[a,-a]", dim=dim), range(2, 20))
        expect("threads", list(traces), list(range(2, 20)))
    source = random.Random(1)
    endless = " + ".join(monomial(source) for _ in range(999))
    stopped = raised(lambda: ri.simplify(endless, progress=lambda *_: _thread.interrupt_main()))
    expect("Ctrl-C", stopped, "interrupted")
    expect("the command", _native.run_command_line(["invar", "simplify", "g[a,-a]"]), 0)


if __name__ == "__main__":
    main()
