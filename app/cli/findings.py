"""What a check found, in the terminal."""

from perenne.studies.sections.compliance import KEYS, Compliance
from perenne.wording.language import Language
from perenne.wording.prices import price_of


def print_findings(compliance: Compliance) -> None:
    say = Language("en")
    for kind in KEYS:
        if findings := compliance.of_kind(kind):
            print(f"\n{say.term(kind)}")
        for finding in findings:
            cited = f"{finding.rule}: {finding.reference}"
            lines = finding.message, *price_of(finding, say), finding.remedy, cited
            print("- " + "\n  ".join(lines))
    if compliance.checklist:
        print(f"\n{say('compliance.checklist')}")
    for item in compliance.checklist:
        doubt = " (unconfirmed)" if item.unconfirmed else ""
        print(f"- {item.message}\n  {item.reference}{doubt}")
    print(f"\n{tally(compliance)}")


def tally(compliance: Compliance) -> str:
    counts = (f"{key.replace('_', ' ')} {len(compliance.of_kind(k))}" for k, key in KEYS.items())
    return f"Compliance: {', '.join(counts)}."
