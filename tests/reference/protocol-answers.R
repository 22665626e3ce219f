# R's answers for the settings of a protocol, and for the band, in the form of answers.R.
# What no package computes is applied from its definition in docs/methods.md.
source("tests/reference/answers.R")
library(mvtnorm)

at_risk <- function(d, t) d$time >= t & (if (is.null(d$entry)) TRUE else d$entry < t)
failing <- function(d, t) d$time == t & d$status == 1
event_times <- function(d) sort(unique(d$time[d$status == 1]))
only <- function(d, pair) transform(d[d$group %in% pair, ], group = factor(group, pair))
stratum_of <- function(d, o) if (length(o$strata)) as.integer(d[[o$strata]]) else rep(1, nrow(d))

# Each is c(versus, group).
pairs_of <- function(d, o) {
  pairs <- combn(levels(d$group), 2, simplify = FALSE)
  Filter(function(pair) o$all_pairs || pair[1] == levels(d$group)[1], pairs)
}

# Weighted tests -----------------------------------------------------------------------------------

peto <- function(events, n) cumprod(1 - events / (n + 1))
powers <- function(rho, gamma) function(events, n) {
  before <- head(c(1, cumprod(1 - events / n)), -1)
  before^rho * (1 - before)^gamma
}
powers_level <- function(pair) sprintf("rho=%g gamma=%g", pair[1], pair[2])

# A score for each group under each of the weights in turn, and the covariance of them all.
weighted_scores <- function(d, weights, stratum = rep(1, nrow(d))) {
  size <- nlevels(d$group) * length(weights)
  score <- numeric(size)
  variance <- matrix(0, size, size)
  for (own in split(d, stratum)) {
    times <- event_times(own)
    n <- vapply(times, function(t) sum(at_risk(own, t)), 0)
    m <- vapply(times, function(t) sum(failing(own, t)), 0)
    for (k in which(n > 1)) {
      w <- vapply(weights, function(weight) weight(m, n)[k], 0)
      share <- c(table(own$group[at_risk(own, times[k])])) / n[k]
      score <- score + c(w %x% (c(table(own$group[failing(own, times[k])])) - m[k] * share))
      spread <- m[k] * (n[k] - m[k]) / (n[k] - 1) * (diag(share) - outer(share, share))
      variance <- variance + outer(w, w) %x% spread
    }
  }
  list(score = score, variance = variance)
}

further_test_rows <- function(d, o) {
  test <- function(statistic, weight, ...) with(weighted_scores(d, list(weight)), {
    test_row(statistic, c(score %*% MASS::ginv(variance, 1e-12) %*% score), qr(variance)$rank, ...)
  })
  if (is.null(d$entry)) {
    stopifnot(abs(test("", powers(0.5, 0))$estimate - differences(d, rho = 0.5)$chisq) < 1e-8)
  }
  rbind(test("logrank_peto", peto), each(o$fleming_harrington, function(pair) {
    test("logrank_fh", powers(pair[1], pair[2]), level = powers_level(pair))
  }))
}

# Split by which is the first to be beyond the limit, so that a tiny p comes from no subtraction.
chance_of_any_beyond <- function(limit, correlation) {
  parts <- vapply(seq_len(nrow(correlation))[-1], function(k) {
    # Finite limits on the later ones keep mvtnorm from its bivariate rule, whose error is absolute.
    upper <- replace(rep(100, nrow(correlation)), 1:k, limit)
    part <- pmvnorm(replace(-upper, k, -Inf), replace(upper, k, -limit), corr = correlation,
                    algorithm = GenzBretz(maxpts = 1e7, abseps = 1e-4 * pnorm(-limit)))
    c(part, attr(part, "error"))
  }, c(0, 0))
  half <- pnorm(-limit) + sum(parts[1, ])
  stopifnot(sum(parts[2, ]) < 1e-3 * half)
  2 * half
}

