"""A typed table as a Word table, whose header is repeated on each page."""

from collections.abc import Iterator

from survlib.report.cells import Cell
from survlib.report.table import Block, Table, TableRow
from survlib.report.word import styles
from survlib.report.word.columns import Column, columns_of
from survlib.report.word.text import Element, element, paragraph

MOST_ROWS_UNBROKEN = 30  # of a table, or else of a block, that is kept on one page
_FULL_WIDTH = 5000  # fiftieths of a percent


def word_table(table: Table, width: int) -> list[Element]:
    """The table, `width` twips wide, and then any footnote."""
    columns = columns_of(table, width)
    blocks = [list(_rows(table, block, columns)) for block in table.blocks]
    rows = [_header(table, columns), *(row for block in blocks for row in block)]
    unbroken = [rows] if len(rows) <= MOST_ROWS_UNBROKEN else [rows[:2], *blocks]
    for together in (each for each in unbroken if len(each) <= MOST_ROWS_UNBROKEN):
        _keep_with_next(together[:-1])
    properties = element(
        "tblPr",
        element("tblStyle", val=styles.TABLE),
        element("tblW", w=_FULL_WIDTH, type="pct"),
        element("tblLayout", type="fixed"),
        element("tblLook", val="0620", firstRow=1, noHBand=1, noVBand=1),
    )
    grid = element("tblGrid", *(element("gridCol", w=column.width) for column in columns))
    made = element("tbl", properties, grid, *rows)
    if not table.footnote:
        return [made]
    _keep_with_next(rows[-1:])
    return [made, paragraph(styles.TABLE_NOTE, table.footnote)]


def _header(table: Table, columns: list[Column]) -> Element:
    def cell(place: int, title: str) -> Element:
        style = styles.TABLE_TEXT if place < table.text_columns else styles.TABLE_CENTRED
        return _cell([columns[place]], paragraph(style, title))

    return _row(*(cell(*each) for each in enumerate(table.header)), repeated=True)


def _rows(table: Table, block: Block, columns: list[Column]) -> Iterator[Element]:
    def across(style: str, text: str) -> Element:
        return _row(_cell(columns, paragraph(style, text)))

    def content(place: int, cell: Cell) -> Element:
        if place >= table.text_columns:
            return _number(table, cell, columns[place])
        style = styles.TABLE_INDENTED if title and not place else styles.TABLE_TEXT
        return paragraph(style, table.text_of(cell))

    def line(row: TableRow) -> Element:
        return _row(*(_cell([columns[k]], content(k, cell)) for k, cell in enumerate(row)))

    if title := table.text_of(block.title):
        yield across(styles.TABLE_TITLE, f"{title} ({block.note})" if block.note else title)
    for row in block.rows:
        yield line(row) if row else across(styles.TABLE_CENTRED, "rows left out")
    if block.caution:
        yield across(styles.TABLE_NOTE, f"Caution. {block.caution}")


def _number(table: Table, cell: Cell, column: Column) -> Element:
    if (indent := column.indent(table, cell)) is None:
        return paragraph(styles.TABLE_CENTRED, table.text_of(cell))
    made = paragraph(styles.TABLE_NUMBER, table.text_of(cell))
    made.pPr.append(element("ind", left=indent))
    return made


def _cell(spanned: list[Column], content: Element) -> Element:
    properties = element("tcPr", element("tcW", w=sum(c.width for c in spanned), type="dxa"))
    if len(spanned) > 1:
        properties.append(element("gridSpan", val=len(spanned)))
    return element("tc", properties, content)


def _row(*cells: Element, repeated: bool = False) -> Element:
    properties = element("trPr", element("cantSplit"))
    if repeated:
        properties.append(element("tblHeader"))
    return element("tr", properties, *cells)


def _keep_with_next(rows: list[Element]) -> None:
    """Word has this for a row only as a property of its paragraphs."""
    for row in rows:
        for properties in row.xpath("w:tc/w:p/w:pPr"):
            properties.keepNext_val = True
