"""Requests built without the package, for the tests and the benchmark of the link itself."""

import platform
import random
import sys
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from host import BytesFunction, LinkFunction, TextFunction
from wstp import FUNCTION, INTEGER, STRING, SYMBOL, WSTP, Token

Expr = list[Token]

TRANSPORTS = ("WSTP", "WXF")


def unpack(paclet: Path, folder: Path) -> Path:
    """Unpacks the archive, and gives its top folder."""
    with zipfile.ZipFile(paclet) as archive:
        archive.extractall(folder)
        return folder / archive.namelist()[0]


def system_id() -> str:
    """$SystemID, for the system that this Python runs on."""
    name = {"linux": "Linux", "win32": "Windows", "darwin": "MacOSX"}[sys.platform]
    return f"{name}-{'ARM64' if platform.machine() in ('aarch64', 'arm64') else 'x86-64'}"


def library_file(installed: Path) -> Path:
    (library,) = (installed / "LibraryResources" / system_id()).iterdir()
    return library


def load(installed: Path, transport: str) -> LinkFunction | BytesFunction:
    """Sets the library up as the package does, and gives the function that takes requests."""
    library = library_file(installed)
    problem = TextFunction(library, "invar_open_store")(str(installed / "Data/invar.store"))
    assert not problem, problem
    if transport == "WXF":
        return BytesFunction(library, "invar_call_wxf")
    problem = TextFunction(library, "invar_open_wstp")(str(WSTP))
    assert not problem, problem
    return LinkFunction(library, "invar_call")


def symbol(name: str) -> Expr:
    return [(SYMBOL, name.encode())]


def string(text: str) -> Expr:
    return [(STRING, text.encode())]


def integer(value: int) -> Expr:
    return [(INTEGER, str(value).encode())]


def call(head: str, *arguments: Expr) -> Expr:
    return [(FUNCTION, len(arguments)), *symbol(head), *(t for a in arguments for t in a)]


def rules(**values: Expr) -> Expr:
    return call("System`List", *(call("System`Rule", string(k), v) for k, v in values.items()))


def simplify(expr: Expr, service: str = "InvSimplify") -> Expr:
    """The request to reduce `expr`, whose Riemann tensor is R, to labels in four dimensions."""
    true, false, empty = symbol("System`True"), symbol("System`False"), call("System`List")
    geometry = rules(
        Declared=false,
        Metric=empty,
        Heads=rules(Riemann=symbol("Global`R")),
        Aliases=empty,
        Symmetrises=true,
        Dimension=integer(4),
        Sign=integer(-1),
        RiemannSign=integer(1),
        RicciSign=integer(1),
    )
    return call(
        "System`List",
        string(service),
        string("Global`Scalar"),
        empty,
        call("System`List", geometry),
        call("System`HoldComplete", expr),
    )


def tree(tokens: Expr) -> Any:
    """An expression as nested tuples (head, *arguments) of integers and text."""

    def node(rest: Iterator[Token]) -> Any:
        kind, value = next(rest)
        if isinstance(value, int):
            return tuple(node(rest) for _ in range(value + 1))
        return int(value) if kind == INTEGER else value.decode()

    return node(iter(tokens))


UPPER = [symbol(f"Global`{letter}") for letter in "abcdefghijklmnopqrstuvwxyz"]
LOWER = [call("System`Times", integer(-1), index) for index in UPPER]


def random_monomial(degree: int, source: random.Random) -> Expr:
    """A contraction in which no antisymmetric pair of slots is traced."""
    slots = [(n, lower) for n in range(2 * degree) for lower in (False, True)]
    while any(a[0] == b[0] for a, b in zip(slots[::2], slots[1::2], strict=True)):
        source.shuffle(slots)
    indices = [(LOWER if lower else UPPER)[n] for n, lower in slots]
    factors = (call("Global`R", *indices[n : n + 4]) for n in range(0, len(indices), 4))
    return call("System`Times", *factors)
