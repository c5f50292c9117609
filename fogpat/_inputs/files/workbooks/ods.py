"""The marks of an OpenDocument spreadsheet."""

import io
import re
import zipfile
from xml.etree import ElementTree as ET

from fogpat._inputs.files.workbooks.marks import UNCALCULATED, Marks

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_TYPE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}value-type"
_ERROR = re.compile(r"#[A-Z/0]+[!?]?|Err:\d+")


def read_marks(data: bytes, title: str) -> Marks:
    marks, wanted, number = Marks(), False, 1
    with zipfile.ZipFile(io.BytesIO(data)) as archive, archive.open("content.xml") as xml:
        for event, element in ET.iterparse(xml, ("start", "end")):
            if event == "start" and element.tag == f"{_TABLE}table":
                wanted, number = element.get(f"{_TABLE}name") == title, 1
            elif event == "end" and element.tag == f"{_TABLE}table-row":
                rows = range(number, number + int(element.get(f"{_TABLE}number-rows-repeated", 1)))
                if wanted:
                    _mark_rows(marks, element, rows)
                number = rows.stop
                element.clear()
    return marks


def _mark_rows(marks: Marks, row: ET.Element, numbers: range) -> None:
    """One element stands for any run of like rows, or of like cells."""
    columns = range(0)
    for cell in row:
        repeats = int(cell.get(f"{_TABLE}number-columns-repeated", 1))
        columns = range(columns.stop, columns.stop + repeats)
        kind, formula = cell.get(_TYPE), cell.get(f"{_TABLE}formula")
        if not kind and not formula:
            continue
        marks.count_value(numbers[-1], columns[-1])
        if row.get(f"{_TABLE}visibility") in ("collapse", "filter"):
            marks.hidden_rows.update(numbers)
        shown = "".join(text for line in cell.iterfind("{*}p") for text in line.itertext())
        places = ((number, column) for number in numbers for column in columns)
        if formula and _ERROR.fullmatch(shown):
            for place in places:
                marks.add_error(place, shown)
        elif not kind and cell.find("{*}p") is None:
            marks.faults |= dict.fromkeys(places, UNCALCULATED)
        elif kind == "float" and re.fullmatch("0[0-9]+", shown):
            marks.digits |= dict.fromkeys(places, shown)
