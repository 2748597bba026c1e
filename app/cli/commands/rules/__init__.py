"""`perenne rules`. Each command imports its computation when it runs, so that `get` starts fast."""

import click

from perenne.cli.commands.rules import comparing, editing, reading

rules = click.Group(
    "rules",
    [
        reading.list_,
        reading.get,
        reading.formulas,
        reading.export,
        editing.new,
        editing.check,
        editing.test,
        comparing.diff,
        comparing.impact,
    ],
    help="Look the law up, change it, prove the change and see whom it affects.",
)
