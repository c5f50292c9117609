"""From bytes to text, and when two pieces of text count as the same."""

import codecs
import re
import unicodedata
from pathlib import Path

from fogpat._base.errors import InputError, nearest

PADDING = " \t\r\n\u00a0\u2007\u202f\u3000\u200b\ufeff"

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_UTF8_LETTER = re.compile(rb"[\xc3-\xc5][\x80-\xbf]|\xe2\x80[\x80-\xbf]")
_NOT_WESTERN = re.compile(rb"[\x80-\xff]{4}|[\x81\x8d\x8f\x90\x9d]|[a-z][\xb3\xb9\xbf][a-z]")


def tidy(text: str) -> str:
    return unicodedata.normalize("NFC", text.strip(PADDING))


def fold(text: str) -> str:
    """Equal for levels and team names that differ only in case, padding or Unicode form."""
    return " ".join(tidy(text).lower().split())


def fold_header(text: str) -> str:
    """Like ``fold``, and spaces, hyphens and underscores are all alike."""
    return fold(re.sub("[_-]", " ", text))


def squeeze(text: str) -> str:
    """Letters and digits alone, so that "ResponseId" and "Response ID" are alike."""
    return re.sub(r"[\W_]", "", text.lower())


def read_bytes(path: Path, most: int = -1) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(most)
    except FileNotFoundError:
        beside = [other.name for other in path.parent.glob("*") if other.is_file()]
        hint = nearest(path.name, beside) if beside else "Check the folder."
        raise InputError(f"There is no file {path}. {hint}") from None
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from None


def wide_or_marked_encoding(opening: bytes) -> str | None:
    """The encoding, if a file's first bytes show it."""
    encoding = next((codec for mark, codec in _MARKS if opening.startswith(mark)), None)
    if encoding is None and opening.count(0) > len(opening) // 4:
        return "utf-16-le" if opening[1::2].count(0) > opening[::2].count(0) else "utf-16-be"
    return encoding


def decode(data: bytes, name: str, code_page: str | None) -> tuple[bytes, list[str]]:
    """The file as UTF-8, with a note if its encoding had to be assumed."""
    encoding = wide_or_marked_encoding(data[:2000])
    notes = []
    if encoding is None and not _is_utf8(data):
        encoding = code_page or _assume_western(data, name)
        if not code_page:
            notes.append(
                f"{name} is not Unicode and was read as Western European (cp1252). "
                "If its letters look wrong, set encoding under [roster]."
            )
    try:
        text = data.decode(encoding).encode() if encoding else data
    except UnicodeError:
        raise InputError(
            f"{name} is not valid {encoding} throughout, so it is damaged or cut short. "
            "Save it again as UTF-8."
        ) from None
    if b"\0" in text:
        raise InputError(f"{name} is not a text file, or is damaged. Save it again as CSV.")
    return text, notes


def _is_utf8(data: bytes) -> bool:
    try:
        data.decode()
    except UnicodeDecodeError:
        return False
    return True


def _assume_western(data: bytes, name: str) -> str:
    if b"\0" in data:
        return "latin-1"  # not text at all, which the caller reports
    if _UTF8_LETTER.search(data) and not _NOT_WESTERN.search(_UTF8_LETTER.sub(b"", data)):
        raise InputError(
            f"{name} mixes UTF-8 with another encoding, or is cut short inside a letter. "
            "Save it again as UTF-8."
        )
    if _NOT_WESTERN.search(data):
        raise InputError(
            f"{name} is not Unicode, and its code page cannot be told from the file. Save it "
            'as UTF-8, or name the code page under [roster], such as encoding = "cp1251" '
            "(for init, --encoding)."
        )
    return "cp1252"
