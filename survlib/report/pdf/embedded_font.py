"""Our typeface as a PDF font, for the text of the figures that WeasyPrint does not draw."""

import hashlib

import pikepdf
import uharfbuzz as hb
from pikepdf import Dictionary, Name, String

from survlib.text import fonts

_PER_EM = 1000  # PDF's unit for glyphs
_MOST_IN_A_LIST = 100  # of a character map
_CHARACTER_MAP = """/CIDInit /ProcSet findresource begin 12 dict begin begincmap
/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def
/CMapName /Adobe-Identity-UCS def /CMapType 2 def
1 begincodespacerange <0000> <ffff> endcodespacerange
{}
endcmap CMapName currentdict /CMap defineresource pop end end"""


class EmbeddedFont:
    """One weight, cut down to the characters of `text`. Its codes are the numbers of glyphs."""

    def __init__(self, weight: int, text: str) -> None:
        self.name, self._weight = f"/survlib-{weight}", weight
        self._file = fonts.subset(weight, text)
        self._font = hb.Font(hb.Face(self._file))
        self._font.scale = (_PER_EM, _PER_EM)
        self._glyphs = {c: self._font.get_nominal_glyph(ord(c)) for c in sorted(set(text))}

    def showing(self, words: str, size: float) -> str:
        """The operators that print these words."""
        return f"{self.name} {size:g} Tf <{''.join(f'{self._glyphs[c]:04x}' for c in words)}> Tj"

    def add_to(self, file: pikepdf.Pdf) -> pikepdf.Object:
        # A subset's name starts with six capitals that tell it from the font's other subsets.
        tag = "".join(chr(ord("A") + k % 26) for k in hashlib.sha256(self._file).digest()[:6])
        name = Name(f"/{tag}+{fonts.FAMILY.replace(' ', '-')}-{self._weight}")
        extents = self._font.get_font_extents("ltr")
        descriptor = Dictionary(
            Type=Name.FontDescriptor,
            FontName=name,
            Flags=4,  # symbolic, which is to say not confined to Latin
            FontBBox=[-_PER_EM, extents.descender, 2 * _PER_EM, extents.ascender],
            ItalicAngle=0,
            Ascent=extents.ascender,
            Descent=extents.descender,
            CapHeight=self._font.get_metric_position(hb.OTMetricsTag.CAP_HEIGHT),
            StemV=80,
            FontFile2=file.make_stream(self._file, Length1=len(self._file)),
        )
        widths = map(self._font.get_glyph_h_advance, range(self._font.face.glyph_count))
        glyphs = Dictionary(
            Type=Name.Font,
            Subtype=Name.CIDFontType2,
            BaseFont=name,
            CIDSystemInfo=Dictionary(
                Registry=String("Adobe"), Ordering=String("Identity"), Supplement=0
            ),
            CIDToGIDMap=Name.Identity,
            W=[0, list(widths)],
            FontDescriptor=file.make_indirect(descriptor),
        )
        font = Dictionary(
            Type=Name.Font,
            Subtype=Name.Type0,
            BaseFont=name,
            Encoding=Name("/Identity-H"),
            DescendantFonts=[file.make_indirect(glyphs)],
            ToUnicode=file.make_stream(self._character_map()),
        )
        return file.make_indirect(font)

    def _character_map(self) -> bytes:
        """From glyphs back to characters, so that the text can be searched and copied."""
        characters = {glyph: c for c, glyph in reversed(self._glyphs.items())}
        pairs = [
            f"<{g:04x}> <{c.encode('utf-16-be').hex()}>" for g, c in sorted(characters.items())
        ]
        lists = (pairs[k : k + _MOST_IN_A_LIST] for k in range(0, len(pairs), _MOST_IN_A_LIST))
        lines = (line for own in lists for line in (f"{len(own)} beginbfchar", *own, "endbfchar"))
        return _CHARACTER_MAP.format("\n".join(lines)).encode()
