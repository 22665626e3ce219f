"""An edition described as an RO-Crate 1.2, for repositories and workflow tools."""

import json
from collections.abc import Collection, Iterable, Mapping
from pathlib import PurePosixPath
from typing import Any
from urllib.parse import quote

from survlib.archive import bag
from survlib.archive.record import CRATE, PRIVATE, RESULTS, SETTINGS, TEMPLATES, Record

_SPECIFICATION = "https://w3id.org/ro/crate/1.2"
_MEDIA_TYPES = {
    ".css": "text/css",
    ".csv": "text/csv",
    ".docx": "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
    ".html": "text/html",
    ".json": "application/json",
    ".parquet": "application/vnd.apache.parquet",
    ".pdf": "application/pdf",
    ".png": "image/png",
    ".svg": "image/svg+xml",
    ".tiff": "image/tiff",
    ".txt": "text/plain",
    ".yaml": "application/yaml",
}


def describe(
    record: Record,
    payload: Mapping[str, str],
    sizes: Mapping[str, int],
    withheld: Collection[str] = (),
) -> bytes:
    """The crate's JSON. A withheld file is described, with its checksum, but is no part of it."""

    def link(name: str) -> dict[str, str]:
        return {"@id": "#withheld/" * (name in withheld) + quote(_within(name))}

    def file(name: str) -> dict[str, Any]:
        number = (record.figure_labels or record.figures).get(_within(name))
        facts = {
            "@type": "CreativeWork" if name in withheld else "File",
            "name": f"Figure {number} of the report" if number else PurePosixPath(name).name,
            "sha256": payload[name],
            "contentSize": str(sizes[name]),
            "encodingFormat": _MEDIA_TYPES.get(PurePosixPath(name).suffix.lower()),
        }
        return link(name) | {key: value for key, value in facts.items() if value}

    def action(key: str, name: str, used: Iterable[str], made: Iterable[str]) -> dict[str, Any]:
        return {
            "@id": f"#{key}",
            "@type": "CreateAction",
            "name": name,
            "agent": {"@id": "#user"},
            "instrument": {"@id": "#survlib"},
            "object": [link(name) for name in (SETTINGS, *used)],
            "result": [link(name) for name in made],
            "endTime": record.sealed,
        }

    names = sorted(name for name in payload if name != CRATE)
    made = {a: [n for n in names if n.startswith(f"{RESULTS}{a}/")] for a in record.files}
    actions = [
        action(f"analysis/{a}", f"Analysis {a}", (record.inputs[f] for f in files), made[a])
        for a, files in record.files.items()
    ]
    of_analyses = dict.fromkeys(name for own in made.values() for name in own)
    used = [*(name for name in names if name.startswith(TEMPLATES)), *of_analyses]
    reports = [name for name in names if name.startswith(RESULTS) and name not in of_analyses]
    actions.append(action("report", "The report", used, reports))
    private = any(name.startswith(PRIVATE) and name not in withheld for name in names)
    root = _root(record, private=private) | {
        "hasPart": [link(name) for name in names if name not in withheld],
        "mentions": [{"@id": each["@id"]} for each in actions],
    }
    graph = [_descriptor(), root, *map(file, names), *actions, *_context(record)]
    crate = {"@context": f"{_SPECIFICATION}/context", "@graph": graph}
    return json.dumps(crate, indent=1, ensure_ascii=False).encode() + b"\n"


def _within(name: str) -> str:
    return name.removeprefix(f"{bag.PAYLOAD}/")


def _descriptor() -> dict[str, Any]:
    return {
        "@id": _within(CRATE),
        "@type": "CreativeWork",
        "conformsTo": {"@id": _SPECIFICATION},
        "about": {"@id": "./"},
    }


def _root(record: Record, *, private: bool) -> dict[str, Any]:
    holds = "It holds patient data." if private else "Subject rows are withheld."
    about = f"A survival report and what it was made from. {holds} {record.note}"
    return {
        "@id": "./",
        "@type": "Dataset",
        "name": f"{record.title}, edition {record.edition}",
        "description": about.strip(),
        "identifier": record.fingerprint,
        "version": str(record.edition),
        "datePublished": record.sealed,
        "license": {"@id": "#terms"},
    }


def _context(record: Record) -> list[dict[str, Any]]:
    return [
        {"@id": "#user", "@type": "Person", "name": record.user},
        {
            "@id": "#survlib",
            "@type": "SoftwareApplication",
            "name": "survlib",
            "version": record.software.survlib,
            "url": f"pkg:generic/survlib@{record.software.survlib}",  # RO-Crate requires one
        },
        {
            "@id": "#terms",
            "@type": "CreativeWork",
            "name": "No licence is granted here",
            "description": "The study's owners set the terms of its data and results.",
        },
    ]
