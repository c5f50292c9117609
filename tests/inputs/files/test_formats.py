"""What number formats make of ids, codes, amounts and dates, in each kind of workbook."""

import io
import zipfile
from pathlib import Path
from typing import NamedTuple

import polars as pl
import pytest
import xlsxwriter
import xlwt

from fogpat import InputError
from fogpat._config.loading import build_config, load_config
from fogpat._goals.earlier import assignment_table
from fogpat._inputs.files.read import _read
from fogpat._inputs.files.reading import Reading
from fogpat._inputs.ids import find_people
from fogpat._steps.extract import read_inputs
from fogpat._steps.whatif import prepare


class Cell(NamedTuple):
    value: float | str
    code: str
    shown: str = ""


def xlsx(rows, *, from_1904=False):
    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True, "date_1904": from_1904}) as book:
        page = book.add_worksheet()
        for row, column, cell in placed(rows):
            page.write(row, column, cell.value, book.add_format({"num_format": cell.code}))
    return data.getvalue()


def xls(rows, *, from_1904=False):
    book, data = xlwt.Workbook(), io.BytesIO()
    book.dates_1904 = from_1904
    page = book.add_sheet("Roster")
    for row, column, cell in placed(rows):
        page.write(row, column, cell.value, xlwt.easyxf(num_format_str=cell.code))
    book.save(data)
    return data.getvalue()


def ods(rows, *changes):
    lines = [""] * len(rows)
    for row, _, cell in placed(rows):
        kind = '"string" office:string-' if isinstance(cell.value, str) else '"float" office:'
        shown = cell.shown.replace(" ", "<text:s/>") or cell.value
        lines[row] += (
            f'<table:table-cell office:value-type={kind}value="{cell.value}">'
            f"<text:p>{shown}</text:p></table:table-cell>"
        )
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text", "style", "datastyle")
    )
    content = (
        f"<office:document-content {spaces}><office:automatic-styles>"
        '<datastyle:number-style style:name="N1"><datastyle:text>S</datastyle:text>'
        '</datastyle:number-style><style:style style:name="code" style:data-style-name="N1"/>'
        '</office:automatic-styles><office:body><office:spreadsheet><table:table table:name="A">'
        + "".join(f"<table:table-row>{line}</table:table-row>" for line in lines)
        + "</table:table></office:spreadsheet></office:body></office:document-content>"
    )
    for before, after in changes:
        content = content.replace(before, after)
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr("content.xml", content)
    return data.getvalue()


def placed(rows):
    for row, cells in enumerate(rows):
        for column, cell in enumerate(cells):
            yield row, column, cell if isinstance(cell, Cell) else Cell(cell, "General")


def read_cell(data, **uses):
    table = _read(data, Reading("f", ["x"], **uses))
    return table.cells["x"].item(), table.notes


PHONE = r"[<=9999999]###\-####;\(###\)\ ###\-####"
CODES = [
    Cell(11, '"S"0000', "S0011"),
    Cell(11, r"\S\-0", "S-11"),
    Cell(11, "A000", "A011"),
    Cell(123456, '"S"00', "S123456"),
    Cell(12345678, "000-00-0000", "012-34-5678"),
    Cell(123456789, "000 000 000", "123 456 789"),
    Cell(123456789, r"000\.000\.000", "123.456.789"),
    Cell(21391234, "[<=99999]00000;00000-0000", "02139-1234"),
    Cell(5551234, PHONE, "555-1234"),
    Cell(2125551234, PHONE, "(212) 555-1234"),
    Cell(1234, '0000"X"', "1234X"),
    Cell(11, '"2024-"000', "2024-011"),
    Cell(11, '0"@example.org"', "11@example.org"),
    Cell(11, '[Blue][$-409]"a;b"0_)', "a;b11"),
    Cell(11, '"S"General', "S11"),
    Cell(0, '"P"0;"N"0;"Z"0;@', "Z0"),
    Cell("ab", '0;0;0;"S-"@', "S-ab"),
]
AMOUNTS = [
    Cell(70, '0" kg"', "70 kg"),
    Cell(70.5, '0" kg"', "71 kg"),
    Cell(70, '0"cm"', "70cm"),
    Cell(70, '"$"0', "$70"),
    Cell(70, '"USD "0', "USD 70"),
    Cell(70, "0 [$€-407]", "70 €"),
    Cell(-70, "0;(0)", "(70)"),
    Cell(0, '0;-0;"-"', "-"),
    Cell(1, '"Yes";;"No"', "Yes"),
    Cell(1, "0%", "100%"),
    Cell(1250, "#,##0.00", "1,250.00"),
]


@pytest.mark.parametrize("save", [xlsx, xls, ods])
def test_codes_are_read_as_shown_and_other_numbers_as_stored(save):
    cells = {f"c{place}": cell for place, cell in enumerate(CODES + AMOUNTS)}
    data, names = save([list(cells), list(cells.values())]), list(cells)
    stored = tuple(str(cell.value) for cell in cells.values())
    shown = tuple(cell.shown for cell in CODES) + stored[len(CODES) :]
    for uses, expected in (
        ({"ids": names[: len(CODES)]}, shown),
        ({"passthrough": names}, shown),
        ({}, stored),
    ):
        table = _read(data, Reading("f", names, header_row=1, **uses))
        assert (table.cells.row(0), table.notes) == (expected, ())


