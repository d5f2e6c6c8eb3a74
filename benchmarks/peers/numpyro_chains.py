"""Runs NumPyro's samplers on one core, in single precision. Compiling and the diagnostics are not timed."""

import os
import sys
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np
from numpy.typing import NDArray
from numpyro.diagnostics import effective_sample_size, split_gelman_rubin
from numpyro.infer.hmc import hmc

os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})

Position = dict[str, jax.Array]

# By problem, chain, step and figure.
Draws = NDArray[np.float64]


@dataclass(frozen=True)
class Model:
    """A posterior for each of many problems, whose data are the first axis of each array in `data`."""

    energy: Callable[[Position, Any], jax.Array]
    start: Callable[[Any], Position]
    figures: Callable[[Position, Any], jax.Array]
    data: Any


@dataclass(frozen=True)
class Tuning:
    """Trajectories have `leapfrogs` steps, or else it is NUTS. The `dense` parameters share a full metric."""

    chains: int
    warmup: int
    steps: int
    leapfrogs: int | None = None
    acceptance: float = 0.8
    dense: tuple[str, ...] = ()


def sample(model: Model, tuning: Tuning) -> tuple[Draws, float]:
    """Return the draws and the CPU seconds that they took, with the warm-up. All the chains run side by side."""

    def chain(data: Any, key: jax.Array) -> jax.Array:
        def energy_given(own: Any) -> Callable[[Position], jax.Array]:
            return lambda position: model.energy(position, own)

        begin, advance = hmc(potential_fn_gen=energy_given, algo="NUTS" if tuning.leapfrogs is None else "HMC")
        state = begin(
            model.start(data),
            tuning.warmup,
            step_size=0.1,
            dense_mass=[tuning.dense] if tuning.dense else False,
            target_accept_prob=tuning.acceptance,
            trajectory_length=None,
            num_steps=tuning.leapfrogs,
            model_args=(data,),
            rng_key=key,
        )

        def step(state: Any, _: None) -> tuple[Any, jax.Array]:
            state = advance(state, (data,))
            return state, model.figures(state.z, data)

        figures: jax.Array = jax.lax.scan(step, state, length=tuning.warmup + tuning.steps)[1]
        return figures[tuning.warmup :]

    problems = len(jax.tree.leaves(model.data)[0])
    keys = jax.random.split(jax.random.key(1), (problems, tuning.chains))
    over_chains = _over_axis(chain, tuning.chains, shares_data=True)
    compiled = jax.jit(_over_axis(over_chains, problems)).lower(model.data, keys).compile()
    began = time.process_time()
    draws = jax.block_until_ready(compiled(model.data, keys))
    seconds = time.process_time() - began
    return np.asarray(draws, np.float64), seconds


def _over_axis(run: Callable[..., jax.Array], count: int, *, shares_data: bool = False) -> Callable[..., jax.Array]:
    """Like vmap, which would slow the loops of a single chain."""
    if count > 1:
        return jax.vmap(run, (None if shares_data else 0, 0))
    return lambda data, keys: run(data if shares_data else jax.tree.map(lambda array: array[0], data), keys[0])[None]


def effective_draws(draws: Draws) -> Draws:
    """By problem and figure, as for ours: at most the draws or four times a tail's, and none if chains disagree."""
    series = np.moveaxis(draws, 0, 2)
    lower, upper = np.quantile(series, [0.05, 0.95], axis=(0, 1))
    with np.errstate(all="ignore"):
        sizes = [effective_sample_size(series)]
        sizes += [4 * effective_sample_size(tail.astype(float)) for tail in (series < lower, series > upper)]
        agree = split_gelman_rubin(series) < 1.05
    least = np.clip(np.nan_to_num(np.min(sizes, axis=0)), 0, series.shape[0] * series.shape[1])
    return np.where(agree, least, 0.0)


def race(entries: Iterable[tuple[Model, Tuning]], checked: int) -> None:
    """Print the best entry's effective draws per CPU second, of each problem's worst figure.

    Then print the mean and its Monte Carlo error for the first `checked` figures.
    """
    results = []
    for model, tuning in entries:
        draws, seconds = sample(model, tuning)
        effective = effective_draws(draws)
        rate = effective.min(axis=1).sum() / seconds
        print(f"{rate:,.1f}/s in {seconds:.1f} s: {tuning}", file=sys.stderr)
        errors = draws.std(axis=(1, 2)) / np.sqrt(np.maximum(effective, 1))
        answers = np.stack([draws.mean(axis=(1, 2)), errors], axis=-1).reshape(-1, 2)
        results.append((rate, answers[:checked].ravel()))
    rate, answers = max(results, key=lambda result: result[0])
    print(rate, *answers)


def beta_energy(logit: jax.Array, a: jax.Array | float, b: jax.Array | float) -> jax.Array:
    """Return minus the log density of a logit whose probability is Beta(a, b), up to a constant."""
    return jnp.sum((a + b) * jax.nn.softplus(logit) - a * logit)


def binomial_energy(share: jax.Array, positive: jax.Array, tested: jax.Array) -> jax.Array:
    """Return minus the log likelihood, up to a constant."""
    return -jnp.sum(positive * jnp.log(share) + (tested - positive) * jnp.log(1 - share))


def half_normal_energy(log_deviation: jax.Array) -> jax.Array:
    """Return minus the log density of the log of a half-Normal(1)."""
    return jnp.sum(jnp.exp(2 * log_deviation) / 2 - log_deviation)
