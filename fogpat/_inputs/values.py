"""Turn a column of text into flags, levels or numbers, and say what was unreadable."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

import polars as pl

from fogpat._base.errors import InputError
from fogpat._base.text import fold, tidy
from fogpat._base.vocabulary import UNAVAILABLE, plain
from fogpat._base.words import counted, listed
from fogpat._config.settings import Attribute
from fogpat._inputs.grids import subjects
from fogpat._inputs.table import Table

BLANK = "(blank)"
"""The level of those with no value."""

YES = ("1", "1.0", "1,0", "1.00", "y", "yes", "t", "true", "x")
NO = ("", "0", "0.0", "0,0", "0.00", "n", "no", "f", "false")
MISSING = ("", "na", "n/a", "null")
NO_NUMBER = (*MISSING, "-", "\u2013", "\u2014", "ex")
"""Gradebooks write a dash for no grade, and EX for excused."""

_GROUPING = "[ '\u00a0\u202f\u2019]"
_FORMS = {
    mark: (
        f"^[+-]?([0-9]+[{mark}]?[0-9]*|[{mark}][0-9]+"
        f"|[1-9][0-9]{{0,2}}(([{other}]|{_GROUPING})[0-9]{{3}})+([{mark}][0-9]*)?)"
        "([eE][+-]?[0-9]+)?$"
    )
    for mark, other in ((".", ","), (",", "."))
}
"""What a number looks like with each decimal mark."""


@dataclass(frozen=True)
class Parsed:
    values: pl.Series
    """Booleans, numbers, or lists of levels. Null where blank or unreadable."""
    unreadable: pl.Series | None = None
    """The text of each cell that could not be read, and null elsewhere."""
    notes: list[str] = field(default_factory=list)


def parse_flag(cells: pl.Series, spec: Attribute) -> Parsed:
    yes = [fold(value) for value in spec.true_values or YES]
    spellings = {text: fold(text) for text in cells.unique()}
    values = cells.is_in([text for text, key in spellings.items() if key in yes])
    strange = [] if spec.true_values else [t for t, key in spellings.items() if key not in YES + NO]
    notes = [] if values.any() or strange else [f'Nobody has the flag "{cells.name}".']
    return Parsed(values, _only(cells, cells.is_in(strange)), notes)


def has_decimal_comma(cells: pl.Series) -> bool:
    return cells.str.contains("^-?[0-9]+,[0-9]{1,2}$").any()


def suggests_decimal_commas(table: Table, name: str) -> bool:
    """Whether a column's text looks saved where a comma is the decimal mark."""
    if name in table.fractional:
        return False
    source = table.source_of(name)
    return source.separator == ";" or any(
        has_decimal_comma(column.head(1000)) for column in source.cells
    )


def parse_number(
    cells: pl.Series, decimal: str | None, *, commas_likely: bool, blanks: Iterable[str] = ()
) -> Parsed:
    text = cells.str.replace("\u2212", "-", literal=True)
    stated = [tidy(blank).lower() for blank in blanks]
    missing = cells.str.to_lowercase().is_in(stated) | text.str.to_lowercase().is_in(NO_NUMBER)
    if (missing | text.str.contains(r"[0-9]\s*%$")).all():
        text = text.str.replace(r"\s*%$", "")
    fits = {mark: text.str.contains(form) for mark, form in _FORMS.items()}
    mark = decimal or _decimal_mark(text, fits, commas_likely=commas_likely)
    grouping = f"{_GROUPING}|{',' if mark == '.' else '[.]'}"
    digits = _only(text, fits[mark]).str.replace_all(grouping, "").str.replace(",", ".")
    values = digits.cast(pl.Float64, strict=False)
    values = _only(values, values.abs() < 1e150)
    notes = []
    marks = cells.filter(missing & ~cells.str.to_lowercase().is_in(MISSING)).unique().sort()
    if len(marks):
        quoted = listed([f'"{mark}"' for mark in marks])
        notes.append(f'Read {quoted} in "{cells.name}" as blank.')
    if not decimal and text.str.contains(",").any():
        role = "the decimal mark" if mark == "," else "marking thousands"
        notes.append(f'Read the comma in "{cells.name}" as {role}.')
    return Parsed(values, _only(cells, values.is_null() & ~missing), notes)


