"""Inspects every library and command of a build: what it imports, exports and demands.

Usage: binaries.py FOLDER, where FOLDER holds what `cargo paclet --all-systems` wrote.
"""

import hashlib
import re
import struct
import sys
import tempfile
from pathlib import Path
from typing import Any

import lief

from protocol import unpack

SYSTEMS = ["Linux-ARM64", "Linux-x86-64", "MacOSX-ARM64", "MacOSX-x86-64", "Windows-x86-64"]
MOST_BYTES = 30_000_000
GLIBC, MACOS = (2, 17), (11, 0, 0)
EXPORTS = {
    "WolframLibrary_getVersion",
    "WolframLibrary_initialize",
    "__wolfram_manifest__",
    "invar_call",
    "invar_call_wxf",
    "invar_open_store",
    "invar_open_wstp",
}
PART_OF_GLIBC = r"(lib(c|m|dl|pthread|rt|util)|ld-linux-[\w-]+)\.so\.\d"
PART_OF_WINDOWS = (
    r"(?i)(kernel32|msvcrt|ntdll|bcryptprimitives|userenv|ws2_32|api-ms-win-[\w-]+)\.dll"
)


def inspect_linux(binary: Any) -> str:
    assert all(re.fullmatch(PART_OF_GLIBC, name) for name in binary.libraries), binary.libraries
    needs = binary.symbols_version_requirement
    names = [version.name for need in needs for version in need.get_auxiliary_symbols()]
    newest = max(tuple(map(int, re.findall(r"\d+", name))) for name in names)
    assert newest <= GLIBC, newest
    unbound = [s.name for s in binary.imported_symbols if s.name.startswith("WS")]
    assert not unbound, unbound
    return f"glibc {'.'.join(map(str, newest))}"


def inspect_windows(binary: Any) -> str:
    names = sorted({library.name.lower() for library in binary.imports})
    assert all(re.fullmatch(PART_OF_WINDOWS, name) for name in names), names
    return " ".join(names)


def inspect_mac(binary: Any, file: Path, is_arm: bool) -> str:
    loaded = {it.name for it in binary.libraries} - {"@rpath/libinvar.dylib"}
    assert loaded == {"/usr/lib/libSystem.B.dylib"}, loaded
    unbound = [it.symbol.name for it in binary.bindings if it.library_ordinal < 1]
    assert not unbound, unbound
    least = tuple(binary.build_version.minos)
    assert least <= MACOS, least
    assert binary.has_code_signature or not is_arm, "macOS runs no unsigned code on ARM"
    signature = "unsigned"
    if binary.has_code_signature:
        pages = signed_pages(file.read_bytes(), binary.code_signature.data_offset)
        signature = f"the signature of all {pages} pages holds"
    return f"libSystem only, macOS {least[0]}.{least[1]}, {signature}"


def signed_pages(content: bytes, signature: int) -> int:
    """Checks the SHA-256 of each page against the code directory, which is the first blob."""
    (first_blob,) = struct.unpack_from(">I", content, signature + 16)
    start = signature + first_blob
    magic, _, _, _, hashes, _, _, pages, limit = struct.unpack_from(">9I", content, start)
    size, _, _, log_page = content[start + 36 : start + 40]
    assert (magic, size, limit) == (0xFADE0C02, 32, signature)
    for page in range(pages):
        data = content[page << log_page : min((page + 1) << log_page, limit)]
        assert content[start + hashes + page * size :][:size] == hashlib.sha256(data).digest(), page
    assert pages << log_page >= limit
    return int(pages)


def inspect(system: str, file: Path, is_library: bool) -> None:
    binary: Any = lief.parse(file)
    is_arm = system.endswith("ARM64")
    assert binary.abstract.header.architecture.name == ("ARM64" if is_arm else "X86_64")
    if system.startswith("Linux"):
        findings = inspect_linux(binary)
    elif system.startswith("Windows"):
        findings = inspect_windows(binary)
    else:
        findings = inspect_mac(binary, file, is_arm)
    if is_library:
        prefix = "_" if system.startswith("Mac") else ""
        exports = {function.name.removeprefix(prefix) for function in binary.exported_functions}
        assert exports == EXPORTS, exports
    print(f"{system}: {file.name}, {file.stat().st_size / 1e6:.1f} MB: {findings}")


def main(folder: str) -> None:
    (paclet,) = Path(folder).glob("*.paclet")
    print(f"{paclet.name}: {paclet.stat().st_size / 1e6:.1f} MB")
    assert paclet.stat().st_size <= MOST_BYTES
    with tempfile.TemporaryDirectory() as scratch:
        libraries = unpack(paclet, Path(scratch)) / "LibraryResources"
        assert sorted(system.name for system in libraries.iterdir()) == SYSTEMS
        for system in SYSTEMS:
            (library,) = (libraries / system).iterdir()
            inspect(system, library, is_library=True)
            (archive,) = Path(folder).glob(f"invar-*-{system}.zip")
            (command,) = unpack(archive, Path(scratch)).glob("invar*")
            inspect(system, command, is_library=False)


if __name__ == "__main__":
    main(*sys.argv[1:])
