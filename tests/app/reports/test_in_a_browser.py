def test_the_report_opens_with_no_error_and_fetches_nothing(cli, first_study, tmp_path, tab):
    assert cli("study", first_study(), "--out", "out").status == 0
    address = (tmp_path / "out/report.html").as_uri()
    tab.page.goto(address, wait_until="networkidle")
    assert "Exemple SA" in tab.page.inner_text("h1")
    assert (tab.errors, tab.requests) == ([], [address])
