"""The peers' side of the benchmark: answers each JSON line on stdin with one on stdout.

Inputs lie in the unit cube and outputs are standardised, so no model transforms them.
"""

import json
import math
import sys
import time
import warnings
from collections.abc import Callable
from dataclasses import asdict, dataclass
from importlib.metadata import version
from typing import Any, TypeVar

import numpy as np
import torch
from botorch.acquisition import AcquisitionFunction
from botorch.fit import fit_gpytorch_mll
from botorch.models import SingleTaskGP
from botorch.optim import optimize_acqf
from gpytorch.kernels import RBFKernel, ScaleKernel
from gpytorch.mlls import ExactMarginalLogLikelihood
from gpytorch.priors import GammaPrior
from sklearn.gaussian_process import GaussianProcessRegressor
from sklearn.gaussian_process.kernels import RBF, ConstantKernel
from torch import Tensor

T = TypeVar("T")
Reply = dict[str, Any]


@dataclass
class Model:
    """The hyperparameters of a process with the RBF kernel."""

    lengthscales: list[float]
    variance: float
    mean: float
    noise: float


@dataclass
class Request:
    """A task, with the data and the model that dgsmal fitted to it."""

    task: str
    side: str
    x: list[list[float]]
    y: list[float]
    model: Model
    candidates: list[list[float]] | None
    acquisition: str
    look_ahead_noise: float
    seed: int


def timed(work: Callable[[], T]) -> tuple[T, float]:
    """Return the result of work and its mean CPU time, repeating it if it is quick."""
    start, calls = time.process_time(), 0
    while True:
        result, calls = work(), calls + 1
        spent = time.process_time() - start
        if spent >= 0.1:
            return result, spent / calls


def botorch_model(r: Request, *, fitted: bool) -> SingleTaskGP:
    """Build the paper's model, with dgsmal's hyperparameters if fitted is set."""
    x, y = torch.tensor(r.x), torch.tensor(r.y).unsqueeze(-1)
    kernel = ScaleKernel(
        RBFKernel(ard_num_dims=x.shape[1], lengthscale_prior=GammaPrior(3.0, 6.0)),
        outputscale_prior=GammaPrior(2.0, 0.15),
    )
    noise = torch.full_like(y, r.model.noise)
    model = SingleTaskGP(x, y, noise, covar_module=kernel, outcome_transform=None)
    if fitted:
        kernel.base_kernel.lengthscale = torch.tensor(r.model.lengthscales)
        kernel.outputscale = torch.tensor(r.model.variance)
        model.mean_module.constant = torch.tensor(r.model.mean)
        model.eval()
    return model


def expected_log_square(ratio: Tensor) -> Tensor:
    """E[log X²] for X ~ N(√ratio, 1): a Poisson mixture, or far from 0 a series."""
    switch = 40.0
    half = ratio.clamp(1e-300, switch).unsqueeze(-1) / 2
    j = torch.arange(64.0)
    weights = torch.exp(j * half.log() - half - torch.lgamma(j + 1))
    near = math.log(2) + weights @ torch.digamma(j + 0.5)
    u = 1 / ratio.clamp(min=switch)
    far = -u.log() - u * (1 + u * (1.5 + u * (5 + u * (26.25 + u * 189))))
    return torch.where(ratio < switch, near, far)


def slope_entropy(_mean: Tensor, variance: Tensor) -> Tensor:
    """The entropy of a normal slope, up to a constant."""
    return variance.log() / 2


def square_entropy(mean: Tensor, variance: Tensor) -> Tensor:
    """The entropy of its square by the cube-root approximation, up to a constant."""
    ratio = mean**2 / variance
    shape = torch.log1p(2 * ratio) / 2 - 2 / 3 * torch.log1p(ratio)
    return variance.log() + shape + 2 / 3 * expected_log_square(ratio)


class SlopeInformation(AcquisitionFunction):
    """What observing f at a candidate tells about its slopes there.

    The look-ahead is in closed form, from one Cholesky factor, for a whole batch at once.
    """

    def __init__(self, model: SingleTaskGP, r: Request) -> None:
        super().__init__(model)
        self.entropy = {"dig": slope_entropy, "dsqig1": square_entropy}[r.acquisition]
        self.x, self.variance = torch.tensor(r.x), r.model.variance
        self.noise = r.look_ahead_noise
        self.curvature = torch.tensor(r.model.lengthscales) ** -2
        identity = torch.eye(len(r.y))
        covariance = self.rows(self.x.unsqueeze(1))[:, 0] + r.model.noise * identity
        factor = torch.linalg.cholesky(covariance)
        self.whiten = torch.linalg.solve_triangular(factor, identity, upper=False).T
        self.residuals = (torch.tensor(r.y) - r.model.mean) @ self.whiten

    def rows(self, candidates: Tensor) -> Tensor:
        """Covariances of f and its slopes with the data: batch, 1 + d, n."""
        offsets = self.x - candidates
        scaled = offsets * self.curvature
        k = self.variance * torch.exp(-(offsets * scaled).sum(-1) / 2).unsqueeze(1)
        return torch.cat([k, k * scaled.mT], dim=1)

    def forward(self, X: Tensor) -> Tensor:
        """Score candidates of shape batch, 1, d."""
        whitened = self.rows(X) @ self.whiten
        value, slopes = whitened[:, :1], whitened[:, 1:]
        total = self.variance - value.square().sum(-1) + self.noise
        mean = slopes @ self.residuals
        before = self.variance * self.curvature - slopes.square().sum(-1)
        after = before - (slopes * value).sum(-1).square() / total
        return (self.entropy(mean, before) - self.entropy(mean, after)).sum(-1)


