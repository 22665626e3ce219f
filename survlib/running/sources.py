"""Where a run's settings, data and templates come from: the study, or one of its editions."""

from pathlib import Path

from survlib.archive import record
from survlib.archive.edition import Edition
from survlib.cohort.read.files import Files, find_files
from survlib.config import Study
from survlib.running import messages
from survlib.system import disk, paths
from survlib.text.errors import StudyError, quoted
from survlib.text.wording import as_text


class Sources:
    """Finds the settings, data and templates of the study in the current folder."""

    def settings(self) -> Path:
        return Path(paths.SETTINGS)

    def data(self, study: Study, analysis: str) -> Files:
        return find_files(Path(), study.analyses[analysis])

    def templates(self, study: Study) -> Files:
        if study.templates is None:
            _warn_of_unused_templates()
        return own_templates(Path(), study)


def own_templates(home: Path, study: Study) -> Files:
    """The custom templates of the study in `home`, by name, if its settings name any."""
    if study.templates is None:
        return {}
    folder = home / study.templates.replace("\\", "/")
    place = f"{paths.SETTINGS}: templates: {quoted(study.templates)}"
    if not folder.is_dir():
        raise StudyError(f"{place} is not a folder. Paths are relative to the study's folder.")
    if home.resolve().is_relative_to(folder.resolve()):
        raise StudyError(f"{place} holds the whole study. Give them a folder of their own.")
    return {
        as_text(name): path
        for name, path in disk.files_in(folder).items()
        if name.endswith(paths.TEMPLATE_SUFFIXES)
    }


def _warn_of_unused_templates() -> None:
    folder = Path(paths.TEMPLATES.name)
    if folder.is_dir() and not folder.samefile(paths.TEMPLATES):
        built_in = {*disk.files_in(paths.TEMPLATES), "custom.css"}
        if any((folder / name).is_file() for name in built_in):
            messages.tell(
                f"Warning: the folder {folder} is not used. To use it, add templates: {folder} to "
                f"{paths.SETTINGS}."
            )


class GivenSources(Sources):
    """The current folder's study, with settings given as YAML text in place of its own file."""

    def __init__(self, settings: str) -> None:
        with disk.replacing(self.settings()) as draft:
            draft.write_text(settings, encoding="utf-8")

    def settings(self) -> Path:
        return Path(paths.GIVEN_SETTINGS)


class SealedSources(Sources):
    """Finds the settings, data and templates that a sealed edition stores.

    Each file keeps the name that it had, wherever the settings' paths lead today.
    """

    def __init__(self, edition: Edition) -> None:
        self._edition, self._record = edition, edition.record

    def settings(self) -> Path:
        return self._edition.file(record.SETTINGS)

    def data(self, study: Study, analysis: str) -> Files:
        stored = self._record.inputs
        return {name: self._edition.file(stored[name]) for name in self._record.files[analysis]}

    def templates(self, study: Study) -> Files:
        return {name: self._edition.file(path) for name, path in self._record.templates.items()}
