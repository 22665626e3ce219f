"""The drawing kit that the methods' figures share. Nothing here computes a statistic."""
