"""The formulas of the law, one package a regime. Every figure comes from a rule."""
