"""A folder for each statistical method, and the registry that lists them.

A folder's `__init__.py` declares its `METHOD`. Beside it, each of these is optional:

    rows.py      ROWS: its rows of statistics.csv, its other tables and its curves
    figures.py   FIGURES: how to draw those curves, and what they show in words
    report.py    REPORT: its templates, tables, sentences, cautions and part of the methods text

They are imported by different steps, so that computing never waits for a plotting library. A file
whose name starts with `figures` or `report` belongs to that step, and any other to `rows.py`'s.
"""
