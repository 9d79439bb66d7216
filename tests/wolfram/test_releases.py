"""The suites that earlier releases shipped, taken from git, on the present paclet."""

import os
import re
import subprocess

import pytest

from wstp import ROOT

RELEASES = {
    "0.1.0": ("be392c9", ["Invar", "xTensor", "xTras"]),
    "0.2.0": ("12986ad", ["Invar", "Actions", "TeX", "xTensor", "xTensorActions", "xTras"]),
}

# The cases that differ, by release, suite and TestID, each with its reason.
REDUCED_NOW = "Other tensors were left unreduced, with a message. They are reduced now."
SPHERE = "The case names a manifold Sphere, which xTensor itself refuses as a built-in name."
TWO_ALPHABETS = "The result is the same, with a new notice that the indices mix two alphabets."
DRAWN_NOW = {"a consequence that is not applied": "It is applied now, so there is no message."}
ON_THE_SPHERE = {
    "a sum over one factor is left alone": SPHERE,
    "as are its derivatives and mixed contractions": SPHERE,
    "a coefficient may have the name of an index": SPHERE,
}
DIFFERENT = {
    ("0.1.0", "Invar"): {
        "cases": "InvarCases[] also lists the cases of order 12, which had no labels.",
        "inexact, complex and other coefficients": "A decimal coefficient is exact since 0.2.0. "
        "That broke a promise, and docs/wolfram.md gives the remedy.",
        "free indices and other tensors": REDUCED_NOW,
    },
    ("0.1.0", "xTensor"): {
        "other tensors pass through": REDUCED_NOW,
        "unlike a third tensor": REDUCED_NOW,
        "an induced metric": "The case did not expect DefMetric::old, which xTensor itself issues.",
    },
    ("0.2.0", "Actions"): {
        **DRAWN_NOW,
        "equations that cannot be used": "R[]^2 == 0 was refused as not linear, and is taken now.",
    },
    ("0.2.0", "xTensor"): {
        **ON_THE_SPHERE,
        "but never inside operators": "LieD was left as it was, and is carried out now.",
    },
    ("0.2.0", "TeX"): {
        "a constant has its value, and an index that has one is renamed": TWO_ALPHABETS,
    },
    ("0.2.0", "xTensorActions"): {
        "free indices are renamed in the order of their names": TWO_ALPHABETS,
        **DRAWN_NOW,
    },
}


@pytest.mark.parametrize(
    ("release", "suite"), [(name, suite) for name, it in RELEASES.items() for suite in it[1]]
)
def test_suite_of_an_earlier_release(fresh_kernel, tmp_path, release, suite):
    source = f"{RELEASES[release][0]}:paclet/Tests/{suite}.wlt"
    shown = subprocess.run(["git", "show", source], cwd=ROOT, capture_output=True)
    if shown.returncode and not os.environ.get("CI"):
        pytest.skip("this checkout lacks the history")
    assert not shown.returncode, shown.stderr
    file = tmp_path / "suite.wlt"
    file.write_bytes(shown.stdout)

    def session(kernel):
        faults = kernel.run_suite(file)
        listed = DIFFERENT.get((release, suite), {})
        differing = {re.split(r": (?:got|said) ", fault)[0] for fault in faults}
        assert differing == set(listed), "\n".join(faults)

    fresh_kernel(session)
