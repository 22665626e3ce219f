"""Gray's test of cumulative incidence."""

from survlib.methods.method import Data, Method

METHOD = Method(
    "Gray's test",
    takes=Data.LATE_START | Data.COMPETING_RISKS,
    needs=Data.COMPETING_RISKS,
    absence_explained=True,
)
