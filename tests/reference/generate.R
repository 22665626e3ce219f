# Writes the answers that tests/analysis/test_against_r.py reads. From the project's root:
#     Rscript tests/reference/generate.R
library(survival)

row <- function(statistic, group = "", versus = "", time = NA, estimate = NA, se = NA,
                lower = NA, upper = NA, df = NA, p = NA) {
  data.frame(statistic, group, versus, time, estimate, se, lower, upper, df, p, row.names = NULL)
}

test_row <- function(statistic, test, ...) {
  df <- sum(rowSums(as.matrix(test$exp)) > 0) - 1
  row(statistic, ..., estimate = test$chisq, df = df, p = pchisq(test$chisq, df, lower.tail = FALSE))
}

# Quartiles are asked of the real data only: on a curve that rests at the level to its end, or
# whose limits are not monotone, survlib differs from R by design (docs/methods.md).
answers <- function(name, d, reference, landmarks, quartiles = TRUE) {
  rows <- list()
  for (g in unique(d$group)) {
    fit <- survfit(Surv(time, event) ~ 1, d[d$group == g, ], conf.type = "log-log")
    at <- summary(fit, times = landmarks, extend = TRUE)
    inside <- at$n.risk > 0 & at$surv > 0 & at$surv < 1
    rows[[length(rows) + 1]] <- rbind(
      row("at_risk", g, time = at$time, estimate = at$n.risk),
      row("survival", g, "", at$time, at$surv, at$std.err, at$lower, at$upper)[inside, ]
    )
    if (quartiles) {
      q <- quantile(fit)
      rows[[length(rows) + 1]] <-
        row(c("q25", "median", "q75"), g, estimate = q$quantile, lower = q$lower, upper = q$upper)
    }
    if (g != reference) {
      pair <- survdiff(Surv(time, event) ~ group, d[d$group %in% c(g, reference), ])
      rows[[length(rows) + 1]] <- test_row("logrank", pair, g, reference)
    }
  }
  if (length(unique(d$group)) > 1) {
    all <- survdiff(Surv(time, event) ~ group, d)
    rows[[length(rows) + 1]] <- rbind(
      test_row("logrank", all),
      row("expected_events", sub("group=", "", names(all$n)), estimate = all$exp)
    )
  }
  if (!is.null(d$year)) {
    years <- sort(unique(d$year))
    imbalance <- sapply(years, function(y) abs(sum(d$year <= y) - sum(d$year > y)))
    late <- survdiff(Surv(time, event) ~ I(year > years[which.min(imbalance)]) + strata(group), d)
    rows[[length(rows) + 1]] <- test_row("logrank_recruitment", late)
  }
  cbind(analysis = name, do.call(rbind, rows))
}

cohort <- function(file, time, event, group = NULL, names = NULL) {
  d <- if (is.character(file)) read.csv(file.path("data", file)) else file
  data.frame(time = d[[time]], event = d[[event]], group = if (is.null(group)) "All" else names[d[[group]]])
}

trial <- transform(survival::colon, years = time / 365.25, rx = as.character(rx))
arms <- c(Obs = "Observation", Lev = "Levamisole", "Lev+5FU" = "Levamisole + 5-FU")
endpoint <- function(type) cohort(trial[trial$etype == type, ], "years", "status", "rx", arms)
tumours <- c(astrocytoma = "Astrocytoma", glioblastoma = "Glioblastoma")
drugs <- c(placebo = "Placebo", "6-MP" = "6-MP")
example <- rbind(
  answers("colon-death", endpoint(2), "Observation", c(1, 3, 5)),
  answers("colon-recurrence", endpoint(1), "Observation", c(1, 3, 5)),
  answers("glioma", cohort("glioma.csv", "weeks", "died", "tumour", tumours), "Astrocytoma", c(10, 26, 52)),
  answers("remission", cohort("remission.csv", "weeks", "relapsed", "treatment", drugs), "Placebo", c(4, 8, 22)),
  answers("conception", cohort("conception.csv", "months", "conceived"), "All", c(1, 2, 12)),
  answers("simple", cohort("simple.csv", "years", "failed"), "All", c(1.2, 3.9, 4.1, 6.3))
)

# Small unsorted cohorts with heavy ties, events at time 0 and two to four groups.
set.seed(1)
tied <- do.call(rbind, lapply(1:20, function(k) {
  n <- sample(16:40, 1)
  data.frame(
    cohort = k, time = rpois(n, 3), event = rbinom(n, 1, 0.7),
    group = sample(rep_len(letters[1:(2 + k %% 3)], n)), year = sample(2001:2008, n, TRUE)
  )
}))
random <- do.call(rbind, lapply(split(tied, tied$cohort), function(d) {
  answers(d$cohort[1], d, "a", c(2, 4.5), quartiles = FALSE)
}))

save_csv <- function(d, name) write.csv(d, file.path("tests/reference", name), row.names = FALSE, na = "", quote = FALSE)
save_csv(example, "example-answers.csv")
save_csv(tied, "tied.csv")
save_csv(random, "tied-answers.csv")
