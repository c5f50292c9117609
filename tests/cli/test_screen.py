import re

import pytest
from helpers import edit

from fogpat.cli._bar import Bar


@pytest.fixture
def screen(monkeypatch):
    """An 80-column terminal. Gives a function that takes Rich's styles out of its text."""
    for module in "_results", "_progress":
        monkeypatch.setattr(f"fogpat.cli.{module}.is_screen", lambda _: True)
    for name, value in {"TTY_COMPATIBLE": "1", "TERM": "xterm", "COLUMNS": "80"}.items():
        monkeypatch.setenv(name, value)
    return lambda text: re.sub(r"\x1b\[[0-9;]*m", "", text)


def test_the_verdict_marks_what_is_uneven_and_roster_text_stays_inert(cli, screen):
    edit("class.csv", "Asian", "\x1b[2J[/b]:smile:")
    edit("class.toml", 'race = "category"', 'race = { kind = "category", balance = false }')
    shown = screen(cli("solve", "class.toml").out)
    rows = {line.split()[0]: line for line in shown.splitlines() if line.strip()}
    assert "  only audited; off by" in rows["race"]
    assert rows["Combinations"].split()[-4:] == ["are", "even", "proven", "best"]
    assert rows["gender"].split()[-1] == "even"
    assert "\\x1b[2J[/b]:smile:" in shown
    assert "\x1b" not in shown
    assert max(map(len, shown.splitlines())) <= 80


def test_json_stays_plain_on_a_screen(cli, screen):
    assert cli("solve", "class.toml", "--k", 1, "--json").json["status"] == "optimal"


def test_a_table_never_breaks_an_id(cli, screen, class_run):
    drawn = screen(cli("sql", "select run_id, repeat('some words ', 20) from runs").out)
    assert class_run in drawn
    assert drawn.count("words") == 21
    assert max(map(len, drawn.splitlines())) <= 80
    assert class_run * 4 in cli("sql", "select repeat(run_id, 4) from runs").out


def test_the_bar_keeps_the_best_result_through_later_steps(screen, capsys):
    bar = Bar()
    bar.update("Solving", {"seconds": 60})
    bar.update("Improving order 2: 11.8 off, at best 0.0", {})
    bar.update("Mixing teams", {})
    bar.hide()
    last = r"0:00:\d\d Mixing teams *\nBest so far, order 2: 11.8 off, at best 0.0"
    assert re.search(last, screen(capsys.readouterr().err))
