"""What a config asks for, in plain sentences: its teams, priorities, rules and quotas."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from fogpat._base.text import fold
from fogpat._base.words import between, counted, listed, people, shortened
from fogpat._config.settings import Config, QuotaSettings
from fogpat._goals.quotas import describe_quota, limits_of
from fogpat._goals.rules import COLUMNS
from fogpat._inputs.values import BLANK
from fogpat._review.run import team_words
from fogpat._setup.preview import Preview
from fogpat._setup.rules_file import rule_rows
from fogpat._solver.problem import COUNTS, Aim


@dataclass
class Rule:
    words: str
    marks: list[str]
    """How a fault's details begin when they are about this rule."""
    rows: list[int] = field(default_factory=list)
    """Its places in the rules file."""
    quota: int | None = None


def teams_sentence(preview: Preview) -> str:
    if not preview.plan:
        return ""
    teams, everyone = preview.plan.teams, people(len(preview.plan.roster.ids))
    sizes = between(int(teams.min_size.min()), int(teams.max_size.max()))
    count = counted(len(teams.names), "team")
    if teams.optional.any():
        is_even = all(map(teams.is_even, range(len(teams.parts))))
        return f"{everyone} in up to {count} of {'equal size' if is_even else sizes}"
    within = preview.config.teams.within
    parts = f", formed within each {_quoted(within)}" if within else ""
    if within and len(set(np.bincount(teams.part))) == 1:
        parts = f": {len(teams.names) // len(teams.parts):,} for each {_quoted(within)}"
    return f"{everyone} in {count} of {sizes}{parts}"


def priority_sentences(config: Config) -> dict[Aim, str]:
    """Those that apply, the most important first."""
    wishes, alike = config.wishes, [*config.alike, *config.alike_numbers]
    balanced = list(config.balanced)
    sentences = {
        Aim.SINGLES: balanced and f"Give every team its fair share by {_columns(balanced)}",
        Aim.AVOID: wishes and wishes.avoid and "Keep people apart from those whom they would avoid",
        Aim.FRIENDS: wishes and wishes.friends and "Give each person at least one friend",
        Aim.CHOICES: config.has_choices and "Give people teams that are high on their lists",
        Aim.ALIKE: alike and f"Make teammates alike in {_columns(alike)}",
        Aim.COMBINATIONS: config.k > 1
        and f"Even out combinations too, such as {_quoted(balanced[0])} with "
        f"{_quoted(balanced[1])}",
        Aim.AVERAGES: config.tolerances
        and f"Level the teams' averages of {_columns(list(config.tolerances))}",
    }
    ranking = list(config.solve.ranking)
    if config.solve.objective == "sum" and config.k > 1:
        sentences[Aim.SINGLES] = f"{sentences[Aim.SINGLES]}, and by their combinations"
        ranking = list(dict.fromkeys(Aim.SINGLES if aim in COUNTS else aim for aim in ranking))
    return {aim: words for aim in ranking if isinstance(words := sentences[aim], str)}


def rules_of(preview: Preview) -> list[Rule]:
    return [*_stated_rules(preview), *_quotas(preview), *_other_rules(preview.config)]


def _stated_rules(preview: Preview) -> Iterator[Rule]:
    """The rows of one label are one rule, and so are one person's rows of one kind."""
    table = preview.rules
    if not table:
        return
    rows = [[row[column].strip() for column in COLUMNS] for row in rule_rows(table)]
    for row, found in zip(rows, preview.people_in_rules, strict=True):
        row[1] = row[1] if found is None else preview.known_ids[found]
    places: dict[tuple[str, str], list[int]] = {}
    for place, (rule, person, value) in enumerate(rows):
        is_label = fold(rule) in ("together", "apart")
        places.setdefault((fold(rule), fold(value) if is_label else person), []).append(place)
    for (rule, _), own in places.items():
        who = listed(list(map(preview.called, dict.fromkeys(rows[place][1] for place in own))), 12)
        teams = [team_words(rows[place][2]) for place in own]
        words = {
            "together": f"{who} must be on one team",
            "apart": f"{who} must be on different teams",
            "pin": f"{who} must be on {listed(teams)}",
            "allow": f"{who} must be on {' or '.join(teams)}",
            "forbid": f"{who} must not be on {' or '.join(teams)}",
        }.get(rule, f"{who}: {rule}")
        marks = [f"{table.name} line {table.rows[place]}:" for place in own]
        if preview.fault and table.name in preview.fault.summary:  # some of its rows are bad
            marks = [f"{table.place(place)}:" for place in own]
        yield Rule(words, marks, own)


def _quotas(preview: Preview) -> Iterator[Rule]:
    for place, quota in enumerate(preview.config.quotas):
        where = listed([team_words(name) for name in quota.teams]) if quota.teams else "Every team"
        has = "each have" if len(quota.teams or ()) > 1 else "has"
        words = f"{where} {has} {limits_of(quota)} {_counted_by(preview, quota)}"
        yield Rule(words, [f"config: {describe_quota(place + 1, quota)}"], quota=place)


def _counted_by(preview: Preview, quota: QuotaSettings) -> str:
    clauses = []
    for column, values in quota.who.items():
        texts = [str(value) or BLANK for value in values]
        if column == preview.config.roster.id:
            clauses.append(f"of {listed(list(map(preview.called, texts)))}")
        else:
            more = f" or {len(texts) - 4:,} other answers" if len(texts) > 5 else ""
            answers = " or ".join(texts[:4] if more else texts)
            clauses.append(f"whose {_quoted(column)} is {answers}{more}")
    return " and ".join(clauses)


def _other_rules(config: Config) -> Iterator[Rule]:
    """Those that follow from a column's settings."""
    for name, spec in config.attributes.items():
        if least := spec.none_or_at_least:
            words = f"Every team has none or at least {least} of each level of {_quoted(name)}"
            yield Rule(words, [f'config: none_or_at_least = {least} for "{name}"'])
    if config.rules.previous:
        yield Rule(f"Part former teammates, going by {_columns(config.rules.previous)}", [])


def _columns(names: list[str]) -> str:
    return listed([_quoted(name) for name in names], 12)


def _quoted(column: str) -> str:
    return f"\u201c{shortened(column)}\u201d"
