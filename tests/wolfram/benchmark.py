"""The cost of the link: a long sum of random degree 7 monomials, on one thread and on two.

The call is timed from outside. The engine's own time is what the library reports. Writing the
request is the kernel's work and is not timed.

Writing 8 million tokens from Python is slow, so the whole takes about five minutes.

Usage: benchmark.py PACLET [TERMS] [WSTP|WXF]
"""

import os
import random
import statistics
import sys
import tempfile
from pathlib import Path

import protocol
from wstp import WSTP

DEGREE = 7
RUNS = 7


def main(paclet: str, terms: str = "100000", transport: str = "WSTP") -> None:
    source = random.Random(2007)
    monomials = [protocol.random_monomial(DEGREE, source) for _ in range(int(terms))]
    request = protocol.simplify(protocol.call("System`Plus", *monomials))
    link = WSTP if transport == "WSTP" else transport
    print(f"{terms} terms, {len(request)} tokens, on {link}; medians of {RUNS} runs")

    results = set()
    calls: dict[int, list[float]] = {1: [], 2: []}
    engine: dict[int, list[float]] = {1: [], 2: []}
    with tempfile.TemporaryDirectory() as folder:
        library = protocol.load(protocol.unpack(Path(paclet), Path(folder)), transport)
        for threads in (1, 2) * RUNS:
            os.environ["RAYON_NUM_THREADS"] = str(threads)
            _, status, result, *_, nanoseconds = protocol.tree(library(request))
            assert status == "Done", result
            results.add(result)
            calls[threads].append(library.seconds * 1e3)
            engine[threads].append(nanoseconds / 1e6)
    assert len(results) == 1, "the result depends on the run"

    print("threads  call (ms)  engine (ms)  call / engine")
    for threads in (1, 2):
        call, own = statistics.median(calls[threads]), statistics.median(engine[threads])
        print(f"{threads:7}  {call:9.1f}  {own:11.1f}  {call / own:13.2f}")
    ratio = statistics.median(one / two for one, two in zip(calls[1], calls[2], strict=True))
    print(f"two threads against one: {ratio:.2f} times as fast, with the same result")


if __name__ == "__main__":
    main(*sys.argv[1:])
