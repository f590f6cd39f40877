"""Tables of runs, and the questions that need no new run."""

import gc
import subprocess
import sys
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pytest

import dgsmal

SQUARE = {"a": (0, 1), "b": (0, 1)}
RUNS = pd.DataFrame(np.random.default_rng(1).random((20, 2)), columns=["a", "b"])
RUNS["head"] = 2 * RUNS.a + RUNS.b


@pytest.fixture(scope="module")
def plane(tmp_path_factory: pytest.TempPathFactory) -> dgsmal.Answer:
    study = tmp_path_factory.mktemp("plane")
    return dgsmal.analyze(RUNS, SQUARE, output="head", study=study)


def test_a_frame_gives_what_the_command_gives_for_its_file() -> None:
    runs = RUNS[["head", "a", "b"]].assign(coat=["wax", "oil"] * 10)
    runs.loc[3, "head"] = np.nan
    runs = runs.set_index("coat")
    with pytest.warns(dgsmal.StudyWarning) as caught:
        answer = dgsmal.analyze(runs, output="head")
    command = Path(sys.executable).with_name("dgsmal")
    done = subprocess.run(
        [str(command), "analyze", "--output=head", "--study=s", "-"],
        input=runs.to_csv(na_rep="NaN"),
        check=True,
        capture_output=True,
        text=True,
    )
    assert done.stdout == f"{answer}\n"
    warned = [line for line in done.stderr.splitlines() if line.startswith("warning")]
    assert [f"warning: {warning.message}" for warning in caught] == warned
    assert list(answer.table().index) == ["coat", "a", "b"]
    assert "dgsmal-" not in str(answer.report().json) + answer._repr_html_()


def test_salibs_arrays(plane: dgsmal.Answer) -> None:
    x, y = RUNS[["a", "b"]].to_numpy(), RUNS["head"].to_numpy()
    assert dgsmal.analyze(x, SQUARE, results=y).table().equals(plane.table())


def test_a_temporary_study_lasts_as_long_as_some_answer() -> None:
    later = dgsmal.analyze(RUNS, SQUARE).report()
    gc.collect()
    assert len(later.runs()) == 20
    del later
    gc.collect()
    with pytest.raises(dgsmal.Error, match="lift"):
        dgsmal.analyze(RUNS, output="lift")
    assert not list(Path("tmp").iterdir())


def test_predictions_keep_their_rows(plane: dgsmal.Answer) -> None:
    points = pd.DataFrame({"b": [0.5, None, 0.25], "a": [0.5, 0.5, 0.75]}, [7, 8, 9])
    with pytest.warns(dgsmal.StudyWarning):
        found = plane.predict(points, slopes=True)
    assert list(found)[:5] == ["a", "b", "head", "head_lo", "head_hi"]
    assert found["head"].to_dict() == pytest.approx({7: 1.5, 9: 1.75}, abs=0.01)
    assert list(found["d(head)/d(a)"]) == pytest.approx([2, 2], abs=0.05)
    with pytest.raises(dgsmal.Error, match="drop them"):
        plane.predict(points.rename(columns=str.upper))


@pytest.mark.parametrize("points", [{"a": 0.5, "b": 0.25}, [0.5, 0.25], [[0.5, 0.25]]])
def test_one_point(plane: dgsmal.Answer, points: Any) -> None:
    assert list(plane.predict(points)["head"]) == pytest.approx([1.25], abs=0.01)


@pytest.mark.parametrize(
    ("under", "share"),
    [
        ({"a": (0.25, 0.75)}, 0.5),
        ({"names": ["a"], "bounds": [[0.25, 0.75]]}, 0.5),
        (pd.DataFrame({"lower": [0.25], "upper": [0.75]}, ["a"]), 0.5),
        ({"a": 0.5}, 1),
    ],
)
def test_what_if(plane: dgsmal.Answer, under: object, share: float) -> None:
    what_if = plane.report(under=under)
    assert what_if.table().sobol_total["b"] == pytest.approx(share, abs=0.02)


def test_an_answer_keeps_its_question(plane: dgsmal.Answer) -> None:
    what_if = plane.report(under={"a": (0.25, 0.75)})
    assert what_if.report().table().equals(what_if.table())
    assert what_if.report(under=None).table().equals(plane.table())


@pytest.mark.parametrize(
    "correlation",
    [{("a", "b"): 0.6}, pd.DataFrame([[1, 0.6], [0.6, 1]], ["a", "b"], ["a", "b"])],
)
def test_correlations(correlation: object) -> None:
    table = dgsmal.analyze(RUNS, SQUARE, correlation=correlation).table()
    # Var(2a + b) is (5 + 4 r) / 12, where r = 0.582, and a alone gives (2 + r)² / 12.
    assert table.sobol_first["a"] == pytest.approx(0.91, abs=0.02)


def test_the_report_is_written(plane: dgsmal.Answer) -> None:
    plane.report("report.html")
    assert "echarts" in Path("report.html").read_text()


def test_limits(plane: dgsmal.Answer) -> None:
    answer = plane.report(limit=["head>2.5", "head < 1"])
    chances = answer.limits().probability.to_dict()
    assert chances == pytest.approx({"head > 2.5": 1 / 16, "head < 1": 0.25}, rel=0.1)
    assert answer.table("head>2.5").sobol_total.idxmax() == "a"
    assert answer.table().equals(plane.table())
    assert "head &gt; 2.5" in answer._repr_html_()
    assert plane.limits().empty


def test_a_study_remembers_its_limit_for_a_what_if() -> None:
    answer = dgsmal.run(sum, SQUARE, budget=12, limit="y > 1.5")
    assert answer.limits().probability["y > 1.5"] == pytest.approx(1 / 8, rel=0.1)
    under = {"a": (0.5, 1)}
    what_if = answer.report(under=under)
    under.clear()
    again = what_if.report("what if.html")
    assert again.limits().probability["y > 1.5"] == pytest.approx(1 / 4, rel=0.1)
    assert Path("what if.html").exists()


def test_quantiles(plane: dgsmal.Answer) -> None:
    found = plane.report(quantile=[0.99, "2.5%"]).distribution().loc["head"]
    assert list(found[["q99", "q2.5"]]) == pytest.approx([2.8, 0.1**0.5], abs=0.03)


@pytest.mark.parametrize(
    "given",
    [{"head": (2.8, 0.02)}, pd.DataFrame({"value": [2.8], "sd": [0.02]}, ["head"])],
)
def test_measurements(plane: dgsmal.Answer, given: object) -> None:
    answer = plane.report(given=given, limit="head > 2.8")
    # The points with 2a + b = 2.8 lie evenly from (0.9, 1) to (1, 0.8).
    assert list(answer.given()["mean"]) == pytest.approx([0.95, 0.9], abs=0.01)
    assert answer.given("outputs").q50["head"] == pytest.approx(2.8, abs=0.01)
    assert answer.given("limits").probability.item() == pytest.approx(0.46, abs=0.06)
    with pytest.raises(ValueError, match="no measurements"):
        plane.given()
