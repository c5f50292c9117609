"""Every setting that a config can hold, with the checks that need no roster."""

import codecs
import re
from itertools import pairwise
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    field_validator,
    model_validator,
)

from fogpat._base.text import fold
from fogpat._base.words import listed
from fogpat._solver.problem import PRIORITIES, WISHES, Aim


def _as_text(value: Any) -> Any:
    return str(value) if type(value) is int else value


def _as_list(value: Any) -> Any:
    return [value] if isinstance(value, str) else value


def _as_values(value: Any) -> Any:
    values = value if isinstance(value, list) else [value]
    if not values or not all(isinstance(item, str | int | float) for item in values):
        raise ValueError('it must be a value or a list of values, such as "no" or ["no", "maybe"]')
    return values


def _without_password(url: str) -> str:
    if re.search(r"://[^/]*:.*@|(password|pwd) *(=|%3d)", url, re.IGNORECASE):
        raise ValueError(
            "a password may not stand in a config. Put the whole URL in an environment "
            "variable named by url_env, or in a Prefect Secret block named by url_secret"
        )
    return url


def _known_encoding(name: str) -> str:
    try:
        return codecs.lookup(name).name
    except LookupError:
        raise ValueError('it is not an encoding. Try one such as "cp1250" or "cp1251"') from None


Name = Annotated[str, BeforeValidator(_as_text), Field(pattern=r"\S")]
Names = Annotated[list[Name], BeforeValidator(_as_list)]
Count = Annotated[int, Field(ge=1)]
Share = Annotated[float, Field(ge=0, le=1)]
Value = str | bool | int | float
Who = dict[str, Annotated[list[Value], BeforeValidator(_as_values)]]
"""Columns, and the values to look for in each."""
Aliases = dict[str, Annotated[str, BeforeValidator(_as_text)]]
"""What someone typed, and the id that a person has confirmed it to mean."""
Location = Annotated[str, AfterValidator(_without_password)]


class Section(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, strict=True, allow_inf_nan=False)

    def given(self, *keys: str) -> list[str]:
        return [key for key in keys if getattr(self, key) is not None]


class Connection(Section):
    url_env: Annotated[str, Field(pattern=r"^\w+$")] | None = None
    url_secret: Annotated[str, Field(pattern=r"^[a-z0-9-]+$")] | None = None


class RosterSettings(Connection):
    source: Location | None = None
    id: Name | None = None
    name: Names = []
    cohort: Name = "default"
    passthrough: Names = []
    only: Who | None = None
    skip: Who | None = None
    duplicates: Literal["first", "last"] | None = None
    header_row: Annotated[int, Field(ge=1, le=10_000)] | None = None
    sheet: Name | None = None
    encoding: Annotated[str, AfterValidator(_known_encoding)] | None = None
    separator: Annotated[str, Field(pattern=r'^[^"\r\n]$')] | None = None
    decimal: Literal[".", ","] | None = None
    table: Name | None = None
    query: Name | None = None

    @property
    def exported(self) -> list[str]:
        """The columns that stand beside each id in an export."""
        return list(dict.fromkeys([*self.name, *self.passthrough]))

    @property
    def from_database(self) -> bool:
        return bool(self.table or self.query)

    @property
    def path(self) -> Path | None:
        return Path(self.source) if self.source and "://" not in self.source else None

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        sources = self.given("source", "url_env", "url_secret")
        for clash in sources, self.given("table", "query"):
            if len(clash) > 1:
                raise ValueError(f"give only one of {' and '.join(clash)}")
        if sources and not self.path and not self.from_database:
            raise ValueError("a database needs a table or a query")
        if self.from_database and not self.id:
            raise ValueError(
                "a database returns rows in no fixed order, so name its id column. If the source "
                "is a file of rows, choose among them with only and skip, not table or query"
            )
        if self.duplicates and self.from_database:
            raise ValueError(
                "a database has no first or last row: drop duplicates, and use a query"
            )
        if self.duplicates and not self.id:
            raise ValueError("duplicates needs an id column, to tell who is listed twice")
        return self


class Source(Connection):
    """Where a table other than the roster comes from."""

    file: Location | None = None
    url: Location | None = None
    sheet: Name | None = None
    table: Name | None = None
    query: Name | None = None

    @property
    def sources(self) -> list[str]:
        return self.given("file", "url", "url_env", "url_secret")

    @property
    def path(self) -> Path | None:
        location = self.file or self.url
        return Path(location) if location and "://" not in location else None

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        for clash in self.sources, self.given("table", "query", "sheet"):
            if len(clash) > 1:
                raise ValueError(f"give only one of {' and '.join(clash)}")
        if self.sources and not self.path and not self.given("table", "query"):
            raise ValueError("a database needs a table or a query")
        if not self.sources and (idle := self.given("table", "query", "sheet")):
            raise ValueError(f"{idle[0]} needs a file, url, url_env or url_secret")
        return self


