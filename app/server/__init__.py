"""The HTTP service and its web page, which need the extra `server`."""
