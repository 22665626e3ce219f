"""Loading an analysis's files as one clean Cohort. Every oddity of input ends here.

`loading.py` takes the files through four stages, and `model.py` defines the result.

1. `read/` finds the files, and fetches the columns that the analysis needs as text.
2. `shape/` joins, chooses, merges and expands the rows, until each is one subject.
3. `interpret/` turns the text into times, statuses, groups and covariates.
4. `account/` records how the files were read, and what became of every row.

`cautions/` then looks for signs that the data were misread all the same.

Nothing is imported at this level: the Snakefile finds the data through `read/files.py`, which
should not wait for numpy and pandas.
"""
