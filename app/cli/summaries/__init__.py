"""A study's result in a few lines of terminal: a module for each section."""

from importlib import import_module
from pathlib import Path

from perenne.studies.run import StudyResult


def print_summary(result: StudyResult, written: list[Path]) -> None:
    study, law = result.study, result.law
    name = study.employer.name or "Study"
    print(f"{name}: {study.plan.kind} for {len(study.workforce):,} employees, on {study.date}")
    for section in result.sections:
        import_module(f"{__name__}.{section}").show(result)
    print(f"\nEstimates, on the law known on {law.known_on} (fingerprint {law.fingerprint}).")
    if study.defaulted:
        print(f"Default assumptions: {', '.join(study.defaulted)}.")
    print(f"Wrote {', '.join(path.name for path in written)} in {written[0].parent}")
