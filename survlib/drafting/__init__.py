"""Drafting a first config.yaml for a data file that nobody has described.

Only here does survlib guess what columns mean. A guess is shown beside the column's values, and one
that could change a number unseen is left to the user, as a line that must be filled in.
"""
