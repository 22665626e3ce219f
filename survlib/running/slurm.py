"""What Snakemake must be told to run on the Slurm cluster that this machine belongs to."""

import os
import shutil
import subprocess
from importlib.util import find_spec

from survlib.system import paths
from survlib.text.errors import StudyError

_SACCT_TIMEOUT = 30  # seconds


def snakemake_options() -> list[str]:
    """The options that send a run's jobs to Slurm. Raises a StudyError if it cannot be used."""
    if not find_spec("snakemake_executor_plugin_slurm"):
        raise StudyError(
            "--slurm needs Snakemake's Slurm executor. Install survlib with its slurm extra: in "
            'its folder, pip install ".[slurm]"'
        )
    if not shutil.which("sbatch"):
        raise StudyError("--slurm needs Slurm's sbatch, which is not on PATH. Use a login node.")
    # Snakemake ignores the site's profile once it is given another.
    site = os.environ.get("SNAKEMAKE_PROFILE", "none")
    profiles = [str(paths.SLURM_PROFILE), *([site] if site not in ("", "none") else [])]
    # Without accounting, Snakemake would ask sacct for ever whether a job has ended.
    status = [] if _has_accounting() else ["--slurm-status-command=squeue"]
    return [*(f"--profile={profile}" for profile in profiles), *status]


def _has_accounting() -> bool:
    command = ["sacct", "--noheader", "--allocations", "--starttime=now", "--format=jobid"]
    try:
        return not subprocess.run(command, capture_output=True, timeout=_SACCT_TIMEOUT).returncode
    except (OSError, subprocess.TimeoutExpired):
        return False
