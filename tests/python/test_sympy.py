"""To and from SymPy."""

import subprocess
import sys

import pytest
import sympy
from sympy import Function, Rational, Symbol, symbols

import riemann_invar as ri
from riemann_invar import Expression, InvarError
from riemann_invar._sympy import FUNCTIONS

pytestmark = pytest.mark.filterwarnings("error")

KRETSCHMANN = "R[a,b,c,d] R[-a,-b,-c,-d]"
NAMES = "E I S N O Q R C D W g K Pi pi gamma Gamma beta lambda zeta oo θ Λ theta r_s Plus CD delta"
t, r, theta, phi, x, y = symbols("t r theta phi x y")
f = Function("f")


def static(lapse, radius=r):
    return sympy.diag(-lapse, 1 / lapse, radius**2, (radius * sympy.sin(theta)) ** 2)


@pytest.mark.parametrize("name", NAMES.split())
def test_a_symbol_is_a_symbol_whatever_its_name(name):
    s = Symbol(name)
    assert ri.simplify(Expression(s) * s * s - s**3 / 2).to_sympy() == s**3 / 2
    if name != "theta":
        value = ri.evaluate(KRETSCHMANN, static(1 - s / r), coordinates=[t, r, theta, phi])
        assert value.to_sympy() == 12 * s**2 / r**6


@pytest.mark.parametrize(
    "name", ["f", "E", "I", "S", "R", "C", "W", "g", "N", "gamma", "Λ", "delta"]
)
def test_an_unknown_function_is_unknown_whatever_its_name(name):
    radius = Function(name)(t, r)
    metric = sympy.diag(-1, radius**2)
    value = ri.evaluate("R[]", metric, coordinates=[t, r]).to_sympy()
    assert value == 2 * radius.diff(t, 2) / radius


def test_a_parameter_with_the_name_of_a_function_is_refused_in_a_metric():
    with pytest.raises(InvarError, match="`Sin` has no argument"):
        ri.evaluate("R[]", static(1 - Symbol("Sin") / r), coordinates=[t, r, theta, phi])


def test_the_names_of_a_metric_are_not_those_of_the_operand():
    radius = Symbol("R")
    sphere = radius**2 * sympy.diag(1, sympy.sin(x) ** 2)
    assert ri.evaluate("R + R_{ab} g^{ab}", sphere, coordinates=[x, y]).to_sympy() == 4 / radius**2
    value = ri.evaluate("R[]", "-dt^2 + R[t,r]^2 dr^2", coordinates="t,r").to_sympy()
    assert value == 2 * Function("R")(t, r).diff(t, 2) / Function("R")(t, r)


def test_numbers_of_wolfram_are_numbers_and_typeset_letters_are_not():
    assert Expression("E^(I Pi x)").to_sympy() == sympy.exp(sympy.I * sympy.pi * x)
    letters = Expression(r"E I \gamma \lambda", input="latex").to_sympy()
    assert letters == sympy.Mul(*symbols("E I γ λ"))
    assert Expression("S N gamma lambda").to_sympy() == sympy.Mul(*symbols("S N gamma lambda"))
    assert Expression("1.5*^3 x").to_sympy() == 1500.0 * x


@pytest.mark.parametrize(
    "value",
    [
        Rational(10**40, 7) * sympy.sqrt(x) + sympy.E * Symbol("E") + sympy.I * Symbol("I"),
        f(x, y).diff(x, 2, y) * f(y, y),
        f(x**2).diff(x),
        f(x, x).diff(x),
        f(x).diff(x).subs(x, 2),
        sympy.atan2(y, x) + sympy.log(x, 2),
        sympy.Eq(f(x), sympy.Abs(x)),
        *(function(*(x, y)[:arity]) for (_, arity), function in FUNCTIONS.items()),
    ],
    ids=str,
)
def test_a_value_comes_back_as_it_went(value):
    assert Expression(value).to_sympy() == value


def test_sympy_on_the_left_leaves_the_arithmetic_to_the_expression():
    half = Expression("1/2")
    assert (x * half, Rational(1, 2) + half) == (Expression("x/2"), 1)
    assert Rational(1, 2) == half == Rational(1, 2)


def test_arguments_are_in_sympys_order():
    assert Expression("Log[2, 8]").to_sympy() == 3
    assert Expression("ArcTan[0, 1]").to_sympy() == sympy.pi / 2
    assert Expression("Derivative[0,1][f][x, y]").to_sympy() == f(x, y).diff(y)
    assert (
        Expression("Derivative[1,0][f][x, x]")
        .to_sympy()
        .replace(f, sympy.Lambda((r, t), r**2 * t))
        .doit()
        == 2 * x**2
    )


@pytest.mark.parametrize(
    "value",
    [
        0.5 * x,
        x + Symbol("x", positive=True),
        Symbol(r"\theta"),
        sympy.Dummy("x"),
        Symbol("Infinity"),
        Symbol("A", commutative=False),
        Function("Sin")(x),
        Function("Scalar")(x),
        sympy.Integral(f(x), x),
        sympy.Piecewise((1, x > 0), (0, True)),
    ],
    ids=str,
)
def test_what_would_be_a_guess_is_not_read(value):
    with pytest.raises(InvarError):
        Expression(value)


@pytest.mark.parametrize(
    "text", ["R[a,b]", "v[-a]", "CD[a][phi[]]", "RInv[2,1]", "HeunG[x]", "R[a,b]^2"]
)
def test_what_would_be_a_guess_is_not_written(text):
    with pytest.raises(InvarError):
        Expression(text).to_sympy()


def test_a_field_is_a_plain_symbol_unless_the_name_is_taken():
    assert Expression("phi[]^2 f[phi[]]").to_sympy() == phi**2 * f(phi)
    with pytest.raises(InvarError, match="one symbol"), pytest.warns(ri.InvarWarning):
        Expression("phi phi[]").to_sympy()


def test_a_value_on_a_matrix_takes_the_users_symbols_and_becomes_c():
    m = Symbol("m", positive=True)
    space = ri.Geometry(
        metric=static(f(r)), coordinates=(t, r, theta, phi), set={f(r): 1 - 2 * m / r}
    )
    value = space.evaluate(KRETSCHMANN)
    assert value.to_sympy([m]) == 48 * m**2 / r**6
    assert sympy.ccode(value.to_sympy({"m": Symbol("mass")})) == "48*pow(mass, 2)/pow(r, 6)"
    assert (
        space.evaluate(KRETSCHMANN, at={r: 2 * m}).to_sympy() == Rational(3, 4) / Symbol("m") ** 4
    )
    assert space.petrov() == "D"


def test_components_and_solutions_are_dicts():
    sphere = {"metric": sympy.diag(1, sympy.sin(x) ** 2), "coordinates": [x, y]}
    assert ri.evaluate("R[-a,-b]", **sphere).to_sympy() == {(x, x): 1, (y, y): sympy.sin(x) ** 2}
    assert ri.evaluate("R[-a,-b]", **sphere)[y, y].to_sympy() == sympy.sin(x) ** 2
    assert ri.solve(x * Expression("R[]") - "2 y R[]", [x]).to_sympy() == {x: 2 * y}


def test_sympy_is_optional():
    script = """
import sys
sys.modules["sympy"] = None
import riemann_invar as ri
assert ri.simplify(2 * ri.Expression("g[a,-a]")) == 8
ri.Expression(1).to_sympy()
"""
    failed = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert "ImportError: `to_sympy` needs SymPy" in failed.stderr
