"""The time and memory of one run of a program."""

import os
import resource
import statistics
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

Command = list[str | Path]


@dataclass(frozen=True)
class Run:
    seconds: float
    output: str
    errors: str
    status: int


def cpu_seconds() -> float:
    """What all the programs that have ended so far have used."""
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run(command: Command, threads: int | None = None) -> Run:
    environment = os.environ | ({"RAYON_NUM_THREADS": str(threads)} if threads else {})
    start = time.perf_counter()
    done = subprocess.run(command, capture_output=True, text=True, env=environment, check=False)
    return Run(time.perf_counter() - start, done.stdout, done.stderr, done.returncode)


def median(command: Command, runs: int, threads: int | None = None) -> Run:
    """The run of median time. All must succeed."""
    results = [run(command, threads) for _ in range(runs)]
    for result in results:
        if result.status != 0:
            raise RuntimeError(f"{command} failed: {result.errors}")
    middle = statistics.median_low(result.seconds for result in results)
    return next(result for result in results if result.seconds == middle)


def with_memory(command: Command, threads: int | None = None) -> tuple[Run, float]:
    """A run and its peak in MiB. GNU time measures it: a child of Python starts at Python's."""
    with tempfile.NamedTemporaryFile("r") as report:
        timed: Command = ["time", "--quiet", "--format=%M", f"--output={report.name}", *command]
        return run(timed, threads), int(report.read()) / 1024


def duration(seconds: float) -> str:
    for unit, scale in (("s", 1), ("ms", 1e3)):
        if seconds * scale >= 1:
            return f"{seconds * scale:.3g} {unit}"
    return f"{seconds * 1e6:.3g} µs"


def row(what: str, result: str, target: str = "", met: bool = True) -> None:
    print(f"| {what} | {result} | {target}{'' if met else ', **missed**'} |", flush=True)


def timed_row(
    what: str, seconds: float, target: float, mib: tuple[float, float] | None = None
) -> None:
    """A time, and perhaps a peak of memory, each with its target."""
    result, wanted, met = duration(seconds), duration(target), seconds <= target
    if mib:
        result, wanted = f"{result}, {mib[0]:.0f} MiB", f"{wanted}, {mib[1]:.0f} MiB"
        met = met and mib[0] <= mib[1]
    row(what, result, wanted, met)


def header() -> None:
    print("| Measurement | Result | Target |\n|---|---|---|")
