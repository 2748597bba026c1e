"""How long `perenne rules get` takes, as a whole process."""

import tempfile
from pathlib import Path

from tests.benchmarks.measure import PERENNE, process, report

TARGET = 0.5
OVERLAY = '[cnav.full_rate]\nvalues = [{ from = 2031-01-01, value = 0.49, reference = "x" }]'


def main():
    get = (PERENNE, "rules", "get")
    by_birth = ("cnav.age.legal", "--on", "2030-01-01", "--born", "1968-05-01", "--format", "json")
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "rules.toml").write_text(OVERLAY)
        seconds = {
            "rules get, with the history": process(*get, "social_security.pass", runs=7)[0],
            "rules get, by birth date, as JSON": process(*get, *by_birth, runs=7)[0],
            "rules get, with --rules": process(*get, *by_birth, "--rules", folder, runs=7)[0],
        }
    whole = process(PERENNE, "rules", "list", "--format", "json", runs=7)[0]
    print(f"Loading every rule takes {whole / max(seconds.values()):.1f} times as long.")
    report(*((label, f"{s:.2f} s", f"< {TARGET} s", s < TARGET) for label, s in seconds.items()))


if __name__ == "__main__":
    main()
