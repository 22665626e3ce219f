# The rules that run once for each analysis.


rule load:
    input:
        lambda wildcards: plan.data_files(study, wildcards.analysis),
    output:
        paths.COHORT,
    log:
        f"{paths.LOGS}/load/{{analysis}}.log",
    priority: 1  # bad data should stop the run before anything is drawn
    params:
        job=plan.JOB,
        # Snakemake reruns a job whose params change. It sees this function's result only if the
        # function takes nothing but the wildcards.
        fingerprint=lambda wildcards: plan.analysis_fingerprint(study, wildcards.analysis),
    message:
        "Loading {wildcards.analysis}"
    shell:
        "{params.job:q} load {wildcards.analysis:q} 2> {log:q}"


rule analyze:
    input:
        paths.COHORT,
    output:
        paths.TABLES,
        expand(paths.CSV, table=paths.CSV_TABLES, allow_missing=True),
    log:
        f"{paths.LOGS}/analyze/{{analysis}}.log",
    params:
        job=plan.JOB,
    message:
        "Analysing {wildcards.analysis}"
    shell:
        "{params.job:q} analyze {wildcards.analysis:q} 2> {log:q}"


rule draw:
    input:
        paths.TABLES,
    output:
        directory(paths.FIGURES),
    log:
        f"{paths.LOGS}/draw/{{analysis}}.log",
    params:
        job=plan.JOB,
    message:
        "Drawing {wildcards.analysis}"
    shell:
        "{params.job:q} draw {wildcards.analysis:q} 2> {log:q}"
