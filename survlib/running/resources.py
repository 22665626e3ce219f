"""The memory and time that a job asks a scheduler for. docs/cluster.md has what they rest on."""

import math
from pathlib import Path

from survlib.config import limits
from survlib.running.plan import Job, Plan
from survlib.running.steps import STEPS

_SAMPLE = 1 << 16  # bytes
_PACKED = (b"\x1f\x8b", b"PK\x03\x04", b"PAR1", b"$FL3")  # gzip, Excel, Parquet and SPSS's zsav
_PACKED_ROW, _BINARY_ROW = 4, 24  # bytes, as few as is likely
_VARIABLE = 0.2  # each stratum, covariate or subgroup adds this share of a row's cost
_SHUFFLED_IN_A_MINUTE = 5e7  # subjects times draws


def megabytes(plan: Plan, job: Job, attempt: int) -> int:
    sizes = [_millions(plan, name) for name in _covered(plan, job)]
    cost = STEPS[job.step].megabytes
    return _grown(cost.fixed + cost.analysis * len(sizes) + cost.million * max(sizes), attempt)


def minutes(plan: Plan, job: Job, attempt: int) -> int:
    sizes = [_millions(plan, name) for name in _covered(plan, job)]
    cost = STEPS[job.step].minutes
    total = cost.fixed + cost.analysis * len(sizes) + cost.million * sum(sizes)
    if "permutations" in STEPS[job.step].analysis_keys:
        draws = plan.study.analyses[job.analysis].permutations or 0
        total += draws * _rows(plan, job.analysis) / _SHUFFLED_IN_A_MINUTE
    return _grown(total, attempt)


def likely_rows(path: Path) -> float:
    """A guess from a file's size and first bytes: the login node should not read it through."""
    size = path.stat().st_size
    with path.open("rb") as stream:
        sample = stream.read(_SAMPLE)
    if sample.startswith(_PACKED):
        return size / _PACKED_ROW
    if b"\0" in sample or sample.startswith(b"HEADER RECORD"):
        return size / _BINARY_ROW
    return size * max(sample.count(b"\n"), sample.count(b"\r")) / max(len(sample), 1)


def _covered(plan: Plan, job: Job) -> list[str]:
    return [job.analysis] if STEPS[job.step].per_analysis else list(plan.files)


def _rows(plan: Plan, analysis: str) -> float:
    return min(sum(map(likely_rows, plan.data(analysis).values())), limits.MOST_ROWS)


def _millions(plan: Plan, analysis: str) -> float:
    variables = len(plan.study.analyses[analysis].described)
    return _rows(plan, analysis) * (1 + _VARIABLE * variables) / 1e6


def _grown(amount: float, attempt: int) -> int:
    return math.ceil(amount) << (attempt - 1)
