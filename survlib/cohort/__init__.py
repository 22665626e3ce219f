"""Any files to one clean Cohort. Every oddity of input ends here.

Nothing is imported at this level: the Snakefile finds the data through `files`, which should not
wait for numpy and pandas.
"""
