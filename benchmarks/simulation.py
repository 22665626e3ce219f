"""How often each band covers the truth, and how often each comparison cries wolf or is right.

`make simulate` prints the tables of docs/simulation.md. Every trial has its own seed, so the
result depends neither on the number of cores nor on which tables are printed.
"""

import argparse
import math
import zlib
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Executor, ProcessPoolExecutor
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from survlib.stats.arrays import Floats, Ints
from survlib.stats.band import simultaneous_band
from survlib.stats.calibration import calibrate, exchangeable, permuted_max_z
from survlib.stats.hazard_difference import HazardDifference
from survlib.stats.kaplan_meier import kaplan_meier
from survlib.stats.logrank import logrank
from survlib.stats.maxcombo import maxcombo
from survlib.stats.piecewise_fit import fit_piecewise_hazard
from survlib.stats.risk import FollowUp, first_common_time, risk_table, risk_tables
from survlib.stats.tails import ALPHA

DRAWS = 200  # then p < 0.05 has a chance of 10/201 if the labels are exchangeable
SHAPES = {"Constant": 1.0, "Rising": 2.0, "Falling": 0.5}
TIMES = (0.1, 0.5, 1.0, 1.5)


@dataclass(frozen=True)
class Arm:
    """Λ(t) = rate × t^shape. Follow-up ends evenly between 1 and 3, or at an earlier drop-out.

    With `entry`, subjects enter evenly between those two times, or at 0 if that is later. With
    `visits`, they are seen at that interval: an event is dated at the next visit, if there is one.
    """

    size: int
    shape: float
    rate: float = math.log(2)
    drop_out: float = 0.1
    entry: tuple[float, float] | None = None
    visits: float | None = None

    def cumulative_hazard(self, time: Floats) -> Floats:
        return self.rate * time**self.shape

    def survival(self, time: Floats, since: float) -> Floats:
        return np.exp(self.cumulative_hazard(np.array(since)) - self.cumulative_hazard(time))

    def sample(self, random: np.random.Generator) -> FollowUp:
        entry = np.zeros(self.size)
        if self.entry:
            entry = np.maximum(random.uniform(*self.entry, self.size), 0)
        fatal = self.cumulative_hazard(entry) + random.exponential(size=self.size)
        failure = (fatal / self.rate) ** (1 / self.shape)
        closing = random.uniform(1, 3, self.size)
        censoring = np.minimum(closing, entry + random.exponential(1 / self.drop_out, self.size))
        if self.visits:
            failure = self.visits * np.ceil(failure / self.visits)
            censoring = self.visits * np.floor(censoring / self.visits)
        time = np.minimum(failure, censoring)
        return FollowUp(time, failure <= censoring, entry if self.entry else None)


Trial = Callable[[np.random.Generator], list[float]]
Comparison = Callable[[Arm, Arm, np.random.Generator], list[float]]
Line = tuple[Sequence[str], Trial]


class Table(NamedTuple):
    header: Sequence[str]
    lines: Iterable[Line]
    trials: int


def two_groups(one: Arm, other: Arm, random: np.random.Generator) -> tuple[FollowUp, Ints]:
    arms = [arm.sample(random) for arm in (one, other)]
    names = ("time", "event", "entry") if one.entry else ("time", "event")
    both = FollowUp(*(np.concatenate([vars(arm)[name] for arm in arms]) for name in names))
    return both, np.repeat([0, 1], [one.size, other.size])


def verdicts(one: Arm, other: Arm, random: np.random.Generator) -> list[float]:
    """Whether the pointwise rule, the calibrated test and the log-rank test find a difference."""
    both, group = two_groups(one, other, random)
    tables = risk_tables(both, group)
    origin = first_common_time(tables)
    first, second = (model and model.since(origin) for model in map(fit_piecewise_hazard, tables))
    assert first and second  # noqa: PT018
    difference = HazardDifference(first, second)
    seed = int(random.integers(2**32))
    bands = exchangeable(both, 0 * group)
    draws = permuted_max_z(both, group == 1, bands, origin, draws=DRAWS, seed=seed)
    calibrated = calibrate(difference.max_z(both.time[both.event]), draws)
    return [bool(difference.spans()), calibrated.p < ALPHA, logrank(both, group).test.p < ALPHA]


def band_and_tests(one: Arm, other: Arm, random: np.random.Generator) -> list[float]:
    """Whether there is a band, whether it holds the true difference, and whether it has a span.

    Then whether MaxCombo and the log-rank test find a difference. With no band, the second is NaN.
    """
    both, group = two_groups(one, other, random)
    tests = maxcombo(both, group == 0, 0 * group), logrank(both, group).test
    rejects = [test.p < ALPHA for test in tests]
    first, second = risk_tables(both, group)
    band = simultaneous_band(first, second, 1 - ALPHA, seed=int(random.integers(2**32)))
    if band is None:
        return [False, math.nan, False, *rejects]
    truth = one.survival(band.time, band.start) - other.survival(band.time, band.start)
    covers = ((band.lower <= truth) & (truth <= band.upper)).all()
    return [True, bool(covers), bool(band.spans()), *rejects]


def coverage(arm: Arm, random: np.random.Generator) -> list[float]:
    """Whether ±2 SE holds the true Λ at each time, then the Kaplan–Meier interval at time 1.

    Last is whether the model has more than one piece. A time past follow-up is NaN.
    """
    risk = risk_table(arm.sample(random))
    model = fit_piecewise_hazard(risk)
    assert model
    curve, truth = model.cumulative_hazard(TIMES), arm.cumulative_hazard(np.array(TIMES))
    covers = np.where(np.isnan(curve.se), np.nan, np.abs(curve.estimate - truth) <= 2 * curve.se)
    steps = kaplan_meier(risk).curve.at(1)
    return [*covers, steps.lower <= math.exp(-arm.rate) <= steps.upper, len(model.end) > 1]


