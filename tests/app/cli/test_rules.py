from tests.support import KNOWN_ON


def get(cli, *arguments):
    return cli("rules", "get", *arguments, "--known-on", KNOWN_ON, "--format", "json")


def test_get_gives_the_value_its_reference_and_its_plugin(cli):
    found = get(cli, "cnav.age.legal", "--on", "2027-03-01", "--born", "1964-05-16").json
    assert (found["value"], found["plugin"]) == (62.75, "suspension-2026")
    assert "2025-1403" in found["reference"]


def test_get_holds_the_last_value_and_says_so(cli):
    found = get(cli, "social_security.pass", "--on", "2040-01-01").json
    assert (found["value"], found["status"], found["unconfirmed"]) == (48900, "held", True)
    assert "held" in cli("rules", "get", "social_security.pass", "--on", "2040-01-01").out


def test_a_folder_of_rules_is_laid_over_the_law(cli, write):
    write(
        "r/a.toml",
        '[social_security.pass]\nvalues = [{ from = 2031-01-01, value = 60000, reference = "x" }]',
    )
    assert (
        get(cli, "social_security.pass", "--on", "2031-06-01", "--rules", "r").json["value"]
        == 60000
    )


def test_a_near_miss_gets_a_suggestion(cli):
    run = get(cli, "social_security.pas")
    assert (run.status, "social_security.pass" in run.err) == (2, True)


def test_plugins_says_which_apply(cli):
    found = cli("plugins", "--without", "suspension-2026", "--format", "json").json["plugins"]
    applied = {plugin["name"]: plugin["applied"] for plugin in found}
    assert [applied[name] for name in ("reform-2023", "suspension-2026", "legal-age-65")] == [
        True,
        False,
        False,
    ]
