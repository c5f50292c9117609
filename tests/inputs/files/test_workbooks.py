"""What a workbook holds besides its values, in each format."""

import io
import zipfile

import pytest
import xlsxwriter
import xlwt
from hypothesis import given
from hypothesis import strategies as st

from fogpat import InputError
from fogpat._inputs.files.read import _read
from fogpat._inputs.files.reading import Reading
from fogpat._inputs.files.workbooks.xlsx import for_calamine

ROWS = [("007", "F", "2.5"), ("008", "M", "")]


def xlsx(change=lambda *_: None):
    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True}) as book:
        page = book.add_worksheet("Roster")
        page.write_row("B2", ["id", "gender", "score"])
        page.write_column("B3", [7, 8], book.add_format({"num_format": "000"}))
        page.write_column("C3", ["F", "M"])
        page.write("D3", 2.5)
        page.write_formula("D4", "=1/0", None, "#DIV/0!")
        page.set_row(3, options={"hidden": True})
        change(book, page)
    return data.getvalue()


def rewritten(data, *changes):
    out = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(out, "w") as new:
        for part in old.namelist():
            text = old.read(part).decode()
            for before, after in changes:
                text = text.replace(before, after)
            new.writestr(part, text)
    return out.getvalue()


def strict():
    usual, other = "schemas.openxmlformats.org/", "purl.oclc.org/ooxml/"
    return rewritten(
        xlsx(),
        (usual + "spreadsheetml/2006/", other + "spreadsheetml/"),
        (usual + "officeDocument/2006/", other + "officeDocument/"),
    )


def empty_fill():
    return rewritten(xlsx(), ('<fill><patternFill patternType="none"/></fill>', "<fill/>"))


def xls():
    book, data = xlwt.Workbook(), io.BytesIO()
    page = book.add_sheet("Roster")
    for row, cells in enumerate([["id", "gender", "score"], [7, "F", 2.5], [8, "M"]], 1):
        for column, value in enumerate(cells, 1):
            page.write(
                row, column, value, xlwt.easyxf(num_format_str="000" if column == 1 else "0.0")
            )
    page.row(3).set_cell_error(3, "#DIV/0!")
    page.row(3).hidden = True
    book.save(data)
    return data.getvalue()


def ods():
    def cell(shown, more='office:value-type="string"'):
        return f"<table:table-cell {more}><text:p>{shown}</text:p></table:table-cell>"

    def number(shown):
        return cell(shown, f'office:value-type="float" office:value="{float(shown)}"')

    def row(*cells, more=""):
        return f"<table:table-row {more}><table:table-cell/>{''.join(cells)}</table:table-row>"

    error = cell("#DIV/0!", 'table:formula="of:=1/0" office:value-type="string"')
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            '<table:table table:name="Roster">'
            + row()
            + row(*map(cell, ["id", "gender", "score"]))
            + row(number("007"), cell("F"), number("2.5"))
            + row(number("008"), cell("M"), error, more='table:visibility="filter"')
            + row(more='table:number-rows-repeated="1048572"')
            + "</table:table></office:spreadsheet></office:body></office:document-content>",
        )
    return data.getvalue()


def read(data, wanted=("id", "gender", "score")):
    return _read(data, Reading("f", wanted))


@pytest.mark.parametrize("make", [xlsx, strict, empty_fill, xls, ods])
def test_every_format_shows_zeros_errors_and_hidden_rows(make):
    table = read(make())
    assert (table.cells.rows(), table.rows.to_list()) == (ROWS, [3, 4])
    assert table.fractional == {"score"}
    assert "read 1 hidden row" in table.notes[0]
    with pytest.raises(InputError, match='row 4, column "score": the error #DIV/0!'):
        table.require_values(["score"])


@pytest.mark.parametrize(("results", "bad"), [((0, 0), 2), ((0, 16), 0)])
def test_formulas_that_were_never_calculated_are_not_zeros(results, bad):
    def formulas(book, page):
        for cell, result in zip(("D3", "D4"), results, strict=True):
            page.write_formula(cell, "=B3*2", None, result)

    assert len(read(xlsx(formulas)).bad_cells) == bad
    assert not read(rewritten(xlsx(formulas), (' fullCalcOnLoad="1"', ""))).bad_cells


def test_an_escaped_carriage_return_is_padding():
    assert read(xlsx(lambda _, page: page.write("C3", "F\r"))).tidied("gender")[0] == "F"


def test_a_long_id_keeps_every_digit():
    data = rewritten(xlsx(), ("<v>7</v>", "<v>12345678901234567</v>"))
    assert read(data).cells["id"][0] == "12345678901234567"


def test_a_hidden_sheet_is_read_only_if_no_other_will_do():
    def hidden(book, page):
        old = book.add_worksheet("Old")
        old.write_row("A1", ["id", "gender", "score", "room"])
        old.hide()

    for wanted in None, ["id"]:
        assert 'did not read 1 hidden sheet ("Old")' in read(xlsx(hidden), wanted).notes[1]
    assert 'read the hidden sheet "Old"' in read(xlsx(hidden), ["id", "room"]).notes[0]


def test_rows_of_borders_are_dropped_and_a_person_below_them_is_not():
    borders = "".join(f'<row r="{n}"><c r="B{n}" s="1"/></row>' for n in range(5, 80_000))
    late = '<row r="80000"><c r="B80000"><v>9</v></c></row>'
    data = rewritten(xlsx(), ("</sheetData>", f"{borders}{late}</sheetData>"))
    slim = zipfile.ZipFile(io.BytesIO(for_calamine(data)))
    assert len(slim.read("xl/worksheets/sheet1.xml")) < len(borders) / 4
    assert read(data).rows.to_list() == [3, 4, 80_000]


def test_a_stray_cell_in_the_far_corner_is_refused():
    with pytest.raises(InputError, match="stray cells"):
        read(xlsx(lambda _, page: page.write("XFD1048576", "x")))


@given(st.sampled_from([xlsx(), ods(), strict()]), st.floats(0, 1), st.binary(max_size=3))
def test_a_damaged_workbook_is_read_or_refused(data, where, noise):
    at = int(where * len(data))
    try:
        table = read(data[:at] + noise + data[at + 3 :])
    except InputError:
        return
    assert table.cells.rows() == ROWS
