"""Every refusal, as application/problem+json (RFC 9457)."""

import logging
from http import HTTPStatus
from traceback import format_tb
from typing import Any

import orjson
from attrs import frozen
from litestar import Request, Response
from litestar.exceptions import HTTPException

from perenne.core.errors import PerenneError, Problem
from perenne.core.shapes import Shaped
from perenne.readers.limits import TooLargeError

MEDIA_TYPE = "application/problem+json"

_MOST_PROBLEMS = 100
_HEADERS = {401: {"WWW-Authenticate": "Bearer"}, 503: {"Retry-After": "1"}}
_log = logging.getLogger("perenne.server")


class RefusalError(PerenneError):
    """A request that is refused for a reason of HTTP's own."""

    def __init__(self, status: int, message: str, remedy: str, field: str = "") -> None:
        super().__init__(Problem(message, remedy, field=field))
        self.status = status


@frozen
class ProblemDetails(Shaped):
    """A refusal, after RFC 9457."""

    type: str
    title: str
    status: int
    detail: str
    errors: tuple[Problem, ...]


def respond(_: Request[Any, Any, Any], error: Exception) -> Response[bytes]:
    status, problems = _explained(error)
    phrase, first = HTTPStatus(status).phrase, problems[:_MOST_PROBLEMS]
    body = ProblemDetails("about:blank", phrase, status, str(first[0]), first).to_data()
    headers = _HEADERS.get(status) or getattr(error, "headers", None)
    return Response(orjson.dumps(body), status_code=status, media_type=MEDIA_TYPE, headers=headers)


def _explained(error: Exception) -> tuple[int, tuple[Problem, ...]]:
    if isinstance(error, RefusalError):
        return error.status, error.problems
    if isinstance(error, PerenneError):
        return 413 if isinstance(error, TooLargeError) else 422, error.problems
    if isinstance(error, HTTPException) and error.status_code < 500:
        phrase = HTTPStatus(error.status_code).phrase.lower()
        return error.status_code, (Problem(phrase, "See /openapi.json"),)
    # The message of an exception may quote what was sent, so only its kind and place are logged.
    _log.error("%s\n%s", type(error).__name__, "".join(format_tb(error.__traceback__)))
    return 500, (Problem("Perenne failed", "Report it, with the server's log"),)
