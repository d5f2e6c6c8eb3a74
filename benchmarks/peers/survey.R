# Prints domains per CPU second for svyby on the first few of them, and then each one's mean and standard error.
suppressMessages(library(survey))
arguments <- commandArgs(trailingOnly = TRUE)
persons <- read.csv(arguments[1])
domains <- as.integer(arguments[2])
design <- svydesign(~cluster, strata = ~stratum, weights = ~weight, data = persons, nest = TRUE)
if (length(arguments) > 2) {
  census <- read.csv(arguments[3])
  design <- postStratify(design, ~age, data.frame(age = census$age, Freq = census$population))
}
time <- system.time(means <- lapply(seq_len(domains) - 1, function(number) svymean(~result, subset(design, domain == number))))
cat(format(c(domains / (time[1] + time[2]), sapply(means, function(mean) c(coef(mean), SE(mean)))), digits = 12), "\n")
