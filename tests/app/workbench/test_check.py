import pytest

PASS = "social_security.pass"
FAULTY = """
    [social_security.pass]
    values = [
      { from = 2031-01-01, value = 60 000, reference = "x" },
      { from = 2031-01-01, value = 61000, reference = "x" },
      { from = 2032-01-01, value = "lots" },
    ]
    [cnav.ful_rate]
    values = [{ from = 2031-01-01, value = 0.5, reference = "x" }]
    [cnav.maximum]
    values = [{ from = 2031-01-01, value = 0.5, reference = "x }]
    [cnav.survivor.rate]
    values = [{ from = 2031-01-01, value = 54, reference = "x" }]
    [[cnav.children.bonus.values]]
    from = 2031-01-01
    reference = "x"
    value = [
      { to = 2, value = 0 },
      { from = 2, to = 3, value = 0,1 },
      { from = 6, value = "0,2" },
    ]
    [pension_levies.csg]
    values = [{ from = 2031-01-01, value = [{ from = 0, value = 0.1 }], reference = "x" }]
"""
EXPECTED = [
    ("plugin.toml", 2, "no plugin 'reform-2032'"),
    ("rules.toml", 3, "a space inside a number"),
    ("rules.toml", 4, "a second value from 2031-01-01"),
    ("rules.toml", 5, "'lots' is not a value in EUR/year"),
    ("rules.toml", 5, "is missing"),
    ("rules.toml", 7, "unknown rule"),
    ("rules.toml", 10, "not valid TOML"),
    ("rules.toml", 12, "54 is not a value in rate"),
    ("rules.toml", 18, "a decimal comma"),
    ("rules.toml", 18, "overlaps"),
    ("rules.toml", 19, "a decimal comma"),
    ("rules.toml", 19, "leaves a gap"),
    ("rules.toml", 22, "must be a table of names"),
]


def test_every_fault_is_told_at_once_and_guards_other_commands(rules, data, write):
    write("r/rules.toml", FAULTY)
    write("r/plugin.toml", 'name = "r"\nrequires = ["reform-2032"]')
    faults = data("check", "r")["faults"]
    assert [(f["file"], f["line"]) for f in faults] == [(f"r/{f}", n) for f, n, _ in EXPECTED]
    for fault, (*_, words) in zip(faults, EXPECTED, strict=True):
        assert words in fault["message"]
    # Even a look-up of an unrelated rule.
    refused = rules("get", "cnav.decote", "--rules", "r")
    assert (refused.status, refused.err.count("error: ")) == (2, len(EXPECTED))
    assert "Use cnav.full_rate" in refused.err


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("value = 20 %", "a percent sign"),
        ("value = 12.5 €", "a euro sign"),
        ("until = 1/2/2031", "a day-first date"),
        ("note = « vu »", "typographic quotes"),
        ('note = "C:\\dossier"', "a backslash"),
        ("value\xa0= 1", "a no-break space"),
        ("```toml", "a Markdown fence"),
        ("value = 49,020", "one between thousands"),
        ("until = 1er février 2031", "a date in words"),
        ("until = 2031-31-12", "an impossible or misspelt date"),
        ("until = 2031-02-30", "an impossible or misspelt date"),
        ("until = 2031/12/31", "an impossible or misspelt date"),
        ("unconfirmed = Oui", "a yes or a no"),
        ("value = 62 ans et 3 mois", "an age in words"),
        ("note = Décret du 3 mai, art. 2", "a text without quotes"),
        ('note = "Loi dite "Pacte" de 2019"', "quotes inside a text"),
        ('noté = "vu"', "an accent in a key"),
    ],
)
def test_a_slip_is_named_once(data, write, line, cause):
    value = "" if line.startswith("value") else "value = 1"
    write("r/a.toml", f'[[{PASS}.values]]\n{line}\nfrom = 2031-01-01\nreference = "x"\n{value}')
    (fault,) = data("check", "r")["faults"]
    assert (fault["line"], cause in fault["message"]) == (2, True)


def test_a_conflict_between_plugins_has_its_line(data, write):
    for name in "ab":
        write(f"{name}/plugin.toml", f'name = "{name}"')
        write(f"{name}/r.toml", f'[{PASS}]\nvalues = [{{from=2031-01-01, value=5, reference="x"}}]')
    (fault,) = data("check", "b", "--rules", "a")["faults"]
    assert (fault["file"], fault["line"]) == ("b/r.toml", 2)
    assert "b and a both set it" in fault["message"]


