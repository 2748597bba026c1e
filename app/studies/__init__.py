"""The computations that users ask for, from the model and the law to a result."""
