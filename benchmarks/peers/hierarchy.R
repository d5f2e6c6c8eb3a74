# Prints JAGS's effective draws per CPU second for the worst shared parameter. The chains start away from the mirror mode.
suppressMessages(library(rjags))
groups <- read.csv(commandArgs(trailingOnly = TRUE)[1])
model <- "model {
  mu ~ dbeta(1, 1)
  psi ~ dgamma(4, 0.2)
  se ~ dbeta(86, 16)
  sp ~ dbeta(195, 7)
  for (group in 1:length(tested)) {
    prevalence[group] ~ dbeta(mu * psi, (1 - mu) * psi)
    positive[group] ~ dbin(prevalence[group] * se + (1 - prevalence[group]) * (1 - sp), tested[group])
  }
}"
starts <- lapply(1:3, function(chain) {
  list(mu = 0.2, psi = 25, se = 0.84, sp = 0.965, .RNG.name = "base::Mersenne-Twister", .RNG.seed = chain)
})
time <- system.time({
  fit <- jags.model(textConnection(model), as.list(groups), starts, n.chains = 3, n.adapt = 500, quiet = TRUE)
  update(fit, 500, progress.bar = "none")
  draws <- coda.samples(fit, c("mu", "psi", "se", "sp"), 4000, progress.bar = "none")
})
cat(min(effectiveSize(draws)) / (time[1] + time[2]), "\n")
