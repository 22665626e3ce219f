"""Writes the commit into a wheel or a source archive, for the record of each edition."""

import runpy
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class CommitHook(BuildHookInterface[Any]):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self._scratch = tempfile.TemporaryDirectory()
        # Run, not imported: survlib is not installed while it is being built.
        revision = runpy.run_path(str(Path(self.root, "survlib", "system", "revision.py")))
        if version != "editable" and (commit := revision["of_checkout"](Path(self.root))):
            (stamp := Path(self._scratch.name, "stamp")).write_text(commit)
            build_data["force_include"][str(stamp)] = f"survlib/{revision['STAMP']}"

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self._scratch.cleanup()
