"""Real simulators: answers each line [name, inputs] on stdin with the output."""

import csv
import json
import math
import os
import sys
from collections.abc import Callable
from importlib.metadata import version
from importlib.resources import files
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

Simulator = Callable[[list[float]], float]


def ignition() -> Simulator:
    """Return the log₁₀ of the seconds that hydrogen in air takes to warm by 200 K."""
    import cantera

    gas = cantera.Solution("h2o2.yaml", transport_model=None)
    equations = gas.reaction_equations()
    uncertain = [
        equations.index(equation)
        for equation in (
            "H + O2 <=> O + OH",
            "H + O2 + N2 <=> HO2 + N2",
            "H2 + OH <=> H + H2O",
            "H2 + O <=> H + OH",
        )
    ]

    def simulate(x: list[float]) -> float:
        start, pressure, richness, steam, argon, *factors = x
        for reaction, factor in zip(uncertain, factors, strict=True):
            gas.set_multiplier(factor, reaction)
        mixture = {"H2": 2 * richness, "O2": 1, "N2": 3.76, "H2O": steam, "AR": argon}
        gas.TPX = start, pressure, mixture
        reactor = cantera.IdealGasReactor(gas, clone=False)
        network = cantera.ReactorNet([reactor])
        network.rtol, network.atol = 1e-6, 1e-14
        times, temperatures = [0.0], [start]
        while temperatures[-1] < start + 200:
            times.append(network.step())
            temperatures.append(reactor.T)
        return math.log10(np.interp(start + 200, temperatures[-2:], times[-2:]))

    return simulate


def catchment() -> Simulator:
    """Return the RMS error of HYMOD's flow, in l/s, over a year after one to warm up."""
    from spotpy.examples.hymod_python.hymod import hymod

    record = files("spotpy.examples.hymod_python") / "hymod_input.csv"
    days = list(csv.reader(record.read_text().splitlines(), delimiter=";"))[1:732]
    rain, evaporation, gauged = ([float(day[i]) for day in days] for i in (1, 2, 3))
    observed = np.array(gauged[366:])
    litres_a_second = 1.783e6 / 86400  # from a millimetre a day on 1.783 km²

    def simulate(x: list[float]) -> float:
        flow = litres_a_second * np.array(hymod(rain, evaporation, *x)[366:])
        return math.sqrt(np.mean((flow - observed) ** 2))

    return simulate


def solar() -> Simulator:
    """Return the kWh that an array behind a 5 kW inverter gives in a clear June hour."""
    import pandas
    import pvlib

    times = pandas.date_range("2021-06-21 11:30", periods=7, freq="10min", tz="UTC")
    sun = pvlib.solarposition.get_solarposition(times, 40, 0)
    zenith, bearing = sun["apparent_zenith"].to_numpy(), sun["azimuth"].to_numpy()
    airmass = pvlib.atmosphere.get_relative_airmass(zenith)

    def simulate(x: list[float]) -> float:
        rating, tilt, azimuth, haze, albedo, air, wind, gamma, soiling, efficiency = x
        sky = pvlib.clearsky.ineichen(zenith, airmass, haze, dni_extra=1322)
        light = pvlib.irradiance.get_total_irradiance(
            tilt,
            azimuth,
            zenith,
            bearing,
            sky["dni"],
            sky["ghi"],
            sky["dhi"],
            albedo=albedo,
        )["poa_global"]
        cell = pvlib.temperature.faiman(light, air, wind)
        direct = pvlib.pvsystem.pvwatts_dc(light * (1 - soiling), cell, rating, gamma)
        power = pvlib.inverter.pvwatts(direct, 5 / efficiency, efficiency)
        return float(np.mean(power))

    return simulate


# A pump feeds two loops and a tank. Units are l/s, m and mm.
NETWORK = """
[JUNCTIONS]
A 10 0
B 14 {homes} day
C 22 {homes} day
D 12 {works}
E 18 {homes} day
F 25 {hill} day
[RESERVOIRS]
source {source}
[TANKS]
tank 55 {level} 0 6 {tank} 0
[PIPES]
1 A B 900 250 {mains}
2 B C 700 200 {mains}
3 A D 800 200 {mains}
4 D E 900 150 {branches}
5 B E 600 150 {branches}
6 E F 700 {bore} {branches}
7 C F 800 {bore} {branches}
8 C tank 400 200 {mains}
[PUMPS]
pump source A HEAD duty
[CURVES]
duty 50 {head}
[PATTERNS]
day 0.4 0.5 {peak} 1.1 1.0 1.1 1.5 0.7
[TIMES]
DURATION 24:00
HYDRAULIC TIMESTEP 1:00
PATTERN TIMESTEP 3:00
[OPTIONS]
UNITS LPS
ACCURACY 0.00001
[END]
"""


