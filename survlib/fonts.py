"""The typeface that ships with survlib: measuring text in it, and embedding it."""

import base64
import io
from functools import cache

from fontTools import subset, unicodedata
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
    """In ems, without kerning. Another font's character is taken for a full em, unless a mark."""
    widths = _widths(weight)
    return sum(
        widths[ord(c)] if ord(c) in widths else float(unicodedata.category(c) != "Mn") for c in text
    )


def font_for(character: str) -> str:
    """A free font that has it, and Debian's and Ubuntu's package of that font."""
    script = unicodedata.script_name(unicodedata.script(character))
    wide = unicodedata.east_asian_width(character) in "WF"
    if script == "Unknown":
        return "the font that the text was written in"
    if unicodedata.category(character) == "So" and (wide or ord(character) >= 0x1F000):
        return "Noto Color Emoji (fonts-noto-color-emoji)"
    if wide or script in ("Han", "Hiragana", "Katakana", "Hangul"):
        return "Noto Sans CJK (fonts-noto-cjk)"
    if script in ("Common", "Inherited", "Latin", "Greek", "Cyrillic"):
        return "Noto Sans with its Symbols and Math (fonts-noto-core)"
    return f"Noto Sans {script} (fonts-noto-core)"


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
