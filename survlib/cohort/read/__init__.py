"""Stage 1: finding an analysis's files, and fetching the columns that it needs as text."""