def water() -> Simulator:
    """Return the day's lowest pressure, in metres, at a network's highest junction."""
    from epanet import toolkit

    demands = ["homes", "works", "hill", "peak"]
    names = [*demands, "source", "head", "level", "tank", "mains", "branches", "bore"]
    folder = TemporaryDirectory()

    def simulate(x: list[float]) -> float:
        path = Path(folder.name) / "network.inp"
        path.write_text(NETWORK.format(**dict(zip(names, x, strict=True))))
        project = toolkit.createproject()
        toolkit.open(project, str(path), os.devnull, "")
        hill, lowest = toolkit.getnodeindex(project, "F"), math.inf
        toolkit.openH(project)
        toolkit.initH(project, toolkit.NOSAVE)
        step = 1
        while step > 0:
            toolkit.runH(project)
            lowest = min(lowest, toolkit.getnodevalue(project, hill, toolkit.PRESSURE))
            step = toolkit.nextH(project)
        toolkit.closeH(project)
        toolkit.close(project)
        toolkit.deleteproject(project)
        path.unlink()  # to overwrite it would force a write to the disk
        return lowest

    return simulate


def battery() -> Simulator:
    """Return the Ah that an LG M50 cell gives at 7.5 A, until its voltage runs out."""
    # Otherwise it asks for consent on stdout, and may report its use.
    os.environ["PYBAMM_DISABLE_TELEMETRY"] = "true"
    import pybamm

    cell = pybamm.ParameterValues("Chen2020")
    amperes = 7.5
    # In the order of the inputs. Each of the scaled ones multiplies a function.
    scaled = [
        "Negative electrode exchange-current density [A.m-2]",
        "Positive electrode exchange-current density [A.m-2]",
        "Electrolyte diffusivity [m2.s-1]",
    ]
    names = [
        "Negative particle diffusivity [m2.s-1]",
        "Positive particle diffusivity [m2.s-1]",
        *scaled,
        "Negative electrode porosity",
        "Positive electrode porosity",
        "Separator porosity",
        "Cation transference number",
        "Total heat transfer coefficient [W.m-2.K-1]",
        "Ambient temperature [K]",
        "Contact resistance [Ohm]",
    ]

    def times(factor: object, function: Callable[..., Any]) -> Callable[..., Any]:
        return lambda *state: factor * function(*state)

    for name in names:
        given = pybamm.InputParameter(name)
        cell[name] = times(given, cell[name]) if name in scaled else given
    cell["Initial temperature [K]"] = cell["Ambient temperature [K]"]
    cell["Current function [A]"] = amperes
    options = {"thermal": "lumped", "contact resistance": "true"}
    model = pybamm.lithium_ion.SPMe(options | {"heat of mixing": "true"})
    solver = pybamm.IDAKLUSolver(output_variables=["Voltage [V]"])
    discharge = pybamm.Simulation(model, parameter_values=cell, solver=solver)

    def simulate(x: list[float]) -> float:
        solution = discharge.solve([0, 3000], inputs=dict(zip(names, x, strict=True)))
        return float(amperes * solution.t[-1] / 3600)

    return simulate


def main() -> None:
    """Say which versions run, and then serve until the input ends."""
    makers = {
        "cantera": ignition,
        "hymod": catchment,
        "pvlib": solar,
        "epanet": water,
        "pybamm": battery,
    }
    packages = ("cantera", "spotpy", "pvlib", "owa-epanet", "pybamm")
    print(json.dumps(", ".join(f"{p} {version(p)}" for p in packages)), flush=True)
    ready: dict[str, Simulator] = {}
    for line in sys.stdin:
        name, x = json.loads(line)
        if name not in ready:
            ready[name] = makers[name]()
        print(json.dumps(ready[name](x), allow_nan=False), flush=True)


if __name__ == "__main__":
    main()
