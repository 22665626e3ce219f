"""Signs that the data were misread. Each names its cure, and quotes no subject's identifier."""
