"""usage: books.py write FOLDER, which reads FOLDER/book.json; or books.py read WORKBOOK, which prints its results."""
import json
import sys

import openpyxl
import xlsxwriter
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.table import Table


def cells(book):
    for name, rows in book["sheets"].items():
        for row, values in enumerate(rows):
            for column, value in enumerate(values):
                if value is not None:
                    yield name, row, column, value


def is_array(value):
    return isinstance(value, str) and value.startswith("{=")


def with_openpyxl(book, path):
    out = openpyxl.Workbook()
    out.remove(out.active)
    for name in book["sheets"]:
        out.create_sheet(name).column_dimensions["B"].width = 60
    for name, row, column, value in cells(book):
        cell = out[name].cell(row + 1, column + 1, value[1:-1] if is_array(value) else value)
        if is_array(value):
            out[name].formula_attributes[cell.coordinate] = {"t": "array", "ref": cell.coordinate}
        if name == "Results":
            cell.number_format = book["format"]
    for name, formula in book["names"].items():
        out.defined_names.append(DefinedName(name, attr_text=formula))
    out["Data"].add_table(Table(displayName="Sales", ref=book["table"]))
    out.save(path)


def with_xlsxwriter(book, path):
    with xlsxwriter.Workbook(path) as out:
        sheets = {name: out.add_worksheet(name) for name in book["sheets"]}
        digits = out.add_format({"num_format": book["format"]})
        sheets["Results"].set_column(1, 1, 60)
        sheets["Data"].add_table(book["table"], {"name": "Sales", "columns": [{"header": it} for it in book["sheets"]["Data"][0]]})
        for name, row, column, value in cells(book):
            sheets[name].write(row, column, value, digits if name == "Results" else None)
        for name, formula in book["names"].items():
            out.define_name(name, formula)


command, path = sys.argv[1:]
if command == "write":
    with open(f"{path}/book.json", encoding="utf-8") as file:
        given = json.load(file)
    with_openpyxl(given, f"{path}/openpyxl.xlsx")
    with_xlsxwriter(given, f"{path}/xlsxwriter.xlsx")
else:
    print(json.dumps([value for _, value in openpyxl.load_workbook(path, data_only=True)["Results"].values]))
