"""The functions, their keywords, their errors and their warnings."""

import inspect
import pickle
import re
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest

import riemann_invar as ri

pytestmark = pytest.mark.filterwarnings("error")

GAUSS_BONNET = "R[]^2 - 4 R[a,b] R[-a,-b] + R[a,b,c,d] R[-a,-b,-c,-d]"
KRETSCHMANN = "R[a,b,c,d] R[-a,-b,-c,-d]"
COMMAND = Path(sys.executable).with_name("invar")


def invar(*words, **more):
    return subprocess.run([COMMAND, *words], capture_output=True, text=True, timeout=60, **more)


def test_every_subcommand_is_a_function_and_every_flag_a_keyword():
    listed = invar("--help").stdout.split("Commands:\n")[1].split("\n\n")[0]
    words = set(re.findall(r"^  (\w+)", listed, re.M)) - {"store", "help"}
    assert words == {name for name in ri.__all__ if name.islower()}
    of_the_terminal = {"file", "encoding", "format", "width", "help", "names"}
    for word in words:
        flags = set(re.findall(r"^ +(?:-\w, )?--([\w-]+)", invar(word, "--help").stdout, re.M))
        function = getattr(ri, word)
        keywords = set(inspect.signature(function).parameters)
        assert flags - of_the_terminal <= {it.rstrip("_").replace("_", "-") for it in keywords}
        assert all(f" {keyword}:" in function.__doc__ for keyword in keywords)


@pytest.mark.parametrize(
    ("word", "operand", "keywords", "flags"),
    [
        ("simplify", GAUSS_BONNET, {"dim": 3}, "--dim 3"),
        ("simplify", KRETSCHMANN, {"output": "weyl", "dim": "d"}, "--output weyl --dim d"),
        ("simplify", GAUSS_BONNET, {"vacuum": True, "level": 2}, "--vacuum --level 2"),
        ("simplify", "F[a,b] F[-b,-a]", {"tensor": {"F": "closed"}}, "--tensor F:closed"),
        ("simplify", "u[a] CD[-b][u[-a]]", {"given": {"u[a] u[-a]": -1}}, "--given u[a]u[-a]==-1"),
        ("simplify", "R[]", {"rule": {"R[-a,-b]": "L g[-a,-b]"}}, "--rule R[-a,-b]->L*g[-a,-b]"),
        ("vary", r"\int d^4x \sqrt{-g} R^2", {"riemann_sign": -1}, "--riemann-sign -1"),
        ("vary", "phi[]^2 R[]", {"field": "phi[]"}, "--field phi[]"),
        ("perturb", "R[]", {"order": 2, "linear": True}, "--order 2 --linear"),
        ("conformal", "phi[] R[]", {"weight": {"phi": Fraction(-1, 2)}}, "--weight phi:-1/2"),
        ("evaluate", KRETSCHMANN, {"metric": "kerr", "set": {"a": 0}}, "--metric kerr --set a=0"),
    ],
)
def test_a_function_answers_as_the_command_does(word, operand, keywords, flags):
    printed = invar(word, operand, *flags.split())
    assert (printed.returncode, printed.stderr) == (0, "")
    assert f"{getattr(ri, word)(operand, **keywords)}\n" == printed.stdout


def test_the_command_has_its_exit_codes_and_reads_a_pipe():
    assert invar("--version").stdout == f"invar {ri.__version__}\n"
    assert invar("simplify", input="g[a,-a]\nθ + θ").stdout == "4\n2 θ\n"
    assert invar("simplify", "R[a,a,a,a]").returncode == 1
    assert invar("simplify", "--no-such-flag").returncode == 2


def test_a_basis_is_a_list():
    assert isinstance(ri.basis(order=4), list)
    assert [str(it) for it in ri.basis(order=2, free=2)] == [
        "RicciScalarCD[] g[-a,-b]",
        "RicciCD[-a,-b]",
    ]
    assert [str(it) for it in ri.basis(case=(0, 0, 0), dual=True)] == [
        "DualRInv[3,2]",
        "DualRInv[3,13]",
    ]
    assert len(ri.basis(order=2, with_="F[a,b]^2", tensor="F:closed")) > 3
    assert ri.basis(order=3) == []
    with pytest.raises(TypeError):
        ri.basis(4)


def test_members_of_a_basis_come_as_text_a_dict_or_a_file(tmp_path):
    file = tmp_path / "basis.wl"
    file.write_text(f"K = {KRETSCHMANN}")
    for basis in [
        f"K = {KRETSCHMANN}",
        {"K": KRETSCHMANN},
        {"K": ri.Expression(KRETSCHMANN)},
        file,
    ]:
        assert str(ri.simplify("R[a,b,c,d] R[-a,-c,-b,-d]", basis=basis)) == "K/2"


def test_a_solution_is_a_dict():
    ansatz = f"{KRETSCHMANN} + c1 R[a,b] R[-a,-b] + c2 R[]^2"
    solution = ri.solve(ri.vary(ansatz), for_=["c1", "c2"])
    assert isinstance(solution, dict) and solution == {"c1": -4, "c2": 1}
    assert ri.simplify(ri.Expression(ansatz) - GAUSS_BONNET, rule=solution) == 0
    assert ri.solve(["c1 + c2 == 1", "c1 == c2"], "c1,c2") == dict.fromkeys(
        ["c1", "c2"], Fraction(1, 2)
    )


def test_metrics_have_names_types_and_tables_of_components():
    assert "kerr" in ri.metrics()
    assert (ri.petrov("kerr"), ri.petrov(ri.metrics("schwarzschild"))) == ("D", "D")
    sphere = ri.evaluate("R[-a,-b]", [[1, 0], [0, "Sin[x]^2"]], coordinates=["x", "y"])
    assert {key: str(it) for key, it in sphere.components().items()} == {
        ("x", "x"): "1",
        ("y", "y"): "Sin[x]^2",
    }
    assert sphere["x", "x"] == 1
    with pytest.raises(KeyError):
        sphere["x", "z"]
    assert ri.evaluate("R[-a,-b]", "kerr").components() == {}


