from dataclasses import replace

import numpy as np
import pytest

from survlib.stats.incidence import Causes, cumulative_incidence
from survlib.stats.intervals import Confidence
from survlib.stats.kaplan_meier import kaplan_meier
from survlib.stats.risk import risk_table
from tests.helpers import late_entrants


def causes(subjects, competing):
    own, other = (replace(subjects, event=subjects.event & c) for c in (~competing, competing))
    return Causes(risk_table(own), risk_table(other))


def test_with_nothing_competing_it_is_one_minus_kaplan_meier():
    for seed in range(30):
        subjects = late_entrants(seed)
        curve = cumulative_incidence(causes(subjects, subjects.time < 0), Confidence())
        survival = kaplan_meier(risk_table(subjects)).curve
        assert curve.estimate == pytest.approx(1 - survival.estimate), seed
        assert curve.se == pytest.approx(np.nan_to_num(survival.se), abs=1e-12), seed


def test_the_error_under_delayed_entry_is_the_delta_methods():
    """Each time's two hazards are multinomial shares; differentiate the last value by them."""
    for seed in range(10):
        subjects = late_entrants(seed, most=60)
        both = causes(subjects, np.arange(len(subjects.time)) % 3 == 0)
        hazards = np.array([both.own.events, both.other.events]) / both.own.at_risk

        def last(h):
            return np.sum(h[0] * np.cumprod(np.append(1, 1 - h.sum(axis=0)))[:-1])

        nudges = np.eye(hazards.size).reshape(-1, *hazards.shape)  # it is linear in each
        slope = np.reshape([last(hazards + n) - last(hazards) for n in nudges], hazards.shape)
        spread = (slope**2 * hazards).sum(axis=0) - (slope * hazards).sum(axis=0) ** 2
        curve = cumulative_incidence(both, Confidence())
        assert curve.estimate[-1] == pytest.approx(last(hazards))
        assert curve.se[-1] ** 2 == pytest.approx(np.sum(spread / both.own.at_risk), abs=1e-12)
