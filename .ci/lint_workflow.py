"""Run `snakemake --lint`, and fail on any advice that can apply to this workflow."""

import json
import subprocess
import sys

# Every job runs in the Python environment that started Snakemake, so that the versions which the
# report lists are the ones that computed it. A conda environment per rule would break that.
CANNOT_APPLY = "Specify a conda environment or container for each rule."


def main() -> int:
    command = [sys.executable, "-m", "snakemake", "--lint", "json"]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    try:
        found = json.loads(done.stdout)
    except json.JSONDecodeError:
        print(done.stdout, done.stderr, file=sys.stderr)
        return 1
    advice = [
        f"{item['for']}: {lint['title']}"
        for item in (*found["snakefiles"], *found["rules"])
        for lint in item["lints"]
        if lint["title"] != CANNOT_APPLY
    ]
    print("\n".join(advice) or "snakemake --lint: no advice that applies")
    return 1 if advice else 0


if __name__ == "__main__":
    sys.exit(main())
