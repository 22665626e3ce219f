"""The files that make a folder a BagIt bag (RFC 8493), in a form that sha256sum reads too."""

import re
from collections.abc import Iterable, Mapping
from unicodedata import category, normalize

from survlib.system import checksums

PAYLOAD = "data"
INFO = "bag-info.txt"
MANIFEST = "manifest-sha256.txt"
TAG_MANIFEST = "tagmanifest-sha256.txt"
DECLARATION = "bagit.txt"

_LINE = re.compile(r"([0-9a-f]{64})  (.+)")
# BagIt and sha256sum escape some of these differently, and Windows cannot hold the rest.
_UNSAFE = '%\\*?:"<>|'


def tag_files(
    payload: Mapping[str, str], size: int, info: Mapping[str, str], more: Mapping[str, bytes]
) -> dict[str, bytes]:
    """The tag files of a bag whose payload has these checksums and this many bytes.

    `more` are further tag files.
    """
    fields = {**info, "Payload-Oxum": f"{size}.{len(payload)}"}
    tags = {
        DECLARATION: b"BagIt-Version: 1.0\nTag-File-Character-Encoding: UTF-8\n",
        INFO: "".join(f"{key}: {value}\n" for key, value in fields.items()).encode(),
        MANIFEST: _manifest(payload),
        **more,
    }
    listed = {name: checksums.of_bytes(content) for name, content in tags.items()}
    return tags | {TAG_MANIFEST: _manifest(listed)}


def parse_manifest(content: bytes) -> dict[str, str]:
    """Parse a manifest into checksums by path.

    It raises ValueError rather than name anything outside the bag.
    """
    listed = {}
    for line in filter(None, content.decode().split("\n")):
        found = _LINE.fullmatch(line)
        if not found or {"", ".", ".."} & set(found[2].split("/")):
            raise ValueError(line)
        listed[found[2]] = found[1]
    return listed


def portable_paths(names: Iterable[str]) -> dict[str, str]:
    """A relative path for each name, as like it as every tool and file system allows.

    A file from outside the study's folder, or one that would clash, goes in a numbered folder.
    """
    paths: dict[str, str] = {}
    files: set[str] = set()
    folders: set[str] = set()
    for number, name in enumerate(names, start=1):
        typed = [part for part in name.split("/") if part not in ("", ".")]
        parts = [_portable(part) for part in typed]
        *above, whole = ("/".join(parts[: k + 1]).casefold() for k in range(len(parts)))
        clashes = whole in files or whole in folders or files.intersection(above)
        if name.startswith("/") or ".." in typed or clashes or parts[0].casefold() == "elsewhere":
            parts = ["elsewhere", str(number), parts[-1]]
        else:
            files.add(whole)
            folders.update(above)
        paths[name] = "/".join(parts)
    return paths


def _portable(part: str) -> str:
    safe = "".join(
        "_" if c in _UNSAFE or category(c) in ("Cc", "Zl", "Zp") else c
        for c in normalize("NFC", part)
    )
    return re.sub(r"^\s|[\s.]$", "_", safe)


def _manifest(listed: Mapping[str, str]) -> bytes:
    return "".join(f"{listed[name]}  {name}\n" for name in sorted(listed)).encode()
