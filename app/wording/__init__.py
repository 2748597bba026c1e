"""Perenne's words in French and in English, for every output."""
