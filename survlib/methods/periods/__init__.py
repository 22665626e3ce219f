"""Hazard ratios within periods of follow-up, for an effect that changes over time."""

from survlib.methods.method import DELAYED_ENTRY, Data, Method

METHOD = Method(
    "A hazard ratio by period", takes=DELAYED_ENTRY | Data.COMPETING_RISKS, asked_by="periods"
)
