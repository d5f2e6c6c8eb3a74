# JAGS on each of the first traps' pools, counted by size: three chains, 1,000 steps of adaptation, 4,000 of burn-in, 20,000 kept.
# Prints effective draws of prevalence per CPU second, then each posterior mean. Computing the ESS is not timed.
suppressMessages(library(rjags))
arguments <- commandArgs(trailingOnly = TRUE)
pools <- read.csv(arguments[1], nrows = 10000)
model <- "model {
  prevalence ~ dbeta(1, 1)
  se ~ dbeta(89, 8)
  sp ~ dbeta(498, 4)
  for (i in 1:length(size)) {
    positive[i] ~ dbin(se - (se + sp - 1) * pow(1 - prevalence, size[i]), tested[i])
  }
}"
results <- sapply(seq_len(as.integer(arguments[2])) - 1, function(trap) {
  own <- pools[pools$trap == trap, ]
  counts <- list(size = sort(unique(own$size)), positive = c(tapply(own$result, own$size, sum)), tested = c(table(own$size)))
  starts <- lapply(1:3, function(chain) {
    list(prevalence = chain / 200, .RNG.name = "base::Mersenne-Twister", .RNG.seed = 3 * trap + chain)
  })
  time <- system.time(gcFirst = FALSE, {
    fit <- jags.model(textConnection(model), counts, starts, n.chains = 3, n.adapt = 1000, quiet = TRUE)
    update(fit, 4000, progress.bar = "none")
    draws <- coda.samples(fit, "prevalence", 20000, progress.bar = "none")
  })
  c(time[1] + time[2], effectiveSize(draws), mean(unlist(draws)))
})
cat(sum(results[2, ]) / sum(results[1, ]), results[3, ], "\n")
