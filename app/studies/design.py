"""Not built yet: the section is left out of results."""

from perenne.studies.projection import Projection


def compute(projection: Projection) -> None:
    return None
