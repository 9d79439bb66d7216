"""The built library, called over each transport without the package."""

import os
import random
import threading
import zlib
from ctypes import byref, c_char_p
from pathlib import Path

import numpy
import pytest
from wolframclient.serializers import export
from wolframclient.utils.packedarray import PackedArray

import protocol
import wxf
from host import HOST, Aborted, LinkFunction
from protocol import call, integer, library_file, simplify, string, symbol, tree
from wstp import FUNCTION, INTEGER, REAL, STRING, Link

DEPTH = 2500
NUMBER_BITS = 1 << 17

LABEL = call("Invar`RInv", integer(2), integer(3))
TWICE_THE_LABEL = call("System`Times", integer(2), LABEL)
REDUCED = ("Invar`RInv", 2, 2)


@pytest.fixture
def with_library(installed, forked, transport):
    return lambda body: forked(lambda: body(protocol.load(installed, transport)))


only_wstp = pytest.mark.parametrize("transport", ["WSTP"])
only_wxf = pytest.mark.parametrize("transport", ["WXF"])


def result(reply):
    _, status, held, *rest = tree(reply)
    assert status == "Done", (held, rest)
    return held[1]


def nested(depth, inner):
    return [(FUNCTION, 1), *symbol("Global`f")] * depth + inner


def test_numbers_and_text_come_back_as_they_went(with_library):
    def body(library):
        atoms = [
            *map(integer, [-(2**63) - 1, -(2**63), 2**63 - 1, 2**63]),
            *(integer(sign * 10**digits) for digits in range(60, 66) for sign in (1, -1)),
            integer(2**NUMBER_BITS - 1),
            call("System`Rational", integer(-(3**90)), integer(2**70)),
            # Held, because the engine reads a decimal as a fraction.
            call("System`Hold", [(REAL, b"1.5")], [(REAL, b"1.2345678901234567890123456789`28.")]),
            string(""),
            string("\u03bc \U0001d4b6"),
            symbol("Global`a\u2020"),
            symbol("Global`\u00e91\u03bca\U0001d49c0"),
        ]
        expr = call("System`List", *atoms)
        assert result(library(simplify(expr))) == tree(expr)

    with_library(body)


def test_bare_system_names_are_accepted(with_library):
    def body(library):
        bare = call("Plus", LABEL, LABEL, call("Times", integer(3), symbol("Global`x")))
        head, *terms = result(library(simplify(bare)))
        assert (head, set(terms)) == ("System`Plus", {REDUCED, ("System`Times", 3, "Global`x")})

    with_library(body)


def test_limits_are_exact_and_the_next_call_works(with_library):
    def body(library):
        deepest = library(simplify(nested(DEPTH - 2, TWICE_THE_LABEL)))
        assert deepest[5:][: 2 * (DEPTH - 2) + 4] == nested(
            DEPTH - 2, call("Invar`RInv", integer(2), integer(2))
        )
        for expr, cause in [
            (nested(DEPTH - 1, TWICE_THE_LABEL), "Nesting"),
            (nested(200_000, LABEL), "Nesting"),
            (integer(2**NUMBER_BITS), "numbers"),
            ([(INTEGER, b"9" * 20_000_000)], "numbers"),
        ]:
            _, status, tag, text = tree(library(simplify(expr)))
            assert (status, tag, cause in text) == ("Failed", "limit", True)
            assert result(library(simplify(TWICE_THE_LABEL))) == REDUCED

    with_library(body)


def test_a_deep_refusal_fits_a_small_stack(with_library):
    def body(library):
        deep = nested(DEPTH - 1, integer(1))
        request = simplify(call("System`List", deep, integer(2**NUMBER_BITS)))
        replies = []
        threading.stack_size(128 << 10)
        thread = threading.Thread(target=lambda: replies.append(library(request)))
        thread.start()
        thread.join()
        assert tree(replies[0])[1:3] == ("Failed", "limit")

    with_library(body)


def test_a_malformed_request_is_answered(with_library):
    def body(library):
        whole = simplify(LABEL)
        for request in [call("System`List"), integer(1), whole[:-1], [], whole[:4] + whole[:9]]:
            # Wolfram's library may not recover from part of an expression.
            if isinstance(library, LinkFunction):
                library.link = Link()
            assert tree(library(request))[1:3] == ("Failed", "internal")
        assert result(library(simplify(TWICE_THE_LABEL))) == REDUCED

    with_library(body)


def test_a_panic_is_answered_and_the_next_call_works(with_library):
    def body(library):
        _, status, tag, text = tree(library(simplify(LABEL, "Panic")))
        assert (status, tag, text) == ("Failed", "internal", "a test asked for this panic")
        assert result(library(simplify(TWICE_THE_LABEL))) == REDUCED

    with_library(body)


@only_wstp
def test_a_small_integer_may_come_as_digits(with_library):
    def body(library):
        riemann = call("Global`R", *protocol.UPPER[:2], *protocol.LOWER[:2])
        padded = [
            (INTEGER, b"-" + b"0" * 20 + b"1") if t == (INTEGER, b"-1") else t for t in riemann
        ]
        assert padded != riemann
        assert result(library(simplify(padded))) == ("Invar`RInv", 1, 1)

    with_library(body)


