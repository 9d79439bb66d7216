"""An expression with its declarations."""

from __future__ import annotations

import operator

from . import _display, _engine, _native
from ._errors import InvarError
from ._native import Handle

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

    from ._caller import Operand, Scalar, Value, Values
    from ._native import Token

PICKLE_VERSION = 1
MINUS_ONE = _native.number(-1, 1)


class Expression:
    """A formula in tensors, fields and constants, which remembers what was declared of it.

    >>> v2 = Expression("v[a] v[-a]", dim=3)
    >>> v2 * "w[a]" / 2
    v[b] v[-b] w[a]/2

    Arithmetic takes expressions, text, integers, fractions and SymPy's objects. It keeps dummies
    apart, contracts free indices, and reduces nothing. `==` compares the form and the declarations,
    so compare values by `simplify(x - y) == 0`.

    Args:
        source: Text in any notation, a number or a SymPy object.
        dim, sign, riemann_sign, ricci_sign, tensor, role, input, strict: As for `read`.
    """

    __slots__ = ("_identity", "_handle")
    _handle: Handle
    _identity: str | None

    # NumPy's numbers then leave their arithmetic with an expression to the methods here.
    __array_ufunc__ = None

    def __init__(
        self,
        source: Operand,
        /,
        *,
        dim: Value = None,
        sign: Value = None,
        riemann_sign: Value = None,
        ricci_sign: Value = None,
        tensor: Values = None,
        role: Values = None,
        input: str | None = None,
        strict: bool | None = None,
    ) -> None:
        given = locals().items()
        keywords = [(k, v) for k, v in given if v is not None and k not in ("self", "source")]
        if source is None:
            raise TypeError("expected text, a number or a SymPy object, not None")
        self._handle, self._identity = _engine.run("read", source, keywords), None

    @classmethod
    def _of(cls, handle: Handle) -> Expression:
        expression = cls.__new__(cls)
        expression._handle, expression._identity = handle, None
        return expression

    @property
    def declarations(self) -> dict[str, str]:
        """What it remembers, such as `{"dim": "5", "F": "closed"}`."""
        return dict(self._handle.declarations())

    def terms(self) -> list[Expression]:
        """The terms of the sum, as they stand. Zero has none."""
        return [Expression._of(term) for term in self._handle.terms()]

    def coefficients(self) -> dict[Expression, Expression]:
        """Each product of tensors and fields, with the constant that multiplies it.

        The terms are taken as they stand, so simplify first. A constant term has the key 1.
        """
        pairs = self._handle.coefficients()
        return {Expression._of(product): Expression._of(factor) for product, factor in pairs}

    def parts(self) -> list[Expression]:
        """The items of a list, or the sides of an equation or a rule."""
        parts = self._handle.parts()
        if parts is None:
            raise InvarError("this is no list, equation or rule\nhelp: take its `terms()`")
        return [Expression._of(part) for part in parts]

    def components(self) -> dict[tuple[str, ...], Expression]:
        """For a tensor from `evaluate`: its independent components that are not zero."""
        rows = self._rows()
        if rows is None and self != 0:
            raise InvarError("this is no table of components\nhelp: `evaluate` a tensor")
        return {tuple(map(name_of, key)): Expression._of(value) for key, value in rows or ()}

    def _is_list(self) -> bool:
        """Whether this is a list of results or an array, and no table of components."""
        return self._handle.head() == "List" and self._rows() is None

    def __iter__(self) -> Iterator[Expression]:
        """The items of a list, as in `x, y = simplify([x, y])`."""
        if not self._is_list():
            raise TypeError("this is no list; take its `terms()`, `parts()` or `components()`")
        return iter(self.parts())

    def __getitem__(self, place: Any) -> Expression:
        """One of the `components()`, as in `einstein["t", "t"]`, or an item of a list or array."""
        given = place if isinstance(place, tuple) else (place,)
        if self._is_list():
            item = self
            for position in given:
                item = list(item)[operator.index(position)]
            return item
        key, components = tuple(map(str, given)), self.components()
        if components and key not in components:
            listed = ", ".join(f"({', '.join(known)})" for known in components)
            raise KeyError(
                f"{key} is zero or follows by symmetry, if it exists; there are {listed},"
                " and `arrays=True` gives all"
            )
        return components.get(key, self)

    def _rows(self) -> list[tuple[list[Handle], Handle]] | None:
        """The coordinates and the value of each component, if this is a table of them."""
        rows = []
        for rule in (self._handle.head() == "List" and self._handle.parts()) or ():
            sides = rule.parts() if rule.head() == "Rule" else None
            if sides is None or sides[0].head() != "List":
                return None
            rows.append((sides[0].parts() or [], sides[1]))
        return rows or None

    def render(self, format: str = "wolfram", width: int | None = None) -> str:
        """All of its text as "wolfram", "maple" or "latex", in lines of about `width` if given."""
        return self._handle.render(format, width)

    def to_sympy(self, symbols: Any = ()) -> Any:
        """A coefficient or a value as SymPy's own. A table of components gives a dict.

        Args:
            symbols: SymPy's symbols to use in place of plain ones of the same names, or a dict from
                names to any.
        """
        from ._sympy import to_sympy

        return to_sympy(self._handle, symbols)

    def __str__(self) -> str:
        return self.render()

    def __format__(self, spec: str) -> str:
        """`f"{x:latex}"`, or any specification for a string."""
        is_notation = spec in ("wolfram", "maple", "latex")
        return self.render(spec) if is_notation else format(str(self), spec)

    def __repr__(self) -> str:
        return _display.text(self._handle)

    def _repr_latex_(self) -> str:
        if rows := self._rows():
            return _display.table([(" ".join(map(_display.formula, key)), it) for key, it in rows])
        if self._is_list() and (typeset := _display.listed(self._handle.parts() or [])):
            return typeset
        return rf"$\displaystyle {_display.formula(self._handle)}$"

    def _key(self) -> object:
        """What equal expressions share. A number or a truth value is Python's own."""
        if ratio := self._handle.ratio():
            from fractions import Fraction

            return Fraction(*ratio)
        if self._identity is None:
            self._identity = self._handle.identity()
        return self._identity

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Expression):
            return self._key() == other._key()
        if isinstance(other, bool) and self._handle.word() in ("True", "False"):
            return bool(self) == other
        ratio = _engine.ratio(other)
        return NotImplemented if ratio is None else ratio == self._handle.ratio()

    def __hash__(self) -> int:
        return hash(bool(self) if self._handle.word() in ("True", "False") else self._key())

    def __bool__(self) -> bool:
        """False for 0. An equation is neither true nor false until `simplify` has decided it."""
        if self._handle.head() == "Equal":
            raise TypeError(
                "this equation is not decided; to ask whether it is proved, use == True"
            )
        return self._handle.ratio() != (0, 1) and self._handle.word() != "False"

    def __reduce__(self) -> tuple[Any, ...]:
        return _restore, (PICKLE_VERSION, *self._handle.tokens())

    def _combined(self, head: str, other: Any, *, inverse: bool = False, swap: bool = False) -> Any:
        """`self` and `other` under `head`, with the second one negated or inverted if `inverse`."""
        if not _engine.is_operand(other):
            return NotImplemented
        own = self._handle
        theirs = _engine.handle(other, lambda text: _engine.run("read", text, (), own))
        first, second = (theirs, own) if swap else (own, theirs)
        if inverse:
            second = _native.combine("Times" if head == "Plus" else "Power", [second, MINUS_ONE])
        return Expression._of(_native.combine(head, [first, second]))

    def __add__(self, other: Scalar) -> Expression:
        return self._combined("Plus", other)

    def __radd__(self, other: Scalar) -> Expression:
        return self._combined("Plus", other, swap=True)

    def __sub__(self, other: Scalar) -> Expression:
        return self._combined("Plus", other, inverse=True)

    def __rsub__(self, other: Scalar) -> Expression:
        return self._combined("Plus", other, inverse=True, swap=True)

    def __mul__(self, other: Scalar) -> Expression:
        return self._combined("Times", other)

    def __rmul__(self, other: Scalar) -> Expression:
        return self._combined("Times", other, swap=True)

    def __truediv__(self, other: Scalar) -> Expression:
        return self._combined("Times", other, inverse=True)

    def __rtruediv__(self, other: Scalar) -> Expression:
        return self._combined("Times", other, inverse=True, swap=True)

    def __pow__(self, exponent: Scalar) -> Expression:
        return self._combined("Power", exponent)

    def __rpow__(self, base: Scalar) -> Expression:
        return self._combined("Power", base, swap=True)

    def __neg__(self) -> Expression:
        return self * -1

    def __pos__(self) -> Expression:
        return self


def name_of(coordinate: Handle) -> str:
    return coordinate.render("wolfram", None).removeprefix("Global`")


def _restore(version: int, *content: list[Token]) -> Expression:
    if version != PICKLE_VERSION:
        raise InvarError(
            f"this pickle has version {version}, and Invar {_native.VERSION} reads {PICKLE_VERSION}"
            "\nhelp: install a newer Invar"
        )
    return Expression._of(_native.from_tokens(*content))
