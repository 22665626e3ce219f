"""Which encoding a text file is in.

Unicode shows itself in the bytes. A legacy code page does not, so only the Western one is ever
assumed, and only for text that then reads like a Western language.
"""

import codecs
import re
from contextlib import suppress

# UTF-32's little-endian mark begins with UTF-16's.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
WESTERN = "Windows-1252"
COMMON = (
    "cp1252 (Western), cp1250 (Central European), cp1251 (Cyrillic), mac_roman, gbk or big5 "
    "(Chinese), cp932 (Japanese) or cp949 (Korean)"
)
_RELATIVES = ("cp1250", "cp1254")  # which differ from Western only in some accented letters
# The name of an error handler. It reads each byte that is not UTF-8 as Western, which also suits
# a file that was pasted together from both.
AS_WESTERN = "survlib-western"

_LOWER, _UPPER = "a-zà-öø-ÿœšž", "A-ZÀ-ÖØ-ÞŒŠŽŸ"
_ACCENTED, _LETTER = "ßà-öø-ÿœšžÀ-ÖØ-ÞŒŠŽŸ", f"ß{_LOWER}{_UPPER}"
_NOT_WESTERN = re.compile(
    "|".join(
        (
            f"[^\\x00-\\x7f\\xa0{_ACCENTED}‘’“”„«»–—…•·°µ±×€£§©®™ªº²³¼½¾¿¡´]",
            "[^\\x00-\\x7f\\xa0]{4}",
            f"(?<![{_LETTER}])[{_ACCENTED}]{{2,}}(?![{_LETTER}])",  # a word with no plain letter
            f"^[^a-zA-Z]*[{_ACCENTED}](?<![àÀ])[^a-zA-Z]*$",
            f"[{_LOWER}](?![A-Z])[{_UPPER}]",
            f"[{_LETTER}][“”„«»…•±×€£§©®™²³¼½¾¿¡][{_LETTER}]",
        )
    )
)


def unicode_of(start: bytes) -> str | None:
    """The name of UTF-16 or UTF-32, if a file's first bytes show one. Else None."""
    for mark, encoding in _MARKS.items():
        if start.startswith(mark):
            return encoding
    for encoding, high, low in (("utf-16-le", 1, 0), ("utf-16-be", 0, 1)):
        if start[high::2].count(0) > len(start) / 4 > 20 * start[low::2].count(0):
            return encoding
    return None


def is_single_byte(encoding: str) -> bool:
    return len("é对".encode().decode(encoding, "replace")) == len("é对".encode())


def looks_western(text: str) -> bool:
    return not _NOT_WESTERN.search(text)


def other_readings(text: str) -> dict[str, str]:
    """Text that was read as Western, in each related code page that gives it other letters."""
    readings = {}
    for encoding in _RELATIVES:
        with suppress(UnicodeError):
            other = text.encode(WESTERN).decode(encoding)
            changed = "".join(new for old, new in zip(text, other, strict=True) if new != old)
            if changed.isalpha():
                readings[encoding] = other
    return readings


def _as_western(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode(WESTERN, "replace"), error.end


codecs.register_error(AS_WESTERN, _as_western)
