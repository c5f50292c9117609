"""The rows that gradebooks and survey tools add to an export, and which are not people."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from fogpat._base.text import fold, squeeze

_IMPORT_ID = re.compile(r"""\s*\{\s*["']ImportId["']""")
_QUESTION = re.compile(r"Q\d")
_SURVEY_FIELDS = {
    "startdate",
    "enddate",
    "recordeddate",
    "responseid",
    "ipaddress",
    "durationinseconds",
    "recipientemail",
    "recipientlastname",
    "recipientfirstname",
}
_PREVIEWS = {"survey preview", "survey test", "offline survey preview"}
_PREVIEW_CODES = {"1", "2", "17"}
_POSTING = {"manual posting", "automatic posting", "muted"}
_POINTS = {"points possible", "possible points", "max points", "maximum points"}
_TEST_NAMES = {"studenttest", "teststudent"}
_NAME_KEYS = ("student", "studentname", "lastname", "firstname")
_TRIAL = re.compile(r"test|prueba|essai|^\d*$")
_UNIT = re.compile(r"[(\[][^()\[\]]{1,20}[)\]]|-")
_MADE_UP_LOGIN = re.compile("[0-9a-f]{40}")

Cells = Sequence[str]


@dataclass(frozen=True)
class Export:
    extra_headers: int = 0
    """How many rows under the header describe the columns."""
    questions: Cells = ()
    """The one of them that holds the wording of a survey's questions."""
    is_dummy: Callable[[Cells], bool] | None = None
    """Whether a row was made by trying the system out."""
    dummy: str = ""
    """What such a row is called."""
    is_unfinished: Callable[[Cells], bool] | None = None


def recognize(header: Cells, below: Sequence[Cells]) -> Export:
    """``below`` holds the first filled rows under the header."""
    if below and _holds_units(below[0]) and not any(map(_holds_units, below[1:])):
        return Export(extra_headers=1)
    return _survey(header, below) or _gradebook(header, below)


def _holds_units(cells: Cells) -> bool:
    """Whether a row has only the likes of "(cm)", and no name or id to open it."""
    filled = [cell.strip() for cell in cells if cell.strip()]
    return (len(filled) > 1 or not cells[0].strip()) and all(map(_UNIT.fullmatch, filled))


class _Columns:
    """A row's cells by their column's squeezed name. An absent cell is blank."""

    def __init__(self, header: Cells) -> None:
        self.places = {squeeze(title): place for place, title in reversed([*enumerate(header)])}

    def has(self, *keys: str) -> bool:
        return any(key in self.places for key in keys)

    def get(self, cells: Cells, key: str) -> str:
        place = self.places.get(key, len(cells))
        return fold(cells[place]) if place < len(cells) else ""


def _survey(header: Cells, below: Sequence[Cells]) -> Export | None:
    """Qualtrics writes the questions under the header, and in text files a row of JSON too."""
    first, second, *_ = *below, (), ()
    questions: Cells = ()
    if any(map(_IMPORT_ID.match, first)):
        extra = 1
    elif any(map(_IMPORT_ID.match, second)):
        extra, questions = 2, first
    elif _holds_questions(header, first):
        extra, questions = 1, first
    else:
        extra = 0
    columns = _Columns(questions if header[0] == "V1" and questions else header)
    if not extra and not columns.has("responseid"):
        return None
    previews = _PREVIEWS | (_PREVIEW_CODES if columns.has("finished", "startdate") else set())

    def is_preview(cells: Cells) -> bool:
        status = columns.get(cells, "status") or columns.get(cells, "responsetype")
        trial = status in (previews if extra else _PREVIEWS)
        return trial or columns.get(cells, "distributionchannel") == "preview"

    def is_unfinished(cells: Cells) -> bool:
        return columns.get(cells, "finished") in ("false", "0")

    return Export(extra, questions, is_preview, "preview or test response", is_unfinished)


def _holds_questions(header: Cells, cells: Cells) -> bool:
    pairs = list(zip(header, cells, strict=False))
    if not pairs or list(cells) == list(header):
        return False
    if any(squeeze(cell) == squeeze(title) in _SURVEY_FIELDS for title, cell in pairs):
        return True
    opening = squeeze(header[0]), squeeze(cells[0])
    if opening == ("v1", "responseid"):  # the older layout
        return True
    if opening == ("respondentid", ""):  # SurveyMonkey
        return any(fold(cell) in ("response", "open-ended response") for cell in cells)
    asked = [cell.strip() for title, cell in pairs if _QUESTION.match(title)]
    worded = sum(cell.endswith("?") and " " in cell for cell in asked)
    return worded > 1 and 2 * worded > len(asked)


def _gradebook(header: Cells, below: Sequence[Cells]) -> Export:
    """Canvas writes posting policies and points under the header, and lists a test student."""
    columns = _Columns(header)
    canvas = columns.has("id") and columns.has("sisuserid", "sisloginid")
    extra = 0
    for cells in below[:3]:
        filled = [text for text in map(fold, cells) if text]
        known = set(filled) <= _POSTING or filled[0] in _POINTS
        # In another language, such rows still lack all that Canvas gives every student.
        nobody = not any(
            columns.get(cells, k) for k in ("id", "sisuserid", "sisloginid", "section")
        )
        scored = any(cell.strip() for cell in cells[columns.places.get("id", 0) :])
        if not known and not (canvas and nobody and scored):
            break
        extra += 1
    if not canvas and not (extra and columns.has("id")):
        return Export(extra)
    made_up = sum(bool(_MADE_UP_LOGIN.fullmatch(columns.get(c, "sisloginid"))) for c in below)

    known_keys = [key for key in _NAME_KEYS if columns.has(key)]
    name_keys = known_keys or [squeeze(header[0])]

    def is_test_student(cells: Cells) -> bool:
        if columns.get(cells, "sisuserid"):
            return False
        login = columns.get(cells, "sisloginid")
        name = squeeze("".join(columns.get(cells, key) for key in name_keys))
        if name in _TEST_NAMES:
            return True
        return made_up <= 1 and bool(_TRIAL.search(name) and _MADE_UP_LOGIN.fullmatch(login))

    return Export(extra, (), is_test_student, "Canvas test student")
