"""The OpenAPI document."""

from typing import Any

from perenne.server.problems import MEDIA_TYPE, ProblemDetails
from perenne.server.routes import JSON, ROUTES, Route
from perenne.server.schemas import Schema, Schemas, described
from perenne.server.settings import study_schema
from perenne.version import VERSION

_ABOUT = (
    "French company retirement plans. Amounts are in the money of their date, but for those that "
    "end in _real. Rates are fractions, and dates ISO. Nothing that is sent is kept or logged."
)
_REFUSALS = {
    "400": "The body is not JSON",
    "401": "The token is missing or wrong",
    "404": "There is no such route",
    "408": "The body took too long to arrive",
    "413": "The request is over a limit on size or work",
    "415": "The body is not sent as application/json",
    "421": "The server has no token, and was not called by a loopback name",
    "422": "The input is wrong, or the law does not cover it",
    "503": "The queue is full: try again after Retry-After seconds",
}


def document(needs_token: bool) -> dict[str, Any]:
    schemas = Schemas()
    paths = {route.path: {route.method.lower(): _operation(route, schemas)} for route in ROUTES}
    health = {"description": "It does", "content": {JSON: {"schema": schemas.listed("Health")}}}
    paths["/health"] = {
        "get": {
            "operationId": "health",
            "summary": "Whether the server runs",
            "security": [],
            "responses": {"200": health},
        }
    }
    study = {"anyOf": [study_schema(schemas), {"type": "string", "description": "TOML text"}]}
    for name in ("StudyRequest", "CheckRequest", "ExplanationRequest"):
        schemas.components[name]["properties"]["study"] = described(study, "study", "_OnStudy")
    problem = {MEDIA_TYPE: {"schema": schemas.of(ProblemDetails)}}
    return {
        "openapi": "3.1.0",
        "info": {"title": "Perenne", "version": VERSION, "description": _ABOUT},
        "security": [{"token": []}] if needs_token else [],
        "paths": paths,
        "components": {
            "schemas": dict(sorted(schemas.components.items())),
            "responses": {
                status: {"description": text, "content": problem}
                for status, text in _REFUSALS.items()
            },
            "securitySchemes": {"token": {"type": "http", "scheme": "bearer"}},
        },
    }


def _operation(route: Route, schemas: Schemas) -> dict[str, Any]:
    result = route.work.__annotations__["return"]
    answer = {"schema": schemas.of(result)} if route.media_type == JSON else {}
    operation: dict[str, Any] = {
        "operationId": route.path.removeprefix("/v1/").replace("s/{name}", "").replace("/", "_"),
        "summary": route.summary,
        "parameters": [
            _parameter(name, schema, f"{{{name}}}" in route.path)
            for name, schema in schemas.record(route.query)["properties"].items()
        ],
        "responses": {
            "200": {"description": route.summary, "content": {route.media_type: answer}},
            **{status: {"$ref": f"#/components/responses/{status}"} for status in _REFUSALS},
        },
    }
    if route.body:
        content = {"schema": schemas.of(route.body), "example": route.example}
        operation["requestBody"] = {"required": True, "content": {JSON: content}}
    return operation


def _parameter(name: str, schema: Schema, in_path: bool) -> dict[str, Any]:
    return {
        "name": name,
        "in": "path" if in_path else "query",
        "required": in_path,
        "description": schema.pop("description"),
        "schema": schema.get("anyOf", [schema])[0],  # a parameter is left out, never null
        **({"example": "social_security.pass"} if in_path else {}),
    }
