"""The marks of an .xlsx workbook, whether strict or transitional."""

import io
import posixpath
import re
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from typing import IO
from xml.etree import ElementTree as ET
from xml.parsers import expat

import xlrd

from fogpat._inputs.files.workbooks.formats import NumberFormat, parse_format
from fogpat._inputs.files.workbooks.marks import UNCALCULATED, Marks, Place, error_fault

_CHUNK = 1 << 18
_ROW = b'<row r="'
_CONTENT = (b"v>", b"t>", b"f>")  # the closing tags of a value, a text and a formula
_EXACT_DIGITS = 15
_HIDDEN_STYLES = "hidden_styles.xml"


def for_calamine(data: bytes) -> bytes:
    """The same workbook, less the long runs of rows that hold only borders or colours.

    Its styles are under a name that only ``read_marks`` knows, so calamine sees no dates.
    """
    slim = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(data)) as source,
        zipfile.ZipFile(slim, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as target,
    ):
        for part in dict.fromkeys(source.namelist()):
            if part.lower().endswith((".xml", ".rels")):
                name = re.sub(r"(?i)\bstyles\.xml$", _HIDDEN_STYLES, part)
                with source.open(part) as old, target.open(name, "w") as new:
                    new.writelines(_pieces_to_keep(old))
    return slim.getvalue()


def _pieces_to_keep(xml: IO[bytes]) -> Iterator[bytes]:
    """A piece from the start of one numbered row to the start of another can go if it is empty."""
    rest = b""
    while chunk := xml.read(_CHUNK):
        text = rest + chunk
        cut = text.rfind(_ROW)
        piece, rest = (text[:cut], text[cut:]) if cut > 0 else (text, b"")
        whole_rows = cut > 0 and piece.startswith(_ROW)
        # Empty cells nearly always close themselves, so one search for </c> settles most pieces.
        if not whole_rows or (b"c>" in piece and any(tag in piece for tag in _CONTENT)):
            yield piece
    yield rest


def read_marks(data: bytes, title: str) -> Marks:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = {part.lower().replace("\\", "/"): part for part in archive.namelist()}
        main = next((part for part in parts if part.endswith("workbook.xml")), "xl/workbook.xml")
        folder = posixpath.dirname(main)

        def tree(part: str) -> ET.Element:
            part = posixpath.join(folder, part)
            return ET.fromstring(archive.read(parts[part]) if part in parts else "<absent/>")

        book = tree("workbook.xml")
        sheet = {sheet.get("name"): sheet for sheet in book.iterfind(".//{*}sheet")}[title]
        link = {key.rpartition("}")[2]: value for key, value in sheet.items()}["id"]
        targets = {r.get("Id"): r.get("Target", "") for r in tree("_rels/workbook.xml.rels")}
        path = posixpath.normpath(posixpath.join(folder, targets[link])).lstrip("/")
        from_1904 = any(e.get("date1904") in ("1", "true") for e in book.iterfind("{*}workbookPr"))
        scan = _Scan(_formats(tree(_HIDDEN_STYLES)), from_1904=from_1904)
        with archive.open(parts[path.lower()]) as xml:
            scan.read(xml)
    if any(e.get("fullCalcOnLoad") in ("1", "true") for e in book.iterfind("{*}calcPr")):
        scan.doubt_zeros()
    return scan.marks


def _formats(styles: ET.Element) -> dict[str, NumberFormat | None]:
    """The number format of each style, by its index."""
    codes = {str(number): code for number, code in xlrd.formatting.std_format_strings.items()}
    for form in styles.iterfind("{*}numFmts/{*}numFmt"):
        codes[form.get("numFmtId", "")] = form.get("formatCode", "")
    return {
        str(index): parse_format(codes.get(style.get("numFmtId", ""), ""))
        for index, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
    }


@cache
def _column_index(letters: str) -> int:
    number = 0
    for letter in letters.upper():
        number = 26 * number + ord(letter) - ord("A") + 1
    return number - 1


class _Scan:
    """One pass over a sheet's XML."""

    def __init__(self, formats: dict[str, NumberFormat | None], *, from_1904: bool) -> None:
        self.marks = Marks()
        self._formats, self._from_1904 = formats, from_1904
        self._row, self._column = 0, -1
        self._cell: dict[str, str] = {}
        self._tag = self._value = ""
        self._formula = False
        self._zero_formulas: defaultdict[int, list[Place]] = defaultdict(list)
        self._calculated_columns: set[int] = set()

    def read(self, xml: IO[bytes]) -> None:
        parser = expat.ParserCreate()
        parser.StartElementHandler = self._start
        parser.CharacterDataHandler = self._text
        parser.EndElementHandler = self._end
        parser.ParseFile(xml)

    def doubt_zeros(self) -> None:
        """A program that leaves the calculating to Excel stores 0 as every formula's result."""
        for column, places in self._zero_formulas.items():
            if column not in self._calculated_columns:
                for place in places:
                    self.marks.add_fault(place, UNCALCULATED)

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        self._tag = tag = tag.rpartition(":")[2]
        if tag == "c":
            letters = attributes.get("r", "").rstrip("0123456789")
            self._column = _column_index(letters) if letters else self._column + 1
            self._cell, self._value, self._formula = attributes, "", False
        elif tag == "f":
            self._formula = True
        elif tag == "row":
            self._row, self._column = int(attributes.get("r", self._row + 1)), -1
            if attributes.get("hidden") in ("1", "true"):
                self.marks.hidden_rows.add(self._row)

    def _text(self, text: str) -> None:
        if self._tag in ("v", "t"):
            self._value += text

    def _end(self, tag: str) -> None:
        self._tag = ""
        if tag.rpartition(":")[2] == "c" and (self._value or self._formula):
            self._mark_cell()

    def _mark_cell(self) -> None:
        place, value, kind = (self._row, self._column), self._value, self._cell.get("t", "n")
        form = self._formats.get(self._cell.get("s", "0"))
        self.marks.count_value(*place)
        if kind == "e":
            self.marks.add_fault(place, error_fault(value))
        elif kind == "n" and not value:
            self.marks.add_fault(place, UNCALCULATED)
        elif kind == "n":
            self._mark_number(place, value, form)
        elif kind in ("s", "str", "inlineStr") and form and form.changes_text:
            self.marks.add_look(place, form.show_text)
        if self._formula and kind == "n" and value in ("0", "0.0"):
            self._zero_formulas[self._column].append(place)
        elif self._formula and value:
            self._calculated_columns.add(self._column)

    def _mark_number(self, place: Place, value: str, form: NumberFormat | None) -> None:
        if form:
            with suppress(ValueError):  # some programs write text without saying so
                self.marks.add_number(place, float(value), form, from_1904=self._from_1904)
        if value.isdigit() and len(value) > _EXACT_DIGITS:  # floating point would change it
            self.marks.add_text(place, value.zfill(form.width if form else 0))
