"""What employees keep of an employer's euro."""

from perenne.cli.console import percent, print_table
from perenne.studies.run import StudyResult

_FORMS = {"salary": "As salary", "abondement": "As abondement", "mandatory": "As mandatory"}


def show(result: StudyResult) -> None:
    print_table(
        "Plan or pay rise: what employees keep of the employer's euro, after tax",
        ("Category", *_FORMS.values()),
        (
            (group["category"], *(percent(group[form] and group[form]["net"]) for form in _FORMS))
            for group in result.pay_rise.categories
        ),
    )
