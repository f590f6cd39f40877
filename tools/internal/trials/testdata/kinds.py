"""Two real simulators: one gives a series, and one takes a choice and a whole number.

kinds.py NAME VALUE...   prints one result, as a simulator does
kinds.py                 answers each line [name, values] on stdin with a list
kinds.py truths          prints kinds.json, their indices by plain Monte Carlo
"""

import csv
import json
import sys
from collections.abc import Callable
from importlib.metadata import version
from importlib.resources import files
from typing import Any

import numpy as np

Simulator = Callable[[list[str]], Any]


def hydrograph() -> Simulator:
    """Return HYMOD's 1,461 daily flows, in l/s, after a year to warm up."""
    from spotpy.examples.hymod_python.hymod import hymod

    record = files("spotpy.examples.hymod_python") / "hymod_input.csv"
    days = list(csv.reader(record.read_text().splitlines(), delimiter=";"))[1:]
    rain, evaporation = ([float(day[i]) for day in days] for i in (1, 2))
    litres_a_second = 1.783e6 / 86400  # from a millimetre a day on 1.783 km²

    def simulate(values: list[str]) -> list[float]:
        flows = hymod(rain, evaporation, *map(float, values))[366:]
        return [litres_a_second * flow for flow in flows]

    return simulate


def roof() -> Simulator:
    """Return the kWh of 400 W modules behind a 4 kW inverter, on a clear day in April."""
    import pandas
    import pvlib

    times = pandas.date_range("2021-04-20 06:00", periods=25, freq="30min", tz="UTC")
    sun = pvlib.solarposition.get_solarposition(times, 40, 0)
    zenith, bearing = sun["apparent_zenith"].to_numpy(), sun["azimuth"].to_numpy()
    airmass = pvlib.atmosphere.get_relative_airmass(zenith)
    tracked = pvlib.tracking.singleaxis(zenith, bearing, max_angle=55)

    def simulate(values: list[str]) -> float:
        mount, modules = values[0], int(values[1])
        tilt, haze, albedo, air, wind = map(float, values[2:])
        slope, azimuth = {
            "south": (tilt, 180),
            "east": (tilt, 90),
            "tracker": (tracked["surface_tilt"], tracked["surface_azimuth"]),
        }[mount]
        sky = pvlib.clearsky.ineichen(zenith, airmass, haze, dni_extra=1355)
        sunshine = sky["dni"], sky["ghi"], sky["dhi"]
        light = pvlib.irradiance.get_total_irradiance(
            slope, azimuth, zenith, bearing, *sunshine, albedo=albedo
        )["poa_global"]
        cell = pvlib.temperature.faiman(light, air, wind)
        direct = pvlib.pvsystem.pvwatts_dc(light, cell, 0.4 * modules, -0.004)
        return float(np.sum(pvlib.inverter.pvwatts(direct, 4 / 0.96)) / 2)

    return simulate


def uniform(name: str, lower: float, upper: float) -> dict[str, Any]:
    """Return a uniform input, as a journal would hold it."""
    return {"name": name, "lower": lower, "upper": upper}


MAKERS = {"flow": hydrograph, "energy": roof}
INPUTS: dict[str, list[dict[str, Any]]] = {
    "flow": [
        uniform("cmax", 1, 500),
        uniform("bexp", 0.1, 2),
        uniform("alpha", 0.1, 0.99),
        uniform("Ks", 0.001, 0.1),
        uniform("Kq", 0.1, 0.99),
    ],
    "energy": [
        {"name": "mount", "dist": "choice", "levels": "south|east|tracker"},
        {"name": "modules", "dist": "int", "lower": 9, "upper": 14},
        uniform("tilt", 10, 45),
        uniform("turbidity", 2, 6),
        uniform("albedo", 0.1, 0.4),
        uniform("air", 0, 30),
        uniform("wind", 0.5, 6),
    ],
}
POINTS = 2048


def draw(one: dict[str, Any], rng: np.random.Generator) -> str:
    """Return a random value of an input, as the simulator gets it."""
    if one.get("dist") == "choice":
        return str(rng.choice(one["levels"].split("|")))
    if one.get("dist") == "int":
        return str(rng.integers(one["lower"], one["upper"], endpoint=True))
    return str(rng.uniform(one["lower"], one["upper"]))


def truth(name: str) -> dict[str, Any]:
    """Return the total indices, with their standard errors."""
    simulate, inputs, rng = MAKERS[name](), INPUTS[name], np.random.default_rng(0)
    # Half the squared change when one input is drawn anew, and last when all are.
    changes = np.zeros((POINTS, len(inputs) + 1))
    for row in changes:
        a, b = ([draw(one, rng) for one in inputs] for _ in range(2))
        mixed = [[*a[:i], b[i], *a[i + 1 :]] for i in range(len(inputs))]
        y = np.array(simulate(a))
        row[:] = [np.sum((simulate(x) - y) ** 2) / 2 for x in [*mixed, b]]
    parts, whole = changes[:, :-1], changes[:, -1:]
    total = parts.mean(axis=0) / whole.mean()
    error = (parts - total * whole).std(axis=0) / whole.mean() / np.sqrt(POINTS)
    return {
        "inputs": inputs,
        "total": total.round(5).tolist(),
        "total_se": error.round(5).tolist(),
    }


def serve() -> None:
    """Answer many runs in one process, as the imports take longer than a run."""
    print(json.dumps(""), flush=True)
    ready: dict[str, Simulator] = {}
    for line in sys.stdin:
        name, values = json.loads(line)
        if name not in ready:
            ready[name] = MAKERS[name]()
        print(json.dumps(np.ravel(ready[name](values)).tolist()), flush=True)


def main() -> None:
    """Print one result, many, or the truths."""
    if len(sys.argv) == 1:
        serve()
        return
    name, *values = sys.argv[1:]
    if name != "truths":
        print(json.dumps({name: MAKERS[name]()(values)}))
        return
    method = (
        f"Jansen's estimator on {POINTS} pairs of independent random points (seed 0), "
        "summed over a series' steps, with standard errors by the delta method; "
        + ", ".join(f"{p} {version(p)}" for p in ("spotpy", "pvlib", "numpy"))
    )
    truths = {name: truth(name) for name in MAKERS}
    print(json.dumps({"method": method, "truths": truths}, indent=1))


if __name__ == "__main__":
    main()
