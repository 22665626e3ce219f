"""What a survlib command tells the Snakefile, by way of the environment."""

import json
import os
from typing import NamedTuple

_VARIABLE = "SURVLIB_REQUEST"
RUN_ID = "SURVLIB_RUN"  # the Snakefile sets it once it is to send jobs to other machines


class Request(NamedTuple):
    """What a command asks of a run, beyond building the study's report.

    `note` goes in the edition's record. With `edition`, the run's files come from that edition of
    the study in `origin`. `settings` is YAML to take the place of the study's file.
    """

    note: str = ""
    origin: str = ""
    edition: int | None = None
    settings: str = ""

    def as_environment(self) -> dict[str, str]:
        return {_VARIABLE: json.dumps(self)}

    @classmethod
    def received(cls) -> "Request":
        """The request in this process's environment. Under plain Snakemake it is empty."""
        return cls(*json.loads(os.environ.get(_VARIABLE, "[]")))
