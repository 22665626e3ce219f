"""The results as a Word file. Only a study that asks for one imports these modules."""
