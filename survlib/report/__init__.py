"""Typed tables, sentences and figures to HTML and PDF. It knows no method by name."""
