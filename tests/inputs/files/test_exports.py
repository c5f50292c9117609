"""Gradebooks and surveys, as they are downloaded, give the people and nothing else."""

import csv
import io
import json
import tomllib
import zipfile
from pathlib import Path

import openpyxl
import pytest
from helpers import teams_of

from fogpat import InputError
from fogpat._inputs.files.delimited import read_delimited
from fogpat._inputs.files.reading import Reading


def as_csv(rows, separator=",", encoding="utf-8-sig"):
    out = io.StringIO()
    csv.writer(out, delimiter=separator).writerows(rows)
    return out.getvalue().encode(encoding)


def as_xlsx(rows):
    book, data = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(data)
    return data.getvalue()


def zipped(rows):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        archive.writestr("Survey.csv", as_csv(rows))
    return data.getvalue()


@pytest.fixture
def place(cli):
    """Run init and solve. Give the config, the ids that were placed, and the notes."""

    def run(data, *options):
        Path("export").write_bytes(data)
        cli("init", "export", "--teams", 3, "--out", "c.toml", *options)
        notes = cli("solve", "c.toml", "--k", 1, "--out", "t.csv", "--json").json["notes"]
        return tomllib.loads(Path("c.toml").read_text()), set(teams_of("t.csv")), " ".join(notes)

    return run


TOTALS = [
    f"{group}{when} Score" for group in ("Labs ", "Unposted ", "") for when in ("Current", "Final")
]
CANVAS = [
    ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", "Essay (15)", *TOTALS],
    ["", "", "", "", "", "Manual Posting", *[""] * 6],
    ["    Points Possible", "", "", "", "", "10.00", *["(read only)"] * 6],
    *(
        [f"Family{n}, Given", 700 + n, f"A{n}" * (n > 0), f"u{n}", f"Lab {n % 2}", n or "EX"]
        + [50 + n * 1.25] * 6
        for n in range(12)
    ),
    ["Student, Test", 999, "", "ab12" * 10, "Lab 0 and Lab 1", "", *[""] * 6],
]


@pytest.mark.parametrize("save", [as_csv, as_xlsx])
@pytest.mark.parametrize(
    "rows", [CANVAS, CANVAS[:1] + CANVAS[2:], [[r[1], r[0], *r[2:]] for r in CANVAS]]
)
def test_a_canvas_gradebook(place, save, rows):
    config, ids, notes = place(save(rows))
    assert ids == {str(700 + n) for n in range(12)}
    assert config["attributes"] == {"Current Score": "number"}
    assert config["roster"]["passthrough"] == ["Student"]
    assert "extra header" in notes
    assert "1 Canvas test student" in notes


def test_an_enrolled_student_is_never_the_test_student(place):
    rows = [*CANVAS[:-1], ["Student, Test", 999, "A99", "u99", "Lab 0", 1, *[50] * 6]]
    assert "999" in place(as_csv(rows))[1]


FIELDS = {
    "StartDate": "Start Date",
    "Status": "Response Type",
    "Progress": "Progress",
    "Duration (in seconds)": "Duration (in seconds)",
    "Finished": "Finished",
    "ResponseId": "Response ID",
    "LocationLatitude": "Location Latitude",
    "UserLanguage": "User Language",
    "Q1": "What is your e-mail address?",
    "Q2": "Your gender",
    "Q3": "Your GPA,\nto two places",
}


def response(n, who=None, status="IP Address", finished="True"):
    address = f"u{n}@example.org" if who is None else who
    answers = ["FM"[n % 2], 2 + n / 8] if finished == "True" else ["", ""]
    bookkeeping = [f"2031-09-0{n % 2 + 1} 10:00:00", status, 100 - n % 2, 60 + 7 * n, finished]
    return [*bookkeeping, f"R_{n}", 40 + n / 8, ["EN", "ES"][n % 2], address, *answers]