def coverage_lines() -> Iterator[Line]:
    for name, shape in SHAPES.items():
        for size in (30, 100, 1000):
            yield (name, f"{size:,}"), partial(coverage, Arm(size, shape))


def false_alarm_lines(compare: Comparison) -> Iterator[Line]:
    designs = {
        ("30 and 30", "Equal"): (30, 30, 0.1),
        ("150 and 150", "Equal"): (150, 150, 0.1),
        ("150 and 150", "Heavy in one"): (150, 150, 1.0),
        ("200 and 50", "Heavy in the smaller"): (200, 50, 1.0),
        ("50 and 200", "Heavy in the larger"): (50, 200, 1.0),
    }
    for words, (size, other_size, drop_out) in designs.items():
        for name, shape in SHAPES.items():
            arms = Arm(size, shape), Arm(other_size, shape, drop_out=drop_out)
            yield (name, *words), partial(compare, *arms)


def power_lines(compare: Comparison) -> Iterator[Line]:
    lower = 0.65 * math.log(2)
    pairs = {f"{name}, ratio 0.65": (shape, shape, lower) for name, shape in SHAPES.items()}
    pairs["Crossing"] = (0.7, 1.4, math.log(2))
    for censoring, drop_out in (("Equal", 0.1), ("Heavy in one", 1.0)):
        for name, (shape, other_shape, rate) in pairs.items():
            arms = Arm(150, shape), Arm(150, other_shape, rate, drop_out)
            yield (name, censoring), partial(compare, *arms)


def entry_lines(compare: Comparison) -> Iterator[Line]:
    designs = {
        "Alike": ((-0.4, 1), (-0.4, 1)),
        "Staggered": ((0, 0.7), (0.3, 1)),
        "Mostly late in one": ((0, 0), (-0.4, 1)),
        "Nearly all late in one": ((0, 0), (-0.02, 1)),
    }
    hazards = {f"{name}, the same": (shape, 1.0) for name, shape in SHAPES.items()}
    hazards["Constant, ratio 0.55"] = (1.0, 0.55)
    for name, (shape, ratio) in hazards.items():
        for design, (entry, other_entry) in designs.items():
            other = Arm(100, shape, ratio * math.log(2), entry=other_entry)
            yield (name, design), partial(compare, Arm(100, shape, entry=entry), other)


def small_and_tied_lines(compare: Comparison) -> Iterator[Line]:
    designs = {
        ("20 and 200", "Exact"): (20, 200, None),
        ("20 and 200", "Visits every 0.25"): (20, 200, 0.25),
        ("150 and 150", "Visits every 0.25"): (150, 150, 0.25),
    }
    hazards = {f"{name}, the same": (shape, 1.0) for name, shape in SHAPES.items()}
    hazards |= {f"Constant, ratio {ratio:g}": (1.0, ratio) for ratio in (0.5, 2.0)}
    for name, (shape, ratio) in hazards.items():
        for words, (size, other_size, visits) in designs.items():
            one = Arm(size, shape, ratio * math.log(2), visits=visits)
            yield (name, *words), partial(compare, one, Arm(other_size, shape, visits=visits))


def tables() -> dict[str, Table]:
    rules = ("Pointwise rule", "Calibrated test", "Log-rank test")
    covered = (*(f"Band at {time:g}" for time in TIMES), "Kaplan–Meier at 1", "Several pieces")
    band = ("Has a band", "Band covers", "Band has a span", "MaxCombo", "Log-rank test")
    settings = {
        "false-alarms": (("Hazard", "Subjects", "Drop-out"), false_alarm_lines),
        "power": (("Hazards", "Drop-out"), power_lines),
        "delayed-entry": (("Hazards", "Entry"), entry_lines),
    }
    more = {"small-and-tied": (("Hazards", "Subjects", "Times"), small_and_tied_lines)}
    return {
        **{
            f"band-{name}": Table((*words, *band), lines(band_and_tests), 2000)
            for name, (words, lines) in (settings | more).items()
        },
        **{
            f"costella-{name}": Table((*words, *rules), lines(verdicts), 4000)
            for name, (words, lines) in settings.items()
        },
        "costella-coverage": Table(("Hazard", "Subjects", *covered), coverage_lines(), 4000),
    }


def run_one(trial: Trial, seed: int, number: int) -> list[float]:
    return trial(np.random.default_rng([seed, number]))


def table(
    header: Sequence[str], lines: Iterable[Line], trials: int, pool: Executor
) -> Iterator[str]:
    """Markdown, with the percentage of trials in which each answer was yes."""
    yield f"| {' | '.join(header)} |\n{'|---' * len(header)}|"
    for words, trial in lines:
        seed = zlib.crc32(" ".join(words).encode())
        answers = list(pool.map(partial(run_one, trial, seed), range(trials), chunksize=50))
        shares = [f"{100 * share:.1f}" for share in np.nanmean(answers, axis=0)]
        yield f"| {' | '.join((*words, *shares))} |"


def main() -> None:
    every = tables()
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--tables", nargs="+", choices=every, metavar="NAME", help="only these, of: %(choices)s"
    )
    parser.add_argument("--trials", type=int, help="for each line (default: as in the docs)")
    parser.add_argument("--cores", type=int, help="default: all")
    asked = parser.parse_args()
    with ProcessPoolExecutor(asked.cores) as pool:
        for name in asked.tables or every:
            header, lines, trials = every[name]
            print(f"\n## {name}\n")
            for text in table(header, lines, asked.trials or trials, pool):
                print(text, flush=True)


if __name__ == "__main__":
    main()
