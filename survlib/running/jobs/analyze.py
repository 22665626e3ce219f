"""A cohort to its CSV files, and to the tables that the figures and the report draw on."""

from pathlib import Path

from survlib.analysis.csv_text import to_csv
from survlib.analysis.tables import Tables
from survlib.cohort.model import Cohort
from survlib.methods import registry
from survlib.methods.analyzing import analyze
from survlib.running import jobs
from survlib.running.plan import Job, Plan
from survlib.system import machine, paths


def work(plan: Plan, job: Job, output: Path) -> jobs.Native:
    cohort = Cohort.load(plan.folder(Job("load", job.analysis)) / jobs.COHORT)
    tables = analyze(job.analysis, cohort, plan.settings_for(job))
    tables.abridged(registry.CSV_COLUMNS).save(output / jobs.TABLES)
    for table in registry.CSV_TABLES:
        path = output / paths.CSV.format(analysis=job.analysis, table=table)
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("wb") as stream:
            stream.writelines(to_csv(tables.frames[table]))
    return machine.numerical_libraries()


def saved_tables(plan: Plan, analysis: str) -> Tables:
    return Tables.load(plan.folder(Job("analyze", analysis)) / jobs.TABLES)
