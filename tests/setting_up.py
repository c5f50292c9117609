"""A class list and its form, and a way to use the app as its page does, without a browser."""

import csv
import io
import json
import tomllib
from contextlib import closing

import pytest
from helpers import wait_for

from fogpat._setup.app import App
from fogpat._setup.routes import Ask, Upload, actions, state, take_file

FIRST = "Ash", "Birch", "Cedar", "Elm", "Fir", "Hazel"
LAST = "Amber", "Coral", "Indigo", "Ochre"
NAMES = [f"{first} {last}" for last in LAST for first in FIRST]
"""24 people, named for trees and colours."""
FRIEND, DAYS = "Who would you like to work with?", ("Monday", "Tuesday")
FREE = [f"When can you meet? [{day}]" for day in DAYS]
MISSPELT = "Birsh Ambre"


def address(name):
    return f"{name.lower().replace(' ', '.')}@example.org"


def as_csv(rows, separator=","):
    text = io.StringIO()
    writer = csv.DictWriter(text, rows[0], delimiter=separator)
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue().encode()


def class_list(names=NAMES):
    return [
        {"Student ID": f"{n:04}", "Full name": name, "Email": address(name), "Year": "AB"[n % 2]}
        for n, name in enumerate(names, 1)
    ]


def form():
    """As Google Forms lays it out. People ask for each other in pairs, and the first misspells."""
    return [
        {
            "Timestamp": f"2026/09/14 9:{n:02}:11 AM EST",
            "Email Address": address(name),
            "Full name": name,
            "Gender": "FM"[n // 2 % 2],
            FRIEND: NAMES[n ^ 1] if n else MISSPELT,
            FREE[0]: "Morning" if n < 12 else "Evening",
            FREE[1]: "Morning, Evening" if n % 3 else "",
        }
        for n, name in enumerate(NAMES)
    ]


class User:
    def __init__(self, app):
        self.app, self.shown, self.said = app, None, None

    def ask(self, action, **details):
        ask = Ask(revision=self.shown["revision"] if self.shown else "", **details)
        return self._see(actions(self.app)[action](ask) or state(self.app))

    def edit(self, edit, **details):
        return self.ask("edit", name=edit, details=details)

    def give(self, name, data, purpose="roster", **how):
        revision = self.shown["revision"] if self.shown else ""
        upload = Upload(name=name, purpose=purpose, revision=revision, **how)
        data = data if isinstance(data, bytes) else as_csv(data)
        return self._see(take_file(self.app, upload, data))

    def solve(self):
        self.ask("solve")
        wait_for(lambda: not self.app.setup.search.is_running)
        return self.ask("state")["progress"]

    def teams(self):
        """Those on the screen, by id."""
        now = self.shown["progress"]["now"]
        placed = zip(self.shown["people"], now["team"], strict=True)
        return {one: now["teamNames"][team].removeprefix("Team ") for (one, _), team in placed}

    @property
    def settings(self):
        return tomllib.loads(self.app.setup.path.read_text())

    @property
    def columns(self):
        return {one["name"]: one for table in self.shown["tables"] for one in table["columns"]}

    @property
    def roles(self):
        return {name: column["role"] for name, column in self.columns.items()}

    @property
    def rules(self):
        return {rule["words"]: rule["blamed"] for rule in self.shown["rules"]}

    def _see(self, answer):
        answer = json.loads(json.dumps(answer))
        if "setup" not in answer:
            return answer
        self.shown, self.said = answer["setup"], answer["said"]
        return self.shown


def app_in(folder, keep=None):
    return App(folder, folder / "fogpat.duckdb", None, keep)


@pytest.fixture
def user(folder, monkeypatch):
    monkeypatch.setattr(
        "fogpat._setup.preview._SECONDS_FOR_CONFLICTS", 120
    )  # on a busy machine too
    with closing(app_in(folder)) as app:
        yield User(app)
