"""What every method's numbers are made with: rows, shared fits, curves and the finished tables."""
