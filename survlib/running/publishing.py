"""Bringing results/ up to date, with every file whole and every unchanged one untouched."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from survlib.archive.edition import Edition
from survlib.archive.sealing import Item
from survlib.running.job_context import read_facts
from survlib.running.jobs import ALTERNATIVES, read_json
from survlib.running.plan import Job, Plan
from survlib.system import checksums, disk, paths
from survlib.system.threads import in_threads
from survlib.text.errors import StudyError, warn


def results_of(plan: Plan, jobs: Iterable[Job]) -> dict[str, Item]:
    """What these jobs made for the user, by path within results/. The PDF comes last."""
    prefix = f"{paths.RESULTS}/"
    return {
        name.removeprefix(prefix): Item(plan.folder(job) / name, checksum)
        for job in jobs
        for name, checksum in read_facts(plan, job)["files"].items()
        if name.startswith(prefix)
    }


def results_so_far(plan: Plan) -> dict[str, Item]:
    return results_of(plan, (job for job in plan.jobs() if plan.folder(job).exists()))


def publish(results: Mapping[str, Item]) -> None:
    """Copy those that differ into results/: all before any is renamed, lest the disk fill up."""
    folder = Path(paths.RESULTS)
    found = in_threads(checksums.of_file_if_readable, (folder / name for name in results))
    changed = [
        name for name, own in zip(results, found, strict=True) if own != results[name].checksum
    ]
    with disk.scratch(folder) as scratch:

        def copy(name: str) -> None:
            if disk.copy(results[name].source, scratch / name) != results[name].checksum:
                raise disk.damaged(results[name].source)
            (folder / name).parent.mkdir(parents=True, exist_ok=True)

        in_threads(copy, changed)
        disk.flush(scratch)
        for name in changed:
            (scratch / name).replace(folder / name)


def remove_outdated(plan: Plan, results: Mapping[str, Item], editions: Iterable[Edition]) -> None:
    """Delete the results that this report lacks, if survlib made them. Others are the user's."""
    folder, sealed = Path(paths.RESULTS), set[tuple[str, str | None]]()
    for edition in editions:
        with suppress(StudyError):
            sealed.update(edition.results.items())
    names = {name for name, _ in sealed} - results.keys()
    outdated = {n for n in names if (n, checksums.of_file_if_readable(folder / n)) in sealed}
    analyses = plan.files.keys()
    figures = (
        f"{name}/figures/{kind}.svg"
        for name in analyses
        for kind in read_json(plan.folder(Job("draw", name)) / ALTERNATIVES)
    )
    for name in outdated | (set(figures) - results.keys()):
        (folder / name).unlink(missing_ok=True)
    for parent in sorted({p for name in names for p in Path(name).parents[:-1]}, reverse=True):
        with suppress(OSError):
            (folder / parent).rmdir()
    for table in sorted(folder.glob("*/statistics.csv")):
        if table.parent.name not in analyses:
            warn(f"{table.parent} is of no analysis in this report. Delete it, or move it.")


def publish_unsealed(plan: Plan) -> None:
    """Publish what a run made before Snakemake's options stopped it, as --until analyze does."""
    publish(results_so_far(plan))
    disk.remove(Path(paths.CHANGES))
