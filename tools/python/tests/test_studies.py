"""Whole studies with the default method, against known values."""

import json
import math
import subprocess
import sys
from pathlib import Path
from typing import Any

import cantera
import numpy as np
import pytest

import dgsmal


def test_the_command_agrees() -> None:
    problem = {"x1": (0, 1), "x2": (0, 1)}
    answer = dgsmal.run(math.prod, problem, budget=10, study="s")
    table = answer.table()
    command = [
        str(Path(sys.executable).with_name("dgsmal")),
        "report",
        "--study=s",
    ]
    assert subprocess.check_output(command, text=True) == f"{answer}\n"
    printed = json.loads(subprocess.check_output([*command, "--json"]))
    assert printed["outputs"] == answer.json["outputs"]
    first = printed["outputs"][0]["inputs"][0]
    for end, key in ("", "value"), ("_lo", "lo"), ("_hi", "hi"):
        assert table[f"sq{end}"]["x1"] == first["sq"][key]
    assert table.role["x1"] == first["role"]


def test_a_real_simulator() -> None:
    """Cantera ignites hydrogen, at times of its own choosing."""
    gas = cantera.Solution("h2o2.yaml", transport_model=None)

    def ignite(x: Any) -> dict[str, Any]:
        gas.TPX = x[0], x[1], {"H2": 2, "O2": 1, "N2": 3.76}
        reactor = cantera.IdealGasReactor(gas, clone=False)
        network = cantera.ReactorNet([reactor])
        times, heat = [0.0], [x[0]]
        while times[-1] < 4e-4:
            times.append(network.step())
            heat.append(reactor.T)
        delay = np.interp(x[0] + 200, np.maximum.accumulate(heat), times)
        return {"log_delay": math.log10(delay), "t": times, "T": np.array(heat)}

    problem = {"start": (1100, 1250), "pressure": (0.8e5, 1.2e5), "unused": (0, 1)}
    answer = dgsmal.run(ignite, problem, budget=20, axis="t")
    assert answer.json["failed"] == 0
    assert answer.json["series"][0]["axis"] == "t"
    assert answer.table("T").sobol_total.idxmax() == "start"

    # The truth, from a grid over the two inputs that act.
    middles = (np.arange(10) + 0.5) / 10
    grid = np.array(
        [
            [ignite([1100 + 150 * u, 0.8e5 + 0.4e5 * v])["log_delay"] for v in middles]
            for u in middles
        ]
    )
    totals = [grid.var(axis=i).mean() / grid.var() for i in (0, 1)] + [0]
    found = answer.table("log_delay").sobol_total
    assert list(found) == pytest.approx(totals, abs=0.02)


def test_a_settled_study_stops_early() -> None:
    problem = {"a": (0, 1), "b": (0, 1)}
    answer = dgsmal.run(sum, problem, budget=60, stop_when_settled=True)
    assert answer.json["outputs"][0]["verdict"]["settled"]
    assert len(answer.runs()) < 60
