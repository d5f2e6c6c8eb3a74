"""NumPyro on the rows of a table of Flor's design, side by side: `single.py TABLE CHECKED nuts|fixed`."""

import sys

import jax
import jax.numpy as jnp
import numpy as np
from jax.scipy.special import logit
from numpyro_chains import Model, Position, Tuning, beta_energy, binomial_energy, race


def shapes(row: jax.Array) -> tuple[jax.Array, jax.Array]:
    """Return the Beta priors of the prevalence, Se and Sp."""
    _, _, x_se, n_se, x_sp, n_sp = row
    return jnp.array([1, x_se + 1, x_sp + 1]), jnp.array([1, n_se - x_se + 1, n_sp - x_sp + 1])


def energy(position: Position, row: jax.Array) -> jax.Array:
    prevalence, se, sp = jax.nn.sigmoid(position["logits"])
    apparent = 1 - sp + (se + sp - 1) * prevalence
    return beta_energy(position["logits"], *shapes(row)) + binomial_energy(apparent, row[0], row[1])


def start(row: jax.Array) -> Position:
    a, b = shapes(row)
    return {"logits": logit(a / (a + b))}


def figures(position: Position, _: jax.Array) -> jax.Array:
    return jax.nn.sigmoid(position["logits"][:1])


rows = np.loadtxt(sys.argv[1], delimiter=",", skiprows=1)
model = Model(energy, start, figures, jnp.asarray(rows))
nuts = [Tuning(chains=1, warmup=300, steps=3000, dense=("logits",))]
fixed = [Tuning(chains=1, warmup=300, steps=10000, leapfrogs=count, dense=("logits",)) for count in (3, 4)]
race([(model, tuning) for tuning in (nuts if sys.argv[3] == "nuts" else fixed)], checked=int(sys.argv[2]))
