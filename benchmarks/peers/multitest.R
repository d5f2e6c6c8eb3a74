# JAGS on two tests' counts: three chains, 1,000 steps of adaptation, 4,000 of burn-in, 100,000 kept.
# Prints the worst parameter's effective draws per CPU second, then each one's mean and its error. Computing those is not timed.
suppressMessages(library(rjags))
arguments <- commandArgs(trailingOnly = TRUE)
counts <- matrix(read.csv(arguments[1])$count, ncol = 4, byrow = TRUE)
is_dependent <- arguments[2] == "1"
covariances <- if (is_dependent) "
  ill ~ dunif(0, min(se) - se[1] * se[2])
  well ~ dunif(0, min(sp) - sp[1] * sp[2])" else "
  ill <- 0
  well <- 0"
model <- paste("model {", covariances, "
  for (t in 1:2) {
    se[t] ~ dbeta(shapes[4 * t - 3], shapes[4 * t - 2])
    sp[t] ~ dbeta(shapes[4 * t - 1], shapes[4 * t])
    beats_chance[t] ~ dinterval(se[t] + sp[t], 1)
  }
  for (g in 1:length(tested)) {
    p[g] ~ dbeta(1, 1)
    chance[g, 1] <- p[g] * (se[1] * se[2] + ill) + (1 - p[g]) * ((1 - sp[1]) * (1 - sp[2]) + well)
    chance[g, 2] <- p[g] * (se[1] * (1 - se[2]) - ill) + (1 - p[g]) * ((1 - sp[1]) * sp[2] - well)
    chance[g, 3] <- p[g] * ((1 - se[1]) * se[2] - ill) + (1 - p[g]) * (sp[1] * (1 - sp[2]) - well)
    chance[g, 4] <- p[g] * ((1 - se[1]) * (1 - se[2]) + ill) + (1 - p[g]) * (sp[1] * sp[2] + well)
    counts[g, ] ~ dmulti(chance[g, ], tested[g])
  }
}")
data <- list(counts = counts, tested = rowSums(counts), shapes = as.numeric(arguments[3:10]), beats_chance = c(1, 1))
starts <- lapply(1:3, function(chain) list(se = c(0.6, 0.8), sp = c(0.9, 0.8), .RNG.name = "base::Mersenne-Twister", .RNG.seed = chain))
shared <- if (is_dependent) c("ill", "well")
time <- system.time({
  fit <- jags.model(textConnection(model), data, starts, n.chains = 3, n.adapt = 1000, quiet = TRUE)
  update(fit, 4000, progress.bar = "none")
  draws <- coda.samples(fit, c("p", "se", "sp", shared), 100000, progress.bar = "none")
})
order <- c(grep("^p", varnames(draws), value = TRUE), "se[1]", "sp[1]", "se[2]", "sp[2]", shared)
effective <- effectiveSize(draws)[order]
all <- as.matrix(draws)[, order]
cat(min(effective) / (time[1] + time[2]), rbind(colMeans(all), apply(all, 2, sd) / sqrt(effective)), "\n")
