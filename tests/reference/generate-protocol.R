# Writes the cohorts and answers that tests/methods/test_protocol_against_r.py reads. It needs what
# generate.R does, and r-cran-mvtnorm. From the project's root:
#     Rscript tests/reference/generate-protocol.R
source("tests/reference/protocol-answers.R")

COUNT <- 72
THRESHOLD <- 2.5 # of the stored limits and spans

# Unsorted cohorts with effects of either sign, some of which cross. Three in four have whole times,
# and so heavy ties, events at time 0 and events on the periods' cuts.
random_cohort <- function(k, o) {
  sizes <- sample(c(3, 15, 30, 50, 80), o$groups, TRUE, c(1, 2, 3, 4, 3))
  code <- sample(rep(seq_along(sizes), sizes))
  n <- length(code)
  some <- function(values) replace(values, runif(n) < 0.03, NA)
  shape <- sample(c(0.6, 1, 1, 2), o$groups, TRUE)
  failure <- rweibull(n, shape[code], sample(c(2, 4, 8), o$groups, TRUE)[code])
  censoring <- runif(n, 2, 16)
  time <- round(pmin(failure, censoring), if (k %% 4 == 0) 2 else 0)
  data.frame(
    cohort = k, time, group = letters[code],
    entry = if (o$entry) pmax(floor(time * runif(n, -0.2, 1.1)), 0) else NA,
    status = (failure <= censoring) * sample(1:2, n, TRUE, c(1, if (o$competing) 0.4 else 0)),
    s = some(sample(1:3, n, TRUE)), x = some(round(rnorm(n, 50, 10))),
    c = some(sample(c("u", "v", "w"), n, TRUE, c(5, 3, 2))), b = some(rbinom(n, 1, 0.5))
  )
}

set.seed(2)
pick <- function(...) sample(rep_len(c(...), COUNT))
settings <- within(data.frame(
  cohort = 1:COUNT, groups = pick(2, 3, 4), entry = pick(TRUE, FALSE, FALSE),
  from_time = pick(1, NA, NA, NA, NA), competing = pick(TRUE, FALSE, FALSE), strata = pick("s", NA),
  ties = pick("efron", "breslow"), reference = pick("a", "a", "b"), per = pick(1, 10, 0.5),
  primary = pick("logrank", "adjusted", "rmst", "maxcombo"), alpha = pick(0.05, 0.025, 0.1),
  sided = pick(1, 2), good_event = pick(TRUE, FALSE), margin = pick(1.3, 2, NA),
  pairwise = pick(TRUE, FALSE), all_pairs = pick(TRUE, FALSE), looks = pick(NA, NA, NA, 1:5),
  spending = pick("obrien_fleming", "pocock"), final = pick(TRUE, FALSE, FALSE)
), {
  competing[primary == "rmst"] <- FALSE
  sided[primary == "maxcombo"] <- 2
  margin <- ifelse(good_event, round(1 / margin, 2), margin)
})
cohorts <- each(settings$cohort, function(k) random_cohort(k, settings[k, ]))

analyses <- lapply(settings$cohort, function(k) {
  o <- Filter(Negate(is.na), as.list(settings[k, ]))
  d <- cohorts[cohorts$cohort == k, ]
  d[c("group", "s", "c", "b")] <- lapply(d[c("group", "s", "c", "b")], factor)
  d$group <- relevel(d$group, o$reference)
  if (!o$entry) d$entry <- NULL
  analysis <- do.call(prepared, c(o, list(
    d = d, confidence = 1 - 2 * o$alpha / o$sided, horizon = 5, landmarks = 4.5, covariates = c("x", "c"),
    subgroups = "b", periods = c(2, 5.5), fleming_harrington = list(c(1, 1), c(0.5, 2))
  )))
  if (!is.null(o$looks)) { # the plan may be overrun
    events <- sum(analysis$d$status == 1)
    analysis$o$interim <- list(
      planned_events = ceiling(events * sample(c(0.95, 1, 1.2, 1.6), 1)), spending = o$spending,
      earlier_events = sort(sample(ceiling(0.3 * events):floor(0.9 * events), o$looks - 1)), final = o$final
    )
  }
  analysis
})
settings$planned_events <- vapply(analyses, function(a) c(a$o$interim$planned_events, NA)[1], 0)
settings$earlier_events <- vapply(analyses, function(a) paste(a$o$interim$earlier_events, collapse = " "), "")

labelled <- function(k, rows) if (length(rows)) cbind(analysis = k, rows)
rows <- each(settings$cohort, function(k) labelled(k, with(analyses[[k]], protocol_rows(d, o))))
bands <- lapply(analyses, with, lapply(pairs_of(d, o), function(pair) band(d, o, pair, THRESHOLD)))
of_bands <- function(part) each(settings$cohort, function(k) labelled(k, each(bands[[k]], function(b) b[[part]])))

save_csv(settings[!names(settings) %in% c("groups", "looks")], "protocol-settings.csv")
save_csv(cohorts, "protocol-cohorts.csv.gz")
save_csv(rbind(rows, of_bands("rows")), "protocol-answers.csv.gz")
save_csv(of_bands("table"), "protocol-bands.csv.gz")