HEADERS = [list(FIELDS), list(FIELDS.values()), [json.dumps({"ImportId": key}) for key in FIELDS]]
RESPONSES = [response(50, "", "Survey Preview"), *map(response, range(12))]
ADDRESSES = {f"u{n}@example.org" for n in range(12)}


@pytest.mark.parametrize(
    "data",
    [
        as_csv(HEADERS + RESPONSES),
        as_csv(HEADERS + RESPONSES, "\t", "utf-16"),
        as_csv([*HEADERS, response(50, "", 1), *(response(n, status=0) for n in range(12))]),
        as_xlsx(HEADERS[:2] + RESPONSES),
        zipped(HEADERS + RESPONSES),
    ],
    ids=["csv", "tsv", "numeric", "xlsx", "zip"],
)
def test_a_qualtrics_export(place, data):
    config, ids, notes = place(data)
    assert ids == ADDRESSES
    assert config["attributes"] == {"Q2": "category", "Q3": "number"}
    assert "1 preview or test response" in notes
    assert '"Q3" is the question "Your GPA, to two places"' in notes


def test_the_older_qualtrics_layout(place):
    header = [f"V{n}" for n in range(1, 9)] + HEADERS[0][8:]
    rows = [[row[5], *row[:5], *row[6:]] for row in [HEADERS[0][:8] + HEADERS[1][8:], *RESPONSES]]
    config, ids, _ = place(as_csv([header, *rows]))
    assert (ids, list(config["attributes"])) == (ADDRESSES, ["Q2", "Q3"])


def test_someone_who_gave_up_still_gets_a_team(place):
    _, ids, notes = place(as_csv([*HEADERS, *RESPONSES, response(12, finished="False")]))
    assert ids == ADDRESSES | {"u12@example.org"}
    assert "kept 1 unfinished response" in notes


FALSE_STARTS = [
    response(20, "u3@example.org", finished="False"),
    response(21, "", finished="False"),
]


def test_false_starts_are_skipped(place):
    config, ids, notes = place(as_csv(HEADERS + RESPONSES + FALSE_STARTS))
    assert (ids, config["roster"]["skip"]) == (ADDRESSES, {"Finished": "False"})
    assert "left out 2 rows" in notes


def test_a_second_answer_is_refused_until_one_is_chosen(place, cli):
    data = as_csv([*HEADERS, *RESPONSES, response(30, "U5@example.org"), *FALSE_STARTS])
    with pytest.raises(AssertionError, match=r'(?s)--duplicates last.*"u5@example.org"'):
        place(data)
    _, ids, _ = place(data, "--duplicates", "last")
    assert ids == ADDRESSES - {"u5@example.org"} | {"U5@example.org"}
    Path("c.toml").write_text(Path("c.toml").read_text().replace("duplicates =", "#"))
    assert 'duplicates = "last"' in cli("solve", "c.toml", code=2).err


def read(text, wanted=None):
    return read_delimited(text.encode(), Reading("f", wanted))


BY_ID = "id,name,score\n1,Aa Bb,5\n2,Cc Dd,6\n"
BY_NAME = "name,id,score\nAa Bb,1,5\nCc Dd,2,6\n"


@pytest.mark.parametrize(
    "text",
    [
        BY_ID + ",,\nChecked against the register,,\n",
        BY_ID + "* provisional\n",
        BY_ID + "Scores are provisional,,\n",
        BY_ID + "\n2 records\n",
        BY_NAME + "\nScores are provisional\n",
        BY_NAME + "Source: registry\n",
        BY_NAME + "Checked by:,Ee Ff,\n",
        BY_NAME + "\n,,Printed 1 May 2031\n",
    ],
)
def test_notes_under_the_table_are_skipped(text):
    table = read(text)
    assert (len(table.rows), table.blank_rows) == (2, ())
    assert "skipped 1 note under the table" in table.notes[0]


