"""The public functions that join several layers. `perenne.__all__` names the whole API."""
