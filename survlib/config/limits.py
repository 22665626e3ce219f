"""Sizes beyond which input is more likely a mistake than a study. docs/data.md states them."""

from survlib.text.errors import StudyError

MOST_GROUPS = 50
MOST_STRATA = 100_000  # values of one column
MOST_ROWS = 50_000_000
MOST_PERMUTATIONS = 1_000_000
MOST_UNPACKED_BYTES = 2_000_000_000
MOST_SETTINGS_CHARACTERS = 1_000_000
MOST_ANALYSES = 1000
MOST_LANDMARKS = 1000
MOST_TICKS = 200
MOST_PANELS = 12  # in one figure
MOST_FILES = 10_000  # the names and patterns in `file`
MOST_VARIABLES = 1000  # covariates, subgroups or conditions
MOST_COLUMNS = 100  # in any other list of columns
MOST_IN_PROTOCOL = 50  # earlier looks, periods or pairs of Fleming–Harrington powers
MOST_POWER = 10
MOST_GROUPS_IN_ALL_PAIRS = 12


def check_rows(rows: int) -> None:
    if rows > MOST_ROWS:
        raise StudyError(
            f"has more than {MOST_ROWS / 1e6:g} million rows, which is the limit. "
            "Export only the rows that the analysis needs."
        )


def check_unpacked(size: int) -> None:
    if size > MOST_UNPACKED_BYTES:
        raise StudyError(
            f"unpacks to more than {MOST_UNPACKED_BYTES / 1e9:g} GB, which is the limit. "
            "If it really is that large, save it as plain CSV."
        )
