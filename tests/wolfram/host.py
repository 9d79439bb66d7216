"""A LibraryLink host: it calls the built library as a kernel does, on any of the five systems."""

import ctypes
import os
import time
from collections.abc import Callable, Iterable
from ctypes import CFUNCTYPE, POINTER, addressof, c_char_p, c_int, c_int64, c_void_p, pointer
from pathlib import Path
from typing import Any

import wxf
from wstp import Link, Token

# The layout of WolframLibraryData, and of its table of functions for numeric arrays.
SLOTS = 52
UTF8STRING_DISOWN, ABORT_Q, NUMERIC_ARRAY_FUNCTIONS = 0, 23, 48
ARRAY_SLOTS = 12
NEW, GET_TYPE, GET_RANK, GET_DIMENSIONS, GET_FLATTENED_LENGTH, GET_DATA = 0, 6, 7, 8, 9, 10
BYTE_TYPE = 2


class Aborted(Exception):
    """The library was told of an abort."""


class ByteArray:
    def __init__(self, length: int) -> None:
        self.length = c_int64(length)
        self.buffer = ctypes.create_string_buffer(length)


class Host:
    """The kernel's side. A library keeps the first one that it meets, so there is only HOST."""

    def __init__(self) -> None:
        self.abort_wanted: Callable[[], bool] = lambda: False
        # Whether an abort comes too late for the library, and before its reply is read.
        self.aborts_late = False
        self.aborted = False
        self.arrays: list[ByteArray] = []
        self.callbacks: list[Any] = []

        def getter(get: Callable[[ByteArray], int]) -> Any:
            return CFUNCTYPE(c_int64, c_int64)(lambda handle: get(self.arrays[handle - 1]))

        new = CFUNCTYPE(c_int, c_int, c_int64, POINTER(c_int64), POINTER(c_int64))
        self.array_functions = self.table(
            ARRAY_SLOTS,
            {
                NEW: new(self.new_for_library),
                GET_TYPE: getter(lambda _: BYTE_TYPE),
                GET_RANK: getter(lambda _: 1),
                GET_DIMENSIONS: getter(lambda array: addressof(array.length)),
                GET_FLATTENED_LENGTH: getter(lambda array: array.length.value),
                GET_DATA: getter(lambda array: addressof(array.buffer)),
            },
        )
        self.data = self.table(
            SLOTS,
            {
                UTF8STRING_DISOWN: CFUNCTYPE(None, c_void_p)(lambda _: None),
                ABORT_Q: CFUNCTYPE(c_int64)(self.poll),
                NUMERIC_ARRAY_FUNCTIONS: self.array_functions,
            },
        )

    def table(self, length: int, used: dict[int, Any]) -> Any:
        """The crate wants every slot filled. Calling one that is not meant to be used is fatal."""
        slots = [used.get(slot, CFUNCTYPE(c_int64)(os.abort)) for slot in range(length)]
        self.callbacks += slots
        return (c_void_p * length)(*(ctypes.cast(slot, c_void_p) for slot in slots))

    def new_array(self, length: int) -> int:
        self.arrays.append(ByteArray(length))
        return len(self.arrays)

    def new_for_library(self, kind: int, rank: int, dimensions: Any, handle: Any) -> int:
        handle[0] = self.new_array(dimensions[0])
        return int((kind, rank) != (BYTE_TYPE, 1))

    def poll(self) -> int:
        self.aborted = self.aborted or self.abort_wanted()
        return int(self.aborted)


HOST = Host()


class LibraryFunction:
    def __init__(self, file: Path, name: str) -> None:
        library = ctypes.CDLL(str(file))
        self.function = library[name]
        self.seconds = 0.0
        self.calls = 0
        if library.WolframLibrary_initialize(HOST.data) != 0:
            raise OSError(f"{file} did not initialise")

    def run(self, *arguments: Any) -> None:
        HOST.aborted = False
        self.calls += 1
        started = time.perf_counter()
        status = self.function(HOST.data, *arguments)
        self.seconds = time.perf_counter() - started
        if HOST.aborted or HOST.aborts_late:
            raise Aborted
        assert status == 0, f"LibraryLink error {status}"

    def run_native(self, argument: Any, result: Any) -> None:
        self.run(c_int64(1), pointer(pointer(argument)), pointer(result))


class TextFunction(LibraryFunction):
    """A function from "UTF8String" to "UTF8String"."""

    def __call__(self, text: str) -> str:
        result = c_char_p()
        self.run_native(c_char_p(text.encode()), result)
        return (result.value or b"").decode()


class BytesFunction(LibraryFunction):
    """A function from ByteArray to ByteArray."""

    def exchange(self, request: bytes) -> bytes:
        HOST.arrays.clear()
        argument, result = c_int64(HOST.new_array(len(request))), c_int64()
        HOST.arrays[0].buffer.raw = request
        self.run_native(argument, result)
        return HOST.arrays[result.value - 1].buffer.raw

    def __call__(self, request: Iterable[Token]) -> list[Token]:
        return list(wxf.to_tokens(self.exchange(wxf.to_bytes(request))))


class LinkFunction(LibraryFunction):
    """A function loaded with LinkObject for its arguments and its result.

    It has one link for all of its calls, so whatever a call leaves there meets the next.
    """

    def __init__(self, file: Path, name: str) -> None:
        super().__init__(file, name)
        self.link = Link()

    def __call__(self, arguments: Iterable[Token]) -> list[Token]:
        """Sends the list of arguments, and gives the reply."""
        link = self.link
        was_empty = link.is_empty()
        link.write(arguments)
        self.run(link.handle)
        reply = list(link.read())
        assert link.is_empty() or not was_empty, "more than one reply"
        return reply
