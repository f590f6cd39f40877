"""Drive a study from Python: python3 ask_tell.py STUDY, with dgsmal on the PATH."""

import csv
import json
import math
import subprocess
import sys
from pathlib import Path

INPUTS = Path(__file__).with_name("pendulum.txt")


def dgsmal(*args: str, stdin: str = "") -> str:
    """Run the command and return what it prints."""
    return subprocess.run(
        ["dgsmal", *args],
        input=stdin,
        stdout=subprocess.PIPE,
        encoding="utf-8",
        check=True,
    ).stdout


def period(length: float, gravity: float, mass: float) -> float:
    """Stand in for the experiment: a pendulum's period, which ignores its mass."""
    return 2 * math.pi * math.sqrt(length / gravity)


def main(study: str) -> None:
    """Evaluate four batches of four points and print the squared DGSMs."""
    for _ in range(4):
        batch = dgsmal("ask", "--study", study, "--inputs", str(INPUTS), "-n", "4")
        results = ["id,period"]
        for row in csv.DictReader(batch.splitlines()):
            point = {name: float(value) for name, value in row.items() if name != "id"}
            results.append(f"{row['id']},{period(**point)}")
        dgsmal("tell", "--study", study, "-", stdin="\n".join(results))

    report = json.loads(dgsmal("report", "--study", study, "--json"))
    for measures in report["outputs"][0]["inputs"]:
        print(f"{measures['name']}: {measures['sq']['value']:.4f}")


if __name__ == "__main__":
    main(sys.argv[1])
