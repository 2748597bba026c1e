"""Base law by subject, mortality tables and default assumptions. No logic."""
