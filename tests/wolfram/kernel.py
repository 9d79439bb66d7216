"""Mathics3 as a Wolfram kernel: it gains LibraryLink, and runs .wlt suites and other examples."""

import shutil
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import sympy
from mathics.core import streams
from mathics.core.atoms import ByteArray, Complex, Integer, MachineReal, Rational, Real, String
from mathics.core.builtin import Builtin
from mathics.core.expression import Expression
from mathics.core.interrupt import AbortInterrupt
from mathics.core.list import ListExpression
from mathics.core.load_builtin import import_and_load_builtins
from mathics.core.parser import parse
from mathics.core.symbols import Symbol
from mathics.session import MathicsSession
from mathics_scanner.feed import MultiLineFeeder
from mathics_scanner.location import ContainerKind

import host
import wxf
from protocol import system_id
from wstp import FUNCTION, INTEGER, REAL, STRING, SYMBOL, WSTP, Token

FAILED = Symbol("System`$Failed")

# The types of a function's arguments and of its result.
SIGNATURES = {
    ("System`LinkObject", "System`LinkObject"): host.LinkFunction,
    ("System`List UTF8String", "UTF8String"): host.TextFunction,
    ("System`List System`List System`ByteArray Constant", "System`ByteArray"): host.BytesFunction,
}

loaded: list[Any] = []


def to_tokens(expr: Any) -> Iterator[Token]:
    if isinstance(expr, Rational):
        expr = Expression(Symbol("System`Rational"), expr.numerator(), expr.denominator())
    elif isinstance(expr, Complex):
        expr = Expression(Symbol("System`Complex"), expr.real, expr.imag)
    if isinstance(expr, Symbol):
        yield SYMBOL, expr.name.encode()
    elif isinstance(expr, String):
        yield STRING, expr.value.encode()
    elif isinstance(expr, Integer):
        yield INTEGER, str(expr.value).encode()
    elif isinstance(expr, Real):
        yield REAL, str(expr.value).encode()
    else:
        yield FUNCTION, len(expr.elements)
        for part in (expr.head, *expr.elements):
            yield from to_tokens(part)


def from_tokens(tokens: Iterator[Token]) -> Any:
    kind, value = next(tokens)
    if isinstance(value, bytes):
        text = value.decode()
        if kind == SYMBOL:
            assert "`" in text, f"the symbol {text} came back without its context"
            return Symbol(text)
        if kind == STRING:
            return String(text)
        return Integer(int(text)) if kind == INTEGER else MachineReal(float(text))
    head, *arguments = (from_tokens(tokens) for _ in range(value + 1))
    if head is Symbol("System`List"):
        return ListExpression(*arguments)
    if head is Symbol("System`Rational"):
        return Rational(sympy.Rational(arguments[0].value, arguments[1].value))
    return Expression(head, *arguments)


def atoms(expr: Any) -> str:
    return " ".join(text.decode() for _, text in to_tokens(expr) if isinstance(text, bytes))


# Mathics3 takes the pattern of each definition from its docstring.
class LibraryFunctionLoad(Builtin):
    def eval(self, file: Any, name: Any, arguments: Any, result: Any, evaluation: Any) -> Any:
        "LibraryFunctionLoad[file_String, name_String, arguments_, result_]"
        kind = SIGNATURES[atoms(arguments), atoms(result)]
        try:
            loaded.append(kind(Path(file.value), name.value))
        except (OSError, AttributeError) as error:
            evaluation.definitions.set_ownvalue("LibraryLink`$LibraryError", String(str(error)))
            return FAILED
        return Expression(Symbol("System`LibraryFunction"), Integer(len(loaded) - 1))


class LibraryFunction(Builtin):
    def eval(self, number: Any, arguments: Any, evaluation: Any) -> Any:
        "LibraryFunction[number_Integer][arguments___]"
        function, arguments = loaded[number.value], arguments.get_sequence()
        try:
            if isinstance(function, host.LinkFunction):
                return from_tokens(iter(function(to_tokens(ListExpression(*arguments)))))
            (argument,) = arguments
            if isinstance(function, host.BytesFunction):
                return ByteArray(function.exchange(bytes(argument.value)))
            return String(function(argument.value))
        except host.Aborted:
            raise AbortInterrupt from None


class BinarySerialize(Builtin):
    def eval(self, expr: Any, evaluation: Any) -> Any:
        "BinarySerialize[expr_]"
        return ByteArray(wxf.to_bytes(to_tokens(expr)))


class BinaryDeserialize(Builtin):
    def eval(self, array: Any, evaluation: Any) -> Any:
        "BinaryDeserialize[array_]"
        return from_tokens(wxf.to_tokens(bytes(array.value)))


class NameQ(Builtin):
    def eval(self, name: Any, evaluation: Any) -> Any:
        "NameQ[name_String]"
        return Symbol(f"System`{evaluation.definitions.have_definition(name.value)}")


