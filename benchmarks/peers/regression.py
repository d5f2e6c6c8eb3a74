"""NumPyro on sex + (1|age) and an effect for each region: `regression.py CELLS CENSUS [NEIGHBOURS]`.

With neighbours, which must form one part, that effect is BYM2. The test is 103/122 and 395/401.
The figures are the parameters, in the order of our summary, and then each region's prevalence.
The cells are a table of ages and sexes by regions, so that no odds need an exponential of their own.
"""

import sys
from collections.abc import Callable
from functools import partial

import jax
import jax.numpy as jnp
import numpy as np
import pandas as pd
from numpy.typing import NDArray
from numpyro_chains import Model, Position, Tuning, beta_energy, binomial_energy, half_normal_energy, race

cells = pd.read_csv(sys.argv[1])
census = pd.read_csv(sys.argv[2])
ages = pd.Index(census["age"].unique())
regions = pd.Index(census["region"].unique())

# Gives the regions' effects and their prior's energy.
RegionEffects = Callable[[Position], tuple[jax.Array, jax.Array]]


def table_of(frame: pd.DataFrame, column: str) -> NDArray[np.float64]:
    table = np.zeros((2 * len(ages), len(regions)))
    row = np.where(frame["sex"] == "M", len(ages), 0) + ages.get_indexer(frame["age"])
    np.add.at(table, (row, regions.get_indexer(frame["region"])), frame[column])
    return table


def normal_energy(effects: jax.Array, log_deviation: jax.Array) -> jax.Array:
    return jnp.sum(effects**2) * jnp.exp(-2 * log_deviation) / 2 + effects.size * log_deviation


def independent(centring: float, position: Position) -> tuple[jax.Array, jax.Array]:
    """Effects whose coordinates have the sd to the power `centring`: 1 is centred, and 0 is not."""
    log_deviation = position["deviations"][1]
    effects = position["regions"] * jnp.exp((1 - centring) * log_deviation)
    return effects, normal_energy(position["regions"], centring * log_deviation)


def spectrum(path: str) -> tuple[jax.Array, jax.Array]:
    """Return the eigenvectors of the scaled intrinsic field, and its variance along each."""
    one, other = (regions.get_indexer(column) for column in pd.read_csv(path).to_numpy().T)
    touch = np.zeros((len(regions), len(regions)))
    touch[one, other] = touch[other, one] = 1
    precisions, vectors = np.linalg.eigh(np.diag(touch.sum(axis=1)) - touch)
    variances = np.append(0, 1 / precisions[1:])
    return jnp.asarray(vectors), jnp.asarray(variances / np.exp(np.log(vectors**2 @ variances).mean()))


def spatial(
    vectors: jax.Array, variances: jax.Array, centring: float, position: Position
) -> tuple[jax.Array, jax.Array]:
    """Along the eigenvectors, BYM2's two parts are one normal, which halves the coordinates."""
    mixing_logit = position["deviations"][2]
    mixing = jax.nn.sigmoid(mixing_logit)
    log_deviations = position["deviations"][1] + jnp.log(1 - mixing + mixing * variances) / 2
    scores = position["regions"] * jnp.exp(-centring * log_deviations)
    prior = jnp.sum(scores**2 / 2 + centring * log_deviations) + beta_energy(mixing_logit, 0.5, 0.5)
    return vectors @ (scores * jnp.exp(log_deviations)), prior


def healthy_shares(position: Position, of_regions: jax.Array) -> jax.Array:
    """The ages' effects are centred on the intercept."""
    of_rows = jnp.concatenate([position["ages"], position["ages"] + position["slopes"][1]])
    return 1 / (1 + jnp.outer(jnp.exp(of_rows), jnp.exp(of_regions)))


def model_of(region_effects: RegionEffects, deviations: int) -> Model:
    def energy(position: Position, tables: jax.Array) -> jax.Array:
        intercept, slope = position["slopes"]
        se, sp = jax.nn.sigmoid(position["test"])
        of_regions, prior_of_regions = region_effects(position)
        apparent = se - (se + sp - 1) * healthy_shares(position, of_regions)
        return (
            ((intercept + slope / 2) ** 2 + slope**2 / 2) / (2 * 2.5**2)
            + half_normal_energy(position["deviations"][:2])
            + normal_energy(position["ages"] - intercept, position["deviations"][0])
            + prior_of_regions
            + beta_energy(position["test"], jnp.array([104, 396]), jnp.array([20, 7]))
            + binomial_energy(apparent, tables[0], tables[1])
        )

    def start(_: jax.Array) -> Position:
        return {
            "slopes": jnp.array([-2.5, 0.0]),
            "deviations": jnp.full(deviations, -0.7),
            "test": jnp.array([1.6, 4.0]),
            "ages": jnp.full(len(ages), -2.5),
            "regions": 0.3 * jax.random.normal(jax.random.key(0), (len(regions),)),
        }

    def figures(position: Position, tables: jax.Array) -> jax.Array:
        healthy = jnp.sum(tables[2] * healthy_shares(position, region_effects(position)[0]), axis=0)
        spreads = [jnp.exp(position["deviations"][:2]), jax.nn.sigmoid(position["deviations"][2:])]
        return jnp.concatenate([position["slopes"], *spreads, jax.nn.sigmoid(position["test"]), 1 - healthy])

    population = table_of(census, "population")
    tables = [table_of(cells, "positive"), table_of(cells, "tested"), population / population.sum(axis=0)]
    return Model(energy, start, figures, jnp.asarray(np.array(tables))[None])


SHARED = ("ages", "deviations", "slopes", "test")
if len(sys.argv) > 3:
    effects = [partial(spatial, *spectrum(sys.argv[3]), centring) for centring in (0.4, 0.8)]
    deviations, lengths = 3, (8, 12)
else:
    effects = [partial(independent, centring) for centring in (0.2, 0.4)]
    deviations, lengths = 2, (6, 8)

# Fixed trajectories of these lengths give two to three times the effective draws of NUTS.
tunings = [Tuning(chains=1, warmup=500, steps=10000, leapfrogs=count, dense=SHARED) for count in lengths]
race([(model_of(each, deviations), tuning) for each in effects for tuning in tunings], checked=4 + deviations)
