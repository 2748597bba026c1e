"""`perenne serve`."""

import logging
import sys
from contextlib import suppress

import click

from perenne.cli.flags import as_flags
from perenne.cli.options import LawChoice, reads_law
from perenne.core.errors import require_extra
from perenne.server.limits import Limits

_USUAL = Limits()
_MIB = 2**20
_POSITIVE = click.IntRange(min=1)


@click.command(context_settings={"show_default": True})
@click.option("--host", default="127.0.0.1", help="Any other than loopback needs a token.")
@click.option("--port", type=click.IntRange(0, 65535), default=8000, help="0 takes a free one.")
@click.option("--token", envvar="PERENNE_TOKEN", show_envvar=True, help="Asked of every caller.")
@click.option("--workers", type=_POSITIVE, default=_USUAL.workers, help="Requests run at once.")
@click.option("--queue", type=click.IntRange(min=0), default=_USUAL.queue, help="That may wait.")
@click.option("--max-body", type=_POSITIVE, default=_USUAL.body_bytes // _MIB, help="In MiB.")
@click.option("--max-people", type=_POSITIVE, default=_USUAL.people, help="In a request.")
@click.option("--max-scenarios", type=_POSITIVE, default=_USUAL.scenarios, help="In a study.")
@reads_law
def serve(
    choice: LawChoice,
    host: str,
    port: int,
    token: str | None,
    workers: int,
    queue: int,
    max_body: int,
    max_people: int,
    max_scenarios: int,
) -> None:
    """Serve the HTTP API and the web page, until Ctrl+C."""
    require_extra("server", "litestar", "uvicorn")
    from perenne.server.application import create_app
    from perenne.server.listening import listen, server_of, url_of

    with as_flags():
        listener = listen(host, port, token)
    with listener:
        limits = Limits(workers, queue, max_body * _MIB, max_people, max_scenarios)
        server = server_of(create_app(choice, limits, token))
        logging.basicConfig(format="%(asctime)s %(levelname)s %(message)s")
        logging.getLogger("perenne.server").setLevel(logging.INFO)
        print(f"Perenne is at {url_of(listener)}", file=sys.stderr, flush=True)
        with suppress(KeyboardInterrupt):
            server.run([listener])