def _decimal_mark(text: pl.Series, fits: dict[str, pl.Series], *, commas_likely: bool) -> str:
    """The mark that the column's own values prove. 1,234 alone proves neither."""
    point, comma = (fits["."] & ~fits[","]).sum(), (fits[","] & ~fits["."]).sum()
    if point or comma:
        return "." if point >= comma else ","
    doubtful = text.filter(fits["."] & text.str.contains(","))
    if not len(doubtful) and commas_likely:  # then 1.200 may well be twelve hundred
        doubtful = text.filter(fits["."] & text.str.contains(".", literal=True))
    if len(doubtful):
        raise InputError(
            f'The numbers in "{text.name}" could have a decimal point or a decimal comma. '
            'Say which under [roster], with decimal = "." or decimal = ",".',
            [f'For example, "{doubtful[0]}".'],
        )
    return "."


def parse_category(cells: pl.Series, spec: Attribute) -> Parsed:
    if cells.is_empty():
        return Parsed(cells.cast(pl.List(pl.String)))
    merge = {fold(old): tidy(new) for old, new in (spec.merge or {}).items()}
    pieces: dict[str, list[str]] = {}
    uses: Counter[str] = Counter()
    for text, count in cells.alias("text").value_counts().iter_rows():
        parts = [
            part for part in map(tidy, text.split(spec.split) if spec.split else [text]) if part
        ]
        pieces[text] = [
            merge.get(fold(part), part) for part in parts or [""] if part or "" in merge
        ]
        uses.update(dict.fromkeys(pieces[text], count))
    label, notes = merge_spellings(cells.name, uses, [*merge.values(), *(spec.levels or ())])
    levels = [sorted({label[part] for part in parts}) or None for parts in pieces.values()]
    lookup = pl.Series(cells.name, levels, pl.List(pl.String))
    values = lookup.gather(
        cells.replace_strict(list(pieces), range(len(pieces)), return_dtype=pl.UInt32)
    )
    written = {fold(part) for text in pieces for part in text.split(spec.split or "\0")}
    if unused := [f'"{old}"' for old in spec.merge or () if fold(old) not in written]:
        notes.append(f'Nobody has {listed(unused)}, which merge names for "{cells.name}".')
    if not spec.split and any(";" in level for level in label):
        notes.append(
            f'"{cells.name}" has cells with ";". If they hold several levels, set split = ";".'
        )
    return Parsed(values, notes=notes)


def parse_columns(table: Table, name: str, spec: Attribute) -> Parsed:
    """One category from several columns. A level is a column and a value: "Monday: Evening"."""
    assert spec.columns
    count = len(table.rows)
    stacked = parse_category(pl.concat([table.tidied(c).alias(name) for c in spec.columns]), spec)
    values = stacked.values.explode().drop_nulls().unique().sort()
    # A team that is all busy on Monday has no time in common.
    unavailable = [value for value in values if spec.alike and plain(value) in UNAVAILABLE]
    levels = []
    for place, subject in enumerate(subjects(table.titles(spec.columns))):
        held = stacked.values.slice(place * count, count).fill_null([]).alias(str(place))
        available = pl.element().filter(~pl.element().is_in(unavailable))
        levels.append(held.list.eval(pl.lit(f"{subject}: ") + available))
    joined = pl.DataFrame(levels).select(pl.concat_list(pl.all()).alias(name)).to_series()
    notes = list(stacked.notes)
    if unavailable:
        quoted = listed([f'"{value}"' for value in unavailable])
        notes.append(f'Read {quoted} in "{name}" as blank.')
    return Parsed(_only(joined, joined.list.len() > 0), notes=notes)


def merge_spellings(
    column: str, uses: Counter[str], preferred: Iterable[str] = ()
) -> tuple[dict[str, str], list[str]]:
    """Give spellings that differ only in case one label: the config's, or the commonest."""
    spellings = defaultdict(list)
    for text in sorted(uses, key=lambda text: (-uses[text], text)):
        spellings[fold(text)].append(text)
    chosen = {key: texts[0] for key, texts in spellings.items()}
    chosen |= {fold(text): tidy(text) for text in preferred}
    merged = [" = ".join(texts) for texts in spellings.values() if len(texts) > 1]
    note = (
        f'Merged spellings of {counted(len(merged), "level")} of "{column}": {listed(merged, 5)}.'
    )
    return {text: chosen[fold(text)] for text in uses}, [note] if merged else []


def _only(values: pl.Series, wanted: pl.Series) -> pl.Series:
    return pl.select(pl.when(wanted).then(values)).to_series().alias(values.name)
