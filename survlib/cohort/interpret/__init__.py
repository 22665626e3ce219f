"""Stage 3: turning columns of text into times, statuses, groups and covariates."""