def test_a_result_of_four_dimensions_is_not_evaluated_in_two():
    trace = ri.simplify("g[a,-a] R[]")
    with pytest.raises(ri.InvarError, match="dimension"):
        ri.evaluate(trace, "dx^2 + Sin[x]^2 dy^2")


def test_a_geometry_gives_its_keywords_to_the_commands_that_take_them():
    space = ri.Geometry(dim=5, tensor={"F": "closed"}, output="weyl")
    assert space.simplify("g[a,-a] + F[a,-a]") == 5
    assert space.simplify("g[a,-a] + F[a,-a] + H[a,-a]", dim=6, tensor="H:closed") == 6
    assert pickle.loads(pickle.dumps(space)).simplify("g[a,-a]") == 5
    assert eval(repr(space), vars(ri)).simplify("g[a,-a]") == 5
    hole = ri.Geometry(metric="schwarzschild", vacuum=True)
    assert (hole.petrov(), hole.simplify("R[]"), hole.evaluate("R[]")) == ("D", 0, 0)
    assert hole.simplify("R[]", vacuum=False) != 0
    with pytest.raises(ri.InvarError, match="`dim=`"):
        ri.Geometry(dim="[")


def test_a_geometry_holds_declarations():
    space = ri.Geometry("DefManifold[M,3,{a,b,c}]; DefTensor[W[-a,-b],M,Antisymmetric[{1,2}]]")
    assert space.simplify("g[a,-a] + W[a,-a]") == 3
    assert space.simplify(r"W_{ab} + W_{ba}") == 0
    for text in ["S[a_,b_] := R[a,b]", "k = 2", "k = 2;", "R[]"]:
        with pytest.raises(ri.InvarError, match="more than declarations"):
            ri.Geometry(text)


def test_a_notice_is_a_warning_at_the_callers_line():
    with pytest.warns(ri.InvarWarning, match="taken as constants") as caught:
        assert ri.simplify("CD[-a][k v[a]]") == ri.simplify("k CD[-a][v[a]]")
    assert (caught[0].filename, caught[0].message.kind) == (__file__, "SymbolsTakenAsConstant")
    with pytest.raises(ri.InvarError, match="strict"):
        ri.simplify("CD[-a][k v[a]]", strict=True)


def test_an_error_shows_its_place():
    with pytest.raises(ri.InvarError) as caught:
        ri.simplify("α +\n β R[a,b,-a]")
    error = pickle.loads(pickle.dumps(caught.value))
    assert error.kind == "index"
    assert [error.text[start:end] for start, end in error.spans] == ["R"]
    assert "2 |  β R[a,b,-a]\n  |    ^" in str(error)


def test_an_error_in_an_expression_has_its_place_in_the_printed_form():
    with pytest.raises(ri.InvarError, match=r"v\[-a\] \+ w\[-b\]\n.*\^"):
        ri.simplify(ri.Expression("v[-a]") + "w[-b]")


@pytest.mark.parametrize(
    ("keywords", "error", "message"),
    [
        ({"tensor": "F:odd"}, ri.InvarError, "invalid value 'F:odd' for `tensor=`"),
        ({"ricci_sign": 2}, ri.InvarError, "ricci_sign="),
        ({"dim": 4.0}, ri.InvarError, "not exact"),
        ({"dim": True}, TypeError, "`dim` takes a value"),
        ({"vacuum": "no"}, TypeError, "True or False"),
        ({"dim": object()}, TypeError, "expected text"),
        ({"dimension": 3}, TypeError, "dimension"),
    ],
)
def test_a_bad_keyword_is_refused(keywords, error, message):
    with pytest.raises(error, match=message):
        ri.simplify("R[]", **keywords)


def test_a_panic_is_an_exception_and_later_calls_work():
    with pytest.raises(ri.InvarError, match="asked for this panic") as caught:
        ri._native.panic()
    assert caught.value.kind == "internal"
    assert ri.simplify("g[a,-a]") == 4


@pytest.mark.parametrize(
    ("text", "command"),
    [
        ("\nabla_a R^{ab}", "nabla"),
        ("\frac{1}{2} R", "frac"),
        ("R_{a\nu} v^a", "nu"),
        ("F_{a\nu[b} v_{c]}", "nu"),
        ("[D_a, D_\nu] v^a", "nu"),
        ("\alpha R", "alpha"),
        ("\varphi R", "varphi"),
        ("R \theta", "theta"),
        ("\rho u^a", "rho"),
    ],
)
def test_latex_in_a_string_that_is_not_raw_is_refused(text, command):
    for call in [
        lambda: ri.simplify(text),
        lambda: ri.simplify([text]),
        lambda: ri.Expression("x") * text,
        lambda: ri.simplify("x", given=f"{text} = 0"),
        lambda: ri.simplify("x", rule={"x": text}),
        lambda: ri.evaluate("R[]", metric=text),
        lambda: ri.Geometry(text),
    ]:
        with pytest.raises(ri.InvarError, match=rf"`\\{command}` has lost its backslash\n.* raw"):
            call()


def test_a_line_of_wolfram_text_or_of_a_file_may_start_with_u(tmp_path):
    assert ri.simplify("eq = u[a] u[-a] -\nu[b] u[-b];\neq") == 0
    (file := tmp_path / "basis.tex").write_text("R\nu^{a} u_{a}")
    assert ri.simplify("2 u[a] u[-a]", basis=file) == ri.simplify("2 u[a] u[-a]")
