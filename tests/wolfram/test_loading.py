"""How the package finds its library, its store and a transport, and what it says when it cannot."""

import os
import re
import struct
import zlib
from pathlib import Path

import pytest
from mathics.core.atoms import String

import kernel as mathics
from host import HOST, LinkFunction
from protocol import library_file, string

PAPER_EXAMPLE = """RiemannSimplify[
  epsilon[a,b,c,d] R[-a,-b,e,f] R[-c,-e,-f,g] R[-d,h,i,j] R[-g,-i] R[-h,-j] +
  epsilon[a,b,c,d] R[-a,-b,e,f] R[-c,-d,-e,-f] R[g,h,i,j] R[-g,-i] R[-h,-j]/8]"""


def test_the_papers_example_needs_no_setting(fresh_kernel, transport):
    def session(kernel):
        value, output = kernel.run(f'Needs["Invar`"]\n{{InvarTransport[], {PAPER_EXAMPLE}}}')
        assert (kernel.show(value), output) == (f'{{"{transport}", 0}}', [])

    fresh_kernel(session, transport)


def test_a_call_crosses_once_and_can_be_aborted(fresh_kernel, transport):
    def session(kernel):
        kernel.run('Needs["Invar`"]\nNeeds["xAct`xTensor`"]')
        kernel.run("DefManifold[M, 4, {a, b}]; DefMetric[-1, g[-a, -b], CD]")
        kernel.run("DefManifold[P, 4, {p, q}]; DefMetric[1, h[-p, -q], PD2]")

        HOST.abort_wanted = lambda: True
        assert kernel.show(kernel.run('CheckAbort[RInvRules[4, 7], "stopped"]')[0]) == '"stopped"'
        HOST.abort_wanted = lambda: False
        assert kernel.run("$Context")[0].value == "Global`"

        def calls():
            return sum(function.calls for function in mathics.loaded)

        before, both = calls(), "Sum[RInv[g][{0, 0, 0}, n] + RInv[h][{0, 0, 0}, n], {n, 9}]"
        value, output = kernel.run(f"FreeQ[RiemannSimplify[{both}], RInv]")
        assert not output, [str(line) for line in output]
        assert (kernel.show(value), calls() - before) == ("True", 1)

    fresh_kernel(session, transport)


def test_a_spoilt_link_is_replaced(fresh_kernel):
    def session(kernel):
        def links():
            return [function for function in mathics.loaded if isinstance(function, LinkFunction)]

        def check(loads):
            value, output = kernel.run("{MaxIndex[3], MaxIndex[2]}")
            assert (kernel.show(value), output, len(links())) == ("{9, 3}", [], loads)

        kernel.run('Needs["Invar`"]')
        check(loads=1)

        HOST.aborts_late = True
        assert kernel.run("CheckAbort[MaxIndex[1], 0]")[0].value == 0
        HOST.aborts_late, calls = False, links()[0].calls
        check(loads=2)
        assert links()[0].calls == calls

        links()[-1].link.write(string("left over"))
        check(loads=3)

    fresh_kernel(session)


def test_the_environment_can_keep_wstp_from_loading(fresh_kernel):
    def session(kernel):
        os.environ["INVAR_TRANSPORT"] = "WXF"
        assert kernel.run('Needs["Invar`"]\nInvarTransport[]')[0].value == "WXF"
        assert "libWSTP" not in Path("/proc/self/maps").read_text()
        assert kernel.run("InvarTransport[Automatic]")[0].value == "WSTP"

    fresh_kernel(session)


@pytest.mark.parametrize("content", [None, b"not a library"])
def test_without_a_usable_wstp_the_choice_of_it_is_refused(fresh_kernel, tmp_path, content):
    def session(kernel):
        if content:
            (next(tmp_path.rglob("CompilerAdditions")) / "libWSTP64i4.so").write_bytes(content)
        assert kernel.run('Needs["Invar`"]')[1] == []
        value, (message,) = kernel.run('{InvarTransport["WSTP"], InvarTransport[], MaxIndex[3]}')
        assert (kernel.show(value), message.tag) == ('{$Failed, "WXF", 9}', "unavailable")
        assert ("too short" if content else "not found") in message.text

    fresh_kernel(session, "WXF")


def mismatch(installed):
    info = installed / "PacletInfo.wl"
    info.write_text(re.sub(r'"Version" -> "[^"]*"', '"Version" -> "99.0"', info.read_text()))


def cut_store(installed):
    os.truncate(installed / "Data/invar.store", 1_000_000)


def other_store(installed):
    """A sound store with no sections."""
    header = b"INVARSTO" + struct.pack("<III", 2, 1, zlib.crc32(b"\0"))
    (installed / "Data/invar.store").write_bytes(header + b"\0")


@pytest.mark.parametrize(
    ("spoil", "tag", "cause"),
    [
        (lambda installed: library_file(installed).unlink(), "nolib", "is missing"),
        (lambda installed: library_file(installed).write_bytes(b"text"), "badlib", "too short"),
        (mismatch, "version", "99.0"),
        (lambda installed: (installed / "Data/invar.store").unlink(), "nostore", "No such file"),
        (cut_store, "nostore", "cut short"),
        (other_store, "nostore", "another release"),
    ],
)
def test_a_bad_copy_says_what_to_do_and_loses_nothing(fresh_kernel, installed, spoil, tag, cause):
    spoil(installed)

    def session(kernel):
        value, output = kernel.run('Needs["Invar`"]\nInvSimplify[RInv[2, 3]] === RInv[2, 3]')
        assert kernel.show(value) == "True"
        assert [message.tag for message in output] == [tag, tag]
        assert cause in output[0].text
        assert "PacletInstall" in output[0].text

    fresh_kernel(session)


@pytest.mark.parametrize(
    ("system", "cure"), [("MacOSX", "xattr -dr com.apple.quarantine"), ("Windows", "Unblock")]
)
def test_each_system_is_told_its_own_cure(fresh_kernel, installed, system, cure):
    library_file(installed).write_bytes(b"text")

    def session(kernel):
        kernel.run('Needs["Invar`"]')
        kernel.session.definitions.set_ownvalue("System`$OperatingSystem", String(system))
        _, (message,) = kernel.run("Invar`Private`loadLibrary[]")
        assert message.tag == "badlib"
        assert cure in message.text

    fresh_kernel(session)
