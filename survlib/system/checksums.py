"""SHA-256, of files and of anything that JSON can hold."""

import hashlib
import json
from pathlib import Path


def of_file(path: Path) -> str:
    with path.open("rb") as content:
        return hashlib.file_digest(content, "sha256").hexdigest()


def of_file_if_readable(path: Path) -> str | None:
    try:
        return of_file(path) if path.is_file() else None
    except OSError:
        return None


def of_bytes(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def of_facts(*facts: object) -> str:
    """The SHA-256 of values written as JSON.

    The order of a mapping's keys counts, as it does in the settings.
    """
    return of_bytes(json.dumps(facts).encode())
