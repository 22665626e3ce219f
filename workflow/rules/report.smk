# The rules that gather all the analyses into one report.


rule fill:
    input:
        expand([paths.TABLES, paths.FIGURES], analysis=plan.study.analyses),
        plan.report_stamp,
    output:
        paths.REPORT_HTML,
    log:
        f"{paths.LOGS}/fill.log",
    params:
        job=JOB,
        fingerprint=plan.report_fingerprint,
    message:
        "Filling the report"
    shell:
        "{params.job:q} fill 2> {log:q}"


rule render:
    input:
        paths.REPORT_HTML,
        plan.report_stamp,
    output:
        paths.REPORT_PDF,
    log:
        f"{paths.LOGS}/render.log",
    params:
        job=JOB,
        fingerprint=plan.report_fingerprint,
    message:
        "Rendering the PDF"
    shell:
        "{params.job:q} render 2> {log:q}"