maxcombo_rows <- function(d, o, pair) {
  d <- only(d, pair)
  four <- list(c(0, 0), c(0, 1), c(1, 0), c(1, 1))
  found <- weighted_scores(d, lapply(four, function(p) powers(p[1], p[2])), stratum_of(d, o))
  own <- c(2, 4, 6, 8)
  variance <- found$variance[own, own]
  varies <- diag(variance) > 0
  if (!any(varies)) return(row("maxcombo", pair[2], pair[1]))
  z <- ifelse(varies, found$score[own] / sqrt(diag(variance)), NA)
  stopifnot(abs(z[1]^2 - differences(d, stratum_of(d, o))$chisq) < 1e-8)
  if (is.null(d$entry)) stopifnot(abs(z[3]^2 - differences(d, stratum_of(d, o), rho = 1)$chisq) < 1e-8)
  largest <- max(abs(z[varies]))
  rbind(
    row("maxcombo", pair[2], pair[1], estimate = largest,
        p = chance_of_any_beyond(largest, cov2cor(variance[varies, varies, drop = FALSE]))),
    row("maxcombo_z", pair[2], pair[1], level = vapply(four, powers_level, ""), estimate = z)
  )
}

# Interim looks ------------------------------------------------------------------------------------

boundary_row <- function(d, o) {
  events <- c(o$interim$earlier_events, sum(d$status == 1))
  share <- pmin(events / o$interim$planned_events, 1)
  if (o$interim$final) share[length(share)] <- 1
  a <- o$alpha / o$sided
  spent <- switch(o$interim$spending,
                  obrien_fleming = 2 * pnorm(-qnorm(1 - a / 2) / sqrt(share)),
                  pocock = a * log(1 + (exp(1) - 1) * share))
  correlation <- sqrt(outer(events, events, pmin) / outer(events, events, pmax))
  z <- -qnorm(spent[1])
  for (k in seq_along(events)[-1]) {
    flip <- c(rep(1, k - 1), -1)
    first_crossing <- function(critical) {
      pmvnorm(upper = flip * c(z, critical), corr = correlation[1:k, 1:k] * outer(flip, flip),
              algorithm = if (k <= 3) TVPACK(1e-14) else Miwa(4096))
    }
    z[k] <- uniroot(function(x) first_crossing(x) - (spent[k] - spent[k - 1]), c(0, 10), tol = 1e-12)$root
  }
  row("boundary", estimate = tail(z, 1), p = o$sided * pnorm(-tail(z, 1)))
}

# Hazard ratios ------------------------------------------------------------------------------------

pair_ratio_row <- function(statistic, d, o, pair, ...) {
  d <- if (o$pairwise) only(d, pair) else transform(d, group = relevel(group, pair[1]))
  rows <- ratio_rows(statistic, d, o, ...)
  rows[rows$group == pair[2], ]
}

pair_ratio_rows <- function(d, o, pair) {
  rbind(
    pair_ratio_row("hazard_ratio", d, o, pair),
    if (length(o$strata)) pair_ratio_row("hazard_ratio_stratified", d, o, pair, NULL, o$strata),
    pair_ratio_row("hazard_ratio_adjusted", d, o, pair, o$covariates, o$strata),
    if (pair[1] == levels(d$group)[1]) each(levels(d[[o$subgroups]]), function(level) {
      within <- d[d[[o$subgroups]] %in% level, ]
      pair_ratio_row("hazard_ratio", within, o, pair, variable = o$subgroups, level = level)
    })
  )
}

covariate_rows <- function(d, o) {
  d$x <- d$x / o$per
  rows <- ratio_rows("hazard_ratio_adjusted", d, o, o$covariates, o$strata)
  rows[rows$statistic == "covariate_hazard_ratio", ]
}

