# Prints melded intervals per CPU second, simulated with 100,000 draws, and then each one's limits.
arguments <- commandArgs(trailingOnly = TRUE)
rows <- read.csv(arguments[1], nrows = as.integer(arguments[2]))
draws <- 1e5
set.seed(1)
below <- function(count, total) rbeta(draws, count, total - count + 1)
above <- function(count, total) rbeta(draws, count + 1, total - count)
corrected <- function(apparent, se, sp) pmin(pmax((apparent + sp - 1) / (se + sp - 1), 0), 1)
limits <- function(row) {
  with(rows[row, ], c(
    quantile(corrected(below(positive, tested), above(x_se, n_se), below(x_sp, n_sp)), 0.025),
    quantile(corrected(above(positive, tested), below(x_se, n_se), above(x_sp, n_sp)), 0.975)
  ))
}
time <- system.time(answers <- sapply(seq_len(nrow(rows)), limits))
cat(nrow(rows) / (time[1] + time[2]), answers, "\n")
