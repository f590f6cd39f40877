"""Find which inputs of a slow simulator matter, from a few dozen runs.

    answer = dgsmal.run(f, problem, budget=35, study="pump")
    answer.table()

The package hands all the work to the command `dgsmal`, which it carries. Keywords are
that command's flags, with `_` for `-`, and a list repeats one; see `dgsmal help run`.
Where a flag takes a file, give a path or its contents, as a dict or a DataFrame:
correlation={("speed", "flow"): 0.6}, given={"head": (31.2, 0.5)}, under={"g": 9.81}.

The command's warnings become StudyWarning. Its other lines, such as how a table was
read, go to the logger "dgsmal" at the level INFO.
"""

import os
from collections.abc import Callable
from tempfile import mkdtemp
from typing import TYPE_CHECKING, Any

from ._answer import Answer, Scratch, answer_of
from ._command import Error, StudyWarning, UsageError
from ._function import Function
from ._values import FilePath, Inputs, Table

if TYPE_CHECKING:
    from numpy.typing import NDArray

__all__ = ["Answer", "Error", "StudyWarning", "UsageError", "analyze", "report", "run"]


def run(
    f: "Callable[[NDArray[Any]], object]",
    problem: "Inputs | None" = None,
    *,
    study: FilePath | None = None,
    **flags: object,
) -> Answer:
    """Call f, in this process, at the points that tell most about its inputs.

    f takes one point as an array, in the order of the inputs. It returns a number,
    several, or a dict of numbers and arrays, where an array is a curve. An exception
    is a failed run, whose traceback is kept in the study's folder. A streak of them
    raises Error; mend f and repeat the call, and those runs are made again.

    The array holds floats, or objects if some choice's levels are words. Results are
    kept as logs, so another output or axis costs no run. jobs=4 calls f from four
    threads, which helps only if it waits or releases the interpreter's lock.

    problem is SALib's dict, a dict of name: (lower, upper), or an inputs file. A study
    that exists needs none. The same call goes on after any interruption, and a larger
    budget extends the study. Without a study, the runs go to a new temporary folder.
    An edit of f goes unseen, so name another study.
    """
    if not callable(f):
        raise TypeError(f"run needs a function first, not {type(f).__name__}")
    if problem is None and study is None and "inputs" not in flags:
        raise TypeError("run needs a problem, or a study that exists")
    function = Function(f, flags.get("inputs", problem), flags)
    flags = {"caller": True, "problem": problem, **flags, "output": function.outputs}
    if study is not None:
        return answer_of("run", study, flags, function=function)
    folder = mkdtemp(prefix="dgsmal-")
    try:
        return answer_of("run", folder, flags, function=function)
    finally:
        if not os.listdir(folder):  # the call was refused
            os.rmdir(folder)


def analyze(
    frame: "Table",
    problem: "Inputs | None" = None,
    *,
    study: FilePath | None = None,
    **flags: object,
) -> Answer:
    """Answer from runs that you already have: a DataFrame, an array or a file.

    Without a problem, the inputs' ranges are those of the runs. Without a study, the
    runs and the fit are kept only as long as the answer is. results=Y gives the outputs
    apart, row for row. A DataFrame's named index counts as columns.
    """
    flags = {"problem": problem, **flags}
    if study is not None:
        return answer_of("analyze", study, flags, frame)
    scratch = Scratch()
    try:
        return answer_of("analyze", scratch.folder, flags, frame, keep=scratch)
    except BaseException:
        scratch.remove()
        raise


def report(study: FilePath, **flags: object) -> Answer:
    """Return a study's answer so far, with no new run, even while it is running."""
    return answer_of("report", study, flags)
