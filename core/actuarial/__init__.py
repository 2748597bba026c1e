"""Survival, annuities, markets and the growth of savings."""
