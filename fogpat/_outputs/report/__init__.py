"""The report: one HTML file with no scripts and no outside requests."""

import json
from importlib.resources import files
from pathlib import Path
from typing import Any

import jinja2
import polars as pl

from fogpat._assign.baselines import MEASURES
from fogpat._audit.record import Record
from fogpat._base.files import whole_file
from fogpat._config.settings import Config
from fogpat._outputs.circumstances import names_people
from fogpat._outputs.diff import flatten
from fogpat._outputs.report import charts, heatmaps
from fogpat._outputs.rows import assignment_rows
from fogpat._outputs.shared import ranges_by_team, shared_by_team
from fogpat._outputs.unmatched import unmatched_wishes
from fogpat._outputs.verdict import verdict
from fogpat._priorities import wishes_of

_RULES = {
    "one team each": "Each person is on exactly one team",
    "team size": "Each team is of its proper size",
    "pin": "Pinned people are on their team",
    "allow": "People are on a team allowed to them",
    "forbid": "Nobody is on a team forbidden to them",
    "together": "People who belong together share a team",
    "apart": "People who must be apart are",
    "previous": "Nobody returns to a former team",
    "none_or_at_least": "Each team has none of a level, or enough",
    "quota": "Each team keeps its quotas",
    "max moves": "No more people moved than were allowed or forced to",
}


def default_path(warehouse: Path, record: Record) -> Path:
    return warehouse.with_name(f"report-{record.run_id}.html")


def write_report(record: Record, path: Path, *, people: bool = False, wishes: bool = False) -> None:
    page = as_report(record, people=people, wishes=wishes)
    with whole_file(path) as draft:
        draft.write_bytes(page)


def as_report(record: Record, *, people: bool = False, wishes: bool = False) -> bytes:
    folder = files(__name__)
    environment = jinja2.Environment(
        autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters["number"] = lambda value, places=0: f"{value:,.{places}f}"
    template = environment.from_string(folder.joinpath("report.html").read_text(encoding="utf-8"))
    page = template.render(
        style=folder.joinpath("report.css").read_text(encoding="utf-8"),
        unmet=record.table("unmet_wishes", "kind, team, person_id").rows() if wishes else [],
        unmatched=unmatched_wishes(record.table("wishes")) if wishes else [],
        **_content(record, people=people),
    )
    return page.encode()


def _content(record: Record, *, people: bool) -> dict[str, Any]:
    run, metrics, baselines = record.run, record.metrics, record.table("baselines")
    checks = {row["rule"]: row for row in record.table("rule_checks").iter_rows(named=True)}
    edges = record.select(
        "select distinct attribute, part, bin_edges::double[] from attributes "
        "where kind = 'number' and not alike order by all"
    )
    return {
        "run": run,
        "metrics": metrics,
        "wishes": wishes_of(record.config),
        "notes": record.notes,
        "verdict": verdict(record),
        "maps": heatmaps.build(record),
        "groupings": [heatmaps.of_grouping(record, name) for name in record.config.teams.groupings],
        "shared": _shared(record),
        "means_chart": charts.team_means(record),
        "comparison_chart": charts.comparison(baselines, metrics),
        "comparison": _comparison(baselines),
        "rules": [(words, checks[rule]) for rule, words in _RULES.items() if rule in checks],
        "validations": record.table("validations"),
        "settings": [
            (key, json.dumps(value, ensure_ascii=False))
            for key, value in flatten(_settings(record.config))
        ],
        "edges": edges.head(40).rows(),
        "versions": json.loads(run["versions"]),
        "rosters": _rosters(record) if people else None,
        "moves": record.table("moves", "change desc, person_id").rows() if people else None,
    }


def _shared(record: Record) -> list[list[str]]:
    """A header, and then what each team shares. Empty if nothing is alike."""
    config = record.config
    names = [*config.alike, *config.alike_numbers]
    if not names:
        return []
    columns = [shared_by_team(record, name) for name in config.alike]
    columns += [ranges_by_team(record, name) for name in config.alike_numbers]
    teams = record.query("team_sizes")["team"]
    return [["Team", *names], *([team, *(one.get(team, "") for one in columns)] for team in teams)]


def _settings(config: Config) -> dict[str, Any]:
    settings = config.model_dump(exclude_defaults=True)
    for quota, shown in zip(config.quotas, settings.get("quotas", []), strict=True):
        if names_people(config, quota):
            shown["who"] = "(the people that it lists)"
    for section in settings.get("wishes", {}), *settings.get("join", ()):
        if "aliases" in section:
            section["aliases"] = "(the people that it names)"
    return settings


def _comparison(baselines: pl.DataFrame) -> list[dict[str, Any]]:
    measured = pl.col(MEASURES)
    rows = baselines.group_by("method").agg(
        pl.len(), measured.mean(), measured.std().name.suffix("_sd")
    )
    return [
        row | {"name": look["label"]}
        for method, look in charts.METHODS.items()
        for row in rows.filter(method=method).to_dicts()
    ]


def _rosters(record: Record) -> list[tuple[str, pl.DataFrame]]:
    by_team = assignment_rows(record).partition_by("team", as_dict=True, include_key=False)
    return [
        (team, by_team[team,]) for team in record.query("team_sizes")["team"] if (team,) in by_team
    ]
