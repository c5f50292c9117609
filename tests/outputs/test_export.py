import csv
import shutil
from pathlib import Path

import openpyxl
import polars as pl
import pytest
from helpers import ROOT, class_frame, edit, query, store_run

from fogpat._base.errors import FogpatError
from fogpat._base.files import whole_file

FORMULA = "=SUM(1,2)"


@pytest.fixture(scope="module")
def with_formulas(tmp_path_factory):
    home = shutil.copytree(ROOT / "examples", tmp_path_factory.mktemp("formulas") / "examples")
    edit(home / "class.csv", "A101", f'"{FORMULA}"')
    edit(home / "class.csv", "0002,", "@two,")
    names = ", ".join(f'"{name}"' for name in [*range(1, 10), "=A1", "Summary", "a/b"])
    edit(home / "class.toml", "count = 12", f"names = [{names}]")
    return store_run(home / "class.toml", home / "fogpat.duckdb", k=1), home


@pytest.fixture
def stored(with_formulas, folder):
    run, home = with_formulas
    shutil.copytree(home, folder, dirs_exist_ok=True)
    return run


@pytest.mark.parametrize("name", ["t.csv", "t.tsv", "t.parquet", "t.xlsx"])
def test_an_export_can_be_kept(cli, stored, name):
    cli("export", stored, "--out", name)
    assert cli("solve", "class.toml", "--keep", name, "--seed", 5, "--json").json["moves"] == []


def test_exports_hold_only_id_team_and_what_is_passed_through(cli, stored):
    cli("export", stored, "--out", "t.parquet")
    rows = pl.read_parquet("t.parquet")
    assert rows.columns == ["id", "team", "room"]
    assert rows.select("id", "team").sort("id").rows() == query(
        "select person_id, team from assignments order by 1"
    )
    assert rows["room"][0] == FORMULA


def test_formulas_stay_text_in_a_workbook(cli, stored):
    cli("export", stored, "--out", "t.xlsx")
    book = openpyxl.load_workbook("t.xlsx")
    cells = [cell for page in book for row in page.iter_rows() for cell in row if cell.value]
    assert {cell.data_type for cell in cells} == {"s"}
    assert {FORMULA, "0001", "=A1"} <= {cell.value for cell in cells}
    assert len(book.sheetnames) == 2 + 12
    assert book["Summary"]["A1"].value.startswith("120 people in 12 teams")


def test_formulas_stay_text_in_csv(cli, stored):
    exported = list(csv.reader(cli("export", stored).out.splitlines()))
    assert (exported[1][0], exported[1][2], exported[2][0]) == ("0001", f"'{FORMULA}", "'@two")
    assert cli("sql", "select '=1' as a, -2.5 as b", "--format", "csv").out == "a,b\n'=1,-2.5\n"


def test_a_failed_write_leaves_the_old_file_and_no_litter(tmp_path):
    target = tmp_path / "teams.csv"
    target.write_text("old")

    def write():
        with whole_file(target) as draft:
            draft.write_text("half")
            raise OSError(28, "No space left on device")

    with pytest.raises(FogpatError, match="No space left"):
        write()
    assert [(path.name, Path(path).read_text()) for path in tmp_path.iterdir()] == [
        ("teams.csv", "old")
    ]


def test_an_export_never_replaces_the_roster_of_any_run(cli):
    cli("publish", store_run(k=1))
    Path("next.csv").write_text(Path("class.csv").read_text())
    edit("class.toml", "class.csv", "next.csv")
    store_run(k=1)
    assert "would destroy" in cli("export", "latest", "--out", "class.csv", code=2).err
    assert cli("export", "published").out.startswith("id,team,room")


def test_only_those_who_changed_are_listed(cli, class_run):
    first = class_run
    cli("publish", first)
    edit("rules.csv", "pin,0007,3", "pin,0007,4")
    edit("class.csv", "0001,", "0999,")
    second = store_run(k=1, keep=first)
    before, after = (
        dict(query(f"select person_id, team from assignments where run_id = '{run}'"))
        for run in (first, second)
    )
    room = dict(class_frame().select("student_id", "room").rows())
    expected = [
        ("id", "team", "change", "from_team", "room"),
        ("0007", "4", "moved", "3", room["0007"]),
        ("0001", "", "left", before["0001"], room["0001"]),
        ("0999", after["0999"], "joined", "", room["0001"]),
    ]
    changes = "export", second, "--changed-since", "published"
    assert list(map(tuple, csv.reader(cli(*changes).out.splitlines()))) == expected
    cli(*changes, "--out", "t.xlsx")
    assert list(openpyxl.load_workbook("t.xlsx")["Changes"].values) == expected

    canvas = "--format", "canvas", "--user", "user_id=student_id"
    said = cli(*changes, *canvas)
    assert said.out == f"user_id,group_name\n0007,4\n0999,{after['0999']}\n"
    assert "2 people moved or left" in said.err
    assert "No id is in both runs" not in said.err

    unchanged = "export", second, "--changed-since", second
    assert cli(*unchanged, *canvas).out == "user_id,group_name\n"
    cli(*unchanged, "--out", "t.xlsx")
    assert list(openpyxl.load_workbook("t.xlsx")["Changes"].values) == expected[:1]


def test_changes_between_runs_with_no_id_in_common_get_a_note(cli, class_run):
    class_frame().head(4).with_columns(student_id="S" + pl.col("student_id")).write_csv("few.csv")
    Path("few.toml").write_text('roster = {source = "few.csv", id = "student_id"}\nteams.count = 2')
    said = cli("export", store_run("few.toml"), "--changed-since", class_run)
    assert "No id is in both runs" in said.err
