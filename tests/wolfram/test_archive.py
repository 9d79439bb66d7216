"""What `cargo paclet` packs, and what it refuses to."""

import re
import subprocess
import zipfile

import pytest

from protocol import library_file
from wstp import ROOT, TARGET


def test_layout(paclet):
    with zipfile.ZipFile(paclet) as archive:
        top, *entries = archive.infolist()
    assert top.filename == f"{paclet.stem}/"
    assert all(entry.filename.startswith(top.filename) for entry in entries)
    files = [entry for entry in entries if not entry.is_dir()]
    assert {entry.compress_type for entry in files} == {zipfile.ZIP_DEFLATED}
    names = {entry.filename.removeprefix(top.filename) for entry in files}
    assert {"PacletInfo.wl", "Kernel/Invar.wl", "Tests/Invar.wlt", "Examples/Paper.nb"} <= names
    (library,) = (name for name in names if name.endswith(".so"))
    assert re.fullmatch(r"LibraryResources/Linux-[\w-]+/libinvar\.so", library)


def test_the_store_is_packed_once(installed):
    store = (ROOT / "data/invar.store").read_bytes()
    assert (installed / "Data/invar.store").read_bytes() == store
    assert store[-1000:] not in library_file(installed).read_bytes()


def test_the_library_neither_needs_nor_exports_wstp(installed):
    library = library_file(installed)
    tables = subprocess.check_output(["readelf", "--wide", "--dynamic", "--dyn-syms", library])
    assert b"invar_call" in tables
    assert not re.search(rb"\bWS[A-Z]|WSTP|stdc\+\+", tables)


def test_all_systems_names_what_is_missing(tmp_path):
    command = [TARGET / "debug/examples/paclet", "--all-systems", "--out", tmp_path / "out"]
    builder = subprocess.run(command, env={"PATH": str(tmp_path)}, capture_output=True, text=True)
    assert builder.returncode == 1
    assert all(name in builder.stderr for name in ("micromamba", "python3-venv", "mingw-w64"))


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("int WSGetType(void); int invar_call(void) { return WSGetType(); }", "WSGetType"),
        ("int unrelated;", "WolframLibrary_getVersion"),
    ],
)
def test_a_library_that_would_not_load_is_not_packed(tmp_path, source, cause):
    library, out = tmp_path / "libinvar.so", tmp_path / "out"
    compiler = ["cc", "-shared", "-fPIC", "-x", "c", "-", "-o", library]
    subprocess.run(compiler, input=source, text=True, check=True)
    command = ["cargo", "paclet", "--library", library, "--out", out]
    builder = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert builder.returncode == 1
    assert "would not load" in builder.stderr
    assert cause in builder.stderr
    assert not out.exists()
