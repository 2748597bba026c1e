"""Putting the application on a socket."""

import socket

import uvicorn
from litestar import Litestar

from perenne.core.errors import InputError, Problem
from perenne.server.access import check_binding


def listen(host: str, port: int, token: str | None) -> socket.socket:
    """Port 0 takes any free one."""
    check_binding(host, token)
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        listener = socket.create_server((host, port), family=family, backlog=1024)
    except OSError as error:
        message = f"cannot listen on {host}, port {port} ({error.strerror})"
        raise InputError(Problem(message, "Choose another --port or --host")) from None
    # Connections inherit this. Without it, each small answer waits 40 ms for an acknowledgement.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def url_of(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"


def server_of(app: Litestar) -> uvicorn.Server:
    """uvicorn's own log of requests is off, as it would show their URLs and their callers."""
    config = uvicorn.Config(
        app, access_log=False, log_config=None, log_level="warning", server_header=False, ws="none"
    )
    return uvicorn.Server(config)
