"""Stage 4: the record of how the files were read, and of what became of every row."""
