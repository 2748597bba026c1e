"""Who may call: this machine alone, or else whoever holds the token."""

import re
from hmac import compare_digest
from ipaddress import ip_address

from perenne.core.errors import require
from perenne.server.problems import RefusalError

SHORTEST_TOKEN = 16

_MAKE_ONE = "Set PERENNE_TOKEN to a secret, such as the output of `openssl rand -hex 24`"


def is_loopback(host: str) -> bool:
    """No other name is looked up: what it stands for could change."""
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"


def check_binding(host: str, token: str | None) -> None:
    if token is None:
        message = f"{host!r} is open to other machines, which needs a token"
        require(is_loopback(host), "host", message, _MAKE_ONE)
    else:
        message = f"must be at least {SHORTEST_TOKEN} ASCII characters, with no space"
        require(re.fullmatch(f"[!-~]{{{SHORTEST_TOKEN},}}", token), "token", message, _MAKE_ONE)


def check_caller(token: str | None, host: str, authorization: str) -> None:
    """`host` and `authorization` are the request's headers."""
    if token is None:
        # A web site can point its own name at 127.0.0.1, but the browser then sends that name.
        if not is_loopback(re.sub(r":\d*$", "", host).strip("[]")):
            remedy = "Call localhost, or start the server with a token"
            raise RefusalError(421, "is not a name of this machine", remedy, "Host")
        return
    scheme, _, given = authorization.partition(" ")
    if scheme.lower() != "bearer" or not compare_digest(given.strip().encode(), token.encode()):
        remedy = "Send the header Authorization: Bearer TOKEN"
        raise RefusalError(401, "the token is missing or wrong", remedy, "Authorization")
