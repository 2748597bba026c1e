"""Charts as inline SVG, with no script. Their colours are classes of the stylesheet."""
