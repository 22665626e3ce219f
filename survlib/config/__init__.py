"""A study's settings: their one model, and reading them from config.yaml."""

from survlib.config.model import Analysis, Study
from survlib.config.reading import read_study

__all__ = ["Analysis", "Study", "read_study"]