class JoinSettings(Source):
    id: Name | None = None
    aliases: Aliases = {}

    @model_validator(mode="after")
    def _has_a_source(self) -> Self:
        if not self.sources:
            raise ValueError("give file, url, url_env or url_secret")
        return self


class TeamSettings(Source):
    rows: Annotated[list[dict[str, Value]], Field(min_length=1)] | None = None
    groupings: Names = []
    count: Count | None = None
    names: Annotated[list[Name], Field(min_length=1)] | None = None
    size: Count | None = None
    sizes: Annotated[list[Count], Field(min_length=1)] | None = None
    min_size: Count | None = None
    max_size: Count | None = None
    within: Name | None = None
    optional: bool = False

    @property
    def from_table(self) -> bool:
        return bool(self.sources or self.rows)

    @property
    def stated_count(self) -> int:
        """0 if it follows from the roster's size, or from a table."""
        return self.count or len(self.names or self.sizes or ())

    @model_validator(mode="after")
    def _table_stands_alone(self) -> Self:
        if self.sources and self.rows:
            raise ValueError(f"give only one of {self.sources[0]} and rows")
        if self.from_table and (clash := self.given("count", "names", "size", "sizes")):
            raise ValueError(f"the table says which teams there are: drop {clash[0]}")
        if self.groupings and not self.from_table:
            raise ValueError("groupings are columns of a table of teams: name it with file")
        if len({fold(name) for name in self.groupings}) < len(self.groupings):
            raise ValueError("groupings names a column twice")
        return self

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        stated = self.given("count", "names", "size", "sizes", "min_size", "max_size")
        if not stated and not self.from_table:
            raise ValueError("give count, names, size, sizes, min_size and max_size, or a file")
        counts = {self.count, len(self.names or ()), len(self.sizes or ())} - {None, 0}
        if len(counts) > 1:
            raise ValueError("count, names and sizes must agree on the number of teams")
        if self.optional and not counts and not self.from_table:
            raise ValueError("optional needs teams to choose among: give names, count or a file")
        if self.size and counts:
            raise ValueError("size decides the number of teams: drop count, names and sizes")
        if self.sizes and self.given("min_size", "max_size"):
            raise ValueError("sizes fixes every team's size: drop min_size and max_size")
        if self.min_size and self.max_size and self.min_size > self.max_size:
            raise ValueError("min_size is above max_size")
        if self.names and len({fold(name) for name in self.names}) < len(self.names):
            raise ValueError("two teams have the same name")
        return self


_KEYS_OF_KIND = {
    "flag": {"true_values"},
    "category": {"columns", "merge", "split", "levels", "max_missing"},
    "number": {"bins", "edges", "min", "max", "max_missing", "tolerance", "blank_values"},
}
DEFAULT_TOLERANCE = 0.05
OPTIONAL_NEEDS_CHOICES = (
    "people's choices decide which optional teams open, so name choices or ranks under [wishes]"
)


