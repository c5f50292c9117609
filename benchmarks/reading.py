"""Time ``fogpat solve`` on a sheet that is mostly borders, and on a file past the row limit."""

import tempfile
from pathlib import Path

import polars as pl
import xlsxwriter
from measure import solve

LAST_ROW = 1_048_576
CONFIG = """
[teams]
count = 4
[attributes]
gender = "category"
[roster]
id = "id"
"""


def roster(people: int) -> pl.DataFrame:
    number = pl.int_range(people)
    return pl.select(id=number, gender=number % 2, major=number % 3, score=number % 997 / 7)


def write_sheet(path: Path, bordered_rows: int) -> None:
    people = roster(200)
    rows = [people.columns, *people.rows()]
    with xlsxwriter.Workbook(path, {"constant_memory": True}) as book:
        page, border = book.add_worksheet(), book.add_format({"border": 1})
        for index in range(bordered_rows):
            page.write_row(index, 0, rows[index] if index < len(rows) else [None] * 4, border)


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_sheet(folder / "plain.xlsx", 201)
        write_sheet(folder / "bordered.xlsx", LAST_ROW)
        roster(20_000_000).write_csv(folder / "too-many.csv")
        for file in "plain.xlsx", "bordered.xlsx", "too-many.csv":
            config = folder / "config.toml"
            config.write_text(f'{CONFIG}source = "{file}"\n')
            run = solve(config)
            print(f"{file}: {run.result['status']}, {run.seconds:.1f} s, {run.megabytes} MB")


if __name__ == "__main__":
    main()
