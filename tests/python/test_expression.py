"""Arithmetic, declarations, equality, terms, text and pickles."""

import copy
import functools
import operator
import pickle
import random
from fractions import Fraction
from pathlib import Path

import pytest

import riemann_invar as ri
from riemann_invar import Expression, InvarError, simplify

pytestmark = pytest.mark.filterwarnings("error")

XTENSOR = """DefManifold[M,5,{a,b,c,d}]; DefVBundle[Inner,M,3,{A,B}]; DefMetric[1,met[-a,-b],cd];
DefTensor[T[a,-b,-c],M,Antisymmetric[{2,3}]]; DefConstantSymbol[k]; DefScalarFunction[V];
$RiemannSign = -1;
"""
CONSTRAINED = """DefTensor[xi[a],M,KillingVectorOf->g]; DefTensor[w[-a],M,OrthogonalTo->{xi[a]}];
AutomaticRules[u, MakeRule[{u[a] u[-a], -1}]]; DefMetricPerturbation[g,k,eps];
CD[-a][xi[a]] + w[-a] xi[a] + u[a] u[-a] + Z[a,b,-a,c] k[LI[1],-b,-c] +
(Y[a,b,c] + Y[b,c,a] + Y[c,a,b]) epsilon[-a,-b,-c,-d] u[d]"""


@pytest.mark.parametrize(
    ("left", "right", "product"),
    [
        ("v[a] v[-a]", "w[a]", "v[b] v[-b] w[a]"),
        ("w[a]", "v[a] v[-a]", "w[a] v[b] v[-b]"),
        ("v[a]", "w[-a]", "v[a] w[-a]"),
        ("R[a,b] R[a,b]", "R[a,b] v[-a]", "R[c,d] R[c,d] R[a,b] v[-a]"),
        ("CD[-a][v[a]]", "CD[-a][v[a]]", "CD[-a][v[a]] CD[-b][v[b]]"),
        ("f[x] h[x]", "f[x] h[x]", "f[x] h[x] f[x] h[x]"),
        ("f[a]", "R[a,-a]", "f[a] R[b,-b]"),
        ("R[a,-a] + b", "v[-a]", "(R[c,-c] + b) v[-a]"),
        ("T[LI[1],a,-a]", "v[-a]", "T[LI[1],b,-b] v[-a]"),
    ],
)
def test_a_product_keeps_dummies_apart(left, right, product):
    mine = Expression(left) * Expression(right)
    assert simplify(mine - product) == 0
    assert "Scalar" not in str(mine)


def test_new_dummies_stay_in_their_bundle():
    trace = Expression(XTENSOR + "X[a,-a,A,-A]")
    assert str(trace * trace) == "X[a,-a,A,-A] X[a1,-a1,A1,-A1]"


def test_random_arithmetic_on_scalars_agrees_with_text_that_wraps_each_one():
    scalars = [
        "R[a,b] R[-a,-b]",
        "v[a] v[-a]",
        "CD[-a][v[a]] + R[]",
        "v[b] R[-b,-a] v[a]",
        "a",
        "3/2",
    ]
    source = random.Random(1)

    def draw(depth):
        if depth == 0:
            text = source.choice(scalars)
            return Expression(text), f"Scalar[{text}]"
        (x, x_text), (y, y_text) = draw(depth - 1), draw(source.randrange(depth))
        sign, operation = source.choice(
            [("+", operator.add), ("-", operator.sub), *[("*", operator.mul)] * 2]
        )
        return operation(x, y), f"({x_text}) {sign} ({y_text})"

    for _ in range(25):
        value, text = draw(3)
        assert len({simplify(it, level=1) for it in (value, text, str(value))}) == 1, text


def test_numbers_text_and_powers_take_part():
    x = Expression("R[a,b] R[-a,-b]")
    assert simplify(x**2 - x * x) == simplify(x**3 / x / x - x) == 0
    assert simplify(Fraction(1, 2) * x + x / 2 - "R[c,d] R[-c,-d]") == 0
    assert simplify(sum([x, -x, 10**30 * x]) / 10**30 - x) == 0
    assert simplify(1 - (1 - x) - x) == simplify(2 / x * x - 2) == 0
    assert Expression(3) / 6 + 1 == Fraction(3, 2)
    for bad in [lambda: x / 0, lambda: x * 0.5, lambda: x + "a == b", lambda: x * "{1,2}"]:
        with pytest.raises(InvarError):
            bad()
    with pytest.raises(TypeError):
        x + None


def test_endless_nesting_is_refused():
    x = Expression("x")
    with pytest.raises(InvarError, match="limit"):
        functools.reduce(lambda nested, _ignored: 2 * nested + x, range(9999), x)