class Attribute(Section):
    kind: Literal["flag", "category", "number"]
    balance: bool = True
    weight: Annotated[float, Field(ge=0.1, le=100)] = 1
    none_or_at_least: Annotated[int, Field(ge=2)] | None = None
    true_values: Annotated[Names, Field(min_length=1)] | None = None
    columns: Annotated[Names, Field(min_length=1)] | None = None
    merge: dict[str, Name] | None = None
    split: Annotated[str, Field(min_length=1)] | None = None
    levels: Names | None = None
    blank_values: Annotated[Names, Field(min_length=1)] | None = None
    bins: Annotated[int, Field(ge=1, le=1000)] | None = None
    edges: Annotated[list[float], Field(min_length=1)] | None = None
    min: float | None = None
    max: float | None = None
    max_missing: Share | None = None
    alike: bool = False
    tolerance: Annotated[float, Field(ge=0)] | None = None

    @property
    def level_span(self) -> float:
        """The span of team means, in standard deviations, that counts as level."""
        return DEFAULT_TOLERANCE if self.tolerance is None else self.tolerance

    @model_validator(mode="before")
    @classmethod
    def _short_form(cls, value: Any) -> Any:
        return {"kind": value} if isinstance(value, str) else value

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        others = set().union(*_KEYS_OF_KIND.values()) - _KEYS_OF_KIND[self.kind]
        if misplaced := self.given(*sorted(others)):
            raise ValueError(f"{misplaced[0]} does not apply to a {self.kind}")
        if self.columns and len(set(self.columns)) < len(self.columns):
            raise ValueError("columns names a column twice")
        if self.columns and self.levels:
            raise ValueError("levels checks a single column: drop it, or drop columns")
        if self.bins and self.edges:
            raise ValueError("give bins or edges, not both")
        if any(low >= high for low, high in pairwise(self.edges or ())):
            raise ValueError("edges must rise")
        if self.min is not None and self.max is not None and self.min > self.max:
            raise ValueError("min is above max")
        if self.none_or_at_least and not self.balance:
            raise ValueError("none_or_at_least shapes the teams, which balance = false rules out")
        return self

    @model_validator(mode="after")
    def _alike_or_balanced(self) -> Self:
        if self.alike and self.kind == "flag":
            raise ValueError('alike compares values, so it needs kind = "category" or "number"')
        if self.alike and (idle := self.given("bins", "edges", "tolerance")):
            raise ValueError(
                f"an alike number is kept close within each team, and has no bins or level "
                f"averages: drop {listed(idle)}"
            )
        if self.alike and (not self.balance or self.weight != 1 or self.none_or_at_least):
            raise ValueError("alike makes no goal sets: drop balance, weight and none_or_at_least")
        if self.tolerance is not None and not self.balance:
            raise ValueError("tolerance shapes the teams, which balance = false rules out")
        return self


class QuotaSettings(Section):
    who: Annotated[Who, Field(min_length=1)]
    at_least: Annotated[int, Field(ge=0, lt=2**31)] | None = None
    at_most: Annotated[int, Field(ge=0, lt=2**31)] | None = None
    none_or_at_least: Annotated[int, Field(ge=2, lt=2**31)] | None = None
    teams: Annotated[Names, Field(min_length=1)] | None = None

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if not self.given("at_least", "at_most", "none_or_at_least"):
            raise ValueError("give at_least, at_most or none_or_at_least")
        if self.at_most is not None and (self.at_least or 0) > self.at_most:
            raise ValueError("at_least is above at_most")
        return self


class WishSettings(Source):
    id: Name | None = None
    refer_to: Names = []
    avoid: Names = []
    friends: Names = []
    choices: Names = []
    ranks: Names = []
    best: Literal["lowest", "highest"] = "lowest"
    aliases: Aliases = {}
    max_unmatched: Share | None = None

    @property
    def columns(self) -> list[str]:
        return [*self.avoid, *self.friends, *self.choices, *self.ranks]

    def columns_of(self, kind: str) -> list[str]:
        """Ranks are choices, laid out in another way."""
        kinds = {
            "avoid": self.avoid,
            "friends": self.friends,
            "choices": self.choices or self.ranks,
        }
        return kinds[kind]

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if not self.columns:
            raise ValueError("name the columns that hold avoid, friends, choices or ranks")
        if len(set(self.columns)) < len(self.columns):
            raise ValueError("a column is named twice among avoid, friends, choices and ranks")
        if self.choices and self.ranks:
            raise ValueError("give choices or ranks, not both")
        if self.best == "highest" and not self.ranks:
            raise ValueError("best is for ranks: name their columns, or drop best")
        if self.id and not self.sources:
            raise ValueError("id is for a file of wishes: name the file, or drop id")
        return self


class SolveSettings(Section):
    k: int | Literal["all"] = 2
    seed: Annotated[int, Field(ge=0, lt=2**63)] = 0
    objective: Literal["priority", "sum"] = "priority"
    time_limit: Annotated[float, Field(gt=0)] | None = None
    engine: Literal["search", "literal-highs", "literal-cbc"] = "search"
    priorities: Annotated[list[str], BeforeValidator(_as_list)] = []

    @property
    def ranking(self) -> tuple[Aim, ...]:
        """Every priority: those left out follow in the default order."""
        ranked = []
        for name in self.priorities:
            if name == "wishes":
                ranked += [aim for aim in WISHES if aim not in self.priorities]
            else:
                ranked.append(Aim(name))
        return tuple(dict.fromkeys([*ranked, *PRIORITIES]))

    @field_validator("priorities")
    @classmethod
    def _known_and_once_each(cls, value: list[str]) -> list[str]:
        known = [*PRIORITIES, "wishes"]
        if unknown := [name for name in value if name not in known]:
            raise ValueError(f'"{unknown[0]}" is not a priority. They are {listed(known)}')
        if len(set(value)) < len(value):
            raise ValueError("it names a priority twice")
        return value

    @field_validator("k", mode="before")
    @classmethod
    def _order(cls, value: Any) -> Any:
        if value != "all" and not (type(value) is int and value >= 1):
            raise ValueError('it must be a whole number from 1, or "all"')
        return value


