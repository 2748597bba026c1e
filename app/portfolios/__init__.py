"""Many studies, or one huge one, in chunks on a Dask cluster."""
