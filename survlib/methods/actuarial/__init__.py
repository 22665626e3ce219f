"""The actuarial life table, in which those censored in an interval count as half at risk."""

from survlib.methods.method import Data, Method

METHOD = Method(
    "The actuarial table",
    takes=Data.PLAIN,
    tuned_by="actuarial_interval",
    absence_explained=True,  # the report has it only if its interval is set
    keeps_files_with=Data.COMPETING_RISKS,
    csv={
        "actuarial": ("start", "end", "entering", "events", "censored", "at_risk", "survival", "se")
    },
)