def test_declarations_are_remembered():
    field = Expression("F[a,b]", tensor={"F": "antisymmetric"}, dim=5)
    assert field.declarations == {"dim": "5", "F": "antisymmetric"}
    assert simplify(simplify(field) + "F[b,a]") == 0
    assert simplify(field * "F[-a,-b]" + "F[a,b] F[-b,-a] + g[a,-a]") == 5
    assert simplify(Expression(XTENSOR + "T[a,b,c]") + "T[a,c,b]") == 0
    assert simplify(Expression("eta[a,b]", tensor="eta:metric") * "eta[-a,-b]") == 4
    assert simplify(ri.perturb("g[-a,-b]", linear=True) - "h[-b,-a]") == 0
    assert simplify("F[a,-a] + K", rule={"K": field * "F[-a,-b]" * 0}) == 0


def test_latex_follows_the_other_operand():
    own = Expression("W[a,b,c,d]", tensor="W:antisymmetric")
    assert simplify(own + "W^{acbd}") == 0
    coupling = Expression(r"\chi R_{ab} R^{ab}") * r"\Box \chi"
    assert simplify(coupling - "χ[] R[a,b] R[-a,-b] CD[-c][CD[c][χ[]]]") == 0


@pytest.mark.parametrize(
    ("left", "right"),
    [
        (Expression("F[a,b]", tensor="F:symmetric"), Expression("F[a,b]", tensor="F:closed")),
        (Expression("R[]", dim=3), Expression("R[]", dim=5)),
        (simplify("R[]"), Expression("R[]", dim=5)),
        (simplify("R[]"), simplify("R[]", ricci_sign=-1)),
        (simplify("epsilon[a,b,c,d]"), Expression("R[]", sign=1)),
        (Expression("c", role="c:constant"), Expression("c[x]", role="c:function")),
        (Expression("W[a,b,c,d]", tensor="W:general"), Expression("W[a,b,c,d]")),
        (Expression(XTENSOR + "1"), Expression("DefMetric[1,g[-a,-b],CD]; 1")),
        (Expression(XTENSOR + "1"), Expression("DefTensor[T[-a,-b,-c],M,Antisymmetric[{2,3}]]; 1")),
    ],
)
def test_contradicting_declarations_are_never_combined(left, right):
    def in_a_list(x, y):
        return simplify([x, y])

    def in_an_option(x, y):
        return simplify(x, rule={"z": y})

    for combine in [operator.add, operator.mul, operator.truediv, in_a_list, in_an_option]:
        for pair in [(left, right), (right, left)]:
            with pytest.raises(InvarError, match="in one expression"):
                combine(*pair)


def test_a_kind_may_be_refined_and_a_keyword_wins_with_a_warning():
    total = Expression("F[a,b]", tensor="F:antisymmetric") + Expression("F[a,b]", tensor="F:closed")
    assert total.declarations == {"F": "closed"}
    with pytest.warns(ri.InvarWarning, match="overrides"):
        result = simplify(Expression(XTENSOR + "met[a,-a] k"), dim=7)
    assert simplify(result - "k met[a,-a]") == 0


def test_equal_expressions_hash_alike():
    alike = [
        [simplify("2 R[a,b] R[-a,-b]/4"), Expression("Scalar[R[a,b] R[-a,-b]]/2")],
        [simplify("g[a,-a]", dim=3), Expression("3"), 3],
        [Expression("1/2"), Expression(Fraction(1, 2)), Fraction(1, 2)],
        [simplify("R[a,b] == R[b,a]"), True],
        [simplify("Sin[x]", dim=3), Expression("Sin[x]", tensor="F:closed")],
        [Expression("F[a,-b]"), Expression("F[a,-b]", dim=4, tensor="H:closed")],
        [Expression("F[a,-b]", tensor="F:closed")],
        [Expression("F[a,-b]", dim=5)],
        ["F[a,-b]"],
    ]
    for group in alike:
        assert all(it == group[0] and group[0] == it for it in group) and len(set(group)) == 1
    assert len({it for group in alike for it in group}) == len(alike)


def test_only_what_is_decided_is_true_or_false():
    assert simplify("R[a,b] == R[b,a]") and Expression("x") and not simplify("x - x")
    with pytest.raises(TypeError):
        bool(simplify("R[] == 0"))