period_rows <- function(d, o) {
  d <- d[complete.cases(d[c("time", o$strata)]), ]
  if (is.null(d$entry)) d$entry <- -1
  pieces <- survSplit(Surv(entry, time, status) ~ ., transform(d, status = as.numeric(status == 1)),
                      cut = o$periods, episode = "period")
  starts <- c(max(o$from_time, 0), o$periods)
  each(seq_along(starts), function(k) {
    own <- pieces[pieces$period == k, ]
    rbind(
      row("period_events", levels(d$group), time = starts[k], estimate = c(table(own$group[own$status == 1]))),
      each(pairs_of(d, o), function(pair) {
        if (!any(own$group %in% pair)) return(row("period_hazard_ratio", pair[2], pair[1], time = starts[k]))
        pair_ratio_row("period_hazard_ratio", own, o, pair, NULL, o$strata, time = starts[k])
      })
    )
  })
}

# Conclusions --------------------------------------------------------------------------------------

pair_logrank <- function(statistic, d, pair, stratum = 1) {
  d$stratum <- stratum
  d <- only(d, pair)
  test <- differences(d, d$stratum)
  if (is.null(test) || all(test$var == 0)) return(list(row = row(statistic, pair[2], pair[1]), excess = NA))
  list(row = survdiff_row(statistic, test, pair[2], pair[1]), excess = by_group(test$obs - test$exp)[2])
}

# Each pair's normal deviate is above 0 if its group has the higher rate.
conclusion_rows <- function(rows, d, o) {
  pairs <- pairs_of(d, o)
  of <- function(statistic, pair) {
    rows[rows$statistic == statistic & rows$group == pair[2] & rows$versus == pair[1] & rows$variable == "", ]
  }
  ratio <- paste0("hazard_ratio", if (o$primary == "adjusted") "_adjusted" else if (length(o$strata)) "_stratified")
  deviate <- vapply(pairs, function(pair) switch(o$primary,
    logrank = with(pair_logrank("", d, pair, stratum_of(d, o)), sign(excess) * sqrt(row$estimate)),
    adjusted = with(of(ratio, pair), log(estimate) / se),
    rmst = with(of("rmst_difference", pair), ifelse(se > 0, -estimate / se, NA)),
    maxcombo = with(of("maxcombo_z", pair), c(estimate[which.max(abs(estimate))], NA)[1])
  ), 0)
  p <- if (o$sided == 2) 2 * pnorm(-abs(deviate)) else pnorm(deviate, lower.tail = !o$good_event)
  if (o$primary == "maxcombo") p <- vapply(pairs, function(pair) of("maxcombo", pair)$p, 0)
  p <- p.adjust(p, "holm")
  level <- c(rows$p[rows$statistic == "boundary"], o$alpha)[1]
  group <- vapply(pairs, `[`, "", 2)
  versus <- vapply(pairs, `[`, "", 1)
  rbind(
    row("verdict", group, versus, estimate = sign(deviate) * (p < level), p = p),
    if (length(o$margin)) {
      ratios <- each(pairs, function(pair) of(ratio, pair))
      z <- sign(log(o$margin)) * (log(o$margin) - log(ratios$estimate)) / ratios$se
      row("noninferiority", group, versus, estimate = z, p = p.adjust(pnorm(-z), "holm"))
    }
  )
}

protocol_rows <- function(d, o) {
  pairs <- pairs_of(d, o)
  groups <- each(levels(d$group), function(g) group_rows(d[d$group == g, ], o, g))
  main <- each(pairs, function(pair) pair_logrank("logrank_holm", d, pair, stratum_of(d, o))$row)
  rows <- rbind(
    further_test_rows(d, o),
    if (length(o$interim)) boundary_row(d, o),
    each(pairs, function(pair) rbind(
      pair_logrank("logrank", d, pair)$row,
      if (length(o$strata)) pair_logrank("logrank_stratified", d, pair, stratum_of(d, o))$row,
      if (o$competing) pair_logrank("logrank_competing", transform(d, status = 1 * (status == 2)), pair)$row,
      maxcombo_rows(d, o, pair),
      difference_rows(groups, o, pair[2], pair[1]),
      pair_ratio_rows(d, o, pair)
    )),
    if (length(pairs) > 1) transform(main, p = p.adjust(p, "holm")),
    covariate_rows(d, o),
    period_rows(d, o)
  )
  rbind(rows, conclusion_rows(rows, d, o))
}

