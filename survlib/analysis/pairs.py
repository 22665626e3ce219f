"""Which groups of an analysis are compared with which."""

from itertools import combinations


def compared_with(groups: list[str], reference: str, *, all_pairs: bool) -> dict[str, list[str]]:
    """For each `versus`, the groups that are compared with it. The reference comes first."""
    others = [group for group in groups if group != reference]
    found = {reference: others}
    for earlier, later in combinations(others, 2) if all_pairs else ():
        found.setdefault(earlier, []).append(later)
    return found