class SetOptions(Builtin):
    """Mathics3's own takes no string as a name."""

    def eval(self, command: Any, name: Any, value: Any, evaluation: Any) -> Any:
        "SetOptions[command_Symbol, name_String -> value_]"
        evaluation.definitions.get_options(command.name)[f"System`{name.value}"] = value
        return Expression(Symbol("System`Options"), command)


ADDED = (
    LibraryFunctionLoad,
    LibraryFunction,
    BinarySerialize,
    BinaryDeserialize,
    NameQ,
    SetOptions,
)

# System symbols that the package and the suites mention, and that Mathics3 lacks.
INERT = "Cycles Defer LinkObject NumericArray OverDot SyntaxInformation TestID VerificationTest"

# Mathics3's Level and DeleteDuplicates know only lists.
HELD_LISTS = """
Begin["System`Private`"]
Unprotect[Level, DeleteDuplicates]
Level[expr_, levels_, HoldComplete, Heads -> True] :=
  Join @@ Cases[expr, part_ :> HoldComplete[part], levels, Heads -> True]
DeleteDuplicates[held_HoldComplete] := Join @@ DeleteDuplicates[List @@ HoldComplete /@ held]
End[]
"""


class Kernel:
    def __init__(self) -> None:
        import_and_load_builtins()
        self.session = MathicsSession(character_encoding="UTF-8")
        for builtin in ADDED:
            builtin.context = "System`"
            builtin(expression=False).contribute(self.session.definitions)
        self.session.definitions.clear_cache()
        self.run(";".join(f"System`{name}" for name in INERT.split()))
        self.run(HELD_LISTS)

    def install(self, paclet: Path, wolfram: Path, has_wstp: bool = True) -> None:
        """Makes Needs find an unpacked paclet, and puts WSTP where an installation has it."""
        system = system_id()
        folder = wolfram / f"SystemFiles/Links/WSTP/DeveloperKit/{system}/CompilerAdditions"
        folder.mkdir(parents=True)
        if has_wstp:
            # A copy, since a kernel does not make its links with this file either.
            shutil.copy(WSTP, folder / "libWSTP64i4.so")
        self.session.definitions.set_ownvalue("System`$SystemID", String(system))
        self.session.definitions.set_ownvalue("System`$InstallationDirectory", String(str(wolfram)))
        path = [str(paclet / "Kernel"), str(Path(__file__).parent)]
        self.session.definitions.set_ownvalue("System`$Path", ListExpression(*map(String, path)))
        # Mathics3 takes $InputFileName from its own copy of $Path.
        streams.PATH_VAR = path

    def statements(self, code: str) -> Iterator[Any]:
        """Parses each statement only after the one before it has run, as a kernel does."""
        feeder = MultiLineFeeder(code, "<test>", ContainerKind.STRING)
        while not feeder.empty():
            statement = parse(self.session.definitions, feeder)
            assert not feeder.messages, feeder.messages
            if statement is not None:
                yield statement

    def evaluate(self, expr: Any) -> tuple[Any, list[Any]]:
        """The value, and the messages and prints on the way."""
        evaluation = self.session.evaluation
        evaluation.out, evaluation.iteration_count, evaluation.recursion_depth = [], 0, 0
        return expr.evaluate(evaluation), evaluation.out

    def run(self, code: str) -> tuple[Any, list[Any]]:
        value, output = None, []
        for statement in self.statements(code):
            value, more = self.evaluate(statement)
            output += more
        return value, output

    def show(self, expr: Any) -> str:
        held = Expression(Symbol("System`InputForm"), expr)
        return str(self.session.evaluation.format_output(held, "text"))

    def verify(self, name: str, expr: Any, expected: Any, messages: list[str]) -> list[str]:
        """What is wrong, unless `expr` gives `expected` with exactly these messages."""
        value, output = self.evaluate(expr)
        issued = [message for message in output if message.is_message]
        faults = []
        if expected is not None and not value.sameQ(self.evaluate(expected)[0]):
            faults.append(f"{name}: got {self.show(value)}")
        if [message_name(m.symbol, m.tag) for m in issued] != messages:
            faults.append(f"{name}: said {[str(m) for m in issued]}, not {messages}")
        faults += [f"{name}: {m}" for m in issued if m.text.endswith("not found.")]
        return faults

    def run_suite(self, suite: Path) -> list[str]:
        """The faults that a file of VerificationTest finds."""
        faults = []
        for test in self.statements(suite.read_text()):
            assert test.has_form("VerificationTest", 3, 4), test
            expr, expected, *messages, name = test.elements
            names = [m.elements for listed in messages for m in listed.elements]
            wanted = [message_name(symbol.name, tag.value) for symbol, tag in names]
            faults += self.verify(name.elements[1].value, expr, expected, wanted)
        return faults


def message_name(symbol: str, tag: str) -> str:
    return f"{symbol.split('`')[-1]}::{tag}"
