"""The examples of the manual, of the docstrings and of the notebook give what they show."""

import doctest
import re
from pathlib import Path

import nbformat
import pytest

import riemann_invar as ri
from notebook import EXAMPLE, executed
from test_processes import PRELUDE

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def check(text, names):
    test = doctest.DocTestParser().get_doctest(text, names, "example", None, 0)
    failed, attempted = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test)
    assert attempted and not failed


def examples(page):
    return "\n".join(re.findall(r"```pycon\n(.*?)```", page.read_text(), re.S))


@pytest.mark.parametrize("page", list(filter(examples, PAGES)), ids=lambda page: page.name)
def test_a_page(page):
    check(examples(page), {})


@pytest.mark.parametrize("documented", [ri, ri.Expression, ri.Geometry])
def test_a_docstring(documented):
    check(documented.__doc__, dict(vars(ri)))


def test_no_page_advises_the_name_that_belongs_to_others():
    for page in [*PAGES, EXAMPLE]:
        assert not re.search(r"(pip|cargo) install (riemann-)?invar\b", page.read_text()), page


def formulas(cells):
    forms = [output.get("data", {}) for cell in cells for output in cell.get("outputs", [])]
    return [form["text/latex"] for form in forms if "text/latex" in form]


def test_the_notebook_runs_and_long_work_in_it_shows_a_bar():
    notebook = nbformat.read(EXAMPLE, as_version=4)
    saved = formulas(notebook.cells)
    long_work = f"""{PRELUDE}
real, shown = ri._progress.Bar.show, []
def watch(bar, forms):
    real(bar, forms)
    shown.append(forms["text/html"])
    if len(shown) == 2:
        raise KeyboardInterrupt
ri._progress.Bar.show = watch
try:
    ri.simplify(endless)
except KeyboardInterrupt:
    print(shown[0])
"""
    notebook.cells.append(nbformat.v4.new_code_cell(long_work))
    *cells, last = executed(notebook).cells

    outputs = [output for cell in cells for output in cell.get("outputs", [])]
    assert formulas(cells) == saved, "run `tests/python/run notebook`"
    assert not any(output.get("name") == "stderr" for output in outputs)
    assert any("image/png" in output.get("data", {}) for output in outputs)
    cleared, printed = last.outputs
    assert cleared.data["text/html"] == "" and printed.text.startswith("<progress")
