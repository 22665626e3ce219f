"""Stage 2: from the files' rows to one row for each subject. `shaping.py` lists the steps."""
