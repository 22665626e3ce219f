# The rules that run once for each analysis.


rule load:
    input:
        plan.data_files,
        plan.stamp,
    output:
        paths.COHORT,
    log:
        f"{paths.LOGS}/load/{{analysis}}.log",
    priority: 1  # bad data should stop the run before anything is drawn
    params:
        job=JOB,
        fingerprint=plan.fingerprint,
    message:
        "Loading {wildcards.analysis}"
    shell:
        "{params.job:q} load {wildcards.analysis:q} 2> {log:q}"


rule analyze:
    input:
        paths.COHORT,
        plan.stamp,
    output:
        paths.TABLES,
        expand(paths.CSV, table=paths.CSV_TABLES, allow_missing=True),
    log:
        f"{paths.LOGS}/analyze/{{analysis}}.log",
    params:
        job=JOB,
        fingerprint=plan.fingerprint,
    message:
        "Analysing {wildcards.analysis}"
    shell:
        "{params.job:q} analyze {wildcards.analysis:q} 2> {log:q}"


rule draw:
    input:
        paths.TABLES,
        plan.stamp,
    output:
        directory(paths.FIGURES),
    log:
        f"{paths.LOGS}/draw/{{analysis}}.log",
    params:
        job=JOB,
        fingerprint=plan.fingerprint,
    message:
        "Drawing {wildcards.analysis}"
    shell:
        "{params.job:q} draw {wildcards.analysis:q} 2> {log:q}"
