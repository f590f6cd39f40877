"""Studies in other processes, which are stopped as users stop them."""

import os
import pty
import signal
import subprocess
import sys
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import nbformat
import pytest
from nbclient import NotebookClient

import dgsmal

PROBLEM = {"a": (0, 1), "b": (0, 1)}
FLAGS: dict[str, Any] = {"model": "paper", "acq": "dig", "init": 3, "budget": 8}
STUDY = f"import dgsmal; dgsmal.run(sum, {PROBLEM}, study='s', **{FLAGS})"

# Its fifth run hangs, beside a forked worker that ignores Ctrl-C.
SCRIPT = f"""
import itertools, os, signal, sys, time, dgsmal
calls = itertools.count(1)
def f(x):
    if next(calls) == 5:
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        if os.fork() == 0:
            time.sleep(600)
        signal.signal(signal.SIGINT, signal.default_int_handler)
        try:
            print("hanging", flush=True)
            for _ in range(6000):  # one long sleep misses a signal that comes just as it begins
                time.sleep(0.1)
        except KeyboardInterrupt:
            if "stubborn" not in sys.argv:
                raise
            time.sleep(1)
            return 42
    return x[0] * x[1]
dgsmal.run(f, {PROBLEM}, study="s", **{FLAGS})
"""


@pytest.fixture
def groups() -> Iterator[list[int]]:
    """Kill the process groups that a test lists, when it ends."""
    listed: list[int] = []
    yield listed
    for group in listed:
        with suppress(ProcessLookupError):
            os.killpg(group, signal.SIGKILL)


@pytest.mark.parametrize(
    ("send", "number", "manner", "status"),
    [
        (os.killpg, signal.SIGINT, "", -signal.SIGINT),
        (os.killpg, signal.SIGINT, "stubborn", 1),
        (os.kill, signal.SIGINT, "", -signal.SIGINT),
        (os.kill, signal.SIGKILL, "", -signal.SIGKILL),
        (os.killpg, signal.SIGKILL, "", -signal.SIGKILL),
    ],
)
def test_an_interrupted_study_goes_on(
    send: Any, number: int, manner: str, status: int, groups: list[int]
) -> None:
    with subprocess.Popen(
        [sys.executable, "-c", SCRIPT, manner],
        stdout=subprocess.PIPE,
        start_new_session=True,
    ) as script:
        groups.append(script.pid)
        assert script.stdout and script.stdout.readline() == b"hanging\n"
        send(script.pid, number)
        assert script.wait(timeout=60) == status
    points = []

    def f(x: Any) -> Any:
        points.append(x)
        return x[0] * x[1]

    with pytest.warns(dgsmal.StudyWarning, match="reusing 4 kept runs"):
        resumed = dgsmal.run(f, PROBLEM, study="s", **FLAGS)
    assert len(points) == 4
    unbroken = dgsmal.run(f, PROBLEM, **FLAGS)
    assert resumed.runs().equals(unbroken.runs())
    assert resumed.table().equals(unbroken.table())


def test_an_interruption_names_a_temporary_study() -> None:
    calls = iter(range(6))

    def f(x: Any) -> Any:
        if next(calls) == 5:
            raise KeyboardInterrupt
        return x[0]

    with pytest.raises(KeyboardInterrupt) as caught:
        dgsmal.run(f, PROBLEM, **FLAGS)
    assert dgsmal.report(str(caught.value).split("'")[1]).json["evaluations"] == 5


def test_a_terminal_shows_progress() -> None:
    screen, terminal = pty.openpty()
    subprocess.run([sys.executable, "-c", STUDY], stderr=terminal, check=True)
    assert b"\rs: 7 of 8 runs" in os.read(screen, 4096)
    os.close(screen)
    os.close(terminal)


def test_a_notebook_shows_progress_and_then_the_table_and_chart() -> None:
    v4: Any = nbformat.v4
    notebook = v4.new_notebook(cells=[v4.new_code_cell(STUDY)])
    NotebookClient(notebook, kernel_name="python3", timeout=120).execute()
    bar, answer = (
        o.data["text/html"] for o in notebook.cells[0].outputs if "data" in o
    )
    assert '<progress value="8" max="8">' in bar
    assert "<table" in answer and "data:image/svg+xml" in answer
