"""SALib's side of the comparison: answers each JSON line on stdin with one on stdout.

The caller evaluates the function, between asking for designs and asking for estimates.
"""

import json
import sys
from functools import lru_cache
from importlib.metadata import version
from typing import Any

import numpy as np
from numpy.typing import NDArray
from SALib.analyze import dgsm
from SALib.sample import finite_diff

Bounds = tuple[tuple[float, float], ...]


def describe(bounds: Bounds) -> dict[str, Any]:
    """Return SALib's description of a box."""
    names = [f"x{i}" for i in range(len(bounds))]
    return {
        "num_vars": len(bounds),
        "names": names,
        "bounds": [list(b) for b in bounds],
    }


@lru_cache(maxsize=1)
def designs(bounds: Bounds, stride: int, seeds: int) -> NDArray[np.float64]:
    """Return a design of stride blocks for each seed.

    SALib's design ignores its seed, so these are successive stretches of a long one.
    """
    rows = np.asarray(finite_diff.sample(describe(bounds), stride * seeds))
    return rows.reshape(seeds, -1, len(bounds))


def answer(request: dict[str, Any]) -> Any:
    """Return the designs or, given their outputs, each one's mean squared slopes."""
    bounds = tuple((lower, upper) for lower, upper in request["bounds"])
    rows = request["blocks"] * (len(bounds) + 1)
    chosen = designs(bounds, request["stride"], request["seeds"])[:, :rows]
    if request["y"] is None:
        return chosen.tolist()
    problem = describe(bounds)
    # One block has no variance. That spoils the column "dgsm", which is not used.
    with np.errstate(divide="ignore", invalid="ignore"):
        return [
            dgsm.analyze(problem, x, np.array(y), num_resamples=2)["vi"].tolist()
            for x, y in zip(chosen, request["y"], strict=True)
        ]


def main() -> None:
    """Say which versions run, and then serve until the input ends."""
    print(json.dumps(f"SALib {version('SALib')}, NumPy {version('numpy')}"), flush=True)
    for line in sys.stdin:
        print(json.dumps(answer(json.loads(line)), allow_nan=False), flush=True)


if __name__ == "__main__":
    main()
