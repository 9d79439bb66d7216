"""Inspects every library, command and wheel of a build: what it imports, exports and demands.

Usage: binaries.py FOLDER, where FOLDER holds what `cargo paclet --all-systems` and
`cargo wheels` wrote.
"""

import hashlib
import re
import struct
import sys
import tempfile
import zipfile
from pathlib import Path
from typing import Any

import lief

from protocol import unpack

SYSTEMS = ["Linux-ARM64", "Linux-x86-64", "MacOSX-ARM64", "MacOSX-x86-64", "Windows-x86-64"]
WHEELS = dict(
    zip(
        SYSTEMS,
        ["manylinux*aarch64", "manylinux*x86_64", "macosx*arm64", "macosx*x86_64", "win_amd64"],
        strict=True,
    )
)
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


def inspect_windows(binary: Any, is_module: bool) -> str:
    names = sorted({library.name.lower() for library in binary.imports})
    others = [name for name in names if not re.fullmatch(PART_OF_WINDOWS, name)]
    assert others == ["python3.dll"] * is_module, names
    return " ".join(names)


def inspect_mac(binary: Any, file: Path, is_arm: bool, is_module: bool) -> str:
    loaded = {it.name for it in binary.libraries if it.command.name != "ID_DYLIB"}
    # Zig links a module, and names two more libraries that every Mac has.
    of_zig = {"/usr/lib/libiconv.2.dylib", "/usr/lib/libcharset.1.dylib"} if is_module else set()
    assert loaded - of_zig == {"/usr/lib/libSystem.B.dylib"}, loaded
    unbound = [it.symbol.name for it in binary.bindings if it.library_ordinal < 1]
    # The interpreter that loads a module has Python's functions.
    unbound = [name for name in unbound if not (is_module and re.match("__?Py", name))]
    assert not unbound, unbound
    least = tuple(binary.build_version.minos)
    assert least <= MACOS, least
    assert binary.has_code_signature or not is_arm, "macOS runs no unsigned code on ARM"
    signature = "unsigned"
    if binary.has_code_signature:
        pages = signed_pages(file.read_bytes(), binary.code_signature.data_offset)
        signature = f"the signature of all {pages} pages holds"
    return f"system libraries only, macOS {least[0]}.{least[1]}, {signature}"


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


def inspect(system: str, file: Path, is_library: bool, is_module: bool = False) -> None:
    binary: Any = lief.parse(file)
    is_arm = system.endswith("ARM64")
    assert binary.abstract.header.architecture.name == ("ARM64" if is_arm else "X86_64")
    if system.startswith("Linux"):
        findings = inspect_linux(binary)
    elif system.startswith("Windows"):
        findings = inspect_windows(binary, is_module)
    else:
        findings = inspect_mac(binary, file, is_arm, is_module)
    if is_library:
        prefix = "_" if system.startswith("Mac") else ""
        exports = {function.name.removeprefix(prefix) for function in binary.exported_functions}
        assert exports == EXPORTS, exports
    print(f"{system}: {file.name}, {file.stat().st_size / 1e6:.1f} MB: {findings}")


def inspect_wheel(system: str, folder: Path, scratch: Path) -> None:
    (wheel,) = folder.glob(f"riemann_invar-*-cp310-abi3-{WHEELS[system]}.whl")
    with zipfile.ZipFile(wheel) as archive:
        # One copy of the engine serves the module and the command.
        (module,) = [it for it in archive.infolist() if it.file_size > 1_000_000]
        file = Path(archive.extract(module, scratch))
    inspect(system, file, is_library=False, is_module=True)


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
            inspect_wheel(system, Path(folder), Path(scratch))


if __name__ == "__main__":
    main(*sys.argv[1:])
