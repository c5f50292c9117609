"""The marks of an Excel 97-2003 workbook."""

import io
import re
import struct

import xlrd

from fogpat._inputs.files.workbooks.marks import Marks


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
    forms = {key: form.format_str or "" for key, form in book.format_map.items()}
    marks = Marks(hidden_rows={row + 1 for row, info in sheet.rowinfo_map.items() if info.hidden})
    for number, cells in enumerate(sheet.get_rows(), 1):
        for column, cell in enumerate(cells):
            if cell.ctype == xlrd.XL_CELL_ERROR:
                marks.add_error((number, column), xlrd.error_text_from_code.get(cell.value, "#"))
            elif cell.ctype == xlrd.XL_CELL_NUMBER and cell.value >= 0 and cell.value % 1 == 0:
                form = forms.get(book.xf_list[cell.xf_index].format_key, "")
                if re.fullmatch("00+", form):
                    marks.digits[number, column] = str(int(cell.value)).zfill(len(form))
    return marks
