"""The survlib command. Each subcommand imports what it needs, so that the others start fast."""

import argparse
import io
import sys
from collections.abc import Sequence
from pathlib import Path

from survlib import __version__, paths
from survlib.errors import Problems, StudyError, suggestion, warn

FAILED, REFUSED, INTERRUPTED = 1, 2, 130


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    split = words.index("--") if "--" in words and words[0] == "run" else len(words)
    arguments = _parser().parse_args(words[:split])
    try:
        if arguments.command == "run":
            _run(arguments.folder, words[split + 1 :], verbose=arguments.verbose)
        elif arguments.command == "check":
            _check(arguments.folder)
        else:
            _analyze(arguments.folder, arguments.ids)
    except StudyError as error:
        print(error, file=sys.stderr)
        return FAILED if arguments.command == "run" else REFUSED
    except KeyboardInterrupt:
        print("Interrupted.", file=sys.stderr)
        return INTERRUPTED
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        "survlib", description="From cohort files to a survival report."
    )
    parser.add_argument("--version", action="version", version=f"survlib {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)

    def command(name: str, does: str, example: str) -> argparse.ArgumentParser:
        sub = commands.add_parser(
            name, help=does, description=does, epilog=f"example: {example}", allow_abbrev=False
        )
        study = f"the folder with {paths.SETTINGS} (default: the current one)"
        sub.add_argument("folder", metavar="DIR", nargs="?", default=Path(), type=Path, help=study)
        return sub

    run = command(
        "run",
        "Build a study's report. Options after -- go to Snakemake.",
        "survlib run my-trial -- --cores 1",
    )
    run.add_argument("--verbose", action="store_true", help="show all of Snakemake's output")
    analyze = command(
        "analyze", "Print the statistics as CSV, and write nothing.", "survlib analyze . glioma"
    )
    analyze.add_argument("ids", metavar="ID", nargs="*", help="which analyses (default: all)")
    command(
        "check",
        "Say how each file was read, and list every problem. Writes nothing.",
        "survlib check my-trial",
    )
    return parser


def _run(folder: Path, options: list[str], *, verbose: bool) -> None:
    from survlib.running.launch import run_workflow

    run_workflow(folder, options, verbose=verbose)


def _check(folder: Path) -> None:
    from survlib.checking import check_study

    if isinstance(sys.stdout, io.TextIOWrapper):  # a terminal that lacks a label's script
        sys.stdout.reconfigure(errors="backslashreplace")
    for paragraph in check_study(folder):
        print(paragraph, flush=True)
    print("No problems were found.")


def _analyze(folder: Path, ids: list[str]) -> None:
    import pandas as pd

    from survlib.analysis.analyzing import analyze
    from survlib.analysis.csv_text import to_csv
    from survlib.cohort.loading import load_cohort
    from survlib.config import read_study

    here = Path(paths.SETTINGS).exists() and not (folder / paths.SETTINGS).exists()
    if here and str(folder) in read_study(Path()).analyses:  # DIR was left out
        folder, ids = Path(), [str(folder), *ids]
    analyses = read_study(folder).analyses
    frames = []
    problems = Problems()
    for name in dict.fromkeys(ids or analyses):
        with problems.gather():
            if name not in analyses:
                raise StudyError(f'There is no analysis "{name}". {suggestion(name, analyses)}')
            cohort = load_cohort(folder, name, analyses[name])
            for warning in cohort.account.warnings:
                warn(warning, name)
            frames.append(analyze(name, cohort, analyses[name]).frames["statistics"])
    problems.raise_any()
    sys.stdout.buffer.write(to_csv(pd.concat(frames)))
