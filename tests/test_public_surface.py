"""What users may rely on. A line of public_surface.txt, once released, is never removed."""

import dataclasses
import inspect
import shlex

from helpers import ROOT, in_prefects_process

import fogpat
from fogpat._audit.record import RecordWriter
from fogpat._config.settings import Config, Section
from fogpat.cli import _parser


def commands():
    return _parser.build()._subparsers._group_actions[0].choices


def surface():
    from fogpat.flows.annual import annual  # noqa: PLC0415 - slow to import

    yield from (f"python {name}" for name in dir(fogpat))
    yield from (f"python Result.{field.name}" for field in dataclasses.fields(fogpat.Result))
    for function in fogpat.solve, annual.fn:
        for parameter in inspect.signature(function).parameters.values():
            yield f"python {function.__name__}({parameter.replace(annotation=parameter.empty)})"
    for name, command in commands().items():
        yield from (
            f"command {name} {(a.option_strings or [a.metavar])[-1]}" for a in command._actions
        )
    for name, field in Config.model_fields.items():
        kinds = [field.annotation, *getattr(field.annotation, "__args__", ())]
        section = next(kind for kind in kinds if type(kind) is type(Section))
        yield from (f"config {name}.{key}" for key in section.model_fields)
    columns = (
        RecordWriter.empty("any")
        .finish()
        .select(
            "select table_name, column_name from duckdb_columns() "
            "where database_name = current_database()"
        )
    )
    yield from (f"sql {table}.{column}" for table, column in columns.iter_rows())


@in_prefects_process
def test_the_public_surface_is_exactly_the_listed_one():
    assert sorted(surface()) == (ROOT / "tests/public_surface.txt").read_text().splitlines()


def test_every_command_has_an_example_that_parses():
    for name, command in commands().items():
        examples = command.format_help().split("example:\n")[1].splitlines()
        assert examples
        for example in examples:
            assert _parser.build().parse_args(shlex.split(example)[1:]).command.endswith(name)
