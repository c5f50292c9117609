from decimal import Decimal

import openpyxl
import pytest

from fogpat._config.loading import build_config
from fogpat._inputs.roster import extract
from fogpat._inputs.table import cell_text


@pytest.mark.parametrize(
    ("written", "text"),
    [
        ("123456789012345678901234567890", "123456789012345678901234567890"),
        ("123456789012345678901234567890.50", "123456789012345678901234567890.5"),
        ("1E+3", "1000"),
        ("100.00", "100"),
        ("-0.00", "0"),
    ],
)
def test_decimals_keep_every_digit(written, text):
    assert cell_text(Decimal(written)) == text


def test_every_column_comes_in_the_sources_order(tmp_path):
    book = openpyxl.Workbook()
    for row in ["Title"], ["Zip", "Person ID", "Broken"], ["01234", "a", "#N/A"]:
        book.active.append(row)
    book.save(tmp_path / "r.xlsx")
    roster = {"source": str(tmp_path / "r.xlsx"), "id": "person_id"}
    config = build_config({"roster": roster, "teams": {"count": 1}}, "")
    cells = extract(config, str, every_column=True).cells
    assert list(cells.row(0, named=True).items()) == [
        ("Zip", "01234"),
        ("person_id", "a"),
        ("Broken", ""),
    ]
