"""From results to files that people read."""
