"""Every command and option. Only the standard library is imported, so help appears at once."""

import argparse
import textwrap
from importlib.metadata import version
from pathlib import Path

_RUN = 'a run\'s id, or the start or end of one; "latest"; or "published"'
_OUT = "write the teams to a .csv, .tsv, .parquet or .xlsx file"


def build() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="fogpat",
        description="Split people into balanced, diverse teams.",
        epilog="example:\n  fogpat app\n  fogpat init class.xlsx --teams 12 --out class.toml\n"
        "  fogpat run class.toml\n\n"
        "exit codes: 0 done; 2 bad config or roster; 3 the rules cannot all hold; 1 anything else",
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"fogpat {version('fogpat')}")
    commands = _Commands(parser)
    _add_making(commands)
    _add_measuring(commands)
    _add_reading(commands)
    _add_keeping(commands)
    return parser


class _Commands:
    def __init__(self, parser: argparse.ArgumentParser) -> None:
        self._commands = parser.add_subparsers(metavar="COMMAND", required=True)

    def add(
        self, target: str, about: str, *examples: str, warehouse: bool = False
    ) -> argparse.ArgumentParser:
        """``target`` is the module and the function, which is named for the command."""
        name = target.split(".")[1]
        command = self._commands.add_parser(
            name,
            help=about,
            description=textwrap.fill(f"{about[0].upper()}{about[1:]}.", 78),
            epilog="example:"
            + "".join(f"\n  fogpat {name} {example}".rstrip() for example in examples),
            formatter_class=argparse.RawDescriptionHelpFormatter,
            allow_abbrev=False,
        )
        command.set_defaults(command=target)
        if warehouse:
            command.add_argument(
                "--warehouse",
                type=Path,
                default=Path("fogpat.duckdb"),
                metavar="FILE",
                help="default: fogpat.duckdb",
            )
        return command


def _order(text: str) -> int | str:
    return int(text) if text.isdecimal() else text


def _add_json(command: argparse.ArgumentParser) -> None:
    command.add_argument("--json", action="store_true", help="print one JSON object")


def _add_solving(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "--k", type=_order, help='the most attributes to balance in combination, or "all"'
    )
    command.add_argument("--seed", type=int, help="another seed gives other teams")
    command.add_argument(
        "--time-limit", type=float, metavar="SECONDS", help="keep improving for at most this long"
    )
    _add_json(command)


def _add_assigning(command: argparse.ArgumentParser, keep: str) -> None:
    _add_solving(command)
    command.add_argument("--out", type=Path, metavar="FILE", help=_OUT)
    command.add_argument(
        "--model", type=Path, metavar="FILE", help="write the goal program to an .lp or .mps file"
    )
    command.add_argument("--keep", metavar="FILE", help=f"leave people on their teams in {keep}")
    command.add_argument(
        "--max-moves", type=int, metavar="N", help="with --keep, let up to N people change teams"
    )


def _add_serving(command: argparse.ArgumentParser) -> None:
    command.add_argument("--no-browser", action="store_true", help="only print the address")
    command.add_argument(
        "--port", type=int, default=0, metavar="N", help="on 127.0.0.1; default: any free one"
    )


def _add_making(commands: _Commands) -> None:
    app = commands.add(
        "app.app",
        "go from a spreadsheet to finished teams in a browser, with no config to write",
        "",
        "class.xlsx",
        "class.toml --no-browser --port 8350",
        warehouse=True,
    )
    app.add_argument("file", type=Path, nargs="?", metavar="FILE", help="a roster or a config")
    _add_serving(app)

    init = commands.add(
        "init.init",
        "write a first config for a roster, and show what was made of each column",
        "class.xlsx --teams 12 --out class.toml",
        "class.xlsx survey.csv --teams 12 --out class.toml",
    )
    init.add_argument(
        "roster", type=Path, metavar="ROSTER", help="a CSV, TSV, Excel, .ods or Parquet file"
    )
    init.add_argument(
        "surveys",
        type=Path,
        nargs="*",
        metavar="SURVEY",
        help="a file with further columns for the same people",
    )
    init.add_argument("--teams", type=int, required=True, metavar="N", help="how many teams")
    init.add_argument(
        "--out", type=Path, required=True, metavar="CONFIG", help="the config to create"
    )
    init.add_argument("--sheet", help="which sheet of the roster's workbook")
    init.add_argument("--encoding", help="the code page of a file that is not Unicode")
    init.add_argument(
        "--header-row", type=int, metavar="N", help="the header's row, even if it looks like data"
    )
    init.add_argument(
        "--duplicates", choices=["first", "last"], help="the row to keep of anyone listed twice"
    )

    solve = commands.add(
        "whatif.solve",
        "try a config quickly and store nothing; Ctrl-C gives the best so far",
        "class.toml --out teams.xlsx",
        "class.toml --keep teams.xlsx --max-moves 5 --out revised.xlsx",
    )
    solve.add_argument("config", type=Path, metavar="CONFIG")
    _add_assigning(solve, "a file with the columns id and team")

    run = commands.add(
        "run.run",
        "run the pipeline, store the result as a draft and write its report",
        "",
        "class.toml --report class.html --out teams.csv",
        warehouse=True,
    )
    run.add_argument(
        "config",
        type=Path,
        nargs="?",
        metavar="CONFIG",
        help="default: a synthetic class of cadets",
    )
    _add_assigning(run, 'a file, a stored run, or "published" for the cohort\'s official run')
    run.add_argument(
        "--report", type=Path, metavar="FILE", help="default: report-RUN.html beside the warehouse"
    )
    run.add_argument("--cohort", help='whom the run is for, such as "class of 2031"')
    run.add_argument("--publish", action="store_true", help="make it the cohort's official run")
    run.add_argument(
        "--notify", metavar="TYPE/NAME", help="a Prefect notification block to tell if it fails"
    )


