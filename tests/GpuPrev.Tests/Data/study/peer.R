# Prints R's mean and standard error for designs that the stored table lacks, and writes the replicate weights that it used.
suppressMessages(library(survey))
folder <- commandArgs(trailingOnly = TRUE)
persons <- merge(haven::as_factor(haven::read_dta(file.path(folder, "interviews.dta"))), read.csv(file.path(folder, "lab.csv")))
persons$y <- as.numeric(persons$od >= 1.1)
persons$band <- cut(persons$age, c(0, 15, 50, Inf), c("0-14", "15-49", "50+"), right = FALSE)
ages <- data.frame(band = levels(persons$band), Freq = c(300, 500, 200))
sexes <- data.frame(sex = c("male", "female"), Freq = c(480, 520))
standard <- c(26.15, 52.01, 21.84)
design <- svydesign(~psu, strata = ~stratum, weights = ~weight, data = persons, nest = TRUE)
set.seed(1)
bootstrap <- as.svrepdesign(design, type = "subbootstrap", replicates = 40, mse = TRUE)

kept <- persons[c("y", "band", "sex", "weight", "stratum", "psu")]
write.csv(cbind(kept, rw = weights(bootstrap, "analysis")), "persons.csv", row.names = FALSE)
write.csv(ages, "ages.csv", row.names = FALSE)
write.csv(sexes, "sexes.csv", row.names = FALSE)
write.csv(data.frame(band = ages$band, population = standard), "standard.csv", row.names = FALSE)

women <- function(design) svymean(~y, subset(design, sex == "female"))
standardised <- function(design) postStratify(subset(design, sex == "female"), ~band, data.frame(band = ages$band, Freq = standard))
means <- list(
  women(postStratify(design, ~band, ages)),
  women(bootstrap),
  women(postStratify(bootstrap, ~band, ages)),
  svymean(~y, rake(bootstrap, list(~band, ~sex), list(ages, sexes), control = list(maxit = 200, epsilon = 1e-12))),
  svymean(~y, standardised(bootstrap))
)
for (mean in means) cat(format(c(coef(mean), SE(mean)), digits = 12), "\n")
