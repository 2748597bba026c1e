"""The Litestar application: admits each request, then hands it to a worker."""

import asyncio
import logging
from codecs import BOM_UTF8
from collections.abc import Iterable
from importlib.resources import files
from pathlib import PurePath
from time import perf_counter
from typing import Any, get_origin

import orjson
from attrs import fields, frozen
from litestar import Litestar, Request, Response
from litestar.handlers import HTTPRouteHandler

from perenne.core.errors import require
from perenne.core.files.structure import structure
from perenne.core.files.toml_file import TomlFile
from perenne.loading.choice import LawChoice
from perenne.server import access, limits, openapi, problems
from perenne.server.laws import Laws
from perenne.server.limits import Limits
from perenne.server.problems import RefusalError
from perenne.server.routes import HTML, JSON, ROUTES, XLSX, Route
from perenne.server.work import Call
from perenne.server.workers import Workers
from perenne.version import VERSION

_Request = Request[Any, Any, Any]

_PAGE_TYPES = {".html": HTML, ".css": "text/css", ".js": "text/javascript"}
# The report, shown in a frame from a blob, inherits this policy and has its styles inline.
_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; img-src data:; "
    "connect-src 'self'; frame-src blob:; base-uri 'none'; form-action 'none'; "
    "frame-ancestors 'self'"
)
_HEADERS = {
    "Cache-Control": "no-store",
    "Content-Security-Policy": _POLICY,
    "Referrer-Policy": "no-referrer",
    "X-Content-Type-Options": "nosniff",
}
_DOWNLOAD = {"Content-Disposition": 'attachment; filename="results.xlsx"'}
_log = logging.getLogger("perenne.server")


def create_app(choice: LawChoice, allowed: Limits, token: str | None = None) -> Litestar:
    """`choice` is the law of a request that says nothing, and lies under that of any other."""
    service = _Service(Laws(choice), allowed, token, Workers(allowed.workers, allowed.queue))
    fixed = {
        "/health": (orjson.dumps({"status": "ok", "version": VERSION}), JSON),
        "/openapi.json": (orjson.dumps(openapi.document(token is not None)), JSON),
    }
    for file in (files(__package__) / "page").iterdir():
        if media_type := _PAGE_TYPES.get(PurePath(file.name).suffix):
            path = "/" if file.name == "index.html" else f"/page/{file.name}"
            fixed[path] = (file.read_bytes(), media_type)
    return Litestar(
        [*map(service.handler, ROUTES), *(_fixed(path, *fixed[path]) for path in fixed)],
        exception_handlers={Exception: problems.respond},
        on_shutdown=[service.workers.close],
        openapi_config=None,
        logging_config=None,
        request_max_body_size=None,  # checked here, to be refused in Perenne's own words
        debug=False,
    )


def _fixed(path: str, content: bytes, media_type: str) -> HTTPRouteHandler:
    """What holds nobody's data and costs nothing needs no token and no place in the queue."""

    async def answer() -> Response[bytes]:
        return Response(content, media_type=media_type, headers=_HEADERS)

    # Load balancers probe with HEAD, to which uvicorn sends no body.
    return HTTPRouteHandler(path, http_method=["GET", "HEAD"])(answer)


@frozen
class _Service:
    laws: Laws
    limits: Limits
    token: str | None
    workers: Workers

    def handler(self, route: Route) -> HTTPRouteHandler:
        async def answer(request: _Request) -> Response[bytes]:
            start, outcome = perf_counter(), "refused"
            try:
                content, outcome = await self._answer(route, request), "answered"
            finally:  # the route's pattern, as a URL may hold a birth date
                seconds = perf_counter() - start
                _log.info("%s %s %s in %.3f s", route.method, route.path, outcome, seconds)
            headers = _HEADERS | (_DOWNLOAD if route.media_type == XLSX else {})
            return Response(content, media_type=route.media_type, headers=headers)

        path = route.path.replace("}", ":str}")
        method: Any = route.method
        return HTTPRouteHandler(path, http_method=method, status_code=200)(answer)

    async def _answer(self, route: Route, request: _Request) -> bytes:
        headers = request.headers
        access.check_caller(self.token, headers.get("host", ""), headers.get("authorization", ""))
        query = _query([*request.query_params.multi_items(), *request.path_params.items()], route)
        with self.workers.place():
            body = await self._body(request) if route.body else b""
            call = Call(query, self.laws, self.limits)
            return await self.workers.run(lambda: _compute(route, call, body))

    async def _body(self, request: _Request) -> bytes:
        most, body = self.limits.body_bytes, bytearray()
        limits.check(request.content_length or 0, most, "bytes", "body")
        # Another site's form can post any other type here without the browser asking leave.
        if request.content_type[0] != JSON:
            raise RefusalError(415, "is not JSON", f"Send {JSON}", "Content-Type")
        try:
            async with asyncio.timeout(limits.UPLOAD_SECONDS):
                while True:
                    event: Any = await request.receive()
                    if event["type"] == "http.disconnect":
                        raise RefusalError(400, "was cut short", "Send it again", "body")
                    body += event.get("body", b"")
                    limits.check(len(body), most, "bytes", "body")
                    if not event.get("more_body"):
                        return bytes(body).removeprefix(BOM_UTF8)  # which Windows tools add
        except TimeoutError:
            raise RefusalError(408, "took too long to arrive", "Send it again", "body") from None


def _query(pairs: Iterable[tuple[str, str]], route: Route) -> object:
    """An unknown parameter is refused: a misspelt known_on would silently give today's law."""
    lists = {f.name.rstrip("_") for f in fields(route.query) if get_origin(f.type) is tuple}
    given: dict[str, Any] = {}
    for name, text in pairs:
        if name in lists:
            given.setdefault(name, []).append(text)
        else:
            require(name not in given, name, "is given twice", "Keep one")
            given[name] = text
    return structure(given, route.query, TomlFile("", {}))


def _compute(route: Route, call: Call, raw: bytes) -> bytes:
    """All that takes time, from parsing to writing the answer, is off the event loop."""
    try:
        with call.limits.while_reading():
            body = (
                structure(orjson.loads(raw), route.body, TomlFile("", {})) if route.body else None
            )
            answer = route.work(call, body)
    except orjson.JSONDecodeError as error:
        remedy = f"Mend it at line {error.lineno}, column {error.colno}"
        raise RefusalError(400, "is not JSON", remedy, "body") from None
    except RecursionError:
        raise RefusalError(400, "is nested too deeply", "Flatten it", "body") from None
    if isinstance(answer, bytes):
        return answer
    return orjson.dumps(answer.to_data(), option=orjson.OPT_SERIALIZE_NUMPY)
