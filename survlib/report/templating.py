"""Jinja, set up so that users' text stays text and a study's own templates come first."""

import traceback
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from jinja2 import (
    ChoiceLoader,
    Environment,
    FileSystemLoader,
    FunctionLoader,
    StrictUndefined,
    TemplateNotFound,
)

from survlib.report.html.users_text import printable
from survlib.system import paths
from survlib.text.errors import Problems, StudyError

_OWN = "templates: "  # starts the file name of a study's template, in tracebacks and messages


class Templates(Environment):
    """The built-in templates, with a study's `own` in the place of those of the same names.

    `aliases` are attributes that templates may use although the class has none of that name.
    """

    def __init__(self, own: Mapping[str, bytes] | None = None) -> None:
        self.aliases: dict[tuple[type, str], Callable[[Any], object]] = {}
        self.own = own or {}
        self.unused = set(self.own)
        super().__init__(
            loader=ChoiceLoader([FunctionLoader(self._load), FileSystemLoader(paths.TEMPLATES)]),
            autoescape=True,
            undefined=StrictUndefined,
            finalize=printable,
            trim_blocks=True,
            lstrip_blocks=True,
        )

    def fill(self, name: str, **values: object) -> str:
        with self._placing_faults():
            return self.get_template(name).render(values)

    def source(self, name: str) -> str:
        """The text of a template, whether it is the study's own or the built-in one."""
        own = self.own[name] if name in self.own else (paths.TEMPLATES / name).read_bytes()
        return own.decode("utf-8-sig", errors="replace")

    def getattr(self, obj: Any, attribute: str) -> Any:
        alias = self.aliases.get((type(obj), attribute))
        return alias(obj) if alias else super().getattr(obj, attribute)

    def getitem(self, obj: Any, argument: Any) -> Any:
        alias = isinstance(argument, str) and self.aliases.get((type(obj), argument))
        return alias(obj) if alias else super().getitem(obj, argument)

    def check_syntax(self) -> None:
        problems = Problems()
        for name in self.own:
            with problems.gather(), self._placing_faults():
                source, file, _ = self._load(name) or ("", "", None)
                self.parse(source, name, file)
        problems.raise_any()

    @contextmanager
    def _placing_faults(self) -> Iterator[None]:
        """Turn a fault that a study's template may have caused into a message with its line."""
        try:
            yield
        except StudyError:
            raise
        except Exception as error:
            frames = traceback.extract_tb(error.__traceback__)
            own = [frame for frame in frames if frame.filename.startswith(_OWN)]
            if not own and self.unused == set(self.own):
                raise
            place = f"{own[-1].filename}, line {own[-1].lineno}: " if own else _OWN
            fault = f"there is no {error.name}" if isinstance(error, TemplateNotFound) else error
            raise StudyError(f"{place}{str(fault).rstrip('.')}.") from error

    def _load(self, name: str) -> tuple[str, str, None] | None:
        if name not in self.own:
            return None
        self.unused.discard(name)
        try:
            return self.own[name].decode("utf-8-sig"), _OWN + name, None
        except UnicodeDecodeError as error:
            raise StudyError(f"{_OWN}{name} is not UTF-8. Save it as that.") from error