@pytest.mark.parametrize(
    ("rule", "value", "start", "doubt"),
    [
        (PASS, 49000, "2027-01-01", None),
        (PASS, 4085, "2027-01-01", "an implausible jump from 48900 to 4085"),
        (PASS, 49000, "2207-01-01", "applies only from 2207"),
        ("cnav.full_rate", "0.49\nuntil = 2027-12-31", "2027-01-01", "no value after 2027-12-31"),
        (PASS, 49000, "2026-01-01", "replaces the value that france sets"),
        ("cnav.revaluation", 0.18, "2027-01-01", "an implausible jump"),
        ("cnav.quarters.hours", 200, "2013-01-01", "holds only until 2014-01-01"),
        ("pension_levies.casa", "{ full = 0.003 }", "2027-01-01", "no longer gives a figure"),
    ],
)
def test_what_looks_wrong_is_doubted_but_not_refused(data, overlay, rule, value, start, doubt):
    found = data("check", overlay(rule, value, start))
    assert found["ok"]
    assert [doubt in w["message"] for w in found["warnings"]] == ([True] if doubt else [])


def test_the_bundled_law_is_sound_and_says_what_is_unconfirmed_or_overdue(cli, data):
    def concerns(problems):
        return any(problem["field"].startswith(PASS) for problem in problems)

    today = data("check")
    assert (today["ok"], concerns(today["unconfirmed"]), concerns(today["overdue"])) == (
        True,
        True,
        False,
    )
    assert concerns(
        cli("rules", "check", "--known-on", "2028-01-01", "--format", "json").json["overdue"]
    )


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_notepad_files_load(data, write, encoding):
    text = (
        f'[[{PASS}.values]]\r\nfrom = 2031-01-01\r\nvalue = 53000\r\nreference = "Arrêté, 1 €"\r\n'
    )
    write("r/a.toml", text, encoding)
    write("r/plugin.toml", 'name = "arrêté"\r\n', encoding)
    found = data("get", PASS, "--on", "2031-01-01", "--rules", "r")
    assert (found["value"], found["reference"], found["plugin"]) == (53000, "Arrêté, 1 €", "arrêté")


def test_a_windows_byte_in_utf8_spoils_no_other_accent(data, overlay):
    path = overlay(PASS, 49000) / f"{PASS}.toml"
    path.write_bytes(path.read_bytes().replace(b"cret", "cret arrêté ".encode() + b"\xe0"))
    assert data("get", PASS, "--on", "2027-01-01", "--rules", "r")["reference"] == "Décret arrêté à"


def test_an_empty_file_is_a_fault(rules, write):
    write("r/a.toml", "")
    assert "a.toml: is empty" in rules("check", "r").out


SCALE = "[{{ above = 0, to = {}, value = 0 }}, {{ {}, value = 0.3 }}]"


@pytest.mark.parametrize(
    ("rule", "value", "remedy"),
    [
        (PASS, "49.020", "without a point: 49020"),
        ("income_tax.scale", SCALE.format("181.917", "above = 181.917"), "without a point: 181917"),
        ("income_tax.scale", SCALE.format(11600, "from = 11601"), "`above = 11600` in place"),
        ("per.grid.pme_minimum", SCALE.format(7, "from = 8"), "`above = 7` in place"),
        ("per.grid.pme_minimum", "[\n{ to = 7, value = 0 }\n{ above = 7, value = 0 }]", "End the"),
        ("cnav.revaluation", "–0.01", "Use the minus sign"),
        (PASS, "49020\nvalue = 49030", "given twice"),
    ],
)
def test_a_figure_copied_as_it_was_printed_is_refused(data, overlay, rule, value, remedy):
    (fault,) = data("check", overlay(rule, value))["faults"]
    assert remedy in fault["remedy"]


@pytest.mark.parametrize("heading", [f"[{PASS}.values]", f"[[{PASS}]]", f"[{PASS}]"])
def test_a_wrong_heading_is_one_fault_that_gives_the_right_one(data, write, heading):
    write("r/a.toml", f'{heading}\nfrom = 2031-01-01\nreference = "x"\nvalue = 53000')
    (fault,) = data("check", "r")["faults"]
    assert (fault["line"], f"Write [[{PASS}.values]]" in fault["remedy"]) == (1, True)


@pytest.mark.parametrize("name", ["more.toml.txt", "plugin.toml.txt", "more.txt", "more"])
def test_a_file_saved_under_the_wrong_name_is_not_passed_over(rules, write, overlay, name):
    folder = overlay(PASS, 49000)
    write("r/notes.txt", "The values of the decree")
    write(f"r/{name}", "[[cnav.full_rate.values]]" if "more" in name else 'name = "r"')
    run = rules("get", PASS, "--rules", folder)
    assert (run.status, run.err.count("error: "), f"{name}: is not read" in run.err) == (2, 1, True)


def test_files_that_wait_for_a_misspelt_plugin_are_doubted(data, write):
    write("r/with/reform2023/a.toml", f"[{PASS}]\nvalues = []")
    (doubt,) = data("check", "r")["warnings"]
    assert "Use reform-2023" in doubt["remedy"]
