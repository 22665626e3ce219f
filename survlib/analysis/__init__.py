"""A Cohort and its settings to the tables that hold every number of the report."""
