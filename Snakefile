# Build the report of the study in the working directory: snakemake --cores 2 [--directory DIR]

from survlib import paths
from survlib.config.model import ID_PATTERN
from survlib.running import messages
from survlib.running.plan import JOB, make_plan

plan = make_plan(config)


wildcard_constraints:
    analysis=ID_PATTERN,


include: "workflow/rules/analyses.smk"
include: "workflow/rules/report.smk"


rule all:
    default_target: True
    input:
        paths.REPORT_PDF,
        expand(paths.CSV, analysis=plan.study.analyses, table=paths.CSV_TABLES),
    message:
        "Finished"


onstart:
    messages.clear_logs()


onsuccess:
    messages.show_logs()


onerror:
    messages.show_logs()
