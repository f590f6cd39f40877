"""Two other ways from runs to total Sobol indices: kriging, and sparse polynomial chaos.

Answers each JSON line on stdin with one on stdout.
"""

import json
import math
import sys
import time
import warnings
from importlib.metadata import version
from typing import Any, TypeAlias

import numpy as np
import openturns as ot
from numpy.typing import NDArray
from scipy.optimize import minimize
from scipy.stats import qmc
from sklearn.exceptions import ConvergenceWarning
from sklearn.gaussian_process import GaussianProcessRegressor
from sklearn.gaussian_process.kernels import RBF, ConstantKernel, Matern, WhiteKernel

Array: TypeAlias = NDArray[np.float64]

RESTARTS = 9  # of each kernel's fit, beside the start from the middle
BASE_POINTS = 4096  # of the integrals over the kriging mean
MAX_DEGREE = 10
MAX_TERMS = 2000  # that LARS chooses from
# Of the hyperbolic truncation. On the open trials it beats 1, and a choice among norms.
NORM = 0.75


def marginal(described: dict[str, Any]) -> Any:
    """Return an input's distribution, or that of its logarithm if it has a log scale."""
    lower, upper, mean, sd, peak = (
        described.get(key, 0.0) for key in ("lower", "upper", "mean", "sd", "peak")
    )
    match described["dist"]:
        case "unif":
            return ot.Uniform(lower, upper)
        case "logunif":
            return ot.Uniform(math.log(lower), math.log(upper))
        case "norm" | "lognorm":
            return ot.Normal(mean, sd)
        case "truncnorm":
            return ot.TruncatedNormal(mean, sd, lower, upper)
        case "triang":
            return ot.Triangular(lower, lower + peak * (upper - lower), upper)
        case "weibull":
            return ot.WeibullMin(described["scale"], described["shape"], lower)
    raise ValueError(f"unknown distribution {described['dist']}")


def fit_kriging(z: Array, y: Array, seed: int) -> Any:
    """Return the likeliest anisotropic model, Matérn 5/2 or RBF, of standardised inputs."""
    rng, d = np.random.default_rng(seed), z.shape[1]

    def search(objective: Any, theta: Array, bounds: Array) -> tuple[Array, float]:
        """Follow several starts roughly, and the best of them to the end."""

        def descend(start: Array, tolerance: float) -> Any:
            options = {"ftol": tolerance}
            return minimize(objective, start, jac=True, bounds=bounds, options=options)

        # The library's own restarts span the bounds, where the likelihood is mostly flat.
        starts = np.tile(theta, (1 + RESTARTS, 1))
        starts[1:, 1:-1] += rng.uniform(-1.25, 1.25, (RESTARTS, d))  # the log lengths
        rough = min((descend(start, 1e-3) for start in starts), key=lambda r: r.fun)
        best = descend(rough.x, 1e-9)
        return best.x, best.fun

    lengths, limits = np.full(d, 2 * math.sqrt(d)), (0.2, 1e4)
    size, nugget = ConstantKernel(2, (1e-2, 1e5)), WhiteKernel(1e-3, (1e-8, 0.3))
    fits = [
        GaussianProcessRegressor(
            size * shape + nugget, optimizer=search, normalize_y=True
        ).fit(z, y)
        for shape in (Matern(lengths, limits, nu=2.5), RBF(lengths, limits))
    ]
    return max(fits, key=lambda fit: fit.log_marginal_likelihood_value_)


def kriging(marginals: list[Any], x: Array, y: Array, seed: int) -> list[float]:
    """Return Jansen's estimates on the kriging mean."""
    d, centre, scale = len(marginals), x.mean(axis=0), x.std(axis=0)
    model = fit_kriging((x - centre) / scale, y, seed)
    cube = qmc.Sobol(2 * d, rng=seed).random(BASE_POINTS).clip(1e-9, 1 - 1e-9)
    columns = [
        np.ravel(m.computeQuantile(p))
        for m, p in zip(marginals * 2, cube.T, strict=True)
    ]
    a, b = ((half - centre) / scale for half in np.hsplit(np.column_stack(columns), 2))
    base = model.predict(a)
    moved = np.array([model.predict(np.where(one, b, a)) for one in np.eye(d) > 0])
    totals = np.mean((moved - base) ** 2, axis=1) / (2 * moved.var())
    return [float(total) for total in totals]


def chaos(marginals: list[Any], x: Array, y: Array) -> list[float]:
    """Return the indices of the LARS expansion with the least corrected leave-one-out error.

    The degree grows until two in a row bring no gain.
    """
    d, joint = len(marginals), ot.JointDistribution(marginals)
    families = [ot.StandardDistributionPolynomialFactory(m) for m in marginals]
    order = ot.HyperbolicAnisotropicEnumerateFunction(d, NORM)
    basis = ot.OrthogonalProductPolynomialFactory(families, order)
    inputs, outputs = ot.Sample(x), ot.Sample(((y - y.mean()) / y.std())[:, None])
    fits = []
    errors: list[float] = []
    for degree in range(1, MAX_DEGREE + 1):
        terms = order.getBasisSizeFromTotalDegree(degree)
        if terms > MAX_TERMS or (errors and np.argmin(errors) < len(errors) - 2):
            break
        selection = ot.LeastSquaresMetaModelSelectionFactory(
            ot.LARS(), ot.CorrectedLeaveOneOut()
        )
        algorithm = ot.FunctionalChaosAlgorithm(
            inputs,
            outputs,
            joint,
            ot.FixedStrategy(basis, terms),
            ot.LeastSquaresStrategy(selection),
        )
        algorithm.run()
        result = algorithm.getResult()
        errors.append(min(result.getErrorHistory()))
        if len(result.getIndices()) > 1:  # a constant has no indices
            fits.append((errors[-1], result))
    if not fits:
        return [0.0] * d
    indices = ot.FunctionalChaosSobolIndices(min(fits, key=lambda fit: fit[0])[1])
    return [indices.getSobolTotalIndex(i) for i in range(d)]


def answer(request: dict[str, Any]) -> dict[str, list[float]]:
    """Return both peers' total indices from one table of runs, and their CPU times."""
    marginals = [marginal(described) for described in request["inputs"]]
    x, y = np.array(request["x"]), np.array(request["y"])
    logs = [described["dist"].startswith("log") for described in request["inputs"]]
    x[:, logs] = np.log(x[:, logs])
    start = time.process_time()
    by_kriging = kriging(marginals, x, y, request["seed"])
    between = time.process_time()
    by_chaos = chaos(marginals, x, y)
    seconds = [between - start, time.process_time() - between]
    return {"kriging": by_kriging, "chaos": by_chaos, "seconds": seconds}


def main() -> None:
    """Say which versions run, and then serve until the input ends."""
    # An inert input's length belongs at its bound.
    warnings.simplefilter("ignore", ConvergenceWarning)
    ot.Log.Show(ot.Log.ERROR)
    ot.TBB.Disable()
    versions = (f"{name} {version(name)}" for name in ("scikit-learn", "OpenTURNS"))
    print(json.dumps(", ".join(versions)), flush=True)
    for line in sys.stdin:
        print(json.dumps(answer(json.loads(line)), allow_nan=False), flush=True)


if __name__ == "__main__":
    main()
