# Prints svyby's domains per CPU second, and then each one's mean and standard error. Building the design is not timed.
suppressMessages(library(survey))
arguments <- commandArgs(trailingOnly = TRUE)
persons <- read.csv(arguments[1])
design <- svydesign(~cluster, strata = ~stratum, weights = ~weight, data = persons, nest = TRUE)
if (length(arguments) == 1) {
  time <- system.time(means <- svyby(~result, ~domain, design, svymean))
} else {
  # After post-stratification every domain takes a pass over all the persons, so only ten are done.
  census <- read.csv(arguments[2])
  design <- postStratify(design, ~age, data.frame(age = census$age, Freq = census$population))
  time <- system.time(means <- svyby(~result, ~domain, subset(design, domain < 10), svymean))
}
cat(format(c(nrow(means) / (time[1] + time[2]), rbind(coef(means), SE(means))), digits = 12), "\n")
