"""The estimators: arrays in, frozen dataclasses out. NaN means "not estimable"."""
