"""The manual's examples run as they are printed."""

import re
import runpy
from pathlib import Path
from typing import Any

import pytest

DOCS = Path(__file__).parents[3] / "docs"


def run_page(name: str) -> dict[str, Any]:
    page = (DOCS / name).read_text("utf-8")
    blocks = re.findall(r"```python\n(.*?)```", page, re.DOTALL)
    Path("page.py").write_text("\n".join(blocks), "utf-8")
    return runpy.run_path("page.py")


def test_the_python_page() -> None:
    names = run_page("python.md")
    assert names["answer"].table().sobol_total.idxmax() == "diameter"
    risk, tighter = (names[n].limits().probability.item() for n in ("risk", "tighter"))
    assert [risk, tighter] == pytest.approx([0.122, 0.068], abs=0.015)  # by sampling


def test_salibs_ishigami_problem_in_both_tools() -> None:
    names = run_page("salib.md")
    answer, truth = names["answer"], [0.558, 0.442, 0.244]
    table = answer.table()
    assert list(table.index) == names["problem"]["names"]
    assert list(names["indices"]["ST"]) == pytest.approx(truth, abs=0.05)
    assert list(table.sobol_total) == pytest.approx(truth, abs=0.05)
    assert list(table.sobol_first) == pytest.approx([0.314, 0.442, 0], abs=0.05)
    assert answer.pairs().sobol_second["x1 × x3"] == pytest.approx(0.244, abs=0.05)
    assert answer.distribution().sd["y"] == pytest.approx(3.72, rel=0.05)