@pytest.mark.parametrize(
    "text",
    [
        BY_ID + "\n3,,\n",
        BY_ID + "\nguest,,\n",
        BY_ID + "\nEe van der Ff,,\n",
        BY_ID + "\n,Ee Ff,\n",
        BY_ID + "\n3,Test Student,\n",
        BY_NAME + "\nee de la ff,,\n",
        BY_NAME + "\n*Ee Ff,,\n",
        BY_NAME + "\nEe Ff (is not enrolled yet),,\n",
        BY_NAME + "\nNote Ff,,\n",
    ],
)
def test_a_person_with_few_details_is_no_note(text):
    assert len(read(text).rows) == 3


def with_last_rows(place, *texts):
    people = ["1,Aa Bb,F,5,", "2,Cc Dd,M,6,is away", "3,Ee Ff,F,7,", "4,Gg Hh,M,8,"]
    last = ["," * place + text + "," * (4 - place) for text in texts]
    return read("\n".join(["id,name,gender,score,remarks", *people, ",,,,", *last]))


@pytest.mark.parametrize("place", range(5))
@pytest.mark.parametrize(
    "notes",
    [
        ("Draft only", "Updated weekly"),
        ("See Ms Ii", "Ask the office"),
        ("* late enrolment", "PROVISIONAL"),
        ("Teacher: Ms Ii", "12/03/2031"),
    ],
)
def test_short_notes_are_skipped_in_any_column(place, notes):
    table = with_last_rows(place, *notes)
    assert table.rows.to_list() == [2, 3, 4, 5]
    assert "skipped 2 notes under the table (lines 7 and 8)" in table.notes[0]


@pytest.mark.parametrize("place", [2, 3])
def test_any_phrase_under_levels_or_numbers_is_a_note(place):
    assert with_last_rows(place, "Bonne chance", "9").rows.to_list() == [2, 3, 4, 5, 8]


@pytest.mark.parametrize(
    "name",
    [
        "Ii",
        "ii jj",
        "Ii jj",
        "李明",
        "See Ii Jj",
        "Ii Room",
        "Ii Jj not confirmed",
        "Ii TBC",
        "Ii from Oslo",
    ],
)
def test_a_name_among_notes_stays_a_person(name):
    table = with_last_rows(1, "Draft only", name)
    assert table.cells["name"][-1] == name
    assert "read 1 nearly empty line under the table as part of it (line 8)" in table.notes[1]


@pytest.mark.parametrize(
    "text",
    [
        "1001,F,2.5\n1002,M,3.5\n1003,F,3.0\n",
        "Aa Bb,F,History\nCc Dd,M,Art\nEe Ff,F,Art\n",
        "a@example.org,x\nb@example.org,y\n",
        "1001,F,NA\n1002,M,3.5\n1003,M,3.0\n",
    ],
)
def test_a_missing_header_is_noticed(text):
    for wanted in None, ["id"]:
        with pytest.raises(InputError, match="looks like data"):
            read(text, wanted)


@pytest.mark.parametrize(
    "text",
    [
        "who,2029,2030\nAa,55,60\nBb,70,65\n",
        "name,1,2,3\nAa,1,2,3\nBb,2,2,1\n",
        "Asian,White\nAsian,\n,White\n",
        "id,leader\n1,leader\n2,member\n",
        "a,b\nx,y\nx,z\n",
    ],
)
def test_an_odd_header_is_still_a_header(text):
    assert len(read(text).rows) == 2


def test_a_row_of_units_is_part_of_the_header():
    table = read("id,height,mass\n,(cm),[kg]\n1,170,60\n")
    assert (table.rows.to_list(), "extra header line" in table.notes[0]) == ([3], True)


def test_a_row_of_averages_is_refused_and_an_average_person_is_not():
    with pytest.raises(InputError, match=r"(?s)line 4 looks like a total.*line 5"):
        read(BY_ID + "Total,,11\nClass average,,5.5\n")
    assert len(read("skill,score\nGood,1\nPoor,2\nGood,4\nAverage,3\n").rows) == 4
