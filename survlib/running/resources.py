"""The memory and time that a job asks a scheduler for. docs/cluster.md has what they rest on."""

import math
from pathlib import Path
from typing import NamedTuple

from survlib.config import limits
from survlib.running.plan import ANALYSIS_STEPS, Job, Plan

_SAMPLE = 1 << 16  # bytes
_PACKED = (b"\x1f\x8b", b"PK\x03\x04", b"PAR1", b"$FL3")  # gzip, Excel, Parquet and SPSS's zsav
_PACKED_ROW, _BINARY_ROW = 4, 24  # bytes, as few as is likely


class Cost(NamedTuple):
    """For a job at all, for each analysis that it covers, and for a million rows."""

    fixed: float
    analysis: float = 0
    million: float = 0


_MEGABYTES = {
    "load": Cost(1000, million=500),
    "analyze": Cost(1000, million=500),
    "draw": Cost(1000),
    "fill": Cost(1000, analysis=10),
    "render": Cost(1000, analysis=40),
    "seal": Cost(1000, million=500),
}
_MINUTES = {
    "load": Cost(3, million=1),
    "analyze": Cost(4, million=1),
    "draw": Cost(3),
    "fill": Cost(3, analysis=0.1),
    "render": Cost(4, analysis=0.5),
    "seal": Cost(3, million=0.5),
}
_VARIABLE = 0.2  # each stratum, covariate or subgroup adds this share of a row's cost
_SHUFFLED_IN_A_MINUTE = 5e7  # subjects times draws


def megabytes(plan: Plan, job: Job, attempt: int) -> int:
    sizes = [_millions(plan, name) for name in _covered(plan, job)]
    cost = _MEGABYTES[job.step]
    return _grown(cost.fixed + cost.analysis * len(sizes) + cost.million * max(sizes), attempt)


def minutes(plan: Plan, job: Job, attempt: int) -> int:
    sizes = [_millions(plan, name) for name in _covered(plan, job)]
    cost = _MINUTES[job.step]
    total = cost.fixed + cost.analysis * len(sizes) + cost.million * sum(sizes)
    if job.step == "analyze":
        draws = plan.study.analyses[job.analysis].permutations or 0
        total += draws * _rows(plan, job.analysis) / _SHUFFLED_IN_A_MINUTE
    return _grown(total, attempt)


def likely_rows(path: Path) -> float:
    """From a file's size and its first bytes, since the login node should not read it through."""
    size = path.stat().st_size
    with path.open("rb") as stream:
        sample = stream.read(_SAMPLE)
    if sample.startswith(_PACKED):
        return size / _PACKED_ROW
    if b"\0" in sample or sample.startswith(b"HEADER RECORD"):
        return size / _BINARY_ROW
    return size * max(sample.count(b"\n"), sample.count(b"\r")) / max(len(sample), 1)


def _covered(plan: Plan, job: Job) -> list[str]:
    return [job.analysis] if job.step in ANALYSIS_STEPS else list(plan.files)


def _rows(plan: Plan, analysis: str) -> float:
    return min(sum(map(likely_rows, plan.data(analysis).values())), limits.MOST_ROWS)


def _millions(plan: Plan, analysis: str) -> float:
    variables = len(plan.study.analyses[analysis].described)
    return _rows(plan, analysis) * (1 + _VARIABLE * variables) / 1e6


def _grown(amount: float, attempt: int) -> int:
    return math.ceil(amount) << (attempt - 1)
