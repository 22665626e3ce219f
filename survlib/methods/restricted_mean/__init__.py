"""Restricted mean survival: the area under the curve up to a horizon."""

from survlib.methods.method import DELAYED_ENTRY, Method

METHOD = Method(
    "The restricted mean",
    takes=DELAYED_ENTRY,
    tuned_by="rmst_horizon",
    absence_explained=True,
)
