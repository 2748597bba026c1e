"""The compliance team's tools, behind `perenne rules`."""