def test_terms_and_coefficients():
    x = simplify("(c1 + 2 c2) R[]^2 - f[r] R[a,b] R[-a,-b]/(d - 2) + V[phi[]]/3 + 7 + k")
    assert simplify(sum(x.terms()) - x) == 0
    expected = {
        "R[]^2": "c1 + 2 c2",
        "Scalar[R[a,b] R[-a,-b]]": "f[r]/(2 - d)",
        "V[phi[]]": "1/3",
        "1": "7 + k",
    }
    coefficients = {str(key): value for key, value in x.coefficients().items()}
    assert coefficients.keys() == expected.keys()
    assert all(simplify(coefficients[key] - value) == 0 for key, value in expected.items())
    assert simplify("RInv[2,3]", output="inv").coefficients() == {
        Expression("RInv[2,2]"): Fraction(1, 2)
    }
    assert (Expression(0).terms(), Expression(0).coefficients()) == ([], {})


def test_text_in_each_format():
    x = Expression("R[a,b] R[-a,-b]") / 2
    assert (str(x), repr(x), f"{x}") == ("R[a,b] R[-a,-b]/2",) * 3
    assert x.render("maple") == "R[a,b]*R[-a,-b]/2"
    assert f"{x:latex}" == x.render("latex") == r"\frac{1}{2} R^{a b}\, R_{a b}"
    assert x._repr_latex_() == rf"$\displaystyle {x:latex}$"
    assert r"{d\theta}^{2}" in ri.metrics("schwarzschild")._repr_latex_()
    with pytest.raises(ValueError, match="a format is"):
        x.render("html")


def test_a_long_result_is_cut_short_on_screen_only():
    total = Expression(" + ".join(f"c{n} R[]^{n + 2}" for n in range(5000)))
    for long in [total, total / (total + 1), Expression([total] * 3)]:
        for shown in [repr(long), long._repr_latex_()]:
            assert len(shown) < 3000 and "more terms" in shown and '"' not in shown
        assert "c4999" in str(long)
    assert Expression(total.render(width=80)) == total


def test_a_list_of_results_has_items_and_an_array_is_a_matrix():
    trace, scalar = results = simplify(["g[a,-a]", "R[a,-a]"])
    assert (trace, scalar, results[-1]) == (4, simplify("R[]"), scalar)
    assert r"0 &  \displaystyle 4 \\[6pt] 1 &" in results._repr_latex_()
    plane = ri.Geometry(metric="dr^2 + r^2 dphi^2")
    array, table = (plane.evaluate("g[-a,-b]", arrays=it) for it in (True, False))
    assert array[1, 1] == array[1][1] == table["phi", "phi"] == Expression("r^2")
    assert array._repr_latex_().count("&") == 2 and "pmatrix" in array._repr_latex_()
    with pytest.raises(IndexError):
        array[2]
    with pytest.raises(KeyError, match="arrays=True"):
        table[0]
    for no_list in (scalar, table):
        with pytest.raises(TypeError, match="no list"):
            list(no_list)


def stored():
    return [
        Expression(XTENSOR + 'k V[x] T[a,-b,-c] cd[-a][v[b]] 10^30/7 + f["text", 1.5]'),
        Expression(r"\Lambda v^a f(\chi) \Box\chi", role="f:function", dim="d"),
        simplify("eta[a,b] F[-b,-c]", tensor={"F": "closed", "eta": "metric"}),
        Expression(CONSTRAINED, tensor={"Y": "young[2,1]", "Z": "weyl"}),
    ]


def check_is_same(old, new):
    assert (old, old.declarations, f"{old:latex}") == (new, new.declarations, f"{new:latex}")
    assert pickle.dumps(old) == pickle.dumps(new)


def test_a_pickle_keeps_everything():
    for x in [
        *stored(),
        ri.evaluate("R[a,b,c,d]", "kerr"),
        Expression("f[" * 2000 + "x" + "]" * 2000),
    ]:
        check_is_same(pickle.loads(pickle.dumps(x)), x)
        assert copy.deepcopy(x) == x
    assert simplify(pickle.loads(pickle.dumps(stored()[-1]))) == -1
    assert type(pickle.loads(pickle.dumps(ri.basis(order=4)))) is ri.Basis


def test_a_pickle_of_version_1_is_read():
    old = pickle.loads(Path(__file__).with_name("version1.pickle").read_bytes())
    for pair in zip(old, stored(), strict=True):
        check_is_same(*pair)


@pytest.mark.parametrize(
    "content",
    [
        (2, ["x"], ["List", 0]),
        (1, ["x", "y"], ["List", 0]),
        (1, ["f", 3], ["List", 0]),
        (1, [(1, 0)], ["List", 0]),
        (1, ["f", *[0] * 9999], ["List", 0]),
        (1, ["x"], ["List", "List", ("string", "colour"), "red", 2, 1]),
    ],
)
def test_a_newer_or_damaged_pickle_is_refused(content):
    with pytest.raises(InvarError):
        ri._restore(*content)
