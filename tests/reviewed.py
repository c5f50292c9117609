"""A small run with names, a hidden attribute and every kind of rule and wish."""

import random

import polars as pl
import pytest
from helpers import store_run

CONFIG = """
[roster]
source = "people.csv"
id = "id"
passthrough = ["name"]
[teams]
file = "teams.csv"
groupings = ["wing"]
[attributes]
gender = "category"
medic = { kind = "flag", none_or_at_least = 2 }
score = { kind = "number", bins = 2 }
bursary = { kind = "flag", balance = false }
[rules]
file = "rules.csv"
[[quotas]]
who = { bursary = "1" }
at_most = 2
[wishes]
friends = ["friend"]
avoid = ["not_with"]
choices = ["choice"]
[solve]
k = 1
"""
RULES = """rule,id,value
pin,p0,A
forbid,p1,B
allow,p2,A
allow,p2,C
together,p3,twins
together,p4,twins
apart,p5,rivals
apart,p6,rivals
"""
MARKUP = "<img src=x onerror=alert(1)>"


def write_inputs(folder, config=CONFIG):
    draw = random.Random(1)
    rows = [
        {
            "id": f"p{n}",
            "name": MARKUP if n == 23 else f"Pupil {n:02}",
            "gender": "FM"[n % 2],
            "medic": int(8 <= n < 16),
            "score": draw.randrange(100),
            "bursary": int(n % 4 == 0),
            "site": "North" if n < 12 else "South",
            "before": "ABCD"[n % 4] if n > 16 else "",
            "friend": {7: "p8", 9: "p10"}.get(n, ""),
            "not_with": {11: "p12"}.get(n, ""),
            "choice": {13: "A;B", 14: "D"}.get(n, ""),
        }
        for n in range(24)
    ]
    pl.DataFrame(rows).write_csv(folder / "people.csv")
    (folder / "teams.csv").write_text("team,wing\nA,East\nB,East\nC,West\nD,West\n")
    (folder / "rules.csv").write_text(RULES)
    (folder / "people.toml").write_text(config)
    return folder / "people.toml"


@pytest.fixture(scope="session")
def solved_warehouse(tmp_path_factory):
    folder = tmp_path_factory.mktemp("reviewed")
    store_run(write_inputs(folder), folder / "fogpat.duckdb")
    return (folder / "fogpat.duckdb").read_bytes()


@pytest.fixture
def warehouse(solved_warehouse, folder):
    (folder / "fogpat.duckdb").write_bytes(solved_warehouse)
    return folder / "fogpat.duckdb"
