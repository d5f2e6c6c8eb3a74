# Prints svyby's domains per CPU second, and then each one's mean and standard error. Reading and building the design are not timed.
suppressMessages(library(survey))
persons <- data.table::fread(commandArgs(trailingOnly = TRUE), data.table = FALSE)
is_replicate <- startsWith(names(persons), "fay")
design <- svrepdesign(
  data = persons[c("result", "domain")], weights = persons$weight, repweights = as.matrix(persons[is_replicate]),
  type = "Fay", rho = 0.5, mse = TRUE
)
time <- system.time(means <- svyby(~result, ~domain, design, svymean))
cat(format(c(nrow(means) / (time[1] + time[2]), rbind(coef(means), SE(means))), digits = 12), "\n")
