"""NumPyro on the first traps' pools, under a test of 88/95 and 497/500: `pools.py TABLE TRAPS CHECKED`."""

import sys

import jax
import jax.numpy as jnp
import numpy as np
from numpyro_chains import Model, Position, Tuning, beta_energy, binomial_energy, race

POOLS_IN_TRAP = 20


def energy(position: Position, pools: jax.Array) -> jax.Array:
    logits = position["logits"]
    _, se, sp = jax.nn.sigmoid(logits)
    all_healthy = jnp.exp(-pools[:, 1] * jax.nn.softplus(logits[0]))
    priors = beta_energy(logits, jnp.array([1, 89, 498]), jnp.array([1, 8, 4]))
    return priors + binomial_energy(se - (se + sp - 1) * all_healthy, pools[:, 2], jnp.ones(()))


def start(_: jax.Array) -> Position:
    return {"logits": jnp.array([-5.5, 2.4, 4.8])}


def figures(position: Position, _: jax.Array) -> jax.Array:
    return jax.nn.sigmoid(position["logits"][:1])


traps = int(sys.argv[2])
rows = np.loadtxt(sys.argv[1], delimiter=",", skiprows=1, max_rows=traps * POOLS_IN_TRAP)
model = Model(energy, start, figures, jnp.asarray(rows.reshape(traps, POOLS_IN_TRAP, -1)))
tunings = [
    Tuning(chains=1, warmup=200, steps=2000),
    Tuning(chains=1, warmup=200, steps=10000, leapfrogs=2),
    Tuning(chains=1, warmup=200, steps=10000, leapfrogs=3),
]
race([(model, tuning) for tuning in tunings], checked=int(sys.argv[3]))
