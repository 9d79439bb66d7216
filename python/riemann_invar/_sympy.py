"""To and from SymPy, node by node. No text is parsed, so a name never changes its meaning."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

from . import _native
from ._engine import inexact
from ._errors import InvarError

try:
    import sympy
    from sympy.core.function import AppliedUndef
except ImportError as error:
    raise ImportError("`to_sympy` needs SymPy, which `pip install sympy` installs") from error

if TYPE_CHECKING:
    from ._native import Handle, Token

# The context that keeps a symbol such as E from being Wolfram's number.
PLAIN = "Global`"

CONSTANTS = {
    "Pi": sympy.pi,
    "E": sympy.E,
    "I": sympy.I,
    "Infinity": sympy.oo,
    "ComplexInfinity": sympy.zoo,
    "Indeterminate": sympy.nan,
    "True": sympy.true,
    "False": sympy.false,
}

# The functions that both define alike, by Wolfram's name and the number of arguments.
TRIGONOMETRIC = [name + h for name in ("Sin", "Cos", "Tan", "Cot", "Sec", "Csc") for h in ("", "h")]
FUNCTIONS = {
    **{(name, 1): getattr(sympy, name.lower()) for name in TRIGONOMETRIC},
    **{(f"Arc{name}", 1): getattr(sympy, f"a{name.lower()}") for name in TRIGONOMETRIC},
    **{(f"Bessel{kind}", 2): getattr(sympy, f"bessel{kind.lower()}") for kind in "IJKY"},
    ("Exp", 1): sympy.exp,
    ("Log", 1): sympy.log,
    ("Abs", 1): sympy.Abs,
    ("Sign", 1): sympy.sign,
    ("Re", 1): sympy.re,
    ("Im", 1): sympy.im,
    ("Conjugate", 1): sympy.conjugate,
    ("Gamma", 1): sympy.gamma,
    ("Gamma", 2): sympy.uppergamma,
    ("Factorial", 1): sympy.factorial,
    ("Binomial", 2): sympy.binomial,
    ("Zeta", 1): sympy.zeta,
    ("PolyGamma", 2): sympy.polygamma,
    ("PolyLog", 2): sympy.polylog,
    ("Erf", 1): sympy.erf,
    ("Erfc", 1): sympy.erfc,
    ("ProductLog", 1): sympy.LambertW,
    ("LegendreP", 2): sympy.legendre,
    ("AiryAi", 1): sympy.airyai,
    ("AiryBi", 1): sympy.airybi,
    ("EllipticK", 1): sympy.elliptic_k,
    ("DiracDelta", 1): sympy.DiracDelta,
}
HEADS = {(function, arity): name for (name, arity), function in FUNCTIONS.items()}
NAMES = {constant: name for name, constant in CONSTANTS.items()}

# What SymPy writes in another way.
REWRITTEN: dict[tuple[str, int], Callable[..., Any]] = {
    ("Power", 2): sympy.Pow,
    ("Sqrt", 1): sympy.sqrt,
    ("Log", 2): lambda base, x: sympy.log(x, base),
    ("ArcTan", 2): lambda x, y: sympy.atan2(y, x),
    ("Scalar", 1): lambda x: x,
    ("Equal", 2): sympy.Eq,
}


class Call:
    def __init__(self, head: Any, args: list[Any]) -> None:
        self.head, self.args = head, args


def nested(tokens: list[Token]) -> Any:
    """The tree, whose leaves are tokens."""
    stack: list[Any] = []
    for token in tokens:
        if isinstance(token, int):
            head, *args = stack[-token - 1 :]
            stack[-token - 1 :] = [Call(head, args)]
        else:
            stack.append(token)
    return stack[0]


def to_sympy(handle: Handle, symbols: Any) -> Any:
    handle.check_is_plain()
    if isinstance(symbols, sympy.Symbol):
        symbols = [symbols]
    if not isinstance(symbols, Mapping):
        symbols = {symbol.name: symbol for symbol in symbols}
    return Writer(symbols).write(nested(handle.tokens()[0]))


class Writer:
    def __init__(self, symbols: Mapping[str, Any]) -> None:
        self.symbols = symbols
        # What each of SymPy's symbols stands for.
        self.meanings: dict[Any, str] = {}

    def write(self, node: Any) -> Any:
        match node:
            case str():
                return CONSTANTS[node] if node in CONSTANTS else self.symbol(node, node)
            case ("string", text):
                return text
            case ("real", digits):
                mantissa, _, power = digits.partition("*^")
                return sympy.Float(f"{mantissa.partition('`')[0]}e{power or 0}")
            case (above, below):
                return sympy.Rational(above, below)
            case Call(head="List", args=rules) if rules and all(map(is_rule, rules)):
                pairs = ([self.write(side) for side in rule.args] for rule in rules)
                return {tuple(k) if isinstance(k, list) else k: value for k, value in pairs}
            case Call(head=str(head), args=args):
                return self.call(head, [self.write(arg) for arg in args])
            case Call(head=Call(head=Call(head="Derivative", args=orders), args=[str(head)])):
                return self.derivative(head, orders, node.args)
        raise InvarError("an operator has no counterpart in SymPy\nhelp: simplify it first")

    def symbol(self, name: str, meaning: str) -> Any:
        name = name.removeprefix(PLAIN)
        symbol = self.symbols[name] if name in self.symbols else sympy.Symbol(name)
        if self.meanings.setdefault(name, meaning) != meaning:
            both = f"`{self.meanings[name]}` and `{meaning}`"
            raise InvarError(f"{both} would be one symbol in SymPy\nhelp: rename one of them")
        return symbol

    def call(self, head: str, args: list[Any]) -> Any:
        if head == "List":
            return args
        if head in ("Plus", "Times"):
            return (sympy.Add if head == "Plus" else sympy.Mul)(*args)
        if known := FUNCTIONS.get((head, len(args))) or REWRITTEN.get((head, len(args))):
            return known(*args)
        name = head.removeprefix(PLAIN)
        try:
            _native.foreign_name(name, True)
        except InvarError:
            raise InvarError(f"`{head}` has no known counterpart in SymPy") from None
        # A scalar field, such as phi[], is a plain symbol too.
        return sympy.Function(name)(*args) if args else self.symbol(head, f"{head}[]")

    def derivative(self, head: str, orders: list[Any], args: list[Any]) -> Any:
        """`Derivative[1,0][f][x, y]` differentiates by the first slot, whatever stands in it."""
        values = [self.write(arg) for arg in args]

        def slot(value: Any) -> Any:
            is_alone = value.is_Symbol and sum(other.has(value) for other in values) == 1
            return value if is_alone else sympy.Dummy("xi")

        slots = [
            slot(value) if n != (0, 1) else value for value, n in zip(values, orders, strict=True)
        ]
        counts = [(it, self.write(n)) for it, n in zip(slots, orders, strict=True) if n != (0, 1)]
        function = self.call(head, slots)
        derivative = function.diff(*counts) if counts else function
        changed = [(it, value) for it, value in zip(slots, values, strict=True) if it != value]
        if changed and isinstance(function, AppliedUndef):
            return sympy.Subs(derivative, *zip(*changed, strict=True))
        return derivative.subs(changed)


def is_rule(node: Any) -> bool:
    return isinstance(node, Call) and node.head == "Rule" and len(node.args) == 2


def from_sympy(value: Any) -> Handle:
    reader = Reader()
    reader.read(value)
    return _native.from_foreign(reader.tokens, reader.functions)


class Reader:
    def __init__(self) -> None:
        self.tokens: list[Token] = []
        self.functions: list[str] = []
        # What of SymPy's each name stands for, and what it is called here.
        self.meanings: dict[tuple[str, bool], tuple[Any, str]] = {}

    def read(self, node: Any) -> None:
        if isinstance(node, sympy.MatrixBase) and 1 in node.shape:
            self.call("List", list(node))
        elif isinstance(node, (sympy.MatrixBase, sympy.NDimArray)):
            self.read(node.tolist())
        elif isinstance(node, (list, sympy.Tuple)):
            self.call("List", node)
        elif node.is_Rational:
            self.tokens.append((int(node.p), int(node.q)))
        elif node.is_Float:
            raise inexact(node)
        elif isinstance(node, sympy.Symbol) and node.is_commutative:
            self.tokens.append(self.name(node.name, node, is_function=False))
        elif node in NAMES:
            self.tokens.append(NAMES[node])
        elif node == -sympy.oo:
            self.call("Times", [sympy.Integer(-1), sympy.oo])
        elif isinstance(node, AppliedUndef):
            self.call(self.name(node.name, node.func, is_function=True), node.args)
        elif isinstance(node, (sympy.Derivative, sympy.Subs)):
            self.derivative(node)
        elif node.func in (sympy.Add, sympy.Mul, sympy.Pow, sympy.Eq):
            heads = {sympy.Add: "Plus", sympy.Mul: "Times", sympy.Pow: "Power", sympy.Eq: "Equal"}
            self.call(heads[node.func], node.args)
        elif node.func is sympy.atan2:
            self.call("ArcTan", node.args[::-1])
        elif (node.func, len(node.args)) in HEADS:
            self.call(HEADS[node.func, len(node.args)], node.args)
        else:
            raise InvarError(f"SymPy's `{node}` has no known counterpart in Invar")

    def call(self, head: str, args: Any) -> None:
        self.tokens.append(head)
        self.arguments(args)

    def arguments(self, args: Any) -> None:
        for arg in args:
            self.read(arg)
        self.tokens.append(len(args))

    def name(self, name: str, meaning: Any, is_function: bool) -> str:
        if (name, is_function) not in self.meanings:
            if not name.isidentifier() or isinstance(meaning, sympy.Dummy):
                raise InvarError(f"`{meaning}` is no name\nhelp: use letters, digits and `_`")
            own = _native.foreign_name(name, is_function)
            self.meanings[name, is_function] = meaning, own
            self.functions += [own] if is_function else []
        known, own = self.meanings[name, is_function]
        if known != meaning:
            raise InvarError(f"two different symbols are called `{name}`\nhelp: rename one of them")
        return own

    def derivative(self, node: Any) -> None:
        """A derivative of an unknown function by its slots. SymPy carries out any other."""
        inner, values = node, {}
        if isinstance(node, sympy.Subs):
            inner, values = node.expr, dict(zip(node.variables, node.point, strict=True))
        orders = slot_orders(inner)
        if orders is None:
            done = node.doit()
            if done == node:
                raise InvarError(f"SymPy's `{node}` has no known counterpart in Invar")
            return self.read(done)
        self.call("Derivative", orders)
        self.tokens += [self.name(inner.expr.name, inner.expr.func, is_function=True), 1]
        self.arguments([arg.xreplace(values) for arg in inner.expr.args])


def slot_orders(node: Any) -> list[Any] | None:
    """How often each slot is differentiated, if each variable is the whole of just one slot."""
    if not isinstance(node, sympy.Derivative) or not isinstance(node.expr, AppliedUndef):
        return None
    args = node.expr.args
    for variable, _ in node.variable_count:
        if [arg for arg in args if arg.has(variable)] != [variable]:
            return None
    return [sympy.Add(*(n for x, n in node.variable_count if x == arg)) for arg in args]
