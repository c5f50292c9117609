import io

import openpyxl
import polars as pl
import pytest
import xlsxwriter

from fogpat import InputError
from fogpat._outputs.workbook import _sheet_name, write_workbook

FOX = "\N{FOX FACE}"


@pytest.mark.parametrize(
    ("teams", "sheets"),
    [
        (["a" * 30 + FOX, "b" * 29 + FOX + "c"], ["a" * 30, "b" * 29 + FOX]),
        ([FOX * 20, FOX * 21], [FOX * 15, FOX * 12 + " (2)"]),
        (["a/b", "a:b", "a_b (2)"], ["a_b", "a_b (2)", "a_b (2) (2)"]),
        (["Straße", "STRASSE", "STRAẞE"], ["Straße", "STRASSE (2)", "STRAẞE (3)"]),
        (["'a'", "b\ud83e", "c\uffff"], ["_a_", "b_", "c_"]),
    ],
)
def test_any_team_names_a_sheet(teams, sheets):
    data, taken = io.BytesIO(), set()
    with xlsxwriter.Workbook(data, {"in_memory": True}) as book:
        for team in teams:
            book.add_worksheet(_sheet_name(team, taken))
    assert openpyxl.load_workbook(data).sheetnames == sheets


def test_a_cell_is_written_whole_or_refused():
    data, longest = io.BytesIO(), FOX * 16_383 + "a"
    write_workbook(None, pl.DataFrame({"motto": [longest]}), data)
    assert openpyxl.load_workbook(data).active["A2"].value == longest
    with pytest.raises(InputError, match='"motto" has a longer cell'):
        write_workbook(None, pl.DataFrame({"motto": [longest + "a"]}), data)
