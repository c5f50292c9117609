"""Scratch tables on real databases, dropped when a test ends."""

import os
import secrets

import pytest
import sqlalchemy as sa
from helpers import missing

SERVERS = {"postgres": "FOGPAT_TEST_POSTGRES", "mariadb": "FOGPAT_TEST_MARIADB"}


def url_of(kind, folder):
    if kind == "sqlite":
        return f"sqlite:///{folder / 'records.db'}"
    return os.environ.get(SERVERS[kind]) or missing(
        f"{SERVERS[kind]} does not hold the URL of a scratch database"
    )


def on(*kinds):
    return pytest.mark.parametrize("db", kinds, indirect=True)


class Scratch:
    """In a statement, $t stands for a name of this test's own, and $T for it in upper case."""

    def __init__(self, kind, folder):
        self.kind, self.url = kind, url_of(kind, folder)
        self.engine = sa.create_engine(self.url, poolclass=sa.NullPool)
        self.name = f"t_{secrets.token_hex(4)}"
        self.undo = ["drop table if exists $t"]

    def spell(self, text):
        return text.replace("$t", self.name).replace("$T", self.name.upper())

    def run(self, script, undo=None):
        self.undo += [undo] if undo else []
        with self.engine.begin() as connection:
            for statement in self.spell(script).split("; "):
                result = connection.execute(sa.text(statement.replace(":", r"\:")))
            return sorted(map(tuple, result)) if result.returns_rows else None


@pytest.fixture(params=["postgres", "mariadb", "sqlite"])
def db(request, tmp_path):
    scratch = Scratch(request.param, tmp_path)
    yield scratch
    for statement in reversed(scratch.undo):
        scratch.run(statement)
