"""Filling the templates: each analysis's chapter by itself, and the page around them all."""
