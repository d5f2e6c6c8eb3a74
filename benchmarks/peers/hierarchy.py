"""NumPyro on a hierarchy, with the priors of hierarchy.R: `hierarchy.py TABLE`. Its figures are mu, psi, Se and Sp."""

import sys

import jax
import jax.numpy as jnp
import numpy as np
from jax.scipy.special import betaln, logit
from numpyro_chains import Model, Position, Tuning, beta_energy, binomial_energy, race


def figures(position: Position, _: jax.Array) -> jax.Array:
    mu, se, sp = jax.nn.sigmoid(position["shared"][:3])
    return jnp.array([mu, jnp.exp(position["shared"][3]), se, sp])


def energy(position: Position, groups: jax.Array) -> jax.Array:
    """Each group's coordinate is its logit, less the logit that would explain its counts under the current test.

    The data hold that difference whatever the test is, which straightens the ridge between them.
    """
    mu, psi, se, sp = figures(position, groups)
    positive, tested = groups.T
    typical = 0.7 * (positive + 0.5) / (tested + 1) + 0.3 * positive.sum() / tested.sum()
    logits = position["groups"] + logit(jnp.clip((typical + sp - 1) / (se + sp - 1), 0.005, 0.995))
    a, b = mu * psi, (1 - mu) * psi
    return (
        beta_energy(position["shared"][:3], jnp.array([1, 86, 195]), jnp.array([1, 16, 7]))
        + (0.2 * psi - 4 * position["shared"][3])
        + beta_energy(logits, a, b)
        + len(logits) * betaln(a, b)
        + binomial_energy(1 - sp + (se + sp - 1) * jax.nn.sigmoid(logits), positive, tested)
    )


def start(groups: jax.Array) -> Position:
    return {"shared": jnp.array([-1.4, 1.7, 3.3, 3.2]), "groups": jnp.zeros(len(groups))}


model = Model(energy, start, figures, jnp.asarray(np.loadtxt(sys.argv[1], delimiter=",", skiprows=1))[None])
tunings = [
    Tuning(chains=1, warmup=500, steps=4000, dense=("shared",)),
    Tuning(chains=1, warmup=500, steps=4000, leapfrogs=24, dense=("shared",)),
    Tuning(chains=1, warmup=500, steps=4000, leapfrogs=48, dense=("shared",)),
]
race([(model, tuning) for tuning in tunings], checked=4)
