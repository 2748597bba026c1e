"""What a check found, in the terminal."""

from perenne.studies.sections.compliance import KEYS, Compliance

_TITLES = {
    "breach": "Unlawful",
    "upcoming": "Unlawful from a later date",
    "lost_advantage": "Lawful, but a tax advantage is lost",
    "undetermined": "Cannot be told",
}


def print_findings(compliance: Compliance) -> None:
    for kind in KEYS:
        if findings := compliance.of_kind(kind):
            print(f"\n{_TITLES[kind]}")
        for finding in findings:
            print(f"- {finding.message}\n  {finding.remedy}\n  {finding.rule}: {finding.reference}")
    print(f"\n{tally(compliance)}")


def tally(compliance: Compliance) -> str:
    counts = (f"{key.replace('_', ' ')} {len(compliance.of_kind(k))}" for k, key in KEYS.items())
    return f"Compliance: {', '.join(counts)}."
