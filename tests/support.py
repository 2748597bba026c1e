"""What tests and benchmarks share."""

from pathlib import Path

ROOT = Path(__file__).parent.parent
DATA = ROOT / "tests" / "data"
KNOWN_ON = "2026-12-21"
HEADER = "id,birth_date,sex,category,salary"
