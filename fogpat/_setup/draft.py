"""One change in the making: a config's settings, its questions and its rules, free to edit."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from fogpat._base.errors import InputError
from fogpat._inputs.table import Table
from fogpat._setup.document import Settings
from fogpat._setup.preview import Preview
from fogpat._setup.rules_file import RuleRows, rule_rows


@dataclass
class Draft:
    path: Path
    settings: Settings
    questions: list[str]
    preview: Preview
    """Of the config as it was before this change."""
    is_keeping: bool = False
    """Whether the teams of a stored run are being kept."""
    changed_rules: RuleRows | None = None
    needs_own_rules: bool = False
    """Whether they now suit only this config, and not another that names the same file."""
    said: str | None = None
    """Anything to tell the person who made the change."""

    @property
    def rules(self) -> RuleRows:
        """Asking for them is taken as changing them."""
        if self.changed_rules is None:
            if self.preview.config.rules.file and not self.preview.rules:
                raise InputError("The rules file cannot be read, so it was not changed. Mend it.")
            self.changed_rules = rule_rows(self.preview.rules)
        return self.changed_rules

    def get(self, section: str, key: str, default: Any = None) -> Any:
        return self.settings.get(section, {}).get(key, default)

    def names(self, section: str, key: str) -> list[str]:
        """A config may give a list of one as a plain string."""
        value = self.get(section, key, [])
        return [str(name) for name in (value if isinstance(value, list) else [value])]

    def put(self, section: str, key: str, value: object) -> None:
        """Nothing, or an empty list or table, takes the setting out."""
        if value not in (None, [], {}):
            self.settings.setdefault(section, {})[key] = value
        elif key in self.settings.get(section, {}):
            del self.settings[section][key]

    def add(self, section: str, key: str, names: Iterable[str]) -> None:
        before = self.names(section, key)
        if new := [name for name in names if name not in before]:
            self.put(section, key, [*before, *new])

    def discard(self, section: str, key: str, names: Iterable[str]) -> None:
        before, gone = self.names(section, key), set(names)
        if gone.intersection(before):
            self.put(section, key, [name for name in before if name not in gone])

    def table_of(self, column: str) -> Table:
        for table in self.preview.table, self.preview.wishes:
            if table and column in table.cells.columns:
                return table
        raise InputError("There is no such column. Reload the page.")

    def require_people(self, ids: Iterable[str]) -> None:
        if not set(ids) <= set(self.preview.ids):
            raise InputError("There is no such person. Reload the page.")

    def require_teams(self, names: Iterable[str]) -> None:
        if not set(names) <= set(self.preview.team_names):
            raise InputError("There is no such team. Reload the page.")
