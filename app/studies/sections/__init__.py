"""The sections of a study. Each has a `compute`, from a projection to its result."""
