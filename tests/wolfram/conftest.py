import gc
import multiprocessing
import os
import sys
import traceback
from pathlib import Path

import pytest

import protocol
from kernel import Kernel


@pytest.fixture(scope="session")
def paclet():
    """The archive, which tests/wolfram/run builds."""
    return Path(os.environ["INVAR_PACLET"])


@pytest.fixture
def installed(paclet, tmp_path):
    """A copy of the paclet, unpacked outside the checkout."""
    return protocol.unpack(paclet, tmp_path)


@pytest.fixture(params=protocol.TRANSPORTS)
def transport(request):
    return request.param


@pytest.fixture(scope="session")
def started_kernel():
    kernel = Kernel()
    # Otherwise each fork would scan, and so copy, all of Mathics3's definitions.
    gc.freeze()
    gc.set_threshold(100_000)
    return kernel


@pytest.fixture
def forked():
    """Runs a function in a process of its own, in which no library has been loaded yet."""

    def run(body):
        def child():
            # Mathics3 limits the digits of an integer.
            sys.set_int_max_str_digits(0)
            try:
                body()
                sender.send(None)
            except BaseException:
                sender.send(traceback.format_exc(limit=-8))

        context = multiprocessing.get_context("fork")
        receiver, sender = context.Pipe(duplex=False)
        process = context.Process(target=child)
        process.start()
        sender.close()
        try:
            failure = receiver.recv()
        except EOFError:
            failure = "the process died"
        process.join()
        if failure or process.exitcode:
            pytest.fail(f"{failure} (exit status {process.exitcode})", pytrace=False)

    return run


@pytest.fixture
def fresh_kernel(started_kernel, installed, tmp_path, forked):
    """Runs a function of a fresh kernel that has the paclet installed.

    Mathics3 is slow to start, so each fresh kernel is a fork of one that has done nothing.
    For WXF it is the kernel of an installation that has no WSTP library.
    """

    def run(body, transport="WSTP"):
        def session():
            started_kernel.install(installed, tmp_path / "Wolfram", has_wstp=transport == "WSTP")
            body(started_kernel)

        forked(session)

    return run
