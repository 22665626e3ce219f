# Writes the cohorts and answers that tests/methods/test_against_r.py reads. It needs Debian's
# r-base-core, r-cran-survival, r-cran-cmprsk and r-cran-mass. From the project's root:
#     Rscript tests/reference/generate.R
source("tests/reference/answers.R")

named <- function(values, ...) factor(values, names(c(...)), c(...))

# The example study, and the MGUS cohort again with age for its clock ------------------------------

from_file <- function(file, time, status, group = NULL, ...) {
  d <- read.csv(file.path("data", file))
  data.frame(time = d[[time]], status = d[[status]],
             group = if (is.null(group)) factor("All") else named(d[[group]], ...))
}
trial <- with(colon, data.frame(
  time = time / 365.25, status, etype, age,
  group = named(rx, Obs = "Observation", Lev = "Levamisole", "Lev+5FU" = "Levamisole + 5-FU"),
  node4 = named(node4, "0" = "4 or fewer", "1" = "More than 4"),
  surg = named(surg, "0" = "Short", "1" = "Long"),
  extent = named(pmax(extent, 2), "2" = "Submucosa or muscle", "3" = "Serosa", "4" = "Adjacent structures"),
  sex = named(sex, "0" = "Female", "1" = "Male"),
  obstruct = named(obstruct, "0" = "No", "1" = "Yes")
))
lung <- with(veteran, data.frame(
  time, status, karno, group = named(trt, "1" = "Standard", "2" = "Test"),
  celltype = named(celltype, squamous = "Squamous", smallcell = "Small cell", adeno = "Adenocarcinoma",
                   large = "Large cell")
))
progression <- with(mgus2, data.frame(
  time = ifelse(pstat == 1, ptime, futime) / 12, status = ifelse(pstat == 1, 1, 2 * death),
  group = named(sex, F = "Women", M = "Men")
))
by_age <- with(mgus2, data.frame(entry = age, time = age + futime / 12, status = death, group = sex, hgb))

save_csv(name = "public-answers.csv", rbind(
  answers("colon-death", trial[trial$etype == 2, ], landmarks = c(1, 3, 5), horizon = 5,
          strata = c("node4", "surg"), covariates = c("age", "extent"), subgroups = c("sex", "obstruct")),
  answers("colon-recurrence", trial[trial$etype == 1, ], landmarks = c(1, 3, 5), horizon = 5,
          strata = c("node4", "surg")),
  answers("veteran", lung, landmarks = c(90, 365), horizon = 365, strata = "celltype",
          covariates = "karno", tests = c("early", "late")),
  answers("mgus", progression, landmarks = c(5, 10, 20), competing = TRUE),
  answers("glioma", landmarks = c(10, 26, 52), from_file(
    "glioma.csv", "weeks", "died", "tumour", astrocytoma = "Astrocytoma", glioblastoma = "Glioblastoma")),
  answers("remission", landmarks = c(4, 8, 22), from_file(
    "remission.csv", "weeks", "relapsed", "treatment", placebo = "Placebo", "6-MP" = "6-MP")),
  answers("conception", from_file("conception.csv", "months", "conceived"), landmarks = c(1, 2, 12)),
  answers("simple", from_file("simple.csv", "years", "failed"), landmarks = c(1.2, 3.9, 4.1, 6.3)),
  answers("mgus-by-age", transform(by_age, time = round(12 * time) / 12), from_time = 60,
          landmarks = c(70, 80), covariates = "hgb", tests = c("gehan", "late"))
))

# Small unsorted cohorts: heavy ties, events at time 0, strata, tiny groups and missing values ------

set.seed(1)
random_cohort <- function(k, o) {
  n <- sample(20:70, 1)
  sizes <- c(n, sample(c(1, 2, 3, 8, 20, 40), 1 + k %% 3, replace = TRUE))
  group <- sample(rep(letters[seq_along(sizes)], if (k %% 11 == 0) rev(sizes) else sizes))
  n <- length(group)
  some <- function(values) replace(values, runif(n) < 0.03, NA)
  time <- if (k %% 5 == 0) round(rexp(n, 1 / 4), 2) else rpois(n, 3 + (group == "b"))
  data.frame(
    cohort = k, time, group, entry = if (o$entry) floor(time * runif(n, 0, 1.1)) else NA,
    status = sample(0:2, n, TRUE, c(0.25, 0.6, if (o$competing) 0.3 else 0)),
    s = some(sample(1:3, n, TRUE)), x = some(round(rnorm(n, 50, 10))),
    c = some(sample(c("u", "v", "w"), n, TRUE, c(6, 3, 1))), b = some(rbinom(n, 1, 0.5)),
    year = sample(2001:2008, n, TRUE)
  )
}
pick <- function(...) sample(c(...), 240, TRUE)
settings <- data.frame(
  cohort = 1:240, entry = pick(TRUE, FALSE, FALSE), from_time = pick(1, NA, NA, NA, NA),
  competing = pick(TRUE, FALSE, FALSE), rmst_horizon = pick(3.5, 6, NA), confidence = pick(0.9, 0.95, 0.99),
  ci = pick("log-log", "log", "plain", NA, NA), ties = pick("efron", "breslow", NA, NA),
  match = pick("r", "sas", NA)
)
cohorts <- each(settings$cohort, function(k) random_cohort(k, settings[k, ]))
random <- each(settings$cohort, function(k) {
  o <- Filter(Negate(is.na), as.list(settings[k, ]))
  d <- cohorts[cohorts$cohort == k, ]
  d[c("group", "s", "c", "b")] <- lapply(d[c("group", "s", "c", "b")], factor)
  if (!o$entry) d$entry <- NULL
  given <- o[intersect(names(o), c("from_time", "competing", "confidence", "ci", "ties", "match"))]
  do.call(answers, c(given, list(
    name = k, d = d, horizon = o$rmst_horizon, landmarks = c(0.5, 2, 4.5, 9), strata = "s",
    covariates = c("x", "c"), subgroups = "b", tests = c("gehan", "tarone_ware", "early", "late", "trend")
  )))
})
save_csv(settings, "random-settings.csv")
save_csv(cohorts, "random-cohorts.csv.gz")
save_csv(random, "random-answers.csv.gz")