@pytest.mark.parametrize(
    "data",
    [
        *(
            xlsx([["x"], [Cell(11, code)]])
            for code in ("000.000.000-00", "00/000", "S0000", "[DBNum1]00", "*0#", "[>99]00")
        ),
        ods([["x"], [11]], ('office:value="11"', 'office:value="11" table:style-name="code"')),
    ],
    ids=range(7),
)
def test_a_look_that_is_not_certain_gets_a_note(data):
    for use in "ids", "passthrough":
        text, notes = read_cell(data, **{use: ["x"]})
        assert text == "11"
        assert 'read "x" without its number format in row 2' in notes[0]


@pytest.mark.parametrize("save", [xlsx, xls])
def test_dates_and_durations_are_read_from_either_epoch(save):
    cells = [
        Cell(45000, "m/d/yy"),
        Cell(45000.5, "[$-409]d mmm yyyy h:mm:ss.0;@"),
        Cell(0.25, "h:mm AM/PM"),
        Cell(1.5, "[h]:mm"),
    ]
    for from_1904, day in (False, "2023-03-15"), (True, "2027-03-16"):
        table = _read(save([list("abcd"), cells], from_1904=from_1904), Reading("f", None))
        assert table.cells.row(0) == (day, f"{day} 12:00:00", "06:00:00", "1 day, 12:00:00")


def with_cell(cell):
    return [["id", "when"], [7, cell]]


@pytest.mark.parametrize(
    "data",
    [
        *(
            save(with_cell(Cell(value, code)))
            for save in (xlsx, xls)
            for value, code in [(1e9, "[h]:mm"), (-1e18, "d/m/yy"), (3e6, "d/m/yy"), (-5, "h:mm")]
        ),
        ods(with_cell(9), ('"float" office:value="9"', '"date" office:date-value="99999-01-01"')),
        ods(
            with_cell(9), ('"float" office:value="9"', '"time" office:time-value="PT99999999999H"')
        ),
    ],
    ids=range(10),
)
def test_an_absurd_date_matters_only_if_it_is_used(data, capfd):
    table = _read(data, Reading("f", ["id"], every_column=True))
    assert (table.cells.rows(), capfd.readouterr().err) == ([("7", "")], "")
    with pytest.raises(InputError, match='row 2, column "when": a date or duration that is out'):
        table.require_values(["when"])


def plan_of(keep=None, **sections):
    settings = {"teams": {"count": 2}, **sections}
    settings["roster"] = {"source": "roster", "id": "id"} | sections.get("roster", {})
    config = build_config(settings, "")
    return prepare(read_inputs(config, str, keep and assignment_table(Path(keep), config))).plan


def formatted(number):
    return Cell(number, '"24-"000')


def typed(number):
    return f"24-{number:03}"


@pytest.mark.parametrize(
    ("here", "there"),
    [
        (formatted, formatted),
        (formatted, typed),
        (formatted, int),
        (formatted, lambda number: Cell(number, '"No. "0')),
        (typed, formatted),
        (int, formatted),
    ],
)
def test_other_files_find_an_id_however_they_write_it(folder, here, there):
    for name, rows in {
        "roster": [["id", "badge"], *([here(n), here(n + 50)] for n in (11, 12, 13, 14))],
        "keep": [["id", "team"], [there(11), Cell(2, '"Team "0')], [there(12), 1]],
        "rules": [["rule", "id", "value"], ["pin", there(13), 1]],
        "wishes": [["id", "pal", "by_badge"], [there(11), there(14), there(64)]],
    }.items():
        Path(name).write_bytes(xlsx(rows))
    for wishes in {"friends": ["pal"]}, {"friends": ["by_badge"], "refer_to": ["badge"]}:
        plan = plan_of("keep", rules={"file": "rules"}, wishes={"file": "wishes"} | wishes)
        ids = plan.roster.ids.to_list()
        assert ids[0] == ("11" if here is int else "24-011")
        assert plan.kept.rows.rows() == [(ids[0], "2"), (ids[1], "1")]
        assert [line.person for line in plan.rules.lines] == [2]
        assert plan.wishes.rows.select("person_id", "value").rows() == [(ids[0], ids[3])]


def test_a_number_finds_nobody_if_another_could_be_meant():
    numbers = {"S1": "1", "T1": "1", "S2": "2", "T2": "2"}
    wanted, ids = pl.Series(["1", "S2", "T2"]), pl.Series(["S1", "T1", "S2"])
    found, notes = find_people(wanted, ids, "f", numbers)
    assert found.to_list() == [None, 2, None]
    assert "matched nobody to 1 of its ids" in notes[0]


def test_settings_keep_their_meaning(folder):
    people = [[formatted(n), Cell(n % 2, '"Room "0'), Cell(n, '"B"00')] for n in range(1, 7)]
    Path("roster").write_bytes(xlsx([["id", "room", "badge"], *people]))
    roster = {"skip": {"id": [1, "24-002"]}, "passthrough": ["room", "badge"]}
    plan = plan_of(roster=roster, attributes={"room": "flag"})
    assert plan.roster.table.cells.row(0) == ("24-003", "1", "B03")
    assert any('read "room" without its number format' in note for note in plan.notes)


def test_init_tells_ids_apart_and_finds_them_in_wishes(cli):
    ids = [Cell(n // 2, '"S"00' if n % 2 else '"T"00') for n in range(2, 8)]
    friends = ["S02", "T03", "T01", "S03", "S01", "T02"]
    Path("roster").write_bytes(xlsx([["id", "friend"], *zip(ids, friends, strict=True)]))
    cli("init", "roster", "--teams", 2, "--out", "c.toml")
    config = load_config(Path("c.toml"))
    assert (config.roster.id, config.wishes.friends) == ("id", ["friend"])
