"""The files that carry tables from one job to the next, exactly and with nothing executable."""

import io
import json
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

_SMALL_BYTES = 2_000_000


def save_frames(path: Path, frames: Mapping[str, pd.DataFrame], facts: Mapping[str, Any]) -> None:
    """Save frames of numbers and text, with facts that JSON can hold."""
    arrays: dict[str, Any] = {}
    texts: dict[str, list[str]] = {}
    for name, frame in frames.items():
        for number, column in enumerate(frame):
            key = f"{name}.{number}"  # a title may be the user's, and unfit to name a file
            if pd.api.types.is_numeric_dtype(frame[column]):
                arrays[key] = frame[column].to_numpy()
            else:
                arrays[key], distinct = pd.factorize(frame[column])
                texts[key] = distinct.tolist()
    index = {"facts": facts, "texts": texts, "frames": {k: list(v) for k, v in frames.items()}}
    np.savez(path, index=json.dumps(index), **arrays)


class SavedFrames(Mapping[str, pd.DataFrame]):
    """The frames of a file that `save_frames` wrote. Each is read when it is first wanted."""

    def __init__(self, path: Path) -> None:
        # In memory if it is small, since a study may have more of these than can be open.
        small = path.stat().st_size < _SMALL_BYTES
        self._arrays = np.load(io.BytesIO(path.read_bytes()) if small else path)
        self._read: dict[str, pd.DataFrame] = {}
        self._index = json.loads(self._arrays["index"].item())
        self.facts: dict[str, Any] = self._index["facts"]

    def __getitem__(self, name: str) -> pd.DataFrame:
        if name not in self._read:
            titles = enumerate(self._index["frames"][name])
            columns = {title: self._column(f"{name}.{k}") for k, title in titles}
            self._read[name] = pd.DataFrame(columns)
        return self._read[name]

    def __iter__(self) -> Iterator[str]:
        yield from self._index["frames"]

    def __len__(self) -> int:
        return len(self._index["frames"])

    def _column(self, key: str) -> Any:
        text, values = self._index["texts"].get(key), self._arrays[key]
        return values if text is None else np.array(text, dtype=object)[values]
