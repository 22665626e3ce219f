"""The typeface that ships with survlib: measuring text in it, and embedding it."""

import base64
import io
import unicodedata
from functools import cache

from fontTools import subset
from fontTools.ttLib import TTFont

from survlib import paths

# A name of our own, so that no font installed on the machine can stand in for it.
FAMILY = "Survlib Sans"
REGULAR, BOLD = 400, 600
FILES = {
    REGULAR: paths.TEMPLATES / "fonts" / "SourceSans3-Regular.ttf",
    BOLD: paths.TEMPLATES / "fonts" / "SourceSans3-Semibold.ttf",
}


def text_width(text: str, weight: int = REGULAR) -> float:
    """In ems, without kerning. A character from another font is taken to be a full em wide."""
    widths = _widths(weight)
    return sum(widths.get(ord(character), 1.0) for character in text)


def one_line(text: str) -> str:
    """With a space for each line break or control character, which XML cannot hold."""
    return "".join(
        " " if unicodedata.category(character) == "Cc" or character in "\ufffe\uffff" else character
        for character in text
    )


def font_faces(text: str) -> str:
    """CSS that holds the typeface itself, cut down to the characters of `text`."""
    return "".join(
        f'@font-face{{font-family:"{FAMILY}";font-weight:{weight};'
        f"src:url(data:font/ttf;base64,{_subset(weight, text)})}}"
        for weight in FILES
    )


@cache
def _widths(weight: int) -> dict[int, float]:
    with TTFont(FILES[weight]) as font:
        advances, em = font["hmtx"], font["head"].unitsPerEm
        return {code: advances[glyph][0] / em for code, glyph in font.getBestCmap().items()}


def _subset(weight: int, text: str) -> str:
    # No ligatures: text copied from the PDF should be the letters that were typed.
    options = subset.Options(layout_features=["kern", "mark", "mkmk", "ccmp"], hinting=False)
    options.name_IDs = ["*"]  # keeps the copyright and the licence
    options.notdef_outline = True
    cutter = subset.Subsetter(options)
    cutter.populate(text=text)
    saved = io.BytesIO()
    with TTFont(FILES[weight], recalcTimestamp=False) as font:
        cutter.subset(font)
        font.save(saved)
    return base64.b64encode(saved.getvalue()).decode()
