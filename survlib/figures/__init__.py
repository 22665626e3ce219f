"""Tables to figures. Nothing here computes a statistic."""
