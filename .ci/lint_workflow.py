"""Run `snakemake --lint`, and fail on any advice that can apply to this workflow."""

import re
import subprocess
import sys

# Every job runs in the Python environment that started Snakemake, so that the versions which the
# report lists are the ones that computed it. A conda environment per rule would break that.
CANNOT_APPLY = "Specify a conda environment or container for each rule."


def main() -> int:
    command = [sys.executable, "-m", "snakemake", "--lint"]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    output = done.stdout + done.stderr
    advice = set(re.findall(r"^ +\* (.*):$", output, re.MULTILINE))
    if done.returncode and advice != {CANNOT_APPLY}:
        print(output, file=sys.stderr)
        return 1
    print("snakemake --lint: no advice that applies")
    return 0


if __name__ == "__main__":
    sys.exit(main())
