"""The marks of an OpenDocument spreadsheet."""

import io
import math
import re
import zipfile
from collections.abc import Iterator
from xml.etree import ElementTree as ET

from fogpat._inputs.files.workbooks.looks import AMOUNT, UNCERTAIN, Look, look_of
from fogpat._inputs.files.workbooks.marks import UNCALCULATED, Marks, Place, error_fault
from fogpat._inputs.table import OUT_OF_RANGE

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_STYLE = "{urn:oasis:names:tc:opendocument:xmlns:style:1.0}"
_NUMBER = "{urn:oasis:names:tc:opendocument:xmlns:datastyle:1.0}"
_TEXT = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}"
_TYPE = f"{_OFFICE}value-type"
_ERROR = re.compile(r"#[A-Z/0]+[!?]?|Err:\d+")
_ABSURD_DATE = re.compile(r"[+-]|0000|[0-9]{5}")
_ABSURD_DURATION = re.compile(r"[0-9]{10}D|[0-9]{11}H")
_WHOLE = re.compile(r"[0-9]+(\.0*)?")
_SCIENTIFIC = re.compile(r"[0-9]([.,][0-9]+)?E[+-][0-9]+")


def read_marks(data: bytes, title: str) -> Marks:
    marks, wanted, number = Marks(), False, 1
    widths: dict[str, float] = {}
    with zipfile.ZipFile(io.BytesIO(data)) as archive, archive.open("content.xml") as xml:
        for event, element in ET.iterparse(xml, ("start", "end")):
            if event == "start" and element.tag == f"{_TABLE}table":
                wanted, number = element.get(f"{_TABLE}name") == title, 1
            elif event == "end" and element.tag == f"{_OFFICE}automatic-styles":
                widths = _widths(element)
            elif event == "end" and element.tag == f"{_TABLE}table-row":
                rows = range(number, number + int(element.get(f"{_TABLE}number-rows-repeated", 1)))
                if wanted:
                    _mark_rows(marks, element, rows, widths)
                number = rows.stop
                element.clear()
    return marks


def _widths(styles: ET.Element) -> dict[str, float]:
    """By cell style, how many digits a number needs to look as it is stored."""
    formats: dict[str | None, float] = {}
    for form in styles.iterfind(f"{_NUMBER}number-style"):
        if form.find(f"{_STYLE}map") is None:  # or else other formats take some numbers
            zeros = [int(part.get(f"{_NUMBER}min-integer-digits", 0)) for part in form]
            adds_text = "".join(form.itertext()).strip()
            formats[form.get(f"{_STYLE}name")] = math.inf if adds_text else max(zeros, default=0)
    return {
        style.get(f"{_STYLE}name", ""): formats.get(style.get(f"{_STYLE}data-style-name"), 0)
        for style in styles
    }


def _mark_rows(marks: Marks, row: ET.Element, numbers: range, widths: dict[str, float]) -> None:
    """One element stands for any run of like rows, or of like cells."""
    columns = range(0)
    for cell in row:
        repeats = int(cell.get(f"{_TABLE}number-columns-repeated", 1))
        columns = range(columns.stop, columns.stop + repeats)
        if not cell.get(_TYPE) and not cell.get(f"{_TABLE}formula"):
            continue
        marks.count_value(numbers[-1], columns[-1])
        if row.get(f"{_TABLE}visibility") in ("collapse", "filter"):
            marks.hidden_rows.update(numbers)
        places = ((number, column) for number in numbers for column in columns)
        _mark_cells(marks, cell, places, widths)


def _mark_cells(
    marks: Marks, cell: ET.Element, places: Iterator[Place], widths: dict[str, float]
) -> None:
    shown = _shown(cell)
    if fault := _fault(cell, shown):
        for place in places:
            marks.add_fault(place, fault)
    elif cell.get(_TYPE) == "float" and re.fullmatch("0[0-9]+", shown):
        for place in places:
            marks.add_text(place, shown)
    elif look := _look(cell, shown, widths):
        for place in places:
            marks.add_look(place, lambda _: look)


def _fault(cell: ET.Element, shown: str) -> str | None:
    if cell.get(f"{_TABLE}formula") and _ERROR.fullmatch(shown):
        return error_fault(shown)
    if not cell.get(_TYPE) and cell.find("{*}p") is None:
        return UNCALCULATED
    date, duration = cell.get(f"{_OFFICE}date-value", ""), cell.get(f"{_OFFICE}time-value", "")
    return OUT_OF_RANGE if _ABSURD_DATE.match(date) or _ABSURD_DURATION.search(duration) else None


def _shown(cell: ET.Element) -> str:
    """A spreadsheet stores each cell's look beside its value."""
    for spaces in cell.iter(f"{_TEXT}s"):
        spaces.text = " " * min(int(spaces.get(f"{_TEXT}c", 1)), 100)
    return "".join(text for line in cell.iterfind("{*}p") for text in line.itertext())


def _look(cell: ET.Element, shown: str, widths: dict[str, float]) -> Look | None:
    """None if the cell looks like its value."""
    kind, value = cell.get(_TYPE), cell.get(f"{_OFFICE}value", "")
    if kind == "string":
        stored = cell.get(f"{_OFFICE}string-value", shown)
        return look_of(shown) if shown and shown != stored else None
    if shown in ("", value, value.removesuffix(".0")):
        # A program that is no spreadsheet may give a cell a format, and not apply it.
        width = widths.get(cell.get(f"{_TABLE}style-name", ""), 0)
        return UNCERTAIN if len(value.removesuffix(".0")) < width else None
    whole = kind == "float" and _WHOLE.fullmatch(value) and not _SCIENTIFIC.fullmatch(shown)
    return look_of(shown) if whole and re.search("[0-9]", shown) else AMOUNT
