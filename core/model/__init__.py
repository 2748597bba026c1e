"""The things that a study is about."""
