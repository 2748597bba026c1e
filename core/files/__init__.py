"""Reading text and TOML, with errors that name the line."""
