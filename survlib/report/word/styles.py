"""The manuscript's styles. They hold all of its look, so that a journal's template can change it.

Word knows its own styles by these names in every language.
"""

from typing import NamedTuple

from docx.oxml.ns import nsdecls

TWIPS_A_POINT = 20
TABLE_POINTS = 9  # the size of type in a table
CELL_MARGIN = 70  # twips, on either side

NORMAL, TITLE, SUBTITLE, CAPTION = "Normal", "Title", "Subtitle", "Caption"
HEADING_1, HEADING_2, FOOTER, BIBLIOGRAPHY = "Heading1", "Heading2", "Footer", "Bibliography"
STRONG, AUTHORS_NOTE = "Strong", "NoteToAuthors"
FIGURE, FIGURE_CAPTION = "Figure", "FigureCaption"
TABLE, TABLE_TEXT, TABLE_NUMBER, TABLE_CENTRED = "Results", "TableText", "TableNumber", "TableMid"
TABLE_TITLE, TABLE_INDENTED, TABLE_NOTE = "TableSubheading", "TableIndented", "TableNote"
INDENT = 170  # twips, of the rows under a block's title


class _Style(NamedTuple):
    """A paragraph style. `layout` and `font` are XML, in the order that Word's schema sets."""

    name: str
    base: str = NORMAL
    layout: str = ""
    font: str = ""
    built_in: bool = False


def _spacing(before: int, after: int, lines: float = 1) -> str:
    """Room above and below, in points."""
    return (
        f'<w:spacing w:before="{before * TWIPS_A_POINT}" w:after="{after * TWIPS_A_POINT}" '
        f'w:line="{round(240 * lines)}" w:lineRule="auto"/>'
    )


def _size(points: float) -> str:
    return f'<w:sz w:val="{round(2 * points)}"/><w:szCs w:val="{round(2 * points)}"/>'


_BOLD, _ITALIC = "<w:b/><w:bCs/>", "<w:i/><w:iCs/>"
_WITH_NEXT, _WHOLE = "<w:keepNext/>", "<w:keepLines/>"
_CENTRED = '<w:jc w:val="center"/>'


def _heading(level: int, before: int, points: int) -> _Style:
    layout = f'{_WITH_NEXT}{_WHOLE}{_spacing(before, 6)}<w:outlineLvl w:val="{level - 1}"/>'
    return _Style(f"heading {level}", NORMAL, layout, _BOLD + _size(points), built_in=True)


_PARAGRAPH_STYLES = {
    TITLE: _Style("Title", NORMAL, _spacing(0, 6), _BOLD + _size(18), built_in=True),
    SUBTITLE: _Style("Subtitle", NORMAL, _spacing(0, 8), _size(13), built_in=True),
    HEADING_1: _heading(1, before=18, points=14),
    HEADING_2: _heading(2, before=18, points=12),
    CAPTION: _Style(
        "caption", NORMAL, _WITH_NEXT + _WHOLE + _spacing(16, 5), _size(10), built_in=True
    ),
    FOOTER: _Style("footer", NORMAL, _spacing(0, 0) + _CENTRED, _size(9), built_in=True),
    BIBLIOGRAPHY: _Style(
        "Bibliography", NORMAL, '<w:ind w:left="360" w:hanging="360"/>', built_in=True
    ),
    AUTHORS_NOTE: _Style(
        "Note to Authors", NORMAL, '<w:shd w:val="clear" w:color="auto" w:fill="FFF2CC"/>', _ITALIC
    ),
    FIGURE: _Style("Figure", NORMAL, _WITH_NEXT + _spacing(16, 0) + _CENTRED),
    FIGURE_CAPTION: _Style("Figure Caption", CAPTION, '<w:keepNext w:val="0"/>' + _spacing(5, 8)),
    TABLE_TEXT: _Style("Table Text", NORMAL, _spacing(1, 1), _size(TABLE_POINTS)),
    TABLE_INDENTED: _Style("Table Text Indented", TABLE_TEXT, f'<w:ind w:left="{INDENT}"/>'),
    TABLE_NUMBER: _Style("Table Number", TABLE_TEXT),
    TABLE_CENTRED: _Style("Table Text Centred", TABLE_TEXT, _CENTRED),
    TABLE_TITLE: _Style("Table Subheading", TABLE_TEXT, _WITH_NEXT + _spacing(4, 1), _BOLD),
    TABLE_NOTE: _Style("Table Note", TABLE_TEXT, _WHOLE + _spacing(3, 3)),
}


def _paragraph_style(key: str, style: _Style) -> str:
    own = "" if style.built_in else ' w:customStyle="1"'
    return (
        f'<w:style w:type="paragraph"{own} w:styleId="{key}"><w:name w:val="{style.name}"/>'
        f'<w:basedOn w:val="{style.base}"/><w:qFormat/>'
        f"<w:pPr>{style.layout}</w:pPr><w:rPr>{style.font}</w:rPr></w:style>"
    )


def _rule(side: str, eighths: int) -> str:
    return f'<w:{side} w:val="single" w:sz="{eighths}" w:space="0" w:color="auto"/>'


# A journal's table has three rules: above, below, and under the header.
STYLES = f"""
<w:styles {nsdecls("w")}>
  <w:docDefaults><w:rPrDefault><w:rPr>
    <w:rFonts w:ascii="Times New Roman" w:hAnsi="Times New Roman" w:cs="Times New Roman"/>
    {_size(11)}<w:lang w:val="en-GB"/>
  </w:rPr></w:rPrDefault></w:docDefaults>
  <w:style w:type="paragraph" w:default="1" w:styleId="{NORMAL}">
    <w:name w:val="Normal"/><w:qFormat/><w:pPr><w:widowControl/>{_spacing(0, 7, 1.15)}</w:pPr>
  </w:style>
  {"".join(_paragraph_style(*each) for each in _PARAGRAPH_STYLES.items())}
  <w:style w:type="character" w:styleId="{STRONG}">
    <w:name w:val="Strong"/><w:qFormat/><w:rPr>{_BOLD}</w:rPr>
  </w:style>
  <w:style w:type="table" w:default="1" w:styleId="TableNormal">
    <w:name w:val="Normal Table"/>
  </w:style>
  <w:style w:type="table" w:customStyle="1" w:styleId="{TABLE}">
    <w:name w:val="Results Table"/><w:basedOn w:val="TableNormal"/>
    <w:tblPr>
      <w:tblBorders>{_rule("top", 8)}{_rule("bottom", 8)}</w:tblBorders>
      <w:tblCellMar>
        <w:left w:w="{CELL_MARGIN}" w:type="dxa"/><w:right w:w="{CELL_MARGIN}" w:type="dxa"/>
      </w:tblCellMar>
    </w:tblPr>
    <w:tblStylePr w:type="firstRow">
      <w:rPr>{_BOLD}</w:rPr>
      <w:tcPr><w:tcBorders>{_rule("bottom", 4)}</w:tcBorders><w:vAlign w:val="bottom"/></w:tcPr>
    </w:tblStylePr>
  </w:style>
</w:styles>
"""
