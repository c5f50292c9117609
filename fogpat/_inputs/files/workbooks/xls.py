"""The marks of an Excel 97-2003 workbook, and its values: calamine would see its dates."""

import io
import struct

import xlrd

from fogpat._inputs.files.workbooks.formats import parse_format
from fogpat._inputs.files.workbooks.marks import Marks, error_fault


def read_marks(data: bytes, title: str) -> Marks:
    try:
        book = xlrd.open_workbook(
            file_contents=data,
            formatting_info=True,
            on_demand=True,
            ragged_rows=True,
            ignore_workbook_corruption=True,
            logfile=io.StringIO(),
        )
        sheet = book.sheet_by_name(title)
    except (xlrd.XLRDError, xlrd.compdoc.CompDocError, struct.error, AssertionError) as error:
        raise ValueError("not a workbook") from error
    forms = {key: parse_format(form.format_str or "") for key, form in book.format_map.items()}
    marks = Marks(hidden_rows={row + 1 for row, info in sheet.rowinfo_map.items() if info.hidden})
    for number, cells in enumerate(sheet.get_rows(), 1):
        for column, cell in enumerate(cells):
            if cell.value == "":
                continue
            place, form = (number, column), forms.get(book.xf_list[cell.xf_index].format_key)
            value = bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value
            marks.count_value(*place)
            if cell.ctype == xlrd.XL_CELL_ERROR:
                marks.add_fault(place, error_fault(xlrd.error_text_from_code.get(value, "#")))
            elif form and cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
                marks.add_number(place, float(value), form, from_1904=bool(book.datemode))
            elif form and form.changes_text and cell.ctype == xlrd.XL_CELL_TEXT:
                marks.add_look(place, form.show_text)
            if column not in marks.texts[number]:
                marks.add_text(place, marks.text_of(value, column))
    return marks
