"""Costella's fit as its definition reads, from the subjects and with no short cuts."""

import math


def slow_pieces(time, event, entry=None):
    """Each piece's end, patient-time and events."""

    def patient_time(t):
        return sum(min(own, t) for own in time) - sum(min(own, t) for own in entry or [])

    def failures(t):
        return sum(1 for own, failed in zip(time, event, strict=True) if failed and own <= t)

    last = max(time)
    step_times = sorted({t for t, failed in zip(time, event, strict=True) if failed and t > 0})
    pieces, start, before = [], 0, 0
    while start < last:
        steps, bottom = [], 0
        for t in (t for t in step_times if t > start):
            top = failures(t) - before
            steps.append((t, patient_time(t) - patient_time(start), bottom, top))
            bottom = top
        whole = (failures(last) - before) / (patient_time(last) - patient_time(start))
        end = last if all(_consistent(whole, step) for step in steps) else _walk(steps)
        pieces.append((end, patient_time(end) - patient_time(start), failures(end) - before))
        start, before = end, failures(end)
    return pieces


def _walk(steps):
    for k, (_, x, bottom, top) in enumerate(steps):
        to_top = all(_consistent(top / x, step) for step in steps[: k + 1])
        to_bottom = all(_consistent(bottom / x, step) for step in steps[:k])
        if not (to_top and to_bottom):
            return steps[max(k - 1, 0)][0]
    return steps[-1][0]


def _consistent(slope, step):
    _, x, bottom, top = step
    least, most = top - 2 * math.sqrt(top + 1), bottom + 2 * math.sqrt(bottom + 1)
    return least - 1e-9 <= slope * x <= most + 1e-9