def _add_measuring(commands: _Commands) -> None:
    score = commands.add(
        "whatif.score", "audit teams that were made elsewhere", "class.toml last-year.csv"
    )
    score.add_argument("config", type=Path, metavar="CONFIG")
    score.add_argument(
        "teams", type=Path, metavar="TEAMS", help="a file with the columns id and team"
    )
    score.add_argument("--k", type=_order, help='the highest order to measure, or "all"')
    _add_json(score)

    compare = commands.add(
        "whatif.compare",
        "compare random teams, the sequential heuristic and FOGPAT at each k",
        "class.toml --k 3",
    )
    compare.add_argument("config", type=Path, metavar="CONFIG")
    _add_solving(compare)


def _add_reading(commands: _Commands) -> None:
    _add_json(commands.add("stored.runs", "list the stored runs", "", warehouse=True))

    report = commands.add(
        "stored.report",
        "rebuild a run's report from the warehouse",
        "latest --out class.html",
        warehouse=True,
    )
    report.add_argument("run", metavar="RUN", help=_RUN)
    report.add_argument(
        "--out", type=Path, metavar="FILE", help="default: report-RUN.html beside the warehouse"
    )
    report.add_argument(
        "--people", action="store_true", help="list who is on each team and who moved"
    )
    report.add_argument(
        "--wishes", action="store_true", help="list whose wishes were not met, or not matched"
    )

    export = commands.add(
        "stored.export",
        "write a run's teams to a file",
        "latest --out teams.xlsx",
        "latest --changed-since published",
        "latest --format canvas --user login_id=email --out groups.csv",
        "latest --format moodle --user email=email --out groups.csv",
        "latest --format moodle --course BIO101 --out groups.csv",
        warehouse=True,
    )
    export.add_argument("run", metavar="RUN", help=_RUN)
    export.add_argument("--out", type=Path, metavar="FILE", help=f"{_OUT}; default: print CSV")
    export.add_argument(
        "--changed-since", metavar="RUN", help="list only those who moved, joined or left"
    )
    export.add_argument(
        "--format", choices=["canvas", "moodle"], help="write that site's file for importing groups"
    )
    export.add_argument(
        "--user",
        metavar="FIELD=COLUMN",
        help="the roster's column that holds Canvas's canvas_user_id, user_id or login_id, or "
        "Moodle's email or username; default: the evident column",
    )
    export.add_argument(
        "--course", metavar="NAME", help="the Moodle course's short name, for the file of usernames"
    )

    explain = commands.add(
        "explain.explain",
        "say why someone is on their team, and what moving them would cost",
        "latest 0042",
        "published 0042 --to 7",
        warehouse=True,
    )
    explain.add_argument("run", metavar="RUN", help=_RUN)
    explain.add_argument("person", metavar="PERSON", help="an id, or a name that is passed through")
    explain.add_argument("--to", metavar="TEAM", help="price a move there, and list the best swaps")
    _add_json(explain)

    diff = commands.add(
        "stored.diff",
        "show what differs between two runs",
        "20310615-100002-9f3c1a latest",
        warehouse=True,
    )
    diff.add_argument("first", metavar="A", help=_RUN)
    diff.add_argument("second", metavar="B", help="another run")
    _add_json(diff)

    sql = commands.add(
        "sql.sql",
        "query the warehouse, read-only",
        '"select team, count(*) from current_assignments group by team"',
        warehouse=True,
    )
    sql.add_argument("query", metavar="QUERY")
    sql.add_argument(
        "--format", choices=["table", "csv", "json"], default="table", help="default: table"
    )


def _add_keeping(commands: _Commands) -> None:
    review = commands.add(
        "review.review",
        "open a run in a browser, to move people and see what each change costs",
        "",
        "published --no-browser --port 8350",
        warehouse=True,
    )
    review.add_argument(
        "run", nargs="?", default="latest", metavar="RUN", help=f"{_RUN}; default: latest"
    )
    _add_serving(review)

    publish = commands.add(
        "stored.publish",
        "make a run the official one of its cohort, or roll back to it",
        "latest",
        warehouse=True,
    )
    publish.add_argument("run", metavar="RUN", help=_RUN)

    verify = commands.add(
        "stored.verify",
        "recompute a run's audit, and check that no row was edited",
        "latest",
        warehouse=True,
    )
    verify.add_argument("run", metavar="RUN", help=_RUN)

    purge = commands.add(
        "stored.purge",
        "delete a cohort's personal data for good",
        '"class of 2027" --yes',
        warehouse=True,
    )
    purge.add_argument("cohort", metavar="COHORT")
    purge.add_argument(
        "--yes", action="store_true", help="do it; without this, only say what would go"
    )
