"""A file to one clean Cohort. Every oddity of input ends here.

Nothing is imported at this level: the Snakefile checks headers through `source`, which should not
wait for numpy and pandas.
"""
