"""The manual's examples run, and its references are complete. Run this to write the dictionary."""

import json
import re
import shlex
import shutil
import tomllib
from pathlib import Path

import duckdb
import pytest
from helpers import ROOT, in_prefects_process

from fogpat._audit import schema
from fogpat._config.loading import build_config
from fogpat._config.settings import Section

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(sh|toml|sql|python|json)\n(.*?)^```", re.MULTILINE | re.DOTALL)
RUNS_A_FLOW = re.compile(r"^fogpat run\b|^```json|fogpat\.flows", re.MULTILINE)


def dictionary():
    schema.migrate(connection := duckdb.connect())
    ask = connection.execute
    lines = ["# Data dictionary", "", "These are the comments stored in the warehouse."]
    for kind, name in ("view", "view_name"), ("table", "table_name"):
        listed = f"select {name}, comment from duckdb_{kind}s() where not internal order by 1"
        for table, about in ask(listed).fetchall():
            lines += ["", f"## {table}", "", f"{kind.title()}. {about}", ""]
            lines += ["| Column | Type | Meaning |", "|---|---|---|"]
            columns = (
                "select column_name, data_type, comment from duckdb_columns() where table_name = ?"
            )
            for column, type_, meaning in ask(
                f"{columns} order by column_index", [table]
            ).fetchall():
                escaped = meaning.replace("|", r"\|")
                lines.append(f"| `{column}` | {type_.lower()} | {escaped} |")
    return "\n".join(lines) + "\n"


def test_the_dictionary_is_the_warehouses_own_comments():
    assert (ROOT / "docs/dictionary.md").read_text() == dictionary()


@pytest.mark.parametrize(
    "page",
    [
        pytest.param(
            page, marks=in_prefects_process if RUNS_A_FLOW.search(page.read_text()) else ()
        )
        for page in PAGES
        if re.search("```(sh\nfogpat|toml|python)", page.read_text())
    ],
    ids=lambda page: page.name,
)
@pytest.mark.slow
def test_the_examples_run(page, cli, request):
    if RUNS_A_FLOW.search(page.read_text()):
        request.getfixturevalue("server")
    shutil.copytree(ROOT / "examples", "examples")
    names = {}
    for language, code in BLOCK.findall(page.read_text()):
        if language == "sh":
            for program, *arguments in (
                shlex.split(line, comments=True) for line in code.splitlines()
            ):
                assert program == "make" or cli(*arguments).out
        elif language == "sql":
            assert cli("sql", code).out
        elif language == "python":
            exec(code, names)
        elif language == "json":
            Path("suite.json").write_text(code)
            check_config(cli, {"checks": {"suite": "suite.json"}}, "run")
        else:
            check_config(cli, tomllib.loads(code), "solve")


def check_config(cli, sections, command):
    """Lay a snippet over the example's config, and solve it unless it needs a database."""
    settings = tomllib.loads(Path("class.toml").read_text()) | {"rules": {}} | sections
    build_config(settings, "the snippet")
    if "url_env" not in settings["roster"]:

        def inline(value):
            if isinstance(value, list):
                return f"[{', '.join(map(inline, value))}]"
            if not isinstance(value, dict):
                return json.dumps(value)
            return "{" + ", ".join(f"{key} = {inline(item)}" for key, item in value.items()) + "}"

        Path("snippet.toml").write_text(
            "\n".join(f"{key} = {inline(v)}" for key, v in settings.items())
        )
        assert cli(command, "snippet.toml", "--k", 1, "--json").json["status"] == "optimal"


def test_every_config_key_is_documented():
    def keys(section):
        return set(section.model_fields).union(*map(keys, section.__subclasses__()))

    assert [
        key
        for key in keys(Section)
        if not re.search(rf"`\[?{key}\]?`", (ROOT / "docs/config.md").read_text())
    ] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, _, anchor in (
        link.partition("#") for link in re.findall(r"\]\((.+?)\)", page.read_text())
    ):
        target = page.parent / path if path else page
        assert target.exists()
        if anchor:
            headings = re.findall("^#+ (.*)", target.read_text(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]


if __name__ == "__main__":
    (ROOT / "docs/dictionary.md").write_text(dictionary())
