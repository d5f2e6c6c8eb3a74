# Prints Stan's effective draws per CPU second for the worst parameter, with the warm-up and without the compilation.
# Then each parameter's mean and its standard error.
suppressMessages(library(rstan))
arguments <- commandArgs(trailingOnly = TRUE)
cells <- read.csv(arguments[1])
model <- stan_model(arguments[2], boost_lib = "/usr/include")
data <- list(
  cells = nrow(cells), regions = length(unique(cells$region)), ages = length(unique(cells$age)),
  region = as.integer(factor(cells$region)), age = as.integer(factor(cells$age)), male = as.numeric(cells$sex == "M"),
  positive = cells$positive, tested = cells$tested
)
start <- function() list(intercept = -2.5, se = 0.84, sp = 0.985)
time <- system.time(fit <- suppressWarnings(sampling(model, data, chains = 4, cores = 1, init = start, seed = 1, refresh = 0)))
figures <- summary(fit, pars = c("intercept", "slope", "sd_age", "sd_region", "se", "sp"))$summary
cat(min(figures[, "n_eff"]) / (time[1] + time[2]), t(figures[, c("mean", "se_mean")]), "\n")
