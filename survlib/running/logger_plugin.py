"""A Snakemake logger plugin that passes a run's progress to the survlib command, as events.

It is registered only within snakemake_process.py. So no other Snakemake knows of it, whether on a
cluster's node or started by hand.
"""

import os
import sys
from logging import LogRecord

from snakemake_interface_logger_plugins.base import LogHandlerBase
from snakemake_interface_logger_plugins.common import LogEvent
from snakemake_interface_logger_plugins.registry import LoggerPluginRegistry

from survlib.running import events
from survlib.running.steps import ANALYSIS_STEPS, LAST

_LAST_ANALYSIS_RULE = ANALYSIS_STEPS[-1]


def register() -> str:
    """Make this module known to Snakemake as a logger, and return its name there."""
    registry, name = LoggerPluginRegistry(), "survlib"
    registry.register_plugin(registry.module_prefix + name, sys.modules[__name__])
    return name


class LogHandler(LogHandlerBase):
    """The class that Snakemake looks for in a plugin, and hands each of its log records."""

    # A plugin that claims the stream replaces Snakemake's own text, which explains some failures.
    writes_to_stream = False
    writes_to_file = False
    has_filter = False
    has_formatter = False
    needs_rulegraph = False

    def __post_init__(self) -> None:
        self._analysis_ended_by: dict[int, str] = {}  # by Snakemake's number for the job

    def emit(self, record: LogRecord) -> None:
        try:
            if event := self._event_of(record):
                # In one write, so that no other thread's text can land within it.
                os.write(sys.stdout.fileno(), events.encode(event).encode())
        except Exception:  # it would end the one thread that serves all of Snakemake's plugins
            self.handleError(record)

    def _event_of(self, record: LogRecord) -> events.Event | None:
        fields = vars(record)
        match fields.get("event"):
            case LogEvent.RUN_INFO:
                return events.JobsPlanned(fields["stats"].get(_LAST_ANALYSIS_RULE, 0))
            case LogEvent.JOB_INFO:
                rule, analysis = fields["rule_name"], fields["wildcards"].get("analysis")
                if rule == _LAST_ANALYSIS_RULE:
                    self._analysis_ended_by[fields["jobid"]] = analysis
                if fields["indent"]:  # it is one of a group, which goes by its last rule
                    is_last = rule in (_LAST_ANALYSIS_RULE, LAST)
                    return events.GroupSubmitted(analysis) if is_last else None
                return events.JobStarted(fields["rule_msg"]) if fields["rule_msg"] else None
            case LogEvent.JOB_FINISHED if fields["job_id"] in self._analysis_ended_by:
                return events.AnalysisFinished(self._analysis_ended_by[fields["job_id"]])
        return None
