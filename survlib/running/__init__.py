"""What joins the package to Snakemake: planning a run, starting it, and each of its jobs."""
