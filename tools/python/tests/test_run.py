"""What the function gets, what it may return, and what happens when it fails."""

import os
import sys
import threading
from collections import namedtuple
from dataclasses import make_dataclass
from decimal import Decimal
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pytest
from SALib import ProblemSpec

import dgsmal

Pair = namedtuple("Pair", "u v")

SQUARE = {"names": ["a", "b"], "bounds": [[0, 1], [0, 1]]}
QUICK: dict[str, Any] = {"acq": "qr", "budget": 6}
CURVE = {"y[1]": 1, "y[2]": 2}
TWO_CURVES = {"y1[1]": 1, "y1[2]": 2, "y2[1]": 3, "y2[2]": 4}


@pytest.mark.parametrize(
    ("result", "output", "want"),
    [
        (1, None, {"y": 1}),
        (np.float32(1.5), None, {"y": 1.5}),
        (Decimal("1.5"), None, {"y": 1.5}),
        (np.True_, None, {"y": 1}),
        (np.array([[1.5]]), None, {"y": 1.5}),
        ((1, np.array([2.0])), None, {"y1": 1, "y2": 2}),
        (np.array([[1, 2]]), ["u", "v"], {"u": 1, "v": 2}),
        (pd.Series([1, 2]), "y[*]", CURVE),
        ({"u": np.int64(1), "note": "ok", "when": Path("x")}, None, {"u": 1}),
        ({"u": 1, "v": 2}, "v", {"v": 2}),
        ({"u": 1, "y": np.array([[1], [2]])}, None, {"u": 1, **CURVE}),
        ((np.array([1, 2]), [3, 4]), None, TWO_CURVES),
        ((5, [1, 2]), ["u", "y[*]"], {"u": 5, **CURVE}),
        (pd.Series({"u": 1, "v": 2}), None, {"u": 1, "v": 2}),
        (pd.DataFrame({"y": [1, 2]}), None, CURVE),
        (Pair(1, 2), None, {"u": 1, "v": 2}),
        (make_dataclass("Result", ["u"])(1), None, {"u": 1}),
    ],
)
def test_results(result: object, output: object, want: dict[str, float]) -> None:
    answer = dgsmal.run(lambda _: result, SQUARE, output=output, acq="qr", budget=5)
    assert answer.runs().drop(columns=["a", "b"]).iloc[0].to_dict() == want


def test_a_frames_index_can_be_the_axis() -> None:
    def cooling(x: Any) -> pd.DataFrame:
        t = pd.Index(np.linspace(0, 1, 5 + int(10 * x[1])), name="t")
        return pd.DataFrame({"T": x[0] * t}, index=t)

    series = dgsmal.run(cooling, SQUARE, axis="t", **QUICK).json["series"]
    assert [(s["name"], s["axis"], s["missing"]) for s in series] == [("T", "t", 0)]


def test_salibs_problem_spec_keeps_its_meaning() -> None:
    spec = ProblemSpec(
        {
            "names": np.array(["a", "b", "c"]),
            "bounds": np.array([[0, 1], [100, 0.1], [2, 3]]),
            "dists": ["unif", "norm", "unif"],
            "groups": ["g", "g", "h"],
            "outputs": ["lift", "drag"],
        }
    )
    answer = dgsmal.run(lambda x: (x[0], x[2]), spec, **QUICK)
    assert answer.runs().b.between(99, 101).all()
    assert list(answer.table().index.unique("output")) == ["lift", "drag"]
    assert answer.groups("drag").inputs["g"] == ["a", "b"]
    with pytest.raises(KeyError, match="lift"):
        answer.table("mass")


@pytest.mark.parametrize("as_file", [True, False])
def test_the_function_gets_exact_values_and_levels(as_file: bool) -> None:
    problem: Any = {
        "-gap, mm": (0, 1e-9),
        "g": 9.81,
        "mesh": "fine",
        "n": (2, 8, "NA", "int"),
        "coat": ("None", "-thin", "NA", "choice"),
    }
    if as_file:
        problem = Path("my inputs.txt")
        problem.write_text(
            "'-gap, mm' 0 1e-9\ng 9.81 9.81\nmesh fine NA choice\n"
            "n 2 8 NA int\ncoat None -thin NA choice\n"
        )
    points = []

    def f(x: Any) -> Any:
        points.append(list(x))
        return x[0] * x[3] * len(x[4])

    runs = dgsmal.run(f, problem, **QUICK).runs()
    assert runs[["-gap, mm", "g", "mesh", "n", "coat"]].to_numpy().tolist() == points
    assert {point[4] for point in points} == {"None", "-thin"}


def test_an_exception_is_a_failed_run() -> None:
    calls = iter(range(1, 7))

    def fragile(x: Any) -> Any:
        print("warning: this is the function's own output", file=sys.stderr)
        os.chdir("/")
        if (call := next(calls)) == 2:
            raise ArithmeticError("it diverged\nat step 9")
        return {3: None, 4: np.nan}.get(call, x[0])

    with pytest.warns(dgsmal.StudyWarning) as caught:
        answer = dgsmal.run(fragile, SQUARE, study="s", **QUICK)
    assert list(answer.runs().y.isna()) == [False, True, True, True, False, False]
    texts = [str(warning.message) for warning in caught]
    assert set(answer.json["warnings"]) <= set(texts)
    assert {warning.filename for warning in caught} == {__file__}
    assert "ArithmeticError: it diverged" in "".join(texts)
    log = (answer.study / "runs/0002/stderr.log").read_text()
    assert "in fragile" in log and "at step 9" in log


def test_a_broken_function_stops_the_study_and_costs_no_budget() -> None:
    with pytest.raises(dgsmal.Error, match="IndexError") as caught:
        dgsmal.run(lambda x: x[2], SQUARE, study="s", **QUICK)
    assert isinstance(caught.value.__cause__, IndexError)
    answer = dgsmal.run(lambda x: x[1], study="s")
    assert (answer.json["evaluations"], answer.json["failed"]) == (6, 0)


def test_jobs_are_threads() -> None:
    together = threading.Barrier(3, timeout=60)

    def f(x: Any) -> Any:
        together.wait()
        return x[0]

    runs = dgsmal.run(f, SQUARE, jobs=3, **QUICK).runs()
    assert len(runs) == 6 and list(runs.y) == list(runs.a)


@pytest.mark.parametrize("jobs", [1, 2])
def test_exit_is_no_failed_run(jobs: int) -> None:
    with pytest.raises(SystemExit, match="3"):
        dgsmal.run(lambda _: sys.exit(3), SQUARE, study="s", jobs=jobs, **QUICK)
    assert '"failure"' not in Path("s/journal.jsonl").read_text()


@pytest.mark.parametrize(
    ("flags", "kind", "text"),
    [
        ({"budgit": 9}, dgsmal.UsageError, "did you mean --budget"),
        ({"budget": 9.5}, ValueError, "--budget needs a whole number"),
        ({"timeout": "1s"}, dgsmal.UsageError, "--timeout does not go with"),
        ({"problem": {"names": ["a"], "bounds": [[1, 0]]}}, dgsmal.Error, "^problem"),
        ({"problem": "absent.txt"}, dgsmal.Error, "absent.txt"),
        ({"problem": [(0, 1)]}, TypeError, "problem needs a dict"),
        ({"inputs": "inputs.txt"}, TypeError, "give only one"),
    ],
)
def test_mistakes(flags: dict[str, Any], kind: type[Exception], text: str) -> None:
    with pytest.raises(kind, match=text):
        dgsmal.run(sum, **{"problem": SQUARE, **flags})
    assert not list(Path("tmp").iterdir())
