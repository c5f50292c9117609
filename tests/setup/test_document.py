import copy
import tomllib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fogpat._config.comments import questions_in, with_questions
from fogpat._setup.document import rewritten

PLAIN = """# top
[roster]  # beside a heading
source = "a # b.csv"  # beside a value
passthrough = [
  "room",  # inside a list
]

# above the teams
[teams]
count = 3  # about the count

[attributes]
sex = { kind = "category", weight = 2 }  # about sex

[[quotas]]  # the first quota
who = { role = 'medic' }
at_least = 1

# above the second quota
[[quotas]]
who = { role = "captain" }
at_most = 2

# above the checks
[checks]
max_drift = 0.2
"""
SCATTERED = """# top
teams.count = 3  # about the count
roster = { source = "a # b.csv", passthrough = ["room"] }  # beside a value
quotas = [{ who = { role = "medic" }, at_least = 1 }, { who = { role = "captain" }, at_most = 2 }]

[attributes.sex]  # about sex
kind = "category"
weight = 2

# above the checks
[checks]
max_drift = 0.2

[attributes.age]
kind = "number"
"""
TEXT = st.text(st.characters(exclude_categories=["Cs"]), min_size=1, max_size=8)
VALUE = st.one_of(TEXT, st.integers(0, 99), st.lists(TEXT, min_size=1, max_size=12))
PLACES = [("roster", "passthrough"), ("teams", "count"), ("teams", "names"), ("wishes", "friends")]


@st.composite
def edits(draw):
    (section, key), name, value = draw(st.sampled_from(PLACES)), draw(TEXT), draw(VALUE)
    return draw(
        st.sampled_from(
            [
                lambda s: s.setdefault(section, {}).update({key: value}),
                lambda s: s.get(section, {}).pop(key, None),
                lambda s: s["attributes"].update({name: {"kind": "category", "columns": value}}),
                lambda s: s["attributes"].update(sex="flag"),
                lambda s: s["attributes"].pop("sex", None),
                lambda s: s.setdefault("quotas", []).append({"who": {name: value}, "at_most": 1}),
                lambda s: s["quotas"].pop(0) if len(s.get("quotas", ())) > 1 else None,
                lambda s: s.update(quotas=[{"who": {name: value}, "at_most": 1}]),
                lambda s: s.pop("quotas", None),
                lambda s: s.pop("wishes", None),
            ]
        )
    )


@pytest.mark.parametrize("original", [PLAIN, SCATTERED], ids=["plain", "scattered"])
@given(st.lists(edits(), min_size=1, max_size=5))
def test_any_edits_give_their_settings_and_keep_every_comment(original, steps):
    text, settings = original, tomllib.loads(original)
    for step in steps:
        step(settings)
        text = rewritten(text, copy.deepcopy(settings))
        empty = {name: section for name, section in settings.items() if not section}
        assert empty | tomllib.loads(text) == settings
    comments = [line.rpartition("# ")[2] for line in original.splitlines() if "# " in line]
    assert [one for one in comments if f"# {one}" not in text] == []
    assert "weight = 2" in text


def test_only_the_changed_value_changes():
    settings = tomllib.loads(PLAIN)
    assert rewritten(PLAIN, settings) == PLAIN
    settings["teams"]["count"] = 4
    assert rewritten(PLAIN, settings) == PLAIN.replace("count = 3", "count = 4")


def test_a_setting_that_the_page_does_not_show_is_kept_as_a_comment():
    settings = tomllib.loads(PLAIN)
    del settings["attributes"]["sex"]
    text = rewritten(PLAIN, settings)
    assert text.endswith("# Taken out in the app: attributes.sex.weight = 2\n# about sex\n")


def test_questions_come_and_go_and_leave_the_rest_alone():
    long, short = "Is this long question wrapped? " * 5 + "Yes?", "And this?"
    text = with_questions(PLAIN, [long, short])
    assert questions_in(text) == [long, short]
    assert questions_in(with_questions(text, [short])) == [short]
    assert with_questions(text, []) == PLAIN
    remarked = text.replace("Yes?\n", "Yes?\n# A remark\n")
    assert with_questions(remarked, []) == f"# A remark\n\n{PLAIN}"
