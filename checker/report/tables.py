"""A measurement's table as aligned text."""

from checker.measures.table import Cell, Table
from checker.report.text import plain


def show_cell(cell: Cell) -> str:
    if cell is None:
        return ""
    return cell if isinstance(cell, str) else f"{cell:,}" if isinstance(cell, int) else f"{cell:.6g}"


def table_lines(table: Table) -> list[str]:
    rows = [[plain(show_cell(cell)) for cell in row] for row in [list[Cell](table.columns), *table.rows]]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    aligned = (
        "  ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])]).rstrip() for row in rows
    )
    return [plain(table.title), *aligned, *map(plain, table.notes)]
