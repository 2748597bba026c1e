"""From the plugins on this machine to one resolved law."""