@only_wstp
def test_a_request_that_fails_on_the_link_is_answered(with_library):
    def body(library):
        library.link.write(simplify(LABEL))
        # Asking a function for its digits leaves the link in error.
        assert not library.link.wstp.WSGetNumberAsString(library.link.handle, byref(c_char_p()))
        library.run(library.link.handle)
        assert tree(list(library.link.read()))[1:3] == ("Failed", "internal")
        assert result(library(simplify(TWICE_THE_LABEL))) == REDUCED

    with_library(body)


def test_a_call_before_wstp_is_opened_does_no_harm(installed, forked):
    def body():
        library = LinkFunction(library_file(installed), "invar_call")
        assert library(simplify(LABEL)) == simplify(LABEL)

    forked(body)


@only_wxf
def test_wolframclient_reads_back_what_it_wrote(with_library):
    """Arrays, associations and bytes come back as the calls that evaluate to them."""

    def body(library):
        def through_library(value):
            request = wxf.to_bytes(simplify(call("System`Hold", integer(0))))
            request = request.removesuffix(b"C\0") + export(value, target_format="wxf")[2:]
            return result(list(wxf.to_tokens(library.exchange(request))))[1]

        def nested_list(value):
            return ("System`List", *map(nested_list, value)) if isinstance(value, list) else value

        for kind in ("int8", "int16", "int32", "int64"):
            limits = numpy.iinfo(kind)
            array = numpy.array([[[limits.min, -1]], [[0, limits.max]]], dtype=kind)
            assert through_library(array.view(PackedArray)) == nested_list(array.tolist())
        reals = numpy.array([0.1, -2.0, 1e-300]).view(PackedArray)
        assert through_library(reals) == nested_list(["0.1", "-2.0", "1e-300"])
        complexes = numpy.array([1.5 - 2j], dtype="complex64").view(PackedArray)
        assert through_library(complexes) == nested_list([("System`Complex", "1.5", "-2.0")])
        numeric = ("System`NumericArray", nested_list([2**64 - 1]), "UnsignedInteger64")
        assert through_library(numpy.array([2**64 - 1], dtype="uint64")) == numeric
        assert through_library(b"\0\xff") == ("System`ByteArray", nested_list([0, 255]))
        assert through_library({"a": 1}) == ("System`Association", ("System`Rule", "a", 1))

        for broken in (b"x", b"8:", b"8C:" + zlib.compress(b"C\0"), b"8:f\xff\xff\xff\xff\x7f"):
            assert tree(list(wxf.to_tokens(library.exchange(broken))))[1] == "Failed"

    with_library(body)


def test_an_abort_is_polled_on_the_calling_thread_and_leaves_no_thread(with_library):
    def body(library):
        def threads():
            return set(Path("/proc/self/task").iterdir())

        # Wolfram's WSTP has started its own threads by now, with the function's link.
        before, pollers = threads(), []
        source = random.Random(1)
        long_work = call("System`Plus", *(protocol.random_monomial(12, source) for _ in range(99)))
        HOST.abort_wanted = lambda: not pollers.append(threading.get_native_id())
        with pytest.raises(Aborted):
            library(simplify(long_work))
        assert pollers == [threading.get_native_id()]
        assert threads() <= before
        assert not isinstance(library, LinkFunction) or library.link.is_empty()

        HOST.abort_wanted = lambda: False
        assert result(library(simplify(TWICE_THE_LABEL))) == REDUCED
        assert threads() <= before

    with_library(body)


@only_wstp
def test_an_unread_reply_spoils_the_link(with_library):
    """So the package has to load the function again."""

    def body(library):
        HOST.aborts_late = True
        with pytest.raises(Aborted):
            library(simplify(LABEL))
        HOST.aborts_late = False
        assert tree(library(simplify(LABEL)))[1] == "InvSimplify"

    with_library(body)


def test_a_long_sum_is_the_same_on_any_number_of_threads(with_library):
    def body(library):
        source = random.Random(2)
        terms = [protocol.random_monomial(5, source) for _ in range(5000)]
        for middle in (LABEL, symbol("Global`x"), call("System`Sqrt", LABEL)):
            request = simplify(call("System`Plus", *terms[:700], middle, *terms[700:]))
            results = []
            for threads in "13":
                os.environ["RAYON_NUM_THREADS"] = threads
                results.append(result(library(request)))
            assert results[0] == results[1] != 0

    with_library(body)


def test_any_text_is_read_or_refused(with_library):
    def body(library):
        def reply(text):
            return tree(library(simplify([(STRING, text)], "TeXToRiemann")))

        script = "\U0001d49c"
        assert reply(script.encode())[2][1] == ("Invar`Private`word", script, script, "Constant")
        texts = [b"", b"R_{a\0}", "R \U0001f600".encode(), b"R \x0crac12"]
        # Wolfram's WSTP refuses to put half of a surrogate pair.
        if not isinstance(library, LinkFunction):
            texts.append(b"\xed\xa0\xb5")
        for text in texts:
            assert reply(text)[1:3] == ("Failed", "syntax"), text
        assert reply(b"(" * 100_000)[1] == "Failed"

    with_library(body)
