from perenne.core.files.toml_lines import key_lines

TEXT = '''# [not.a.table]
[a."b.c"]
text = """
x = [ "
"""
when = 2026-01-01 10:00:00
list = [
  { k = 1 }, # ]
  { k = [2,
    3] },
]
[[a.items]]
[[a.items]]
name.first = 'x'
'''


def test_every_kind_of_key_is_placed():
    lines = key_lines(TEXT)
    assert lines["a", "b.c", "when"] == 6
    assert lines["a", "b.c", "list", 1, "k"] == 9
    assert lines["a", "b.c", "list", 1, "k", 1] == 10
    assert lines["a", "items", 1, "name", "first"] == 14
    assert ("a", "b.c", "x") not in lines