# The band -----------------------------------------------------------------------------------------

# The pair's subjects from the time at which its curves start, and the band's times.
band_frame <- function(d, pair) {
  d <- only(d, pair)
  if (!is.null(d$entry)) {
    start <- Find(function(t) all(table(d$group[d$entry <= t & t < d$time]) >= 10), sort(d$entry))
    if (is.null(start)) return(NULL)
    d <- transform(d[d$time > start, ], entry = pmax(entry, start))
  }
  enough <- function(t) sum(d$status == 1 & d$time <= t) >= 10 && all(table(d$group[at_risk(d, t)]) >= 10)
  times <- Filter(enough, event_times(d))
  if (length(times)) list(d = d, times = times)
}

band_curve <- function(d, times) {
  fit <- survfit(response(d) ~ 1)
  at <- summary(fit, times = times)
  variance <- ifelse(at$surv > 0, at$std.err^2, 0)
  n <- vapply(times, function(t) sum(at_risk(d, t)), 0)
  steps <- with(fit, ifelse(n.risk > n.event, sqrt(n.event / (n.risk * (n.risk - n.event))), 0))
  list(survival = at$surv, variance = variance,
       size = ifelse(variance > 0, at$surv * (1 - at$surv) / variance, n),
       loadings = at$surv * outer(times, fit$time, ">=") %*% diag(steps)[, steps > 0, drop = FALSE])
}

# The band's limits at a given threshold. Beside them is the range in which the threshold from
# 10,000 draws should fall: four standard errors either way, in the share of draws below it.
band <- function(d, o, pair, threshold, draws = 2e5) {
  frame <- if (!o$competing) band_frame(d, pair)
  if (is.null(frame)) return(list(rows = row("band_threshold", pair[2], pair[1])))
  curves <- lapply(rev(split(frame$d, frame$d$group)), band_curve, frame$times)
  one <- curves[[1]]
  other <- curves[[2]]

  loadings <- cbind(one$loadings, -other$loadings) / sqrt(one$variance + other$variance)
  errors <- abs(matrix(rnorm(draws * ncol(loadings)), draws) %*% t(loadings))
  largest <- do.call(pmax, c(as.data.frame(errors), na.rm = TRUE))
  error <- sqrt(o$confidence * (1 - o$confidence) * (1 / 1e4 + 1 / draws))
  range <- quantile(largest, o$confidence + c(-4, 0, 4) * error)

  limits <- lapply(curves, function(curve) with(curve, list(
    down = survival - qbeta(pnorm(-threshold), size * survival, size * (1 - survival) + 1),
    up = qbeta(pnorm(threshold), size * survival + 1, size * (1 - survival)) - survival
  )))
  difference <- one$survival - other$survival
  lower <- difference - sqrt(limits[[1]]$down^2 + limits[[2]]$up^2)
  upper <- difference + sqrt(limits[[1]]$up^2 + limits[[2]]$down^2)

  runs <- rle(ifelse(lower > 0, -1, ifelse(upper < 0, 1, 0)))
  last <- cumsum(runs$lengths)
  spans <- row("span_simultaneous", pair[2], pair[1], estimate = runs$values,
               lower = frame$times[last - runs$lengths + 1],
               upper = frame$times[pmin(last + 1, length(frame$times))])
  list(
    rows = rbind(row("band_threshold", pair[2], pair[1], estimate = range[2], lower = range[1], upper = range[3]),
                 spans[spans$estimate != 0, ]),
    table = data.frame(group = pair[2], versus = pair[1], time = frame$times, difference, lower, upper)
  )
}
