"""Threads, signals, progress and forks. Each test that could hang runs in a process of its own."""

import os
import pty
import signal
import subprocess
import sys
import textwrap
from concurrent.futures import ThreadPoolExecutor

import pytest

import riemann_invar as ri

# `endless` is hours of work in rayon's threads, and `brief` is a few tenths of a second of it.
PRELUDE = """
import multiprocessing, os, random, signal, threading, warnings
import riemann_invar as ri

def monomials(count, degree):
    source, terms = random.Random(1), []
    for _ in range(count):
        slots = [f"{sign}i{n}" for n in range(2 * degree) for sign in ("", "-")]
        source.shuffle(slots)
        terms.append(" ".join(f"R[{','.join(slots[4 * n : 4 * n + 4])}]" for n in range(degree)))
    return " + ".join(terms)

warnings.simplefilter("ignore")
endless, brief = monomials(3000, 12), monomials(3000, 6)
"""


def python(script):
    return [sys.executable, "-c", PRELUDE + textwrap.dedent(script)]


def output(script):
    done = subprocess.run(python(script), capture_output=True, text=True, timeout=240)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout.split()


def test_threads_get_their_own_answers():
    def trace(dim):
        return ri.simplify(ri.Expression(f"name{dim} g[a,-a]", dim=dim) / f"name{dim}")

    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(trace, range(2, 200))) == list(range(2, 200))


def test_ctrl_c_stops_long_work_while_other_threads_run():
    script = """
        started = threading.Event()
        def interrupt():
            started.wait()
            print(ri.simplify("g[a,-a]"))
            os.kill(os.getpid(), signal.SIGINT)
        threading.Thread(target=interrupt).start()
        try:
            ri.simplify(endless, progress=lambda *steps: started.set())
        except KeyboardInterrupt:
            print("interrupted", ri.simplify("g[a,-a]", dim=5))
    """
    assert output(script) == ["4", "interrupted", "5"]


def test_progress_is_counted_and_an_exception_from_it_stops_the_work():
    script = """
        def show(task, done, total):
            if total:
                raise LookupError(bool(task), done <= total)
        try:
            ri.simplify(endless, progress=show)
        except LookupError as error:
            print(*error.args)
    """
    assert output(script) == ["True", "True"]


def test_a_terminal_shows_a_bar():
    ours, theirs = pty.openpty()
    with subprocess.Popen(python("ri.simplify(endless)"), stderr=theirs) as process:
        os.close(theirs)
        shown = b""
        try:
            while b" s\r" not in shown:
                shown += os.read(ours, 1000)
        finally:
            process.kill()
    assert shown.startswith(b"\r")


def test_ctrl_c_stops_the_command():
    command = [sys.executable, "-m", "riemann_invar", "simplify"]
    with subprocess.Popen(command, stdin=subprocess.PIPE) as process:
        # Once it has taken more than a pipe holds, it is waiting for the rest.
        process.stdin.write(b" " * 2**21)
        process.stdin.flush()
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == -signal.SIGINT


def test_workers_that_are_forked_after_a_call_answer():
    script = """
        expected = ri.simplify(brief)
        with multiprocessing.get_context("fork").Pool(2) as pool:
            print(pool.map(ri.simplify, [brief, ri.Expression(brief)]) == [expected] * 2)
    """
    assert output(script) == ["True"]


def test_a_fork_during_calls_loses_nothing_on_either_side():
    script = """
        is_done, results = threading.Event(), []
        def work(text):
            while not is_done.is_set():
                results.append((text, ri.simplify(text)))
        tensor = "CD[-a][CD[-b][R[a,c,b,d]]] v[-c] v[-d]"
        threads = [threading.Thread(target=work, args=[text]) for text in (brief, tensor)]
        for thread in threads:
            thread.start()
        for _ in range(6):
            if not (child := os.fork()):
                os._exit(ri.simplify(f"{tensor} + {monomials(200, 6)}") == 0)
            print(os.waitpid(child, 0)[1])
        is_done.set()
        for thread in threads:
            thread.join()
        expected = {text: ri.simplify(text) for text in (brief, tensor)}
        print(all(result == expected[text] for text, result in results), len(dict(results)))
    """
    assert output(script) == ["0"] * 6 + ["True", "2"]


@pytest.mark.parametrize("ending", ["", "os.fork() or os._exit(0)"])
def test_endless_work_in_a_thread_holds_up_neither_a_fork_nor_the_exit(ending):
    script = f"""
        started = threading.Event()
        keywords = {{"progress": lambda *steps: started.set()}}
        threading.Thread(target=ri.simplify, args=[endless], kwargs=keywords, daemon=True).start()
        started.wait()
        {ending}
        print("end")
    """
    assert output(script) == ["end"]
