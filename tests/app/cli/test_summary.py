from perenne.cli import console
from tests.support import KNOWN_ON


def test_a_whole_study_fits_a_screen_and_a_section_asked_for_is_whole(cli, first_study):
    run = cli("study", first_study(), "--known-on", KNOWN_ON)
    assert len(run.out.splitlines()) <= 60
    assert "Retirement at 67" in run.out
    assert "Payments monthly" not in run.out
    alone = cli("study", first_study(), "--known-on", KNOWN_ON, "--only", "employees")
    # The dirigeant would have to save most of their gross pay, which is more than they take home.
    *_, row = (line for line in alone.out.splitlines() if line.startswith("dirigeant"))
    assert row.split()[1:] == ["0", "out", "of", "reach", "0", "1"]


def test_progress_in_a_log_is_rare(monkeypatch, capsys):
    monkeypatch.setattr(console, "monotonic", lambda: now)
    now = 0
    with console.progress() as report:
        for now in range(60):
            report("Working", now, 60)
    assert capsys.readouterr().err.splitlines() == ["Working: 11 of 60", "Working: 42 of 60"]
