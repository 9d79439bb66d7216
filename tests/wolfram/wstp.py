"""Tokens on a loopback link.

Only Wolfram's public C functions are used, so the same code runs on the stand-in in wstp.c or on
the library that INVAR_TEST_WSTP_LIBRARY names.
"""

import ctypes
import os
from collections.abc import Iterable, Iterator
from ctypes import byref, c_char_p, c_int, c_int64, c_void_p
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
TARGET = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")).resolve()
WSTP = Path(os.environ.get("INVAR_TEST_WSTP_LIBRARY", TARGET / "wolfram/libWSTP64i4.so"))

FUNCTION, SYMBOL, STRING, INTEGER, REAL = b'F#"+*'

# A kind, with the number of arguments of a function or the text of anything else.
Token = tuple[int, int | bytes]


class Link:
    """A loopback link."""

    def __init__(self) -> None:
        self.wstp = wstp = ctypes.CDLL(str(WSTP))
        wstp.WSInitialize.restype = wstp.WSLoopbackOpen.restype = c_void_p
        environment = c_void_p(wstp.WSInitialize(None))
        self.handle = c_void_p(wstp.WSLoopbackOpen(environment, byref(c_int())))

    def write(self, tokens: Iterable[Token]) -> None:
        wstp, link = self.wstp, self.handle
        for kind, value in tokens:
            if isinstance(value, int):
                wstp.WSPutType(link, kind)
                wstp.WSPutArgCount(link, value)
            elif kind == SYMBOL:
                wstp.WSPutUTF8Symbol(link, value, len(value))
            elif kind == STRING:
                wstp.WSPutUTF8String(link, value, len(value))
            elif kind == INTEGER and len(value) < 19:
                wstp.WSPutInteger64(link, c_int64(int(value)))
            else:
                wstp.WSPutNext(link, kind)
                wstp.WSPutSize(link, len(value))
                wstp.WSPutData(link, value, len(value))
        assert wstp.WSError(link) == 0

    def read(self) -> Iterator[Token]:
        """The tokens of one expression."""
        owed = 1
        while owed:
            token = self.read_token()
            owed += token[1] if isinstance(token[1], int) else -1
            yield token

    def is_empty(self) -> bool:
        return not self.wstp.WSReady(self.handle)

    def read_token(self) -> Token:
        wstp, link = self.wstp, self.handle
        kind, size, text = wstp.WSGetType(link), c_int(), c_char_p()
        if kind == FUNCTION:
            assert wstp.WSGetArgCount(link, byref(size))
            return kind, size.value
        if kind in (INTEGER, REAL):
            assert wstp.WSGetNumberAsString(link, byref(text))
            value = ctypes.string_at(text)
            wstp.WSReleaseString(link, text)
            return kind, value
        assert kind in (SYMBOL, STRING), "no reply"
        name = "UTF8Symbol" if kind == SYMBOL else "UTF8String"
        assert wstp[f"WSGet{name}"](link, byref(text), byref(size), byref(c_int()))
        value = ctypes.string_at(text, size.value)
        wstp[f"WSRelease{name}"](link, text, size)
        return kind, value
