"""The files that carry tables from one job to the next, exactly and with nothing executable."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd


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


def load_frames(path: Path) -> tuple[dict[str, pd.DataFrame], dict[str, Any]]:
    with np.load(path) as arrays:
        index = json.loads(arrays["index"].item())

        def column(key: str) -> Any:
            text = index["texts"].get(key)
            return arrays[key] if text is None else np.array(text, dtype=object)[arrays[key]]

        frames = {
            name: pd.DataFrame({title: column(f"{name}.{k}") for k, title in enumerate(titles)})
            for name, titles in index["frames"].items()
        }
    return frames, index["facts"]
