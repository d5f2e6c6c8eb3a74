"""NumPyro on two tests' counts. It takes the arguments of multitest.R, and prints the same figures."""

import sys

import jax
import jax.numpy as jnp
import numpy as np
from numpyro_chains import Model, Position, Tuning, beta_energy, race

counts = np.loadtxt(sys.argv[1], delimiter=",", skiprows=1)[:, 3].reshape(-1, 4)
populations = len(counts)
covariances = 2 if sys.argv[2] == "1" else 0

# The coordinates are the logits of the prevalences, of each test's Se and Sp, and of each covariance over its bound.
shapes = np.vstack(
    [np.ones((populations, 2)), np.array(sys.argv[3:11], float).reshape(4, 2), np.ones((covariances, 2))]
)


def figures(position: Position, _: jax.Array) -> jax.Array:
    shares = jax.nn.sigmoid(position["logits"])
    first, second = shares[populations : populations + 4].reshape(2, 2)
    bounds = jnp.minimum(first, second) - first * second
    return jnp.concatenate([shares[: populations + 4], shares[populations + 4 :] * bounds[:covariances]])


def patterns(first: jax.Array, second: jax.Array, covariance: jax.Array | float) -> jax.Array:
    """Return the chances of ++, +-, -+ and --, from each test's chance of a positive."""
    apart = jnp.outer(jnp.array([first, 1 - first]), jnp.array([second, 1 - second])).ravel()
    return apart + covariance * jnp.array([1, -1, -1, 1])


def energy(position: Position, table: jax.Array) -> jax.Array:
    values = figures(position, table)
    prevalence = values[:populations, None]
    se1, sp1, se2, sp2 = values[populations : populations + 4]
    among_ill, among_well = values[populations + 4 :] if covariances else (0.0, 0.0)
    chances = prevalence * patterns(se1, se2, among_ill) + (1 - prevalence) * patterns(1 - sp1, 1 - sp2, among_well)
    total = beta_energy(position["logits"], *jnp.asarray(shapes).T) - jnp.sum(table * jnp.log(chances))
    return jnp.where((se1 + sp1 > 1) & (se2 + sp2 > 1), total, jnp.inf)


def start(_: jax.Array) -> Position:
    return {"logits": jnp.array([0.0] * populations + [0.4, 2.2, 1.4, 1.4] + [0.0] * covariances)}


model = Model(energy, start, figures, jnp.asarray(counts)[None])
tunings = [
    Tuning(chains=64, warmup=400, steps=2000, dense=("logits",)),
    Tuning(chains=128, warmup=400, steps=5000, leapfrogs=3, dense=("logits",)),
    Tuning(chains=128, warmup=400, steps=5000, leapfrogs=5, dense=("logits",)),
    Tuning(chains=128, warmup=400, steps=5000, leapfrogs=8, dense=("logits",)),
]
race([(model, tuning) for tuning in tunings], checked=len(shapes))
