"""Work out, from an expectation's arguments, what type it takes each of its columns to be.

A roster is text, and only the expectation says whether 02139 is a code or a number.
"""

import ast
import datetime as dt
import re
from collections.abc import Iterator, Mapping
from typing import Any, Literal

Reading = Literal[
    "text", "string", "blank or not", "number", "amount", "float", "boolean", "date", "datetime"
]
"""An amount is a number to add up, for which a flag will do. A string is asked for by type."""

_READINGS: dict[Reading, str] = {
    "text": "regex|like_pattern|value_lengths|strftime|parseable|json_schema",
    "blank or not": "be_null|non_null",
    "amount": "mean|median|stdev|sum|quantile|z_scores|outliers|creasing|greater_than_b",
}
_TYPE_NAMES: dict[Reading, str] = {
    "number": "u?int",
    "float": "float|double",
    "boolean": "bool",
    "datetime": "datetime|timestamp",
    "date": "date",
}
_RANGES = re.compile("expect_column_(values|min|max)_to_be_between")


def subjects(kwargs: Mapping[str, Any]) -> list[str]:
    """The columns that an expectation is about."""
    named = [kwargs[key] for key in ("column", "column_A", "column_B") if key in kwargs]
    return [*named, *kwargs.get("column_list", ())]


def readings(kind: str, kwargs: Mapping[str, Any]) -> dict[str, Reading | None]:
    """Each column that the expectation or its row condition names. None asks for no type."""
    if kind.startswith("expect_table_") or kind == "expect_column_to_exist":
        wanted: dict[str, Reading | None] = {}
    elif pairs := kwargs.get("value_pairs_set"):
        sides = zip(subjects(kwargs), zip(*pairs, strict=True), strict=True)
        wanted = {column: _of_values(list(values)) for column, values in sides}
    else:
        wanted = dict.fromkeys(subjects(kwargs), _of_expectation(kind, kwargs))
    for column, reading in _of_condition(kwargs.get("row_condition")):
        wanted[column] = reading or wanted.get(column)
    return wanted


def _of_expectation(kind: str, kwargs: Mapping[str, Any]) -> Reading | None:
    if "value_set" in kwargs:
        return _of_values(kwargs["value_set"])
    if _RANGES.fullmatch(kind):
        bounds = [kwargs.get(key) for key in ("min_value", "max_value")]
        return next(filter(None, map(_of_bound, bounds)), None)
    if types := kwargs.get("type_list") or kwargs.get("type_"):
        names = [str(name).lower() for name in (types if isinstance(types, list) else [types])]
        if any(name.startswith(("str", "object")) for name in names):
            return "string"
        asked = (r for r, start in _TYPE_NAMES.items() if any(re.match(start, n) for n in names))
        return next(asked, None)
    return next((r for r, words in _READINGS.items() if re.search(words, kind)), None)


def _of_values(values: object) -> Reading | None:
    given = [v for v in (values if isinstance(values, list | tuple) else [values]) if v is not None]
    if given and all(isinstance(value, bool) for value in given):
        return "boolean"
    if given and all(isinstance(value, int | float) for value in given):
        return "number"
    return "text" if given and all(isinstance(value, str) for value in given) else None


def _of_bound(bound: object) -> Reading | None:
    """Great Expectations makes a number or a date of any bound that looks like one."""
    if not isinstance(bound, str):
        return _of_values(bound)
    if _is_moment(bound):
        return "date" if len(bound) == len("2031-06-15") else "datetime"
    return "number" if re.fullmatch(r"[+-]?[0-9.]+", bound) else "text"


def _is_moment(value: object) -> bool:
    try:
        return (
            isinstance(value, str) and value[4:5] == "-" and bool(dt.datetime.fromisoformat(value))
        )
    except ValueError:
        return False


def _of_operand(value: object) -> Reading | None:
    return "datetime" if _is_moment(value) else _of_values(value)


def _of_condition(condition: object) -> Iterator[tuple[str, Reading | None]]:
    if isinstance(condition, str):
        yield from _of_expression(condition)
    elif isinstance(condition, dict):
        if "column" in condition:
            yield condition["column"]["name"], _of_operand(condition.get("parameter"))
        for part in [condition.get("pass_through_filter"), *condition.get("conditions", ())]:
            yield from _of_condition(part)


def _of_expression(text: str) -> Iterator[tuple[str, Reading | None]]:
    """Both ``col("a") == 1`` and pandas' queries are nearly Python. Nothing here runs them."""
    text = re.sub("`([^`]*)`", lambda match: f"col({match[1]!r})", text.strip())
    words = {"&": " and ", "|": " or "}  # as loosely as they bind in pandas
    text = re.sub(r"""("[^"]*"|'[^']*')|[&|]""", lambda match: match[1] or words[match[0]], text)
    try:
        tree = ast.parse(text, mode="eval")
    except SyntaxError:
        return  # Great Expectations will say what is wrong
    for node in ast.walk(tree):
        match node:
            case ast.Compare(left, _, others):
                terms = [left, *others]
                reading = next(filter(None, (_of_operand(_literal(t)) for t in terms)), None)
                yield from ((name, reading or "amount") for name in map(_column, terms) if name)
            case ast.Call(ast.Attribute(owner, "isin" | "between" | "eq" | "ne"), [first, *_]):
                if name := _column(owner):
                    yield name, _of_operand(_literal(first))
            case ast.Attribute(owner, "str" | "dt" as accessor):
                if name := _column(owner):
                    yield name, "text" if accessor == "str" else "datetime"


def _column(node: ast.expr) -> str | None:
    match node:
        case ast.Name(name) | ast.Call(ast.Name("col"), [ast.Constant(str(name))]):
            return name
    return None


def _literal(node: ast.expr) -> object:
    match node:
        case ast.Call(ast.Name("date"), [ast.Constant(day)]):
            return day
    try:
        return ast.literal_eval(node)
    except ValueError:
        return None
