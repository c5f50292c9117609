"""Imports run one way. A module may import only from its own layer and those below it."""

import ast

import pytest
from helpers import ROOT

LAYERS = [
    ["cli", "__main__"],
    ["flows"],
    ["tasks"],
    ["__init__", "_api"],
    ["_setup"],
    ["_review"],
    ["_web"],
    ["_steps"],
    ["_outputs"],
    ["_warehouse"],
    ["_audit"],
    ["_assign"],
    ["_goals"],
    ["_starter"],
    ["_inputs"],
    ["_priorities"],
    ["_config"],
    ["_solver", "_base", "sql", "expectations"],
]
DEPTH = {name: depth for depth, names in enumerate(LAYERS) for name in names}
SOURCES = [
    path
    for folder in ("fogpat", "flows", "tasks")
    for path in sorted((ROOT / folder).rglob("*.py"))
]


def faults(home, source):
    imported = []
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            imported += [alias.name.split(".") for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            imported += [[*node.module.split("."), alias.name] for alias in node.names]
    for package, *inside in imported:
        if package == "fogpat":
            wrong = DEPTH[inside[0]] < DEPTH[home] or (home == "_solver" and inside[0] != home)
        elif package in ("prefect", "great_expectations"):
            wrong = home not in ("flows", "tasks")
        else:
            wrong = home == "_solver" and package in ("polars", "duckdb", "pandas")
        if wrong:
            yield ".".join([package, *inside])


def test_imports_run_one_way():
    found = {}
    for path in SOURCES:
        parts = path.relative_to(ROOT).with_suffix("").parts
        found[path.name, parts] = list(faults(parts[parts[0] == "fogpat"], path.read_text()))
    assert len(found) > 50
    assert {name: wrong for name, wrong in found.items() if wrong} == {}


@pytest.mark.parametrize(
    ("home", "source"),
    [
        ("_goals", "from fogpat.tasks import load"),
        ("_inputs", "import prefect"),
        ("_solver", "import polars"),
        ("tasks", "from fogpat import cli"),
    ],
)
def test_the_check_can_fail(home, source):
    assert list(faults(home, source))
