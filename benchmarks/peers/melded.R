# Prints melded intervals per CPU second, simulated with 100,000 draws, and then each one's limits.
arguments <- commandArgs(trailingOnly = TRUE)
rows <- read.csv(arguments[1], nrows = as.integer(arguments[2]))
draws <- 1e5
set.seed(1)
below <- function(count, total) rbeta(draws, count, total - count + 1)
above <- function(count, total) rbeta(draws, count + 1, total - count)
corrected <- function(apparent, se, sp) pmin(pmax((apparent + sp - 1) / (se + sp - 1), 0), 1)
limit <- function(one, ours, theirs, probability) {
  quantile(corrected(ours(one$positive, one$tested), theirs(one$x_se, one$n_se), ours(one$x_sp, one$n_sp)), probability)
}
limits <- function(row) c(limit(rows[row, ], below, above, 0.025), limit(rows[row, ], above, below, 0.975))
time <- system.time(answers <- sapply(seq_len(nrow(rows)), limits))
cat(nrow(rows) / (time[1] + time[2]), answers, "\n")
