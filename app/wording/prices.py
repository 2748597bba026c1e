"""What a finding costs, in words."""

from perenne.core.model import branches
from perenne.core.model.findings import Finding
from perenne.wording.language import Language


def price_of(finding: Finding, say: Language) -> list[str]:
    """A sentence for its yearly price, and one for what Urssaf could claim."""
    sentences = []
    if finding.euros is not None and finding.euros_otherwise is not None:
        both = {"euros": finding.euros, "otherwise": finding.euros_otherwise}
        sentences.append(say("compliance.price_otherwise", **both))
    elif finding.euros:
        key = "shortfall" if finding.rule == branches.FINDING else "price"
        sentences.append(say(f"compliance.{key}", euros=finding.euros))
    if finding.reassessment is not None:
        figures = {"euros": finding.reassessment, "years": finding.reassessment_years}
        sentences.append(say("compliance.reassessment", **figures))
    if finding.reassessment_reduced is not None:
        sentences.append(say("compliance.reduced", euros=finding.reassessment_reduced))
    return sentences
