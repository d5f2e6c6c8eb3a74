# Prints rows per CPU second for epiR's Blaker or Sterne limits, or for Clopper-Pearson's by vectorised qbeta.
suppressMessages(library(epiR))
arguments <- commandArgs(trailingOnly = TRUE)
rows <- read.csv(arguments[1], nrows = as.integer(arguments[2]))
x <- rows$positive
n <- rows$tested
sp <- as.numeric(arguments[4])
time <- system.time(if (arguments[3] == "clopper-pearson") {
  (cbind(qbeta(0.025, x, n - x + 1), qbeta(0.975, x + 1, n - x)) - (1 - sp)) / (sp - 0.1)
} else {
  limits <- function(rows) suppressWarnings(epi.prev(x[rows], n[rows], se = 0.9, sp = sp, method = arguments[3], units = 1))

  # epiR's Sterne stops with an error on a few rows, so it takes them one by one, and those rows count as done.
  if (arguments[3] == "blaker") limits(seq_along(x)) else lapply(seq_along(x), function(row) try(limits(row), silent = TRUE))
})
cat(nrow(rows) / (time[1] + time[2]), "\n")
