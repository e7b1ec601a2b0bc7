"""Workbooks written by other libraries than the one under test. Each takes the rows of each sheet, and gives bytes."""

from datetime import date
from io import BytesIO
from zipfile import ZIP_DEFLATED, ZipFile

import openpyxl
import xlwt
from odf import opendocument, table, text


def saved(book):
    book.save(file := BytesIO())
    return file.getvalue()


def book_of(sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return book


def xlsx(sheets):
    return saved(book_of(sheets))


def xls(sheets):
    book, dated = xlwt.Workbook(), xlwt.easyxf(num_format_str="DD/MM/YYYY")
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for down, row in enumerate(rows):
            for across, cell in enumerate(row):
                if cell is not None:
                    sheet.write(down, across, cell, *[dated] * isinstance(cell, date))
    return saved(book)


def ods(sheets):
    book = opendocument.OpenDocumentSpreadsheet()
    for name, rows in sheets.items():
        book.spreadsheet.addElement(sheet := table.Table(name=name))
        for row in rows:
            sheet.addElement(line := table.TableRow())
            for cell in row:
                if isinstance(cell, date):
                    own = table.TableCell(valuetype="date", datevalue=cell.isoformat())
                elif isinstance(cell, int | float):
                    own = table.TableCell(valuetype="float", value=cell)
                else:
                    own = table.TableCell(**({"valuetype": "string"} if cell else {}))
                    own.addElement(text.P(text=cell))
                line.addElement(own)
    return saved(book)


def rows_in(path):
    return {
        sheet.title: [list(row) for row in sheet.values] for sheet in openpyxl.load_workbook(path)
    }


def with_part(data, part, change):
    """The archive with one part changed."""
    with (
        ZipFile(BytesIO(data)) as old,
        ZipFile(file := BytesIO(), "w", ZIP_DEFLATED, compresslevel=1) as new,
    ):
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if name == part else old.read(name))
    return file.getvalue()