class RuleSettings(Section):
    file: str | None = None
    sheet: Name | None = None
    previous: Names = []
    may_return: bool = False


class CheckSettings(Section):
    min_people: Count | None = None
    max_people: Count | None = None
    max_drift: Share = 0.1
    suite: str | None = None

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.min_people and self.max_people and self.min_people > self.max_people:
            raise ValueError("min_people is above max_people")
        return self


class WriteBackSettings(Connection):
    url: Location | None = None
    table: Name
    metrics_table: Name | None = None
    makeup_table: Name | None = None

    @property
    def tables(self) -> list[str]:
        return list(filter(None, [self.table, self.metrics_table, self.makeup_table]))

    @model_validator(mode="after")
    def _one_target(self) -> Self:
        if len(self.given("url", "url_env", "url_secret")) != 1:
            raise ValueError("give one of url, url_env and url_secret")
        if len(set(self.tables)) < len(self.tables):
            raise ValueError("table, metrics_table and makeup_table must each name another table")
        return self


class Config(Section):
    roster: RosterSettings = RosterSettings()
    join: list[JoinSettings] = []
    teams: TeamSettings
    attributes: dict[str, Attribute] = {}
    solve: SolveSettings = SolveSettings()
    rules: RuleSettings = RuleSettings()
    quotas: list[QuotaSettings] = []
    wishes: WishSettings | None = None
    checks: CheckSettings = CheckSettings()
    write_back: WriteBackSettings | None = None

    @property
    def balanced(self) -> dict[str, Attribute]:
        return {n: spec for n, spec in self.attributes.items() if spec.balance and not spec.alike}

    @property
    def alike(self) -> list[str]:
        """The categories to make alike."""
        return [n for n, spec in self.attributes.items() if spec.alike and spec.kind == "category"]

    @property
    def alike_numbers(self) -> list[str]:
        return [n for n, spec in self.attributes.items() if spec.alike and spec.kind == "number"]

    @property
    def tolerances(self) -> dict[str, float]:
        """For each balanced number."""
        return {n: spec.level_span for n, spec in self.balanced.items() if spec.kind == "number"}

    @property
    def k(self) -> int:
        """The highest order that has goal sets."""
        most = max(len(self.balanced), 1)
        return most if self.solve.k == "all" else min(self.solve.k, most)

    @property
    def input_files(self) -> list[Path]:
        wishes = self.wishes.path if self.wishes else None
        named = (self.roster.path, self.teams.path, wishes, self.rules.file, self.checks.suite)
        return [Path(file) for file in (*named, *(one.path for one in self.join)) if file]

    @property
    def attribute_columns(self) -> list[str]:
        return [c for name, spec in self.attributes.items() for c in spec.columns or [name]]

    @property
    def has_choices(self) -> bool:
        return bool(self.wishes and self.wishes.columns_of("choices"))

    @property
    def columns(self) -> list[str]:
        """The roster's columns that these settings use."""
        on_roster = self.wishes.columns if self.wishes and not self.wishes.sources else []
        return list(dict.fromkeys([*self.snapshot_columns, *on_roster]))

    @property
    def snapshot_columns(self) -> list[str]:
        """Those of them that are used for more than wishes, which are stored apart."""
        named = [self.roster.id, *self.attribute_columns, self.teams.within, *self.rules.previous]
        named += [*self.roster.exported, *(self.roster.only or ()), *(self.roster.skip or ())]
        named += [column for quota in self.quotas for column in quota.who]
        named += self.wishes.refer_to if self.wishes else []
        return list(dict.fromkeys(filter(None, named)))

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.roster.id in self.attributes:
            raise ValueError(f'"{self.roster.id}" is the id, so it cannot be an attribute too')
        if self.wishes and self.wishes.sources and not self.roster.id:
            raise ValueError("a file of wishes is matched by id, so name the id under [roster]")
        if self.join and not self.roster.id:
            raise ValueError("a joined table is matched by id, so name the id under [roster]")
        if self.teams.optional and not self.has_choices:
            raise ValueError(OPTIONAL_NEEDS_CHOICES)
        return self
