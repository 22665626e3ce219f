"""The commit that this survlib was made from. The build runs this file, so it imports no other."""

import subprocess
from contextlib import suppress
from pathlib import Path

STAMP = "commit.txt"  # the build puts it in the package's folder
_OURS = ("survlib", "templates", "workflow", "Snakefile")


def commit() -> str | None:
    package = Path(__file__).parent.parent
    with suppress(OSError):
        return (package / STAMP).read_text()
    return of_checkout(package.parent)


def of_checkout(home: Path) -> str | None:
    def git(*words: str) -> str:
        command = ["git", "--no-optional-locks", "-C", str(home), *words]
        return subprocess.run(command, capture_output=True, text=True, check=True).stdout.strip()

    with suppress(OSError, subprocess.CalledProcessError):
        if (home / ".git").exists():
            edited = git("status", "--porcelain", *_OURS)
            return git("rev-parse", "HEAD") + ("-modified" if edited else "")
    return None
