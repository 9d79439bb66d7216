"""Runs the library and the command of a build on the system that this Python runs on.

Usage: probe.py FOLDER [LAUNCHER...]

FOLDER holds what `cargo paclet --all-systems` wrote. LAUNCHER is put before the command, for an
emulator. tests/wolfram must be on PYTHONPATH, and INVAR_TEST_WSTP_LIBRARY must name a WSTP library.
"""

import random
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import protocol
from host import HOST, Aborted
from protocol import Expr, call, integer, simplify, symbol, tree

PAPER_EXAMPLE = """epsilon[a,b,c,d] R[-a,-b,e,f] R[-c,-e,-f,g] R[-d,h,i,j] R[-g,-i] R[-h,-j] +
    epsilon[a,b,c,d] R[-a,-b,e,f] R[-c,-d,-e,-f] R[g,h,i,j] R[-g,-i] R[-h,-j]/8"""
LABEL = call("Invar`RInv", integer(2), integer(3))


def expect(what: str, found: Any, wanted: Any) -> None:
    if found != wanted:
        sys.exit(f"{protocol.system_id()}: {what}: got {found!r}, not {wanted!r}")
    print(f"{protocol.system_id()}: {what}: ok")


def try_library(library: Callable[[Expr], Expr], transport: str) -> None:
    def check(what: str, expr: Expr, wanted: Any) -> None:
        reply = tree(library(simplify(expr)))[1:3]
        expect(f"{what} over {transport}", reply, ("Done", ("System`HoldComplete", wanted)))

    reduced = ("Invar`RInv", 2, 2)
    twice = call("System`Times", integer(2), LABEL)
    check("a request", twice, reduced)
    big = call("System`Times", integer(2 * 7**300), LABEL)
    check("a big number", big, ("System`Times", 7**300, reduced))

    deep = call("Global`f", symbol("Global`x"))[:2] * 2400 + twice
    expect(f"deep nesting over {transport}", library(simplify(deep))[2], protocol.string("Done")[0])

    source = random.Random(1)
    long_work = call("System`Plus", *(protocol.random_monomial(12, source) for _ in range(99)))
    HOST.abort_wanted = lambda: True
    try:
        library(simplify(long_work))
        sys.exit(f"an abort over {transport} was not seen")
    except Aborted:
        HOST.abort_wanted = lambda: False
    check("a request after an abort", twice, reduced)

    failure = tree(library(simplify(LABEL, "Panic")))[1:3]
    expect(f"a caught panic over {transport}", failure, ("Failed", "internal"))
    check("a request after a panic", twice, reduced)


def try_command(archive: Path, scratch: Path, launcher: tuple[str, ...]) -> None:
    (command,) = protocol.unpack(archive, scratch).glob("invar*")
    command.chmod(0o755)
    result = subprocess.check_output([*launcher, str(command), "simplify", PAPER_EXAMPLE])
    expect("the paper's example by the command", result.strip(), b"0")


def main(folder: str, *launcher: str) -> None:
    (paclet,) = Path(folder).glob("*.paclet")
    (command,) = Path(folder).glob(f"invar-*-{protocol.system_id()}.zip")
    # Windows cannot delete a library that is loaded.
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        installed = protocol.unpack(paclet, Path(scratch))
        # WXF comes first, to show that the library loads where there is no WSTP.
        for transport in ("WXF", "WSTP"):
            try_library(protocol.load(installed, transport), transport)
        try_command(command, Path(scratch), launcher)


if __name__ == "__main__":
    main(*sys.argv[1:])
