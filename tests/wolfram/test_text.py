"""The same calls in the command's text and in the paclet."""

import os
import re
import subprocess

from wstp import ROOT

CALLS = (ROOT / "tests/wolfram/calls.wl").read_text()
ANSWERED, REFUSED = (
    [line for line in part.splitlines() if line and not line.startswith("(*")]
    for part in CALLS.split("(* Refused *)")
)


def as_text(call):
    return subprocess.run(
        [os.environ["INVAR_COMMAND"], "simplify", call], capture_output=True, encoding="utf-8"
    )


def test_text_and_paclet_agree(fresh_kernel):
    def session(kernel):
        kernel.run('Needs["Invar`"]')
        faults = []
        for call in ANSWERED + REFUSED:
            text = as_text(call)
            value, messages = kernel.run(call)
            if call in REFUSED:
                agree = text.returncode == 1 and len(messages) == 1
            else:
                agree = (
                    text.returncode == 0
                    and value.sameQ(kernel.run(text.stdout)[0])
                    and bool(messages) == bool(text.stderr)
                )
            if not agree:
                said = [str(message) for message in messages]
                faults.append(f"{call}\n  {text.stdout}{text.stderr}  {kernel.show(value)} {said}")
        assert not faults, "\n".join(faults)

    fresh_kernel(session)


def test_every_command_and_option_is_called():
    table = (ROOT / "Kernel/Commands.wl").read_text()
    commands = re.findall(r"^(\w+)::usage", table, re.M)
    options = re.findall(r'"(\w+)" [-:]>', "".join(re.findall(r'"Options" -> .*', table)))
    assert len(commands) > 20
    assert [name for name in commands if not re.search(rf"\b{name}\[", CALLS)] == []
    assert {name for name in options if f'"{name}"' not in CALLS} == {"Options"}
