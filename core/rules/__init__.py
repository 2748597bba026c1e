"""Dated, referenced rules: read from TOML, layered by plugin, resolved on two dates."""
