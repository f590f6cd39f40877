"""Runs the command, and turns its messages into Python's."""

import json
import logging
import os
import re
import subprocess
import sys
import threading
import warnings
import weakref
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import IO, TYPE_CHECKING, Any, ClassVar, cast

from ._function import Function
from ._progress import Progress
from ._values import argument, arguments

if TYPE_CHECKING:
    from types import FrameType

PACKAGE = Path(__file__).parent
PROGRAM = PACKAGE / "bin" / ("dgsmal.exe" if os.name == "nt" else "dgsmal")


class Error(Exception):
    """The command could not do the job."""


class UsageError(Error, ValueError):
    """A keyword, or its value, is wrong."""


class StudyWarning(UserWarning):
    """Something is doubtful about the runs or the answer."""


def main() -> None:
    """Be the command, for the shell."""
    if os.name == "nt":  # where exec would not wait
        sys.exit(subprocess.call([PROGRAM, *sys.argv[1:]]))
    os.execv(PROGRAM, ["dgsmal", *sys.argv[1:]])


def call(
    verb: str,
    flags: Mapping[str, object],
    frame: object = None,
    function: Function | None = None,
) -> tuple[str, dict[str, str]]:
    """Return what the command prints and, with JSON, its display for a notebook."""
    __tracebackhide__ = True  # in IPython and pytest
    with TemporaryDirectory(prefix="dgsmal-") as folder:
        scratch = Path(folder)
        display, printed = scratch / "display", scratch / "printed"
        args = [verb, *arguments(flags, scratch)]
        if flags.get("json"):
            args.append(f"--display={display}")
        table = os.devnull
        if isinstance(frame, str | os.PathLike):
            args += ["--", os.fspath(frame)]
        elif (
            frame is not None
        ):  # as standard input, since a study keeps its table's name
            args, table = [*args, "-"], argument("frame", frame, scratch)
        with open(table, "rb") as stdin, printed.open("wb") as stdout:
            dialogue = Dialogue(args, stdin, stdout, function, folder + os.sep)
        dialogue.follow(str(flags["study"]))
        shown = display.read_text("utf-8") if display.exists() else "{}"
        # Messages then name a value by its keyword, and not by the file that held it.
        escaped = json.dumps(folder + os.sep, ensure_ascii=False)[1:-1]
        return (
            printed.read_text("utf-8").replace(escaped, ""),
            json.loads(shown.replace(escaped, "")),
        )


class Dialogue:
    """The command while it runs. It stops when its standard input closes."""

    live: ClassVar["weakref.WeakSet[Dialogue]"] = weakref.WeakSet()

    def __init__(
        self,
        args: list[str],
        stdin: IO[bytes],
        stdout: IO[bytes],
        function: Function | None,
        hide: str,
    ) -> None:
        self.function, self.hide = function, hide
        self.process = subprocess.Popen(
            [PROGRAM, *args],
            stdin=subprocess.PIPE if function else stdin,
            stdout=stdout,
            stderr=subprocess.PIPE,
        )
        self.lock = threading.Lock()
        self.progress = Progress()
        self.live.add(self)

    def follow(self, study: str) -> None:
        """Act on each message until the command ends, and raise its error."""
        __tracebackhide__ = True
        error, others = "", []
        try:
            for raw in cast(IO[bytes], self.process.stderr):
                line = (
                    raw.decode("utf-8", "replace").rstrip("\n").replace(self.hide, "")
                )
                label, _, text = line.partition(": ")
                if label == "dgsmal":
                    error = text
                elif not self.act(label, text, study):
                    logging.getLogger("dgsmal").info("%s", line)
                    others.append(line)
            status = self.process.wait()
        except KeyboardInterrupt as interrupt:
            if self.function and not interrupt.args:
                interrupt.args = (f"the runs so far are kept: study={study!r} goes on",)
            raise
        finally:
            self.stop()
        if self.function and self.function.exit:
            raise self.function.exit
        if status != 0:
            crash = "\n".join([f"the command ended with status {status}", *others])
            kind = UsageError if status == 2 and error else Error
            fault = self.function.fault if self.function else None
            raise kind(error or crash) from fault

    def act(self, label: str, text: str, study: str) -> bool:
        """Act on a message, and report whether it was of a known kind."""
        if label == "warning":
            self.progress.erase()
            warn(text)
        elif label == "evaluate" and self.function:
            self.function.start(json.loads(text), self.send)
        elif label == "progress":
            now = json.loads(text)
            done, budget = now["evaluations"], now["budget"]
            failed = f" ({now['failed']} failed)" if now["failed"] else ""
            self.progress.show(
                f"{study}: {done} of {budget} runs{failed}", done, budget
            )
        elif count := re.fullmatch(r"(\d+) of (\d+)", text):
            self.progress.show(f"{label}: {text}", int(count[1]), int(count[2]))
        else:
            return False
        return True

    def send(self, reply: Any) -> None:
        """Write a reply, or hang up if it is None. A command that has ended says why."""
        stdin = cast(IO[bytes], self.process.stdin)
        with self.lock, suppress(OSError, ValueError):
            if reply is None:
                stdin.close()
            else:
                stdin.write(json.dumps(reply).encode() + b"\n")
                stdin.flush()

    def stop(self) -> None:
        """End the command, after it has had time to record the last reply."""
        try:
            if self.function:
                self.send(None)
                with suppress(subprocess.TimeoutExpired):
                    self.process.wait(timeout=5)
        finally:
            self.process.kill()
            self.process.wait()
            cast(IO[bytes], self.process.stderr).close()
            self.live.discard(self)
            self.progress.erase()


def release_pipes() -> None:
    """Keep a forked worker that outlives this process from keeping a study locked."""
    for dialogue in Dialogue.live:
        if (stdin := dialogue.process.stdin) and not stdin.closed:
            with open(os.devnull, "wb") as nowhere:
                os.dup2(nowhere.fileno(), stdin.fileno(), inheritable=False)


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=release_pipes)


def warn(text: str) -> None:
    """Warn at the user's line, and at every call, since each has its own answer."""
    frame: FrameType = sys._getframe()
    while frame.f_back and Path(frame.f_code.co_filename).parent == PACKAGE:
        frame = frame.f_back
    module = frame.f_globals.get("__name__", "dgsmal")
    warnings.warn_explicit(
        text, StudyWarning, frame.f_code.co_filename, frame.f_lineno, module
    )
