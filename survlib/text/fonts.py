"""The typeface that ships with survlib: measuring text in it, and embedding it."""

import base64
from functools import cache
from typing import Any

import uharfbuzz as hb
from fontTools import unicodedata

from survlib.system import paths

# A name of our own, so that no font installed on the machine can stand in for it.
FAMILY = "Survlib Sans"
REGULAR, BOLD = 400, 600
FILES = {
    REGULAR: paths.TEMPLATES / "fonts" / "SourceSans3-Regular.ttf",
    BOLD: paths.TEMPLATES / "fonts" / "SourceSans3-Semibold.ttf",
}


def text_width(text: str, weight: int = REGULAR) -> float:
    """The width of text in ems, without kerning.

    A character from another font is taken for a full em, unless it is a combining mark.
    """
    widths = _widths(weight)
    return sum(
        widths[ord(c)] if ord(c) in widths else float(unicodedata.category(c) != "Mn") for c in text
    )


def has_all(text: str) -> bool:
    """Whether survlib's typeface has every character of the text."""
    return all(ord(character) in _widths(REGULAR) for character in text)


def font_for(character: str) -> str:
    """Name a free font that has a character, and Debian's and Ubuntu's package of that font."""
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
        f"src:url(data:font/ttf;base64,{base64.b64encode(subset(weight, text)).decode()})}}"
        for weight in FILES
    )


@cache
def _face(weight: int) -> Any:
    return hb.Face(FILES[weight].read_bytes())


@cache
def _widths(weight: int) -> dict[int, float]:
    face, font = _face(weight), hb.Font(_face(weight))
    return {
        code: font.get_glyph_h_advance(font.get_nominal_glyph(code)) / face.upem
        for code in face.unicodes
    }


def subset(weight: int, text: str) -> bytes:
    """The font's file, cut down to the characters of `text` by HarfBuzz.

    fontTools can do this too, but takes half a second to read the kerning.
    """
    wanted = hb.SubsetInput()
    wanted.unicode_set.update(map(ord, set(text)))
    # No ligatures: text copied from the PDF should be the letters that were typed.
    wanted.layout_feature_tag_set.clear()
    wanted.layout_feature_tag_set.update(map(int.from_bytes, (b"kern", b"mark", b"mkmk", b"ccmp")))
    wanted.name_id_set.update(range(256))  # keeps the copyright and the licence
    wanted.flags = hb.SubsetFlags.NO_HINTING | hb.SubsetFlags.NOTDEF_OUTLINE
    return bytes(hb.subset(_face(weight), wanted).blob.data)
