# Writes the Stata, SPSS and SAS transport files that the readers are tested on.
library(haven)

plain <- data.frame(
  id = c(1L, 2L, 16777217L),
  od = c(1.1, -0.25, NA),
  place = c("Zürich", "", "São Paulo"),
  day = as.Date(c("2024-03-18", "1959-12-31", NA)),
  time = as.POSIXct(c("2024-03-18 09:30:05", NA, "1999-12-31 23:59:59"), tz = "UTC")
)
for (version in c(8, 10, 12, 13, 14, 15)) write_dta(plain, sprintf("plain-v%d.dta", version), version = version)
for (kind in c("none", "byte", "zsav")) write_sav(plain, sprintf("plain-%s.sav", kind), compress = kind)
for (version in c(5, 8)) write_xpt(plain, sprintf("plain-v%d.xpt", version), version = version, name = "PLAIN")
write_xpt(data.frame(result = c(1, 0, 0)), "second.xpt", version = 5, name = "SECOND")
write_dta(plain[1:3], "texts-v14.dta")
write_sav(plain[1:3], "texts-byte.sav")

sexes <- c(male = 1, "féminin" = 2)
jobs <- c(farmer = 1, Other = 8, Other = 9)
stata <- data.frame(
  sex = labelled(c(2, 1, tagged_na("a"), 3), sexes),
  age = labelled(c(34, 95, tagged_na("z"), NA), c("95+" = 95)),
  job = labelled(c(8, 9, 1, NA), jobs)
)
for (version in c(12, 14)) write_dta(stata, sprintf("labelled-v%d.dta", version), version = version)
spss <- data.frame(
  sex = labelled_spss(c(2, 1, 9, 3), c(sexes, refused = 9), na_values = 9),
  age = labelled_spss(c(34, 95, 998, -1), c("95+" = 95), na_values = -1, na_range = c(997, Inf)),
  job = labelled(c(8, 9, 1, NA), jobs)
)
write_sav(spss, "labelled.sav")
texts <- data.frame(
  short = labelled_spss(c("n", "?", "x"), c(north = "n"), na_values = "?"),
  long = labelled(c("reactive twice", "", "other value"), c(positive = "reactive twice"))
)
write_sav(texts, "labelled-texts.sav")

long <- data.frame(a_rather_long_name = c(paste(1:900, collapse = ""), "", "short"), after = 1:3)
for (version in 13:15) write_dta(long, sprintf("long-v%d.dta", version), version = version)
write_sav(long, "long.sav")

write_sav(data.frame(result = rep(c(1, 0, 0), 2e5), noise = seq_len(6e5) / 7), "blocks.sav", compress = "zsav")
