"""Tables and figures to HTML, and that to a PDF. Nothing here computes a statistic."""
