"""Stage 2: choosing the rows to analyse, and checking that each is one subject."""
