"""Tokens as WXF. Wolfram's own wolframclient writes and reads the bytes."""

import io
from collections.abc import Iterable, Iterator
from typing import Any

from wolframclient.deserializers.wxf.wxfparser import WXFParser
from wolframclient.serializers.wxfencoder import wxfexpr
from wolframclient.serializers.wxfencoder.constants import WXF_CONSTANTS
from wolframclient.serializers.wxfencoder.serializer import WXFExprSerializer

from wstp import FUNCTION, INTEGER, REAL, STRING, SYMBOL, Token

KINDS = {
    WXF_CONSTANTS.Symbol: SYMBOL,
    WXF_CONSTANTS.String: STRING,
    WXF_CONSTANTS.Real64: REAL,
    WXF_CONSTANTS.BigReal: REAL,
}


def to_part(token: Token) -> Any:
    kind, value = token
    if isinstance(value, int):
        return wxfexpr.WXFExprFunction(value)
    if kind == SYMBOL:
        # A kernel leaves this context out.
        return wxfexpr.WXFExprSymbol(value.decode().removeprefix("System`"))
    if kind == STRING:
        # Set as bytes, which need not be UTF-8.
        string = wxfexpr.WXFExprString("")
        string.value, string.length = value, len(value)
        return string
    if kind == REAL:
        text = value.decode()
        return wxfexpr.WXFExprBigReal(text) if "`" in text else wxfexpr.WXFExprReal(float(text))
    if len(value) <= 20 and -(2**63) <= int(value) < 2**63:
        return wxfexpr.WXFExprInteger(int(value))
    return wxfexpr.WXFExprBigInteger(value.decode())


def to_bytes(tokens: Iterable[Token]) -> bytes:
    stream = io.BytesIO()
    WXFExprSerializer(stream, enforce=False).serialize(map(to_part, tokens))
    return stream.getvalue()


def to_tokens(wxf: bytes) -> Iterator[Token]:
    for part in WXFParser(wxf).tokens():
        if part.wxf_type == WXF_CONSTANTS.Function:
            yield FUNCTION, part.length
        else:
            yield KINDS.get(part.wxf_type, INTEGER), str(part.data).encode()
