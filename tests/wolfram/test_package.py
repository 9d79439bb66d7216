"""The unpacked archive on Mathics3: its own suites, its notebook, and the examples in the docs."""

import os
import re

import pytest

from protocol import TRANSPORTS
from wstp import ROOT

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
SUITES = sorted(file.stem for file in (ROOT / "paclet/Tests").iterdir())

# Mathics3 is slow, and the transport knows nothing of a suite. So the suites of unusual tokens run
# over both, and the others take turns, unless INVAR_BOTH_TRANSPORTS is set.
RUNS = [
    (suite, transport)
    for number, suite in enumerate(SUITES)
    for turn, transport in enumerate(TRANSPORTS)
    if turn == number % 2
    or suite in ("Invar", "TeX", "Transport")
    or os.environ.get("INVAR_BOTH_TRANSPORTS")
]


@pytest.mark.parametrize(("suite", "transport"), RUNS)
def test_shipped_suite(fresh_kernel, installed, suite, transport):
    def session(kernel):
        faults = kernel.run_suite(installed / "Tests" / f"{suite}.wlt")
        assert not faults, "\n".join(faults)
        assert kernel.run("Invar`InvarTransport[]")[0].value == transport

    fresh_kernel(session, transport)


def wolfram_code(page):
    return "".join(re.findall(r"```wolfram\n(.*?)```", page.read_text(), re.S))


@pytest.mark.parametrize("page", list(filter(wolfram_code, PAGES)), ids=lambda page: page.name)
def test_examples_in_docs(fresh_kernel, page):
    """Comment lines under an example give its messages, then its value."""
    examples = re.findall(r"((?:(?!\(\*).*\n)+)((?:\(\*.*\*\)\n)*)", wolfram_code(page))
    assert examples and all(comments for _, comments in examples)

    def session(kernel):
        faults = []
        for source, comments in examples:
            lines = re.findall(r"\(\* (.*) \*\)", comments)
            messages = [line for line in lines if re.fullmatch(r"\w+::\w+", line)]
            # Earlier statements of a block may change how the last one parses.
            *setup, last = re.split(r"\n(?=\S)", source.strip())
            assert not [line for line in kernel.run("\n".join(setup))[1] if line.is_message], setup
            (statement,) = kernel.statements(last)
            expected = next(kernel.statements("".join(lines[len(messages) :])), None)
            faults += kernel.verify(last, statement, expected, messages)
        assert not faults, "\n".join(faults)

    fresh_kernel(session)


def test_example_notebook(fresh_kernel, installed):
    def session(kernel):
        notebook = installed / "Examples" / "Paper.nb"
        cells, _ = kernel.run(f'Cases[Get["{notebook}"], _[code_, "Input"] :> code, Infinity]')
        cells = [cell.value for cell in cells.elements]
        results = {cell: kernel.run(cell) for cell in cells}
        assert not [str(line) for _, out in results.values() for line in out if line.is_message]
        first, second = (results[cell] for cell in cells if cell.startswith(("expr", "Do")))
        assert first[0].value == 0
        assert len(second[1]) == 2

        problems = "{bachCheck, Length /@ counterterms, gradient, Length /@ couplings}"
        asked, expected = kernel.statements(f"{problems}\n{{0, {{0, 1}}, 3 cubic, {{0, 1, 2}}}}")
        assert kernel.verify("worked problems", asked, expected, []) == []
        asked, expected = kernel.statements("{Length[fierzPauli], gaugeCheck}\n{4, 0}")
        assert kernel.verify("Fierz and Pauli", asked, expected, []) == []

    fresh_kernel(session)


def test_every_tag_of_the_library_has_a_message():
    reply = (ROOT / "src/wolfram/reply.rs").read_text()
    tags = set(re.findall(r'(?:=> (?:return )?|failure\()[{\s]*"([a-z]+)"', reply))
    messages = re.findall(r'"(\w+)" -> "', (ROOT / "Kernel/Messages.wl").read_text())
    assert {"foreign", "internal", "unnamed"} < tags <= set(messages)


def test_every_function_has_a_shipped_case():
    usages = (ROOT / "Kernel/Usage.wl").read_text() + (ROOT / "Kernel/Commands.wl").read_text()
    names = re.findall(r"^(\w+)::usage", usages, re.M)
    suite = "".join(file.read_text() for file in (ROOT / "paclet/Tests").iterdir())
    assert len(names) > 20
    assert [name for name in names if not re.search(rf"\b{name}\[", suite)] == []


def test_xtras_loaded_later_is_announced_once(fresh_kernel):
    def session(kernel):
        kernel.run('Needs["Invar`"]\nNeeds["xAct`xTras`"]')
        call = "Invar`InvSimplify[RInv[2, 3]] === Invar`RInv[{0, 0}, 2]/2"
        value, output = kernel.run(f"{call}\n{call}")
        assert kernel.show(value) == "True"
        assert len(output) == 1
        assert "now mean those of xAct`Invar`" in output[0].text

    fresh_kernel(session)


def test_loading_again_works(fresh_kernel, installed):
    def session(kernel):
        file = installed / "Kernel" / "Invar.wl"
        value, output = kernel.run(f'Get["{file}"]\nGet["{file}"]\nMaxIndex[3]')
        assert (value.value, output) == (9, [])

    fresh_kernel(session)


def test_an_error_quotes_the_place_without_contexts(fresh_kernel):
    def session(kernel):
        _, (message,) = kernel.run('Needs["Invar`"]\nRiemannSimplify[1 + RiemannCD[a, b, -a]]')
        assert "RiemannCD[a,b,-a]" in message.text.replace(" ", "")
        assert "Global" not in message.text

    fresh_kernel(session)


def test_messages_show_only_what_the_user_wrote(fresh_kernel):
    def session(kernel):
        kernel.run('Needs["Invar`"]\nNeeds["xAct`xTensor`"]')
        kernel.run("DefManifold[M, 4, {a, b}]; DefMetric[-1, g[-a, -b], CD]")
        for code, shown in [
            ("0.25 x + RInv[1.5, 2]", "RInv[1.5,2]"),
            ("RInv[Hold[RInv[1, 1]], 2]", "Hold["),
            ("CD[-a, -b][1.5 Hold[x] T[a, b]]", "CD[-a,-b][1.5T[a,b]Hold[x]]"),
        ]:
            _, (message,) = kernel.run(f"RiemannSimplify[{code}]")
            text = re.sub(r"[ *]", "", message.text)
            assert shown in text, (code, text)
            assert not re.search(r"#\d|Private|hidden|opaque|dummy\W*\d", text), text

    fresh_kernel(session)
