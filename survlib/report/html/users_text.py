"""What users' text needs, beyond escaping, to appear on the page as it was typed."""

import re
import unicodedata

from markupsafe import Markup

from survlib.text.wording import one_line

RIGHT_TO_LEFT = "\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc"
_BEFORE_OUR_WORDS = re.compile(f"[{RIGHT_TO_LEFT}][^A-Za-z,;:{RIGHT_TO_LEFT}]*(?=[,;:] [\\d−])")


def printable(value: object) -> object:
    """A value on one line, marked so that a number after a Hebrew or Arabic name stays after it."""
    if not isinstance(value, str) or isinstance(value, Markup):
        return value
    return _BEFORE_OUR_WORDS.sub("\\g<0>\N{LEFT-TO-RIGHT MARK}", one_line(value))


def needs_shaping(text: str) -> bool:
    """Do its letters join, stack or run from the right, so that one by one they come out wrong?"""
    return any(
        unicodedata.bidirectional(character) in ("R", "AL")
        or unicodedata.category(character) in ("Mn", "Mc", "Me", "Cf")
        for character in text
    )
