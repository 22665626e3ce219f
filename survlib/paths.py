"""Where files are: survlib's own, and those of a study (relative to its folder)."""

from pathlib import Path

PACKAGE = Path(__file__).parent
# A wheel carries the workflow and templates inside the package; a checkout keeps them beside it.
IN_CHECKOUT = not (PACKAGE / "bundled").is_dir()
_HOME = PACKAGE.parent if IN_CHECKOUT else PACKAGE / "bundled"
SNAKEFILE = _HOME / "Snakefile"
TEMPLATES = _HOME / "templates"

SETTINGS = "config.yaml"
RESULTS = "results"
LOGS = ".survlib/logs"
REPORT_STAMP = ".survlib/fingerprint"
REPORT_HTML = f"{RESULTS}/report.html"
REPORT_PDF = f"{RESULTS}/report.pdf"

# Patterns for both `str.format` and Snakemake. The cohort has a row for each subject, so it stays
# out of results/, which people pass on.
COHORT = ".survlib/analyses/{analysis}/cohort.npz"
STAMP = ".survlib/analyses/{analysis}/fingerprint"
TABLES = ".survlib/analyses/{analysis}/tables.npz"
CSV = RESULTS + "/{analysis}/{table}.csv"
FIGURES = RESULTS + "/{analysis}/figures"
CSV_TABLES = ("statistics", "km", "pieces", "product-limit", "actuarial", "incidence")
