"""The simultaneous band for the difference in survival, which says when two curves differ."""

from survlib.methods.method import DELAYED_ENTRY, Method

METHOD = Method(
    "The simultaneous band",
    takes=DELAYED_ENTRY,
    absence_explained=True,
    csv={"difference": ("versus", "time", "difference", "lower", "upper")},
)
