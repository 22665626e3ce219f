"""An analysis's tables to its figures."""

from collections.abc import Sequence
from pathlib import Path

from survlib.figures.drawing import draw_figures
from survlib.figures.figure_type import FigureType
from survlib.figures.scene import Scene
from survlib.methods.drawing import FIGURES, figure_types, figure_warnings, manuscript_types
from survlib.running import jobs
from survlib.running.jobs.analyze import saved_tables
from survlib.running.plan import Job, Plan
from survlib.system import paths
from survlib.text.errors import warn


def work(plan: Plan, job: Job, output: Path) -> jobs.Native:
    folder = output / paths.FIGURES.format(analysis=job.analysis)
    scene = Scene.of(saved_tables(plan, job.analysis), plan.settings_for(job))
    for warning in figure_warnings(scene):
        warn(warning, job.analysis)
    types = figure_types(scene)
    for kind, svg in draw_figures(scene, types).items():
        jobs.write((folder if types[kind].in_results else output) / f"{kind}.svg", svg.encode())
    undrawn = dict.fromkeys(kind for own in FIGURES.values() for kind in own)
    alternatives = {kind: own.alternative(scene) for kind, own in types.items()}
    jobs.write_json(output / jobs.ALTERNATIVES, undrawn | alternatives)

    def export(setting: str, formats: Sequence[str], some: dict[str, FigureType], to: Path) -> None:
        from survlib.figures.exporting import Exporter

        exporter = Exporter(formats, setting)
        for file, content in exporter.files(scene, some):
            jobs.write(to / file, content)
        for warning in exporter.warnings:
            warn(warning, job.analysis)

    if plan.study.figure_formats:
        published = {kind: own for kind, own in types.items() if own.in_results}
        export("figure_formats", plan.study.figure_formats, published, folder)
    if plan.study.manuscript:
        export("manuscript", ["png"], manuscript_types(scene), output / jobs.FOR_MANUSCRIPT)
    return {}
