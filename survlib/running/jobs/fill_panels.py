"""The study's `panels`, which the job `fill` draws: each is several analyses' lead figures."""

from collections.abc import Mapping
from pathlib import Path

from survlib.analysis.tables import Tables
from survlib.config import Study
from survlib.figures.drawing import draw_figures
from survlib.figures.exporting import Exporter
from survlib.figures.figure_type import FigureType
from survlib.figures.lettering import lettered
from survlib.figures.scene import Scene, with_shared_pens
from survlib.methods.landmarks.figures_lead import lead
from survlib.running import jobs
from survlib.text.errors import warn


def write_panels(study: Study, tables: Mapping[str, Tables], folder: Path) -> None:
    exporter = Exporter(study.figure_formats)
    for name, analyses in study.panels.items():
        own = with_shared_pens([Scene.of(tables[each], study.analyses[each]) for each in analyses])
        scenes = dict(zip(analyses, own, strict=True))
        first, types = scenes[analyses[0]], {name: _figure_of(scenes)}
        jobs.write(folder / f"{name}.svg", draw_figures(first, types)[name].encode())
        for file, content in exporter.files(first, types) if study.figure_formats else ():
            jobs.write(folder / file, content)
    for warning in exporter.warnings:
        warn(warning)


def _figure_of(scenes: Mapping[str, Scene]) -> FigureType:
    panels = [(scene.settings.title or name, lead(scene)) for name, scene in scenes.items()]
    return FigureType(lambda _: lettered(panels), "Lettered panels of step curves.")
