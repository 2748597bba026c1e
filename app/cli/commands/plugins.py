"""`perenne plugins`."""

import click

from perenne.cli.console import print_json, print_table
from perenne.cli.options import LawChoice, format_option, reads_law
from perenne.workbench.plugins import list_plugins


@click.command()
@format_option()
@reads_law
def plugins(choice: LawChoice, output: str) -> None:
    """List the plugins found, and which of them apply."""
    found = list_plugins(choice)
    if output == "json":
        print_json(found.to_data())
        return
    print_table(
        "",
        ("Plugin", "Applies", "Status", "Published", "Requires", "Title"),
        (
            (
                m.name,
                "yes" if m.name in found.applied else "no",
                m.status,
                str(m.published or ""),
                ", ".join(m.requires),
                m.title,
            )
            for m in (plugin.manifest for plugin in found.plugins)
        ),
        left=6,
    )
