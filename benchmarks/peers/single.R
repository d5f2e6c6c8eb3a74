# JAGS with Flor's settings: three chains, 1,000 steps of adaptation, 4,000 of burn-in, 20,000 kept.
# Prints effective draws of prevalence and data sets per CPU second, then each posterior mean. Computing the ESS is not timed.
suppressMessages(library(rjags))
arguments <- commandArgs(trailingOnly = TRUE)
rows <- read.csv(arguments[1], nrows = as.integer(arguments[2]))
model <- "model {
  prevalence ~ dbeta(1, 1)
  se ~ dbeta(x_se + 1, n_se - x_se + 1)
  sp ~ dbeta(x_sp + 1, n_sp - x_sp + 1)
  positive ~ dbin(prevalence * se + (1 - prevalence) * (1 - sp), tested)
}"
results <- sapply(seq_len(nrow(rows)), function(row) {
  starts <- lapply(1:3, function(chain) {
    list(prevalence = chain / 4, se = 0.8, sp = 0.8, .RNG.name = "base::Mersenne-Twister", .RNG.seed = 3 * row + chain)
  })
  time <- system.time(gcFirst = FALSE, {
    fit <- jags.model(textConnection(model), as.list(rows[row, ]), starts, n.chains = 3, n.adapt = 1000, quiet = TRUE)
    update(fit, 4000, progress.bar = "none")
    draws <- coda.samples(fit, "prevalence", 20000, progress.bar = "none")
    HPDinterval(as.mcmc(unlist(draws)))
  })
  c(time[1] + time[2], effectiveSize(draws), mean(unlist(draws)))
})
cat(sum(results[2, ]) / sum(results[1, ]), nrow(rows) / sum(results[1, ]), results[3, ], "\n")
