"""Run one study with the Python package: package.py INPUTS BUDGET SEED FOLDER."""

import json
import os
import sys
import time

import numpy as np
from numpy.typing import NDArray

import dgsmal


def product(x: NDArray[np.float64]) -> float:
    """The same as in package.go, to the last bit."""
    y = 1.0
    for i, v in enumerate(x):
        y *= 1 + v * (1 - v) * v / (1 + i)
    return y


def cpu() -> float:
    """Return the CPU time of this process and of the command."""
    times = os.times()
    return time.process_time() + times.children_user + times.children_system


if __name__ == "__main__":
    inputs, budget, seed = map(int, sys.argv[1:4])
    problem = {"names": [f"x{i}" for i in range(inputs)], "bounds": [[0, 1]] * inputs}
    began, clock = cpu(), time.perf_counter()
    answer = dgsmal.run(product, problem, budget=budget, seed=seed, study=sys.argv[4])
    spent = {"CPU": cpu() - began, "Wall": time.perf_counter() - clock}
    print(json.dumps({**spent, "Result": answer.json}))
