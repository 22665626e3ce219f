"""What the computer brings to a run, beyond Python's packages."""

import ctypes
import os
import platform
import re
import tempfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

_INT, _POINTER, _TEXT = ctypes.c_int, ctypes.c_void_p, ctypes.c_char_p


class _FontSet(ctypes.Structure):
    _fields_ = (("count", _INT), ("room", _INT), ("fonts", ctypes.POINTER(_POINTER)))


def description() -> dict[str, str]:
    return {"host": platform.node(), "system": platform.platform(), "processor": _processor()}


def typesetting_libraries() -> dict[str, str]:
    """The versions of the C libraries that shape the PDF's bytes.

    They are asked without the cost of importing WeasyPrint.
    """
    found = {"zlib": zlib.ZLIB_RUNTIME_VERSION}
    if pango := _library("pango-1.0", 0):
        found["Pango"] = _call(pango.pango_version_string, _TEXT).decode()
    if harfbuzz := _library("harfbuzz", 0):
        found["HarfBuzz"] = _call(harfbuzz.hb_version_string, _TEXT).decode()
    found["HarfBuzz-Subset"] = "present" if _library("harfbuzz-subset", 0) else "absent"
    if fontconfig := _library("fontconfig", 1):
        number = fontconfig.FcGetVersion()
        found["Fontconfig"] = f"{number // 10000}.{number // 100 % 100}.{number % 100}"
    if freetype := _library("freetype", 6):
        handle, parts = _POINTER(), [_INT(), _INT(), _INT()]
        freetype.FT_Init_FreeType(ctypes.byref(handle))
        freetype.FT_Library_Version(handle, *map(ctypes.byref, parts))
        freetype.FT_Done_FreeType(handle)
        found["FreeType"] = ".".join(str(part.value) for part in parts)
    return found


def numerical_libraries() -> dict[str, str]:
    import numpy as np

    blas = np.show_config(mode="dicts").get("Build Dependencies", {}).get("blas", {})
    return {
        "BLAS": f"{blas.get('name', 'unknown')} {blas.get('version', '')}".strip(),
        "C library": " ".join(platform.libc_ver()).strip() or "unknown",
    }


def installed_fonts() -> list[tuple[str, int]]:
    """The name and size of each installed font file.

    Text in a script that survlib's font lacks is set in these.
    """
    if not (fontconfig := _library("fontconfig", 1)):
        return []
    fonts = _call(fontconfig.FcConfigGetFonts, ctypes.POINTER(_FontSet), None, 0)
    found = set()
    for font in fonts.contents.fonts[: fonts.contents.count] if fonts else ():
        name = _TEXT()
        fontconfig.FcPatternGetString(_POINTER(font), b"file", 0, ctypes.byref(name))
        path = Path((name.value or b"").decode(errors="surrogateescape"))
        with suppress(OSError):
            found.add((path.name, path.stat().st_size))
    return sorted(found)


@contextmanager
def without_personal_font_rules() -> Iterator[None]:
    """Hide the user's Fontconfig rules, which can restyle any font, during the block.

    Their own font files are still found.
    """
    home, before = Path(os.path.expanduser("~")), dict(os.environ)  # noqa: PTH111 - never raises
    with tempfile.TemporaryDirectory() as bare:
        Path(bare, ".fonts").symlink_to(home / ".fonts")
        os.environ.setdefault("XDG_DATA_HOME", str(home / ".local/share"))
        os.environ.setdefault("XDG_CACHE_HOME", str(home / ".cache"))
        os.environ.update(HOME=bare, XDG_CONFIG_HOME=bare)
        try:
            yield
        finally:
            os.environ.clear()
            os.environ.update(before)


def _library(name: str, edition: int) -> ctypes.CDLL | None:
    for file in (f"lib{name}.so.{edition}", f"lib{name}.{edition}.dylib"):
        with suppress(OSError):
            return ctypes.CDLL(file)
    return None


def _call(function: Any, returns: Any, *arguments: object) -> Any:
    function.restype = returns
    return function(*arguments)


def _processor() -> str:
    model = None
    with suppress(OSError), Path("/proc/cpuinfo").open(errors="replace") as facts:
        model = re.search(r"model name\s*: (.+)", facts.read(4096))
    return f"{model[1]} ({platform.machine()})" if model else platform.machine()
