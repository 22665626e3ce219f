"""Typesetting each chapter by itself, and joining them into one PDF/A file."""
