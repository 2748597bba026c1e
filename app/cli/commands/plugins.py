"""`perenne plugins`."""

import click
from attrs import asdict

from perenne.cli.console import print_json, print_table
from perenne.cli.options import LawChoice, format_option, reads_law


@click.command()
@format_option()
@reads_law
def plugins(choice: LawChoice, output: str) -> None:
    """List the plugins found, and which of them apply."""
    stack = choice.stack()
    applied, found = stack.law().plugins, list(stack.found.values())
    found.sort(key=lambda p: applied.index(p.name) if p.name in applied else len(applied))
    if output == "json":
        rows = [
            asdict(p.manifest) | {"origin": p.origin, "applied": p.name in applied} for p in found
        ]
        print_json({"plugins": rows})
        return
    print_table(
        "",
        ("Plugin", "Applies", "Status", "Published", "Requires", "Title"),
        (
            (
                m.name,
                "yes" if m.name in applied else "no",
                m.status,
                str(m.published or ""),
                ", ".join(m.requires),
                m.title,
            )
            for m in (plugin.manifest for plugin in found)
        ),
        left=6,
    )