def maximize(r: Request) -> Reply:
    """Maximise an acquisition by the paper's protocol."""
    model = botorch_model(r, fitted=True)
    bounds = torch.tensor([[0.0], [1.0]]).repeat(1, len(r.x[0]))

    def work() -> Any:
        torch.manual_seed(r.seed)
        acquisition = SlopeInformation(model, r)
        return optimize_acqf(acquisition, bounds, q=1, num_restarts=20, raw_samples=512)

    (x, value), seconds = timed(work)
    return {"seconds": seconds, "x": x[0].tolist(), "value": value.item()}


def fit_botorch(r: Request) -> Model:
    """Find the most probable hyperparameters."""
    torch.manual_seed(r.seed)
    model = botorch_model(r, fitted=False)
    fit_gpytorch_mll(ExactMarginalLogLikelihood(model.likelihood, model))
    kernel, mean = model.covar_module, model.mean_module.constant.item()
    lengthscales = kernel.base_kernel.lengthscale[0].tolist()
    return Model(lengthscales, kernel.outputscale.item(), mean, r.model.noise)


def fit_sklearn(r: Request) -> Model:
    """Find the likeliest hyperparameters; unbounded, the lengthscales often collapse."""
    start = ConstantKernel(1.0) * RBF([0.3] * len(r.x[0]), (0.05, 100.0))
    kernel = GaussianProcessRegressor(start, alpha=r.model.noise).fit(r.x, r.y).kernel_
    lengthscales = kernel.k2.length_scale.tolist()
    return Model(lengthscales, kernel.k1.constant_value, 0.0, r.model.noise)


def fit(r: Request) -> Reply:
    """Fit a model from scratch."""
    work = {"BoTorch": fit_botorch, "scikit-learn": fit_sklearn}[r.side]
    model, seconds = timed(lambda: work(r))
    return {"seconds": seconds, "model": asdict(model)}


def botorch_predictor(r: Request) -> Callable[[], tuple[Any, Any]]:
    """Predict in blocks, as a joint posterior of all candidates is far slower."""
    model, blocks = botorch_model(r, fitted=True), torch.tensor(r.candidates).split(400)

    def work() -> tuple[Any, Any]:
        with torch.no_grad():
            parts = [(p.mean, p.variance) for p in map(model.posterior, blocks)]
        means, variances = zip(*parts, strict=True)
        return torch.cat(means).ravel(), torch.cat(variances).ravel()

    return work


def sklearn_predictor(r: Request) -> Callable[[], tuple[Any, Any]]:
    """Predict all candidates at once."""
    m, candidates = r.model, np.array(r.candidates)
    kernel = ConstantKernel(m.variance) * RBF(m.lengthscales)
    model = GaussianProcessRegressor(kernel, alpha=m.noise, optimizer=None)
    model.fit(r.x, np.array(r.y) - m.mean)

    def work() -> tuple[Any, Any]:
        means, sds = model.predict(candidates, return_std=True)
        return means + m.mean, sds**2

    return work


def predict(r: Request) -> Reply:
    """Give the mean and variance at the candidates, once the model's caches are warm."""
    work = {"BoTorch": botorch_predictor, "scikit-learn": sklearn_predictor}[r.side](r)
    work()
    (means, variances), seconds = timed(work)
    return {
        "seconds": seconds,
        "means": means.tolist(),
        "variances": variances.tolist(),
    }


def main() -> None:
    """Name the peers' versions, then answer requests until stdin ends."""
    warnings.simplefilter("ignore")  # the values reached show any trouble
    torch.set_num_threads(1)
    torch.set_default_dtype(torch.float64)
    versions = (
        f"{name} {version(name)}" for name in ("botorch", "torch", "scikit-learn")
    )
    print(json.dumps(", ".join(versions)), flush=True)
    warm: set[tuple[str, str]] = set()
    for line in sys.stdin:
        fields = json.loads(line)
        request = Request(**fields | {"model": Model(**fields["model"])})
        task = {"maximize": maximize, "fit": fit, "predict": predict}[request.task]
        if (request.task, request.side) not in warm:
            warm.add((request.task, request.side))
            task(request)  # a first call pays for imports
        print(json.dumps(task(request)), flush=True)


if __name__ == "__main__":
    main()
