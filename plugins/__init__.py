"""Bundled plugins, one folder each, found by their plugin.toml."""
