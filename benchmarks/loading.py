"""Times the loading of one analysis, in a process of its own: loading.py ID STUDY ANSWER.json."""

import json
import sys
import time
from pathlib import Path

from survlib.cohort.loading import load_cohort
from survlib.config import read_study

CALLS = 3


def main(name: str, study: str, result: str) -> None:
    settings, seconds = read_study(Path(study)).analyses[name], []
    for _ in range(CALLS):
        start = time.perf_counter()
        cohort = load_cohort(Path(study), name, settings)
        seconds.append(time.perf_counter() - start)
    answer = [float(cohort.time @ cohort.group), float(cohort.event @ cohort.group)]
    Path(result).write_text(json.dumps({"seconds": seconds, "answer": answer}))


if __name__ == "__main__":
    main(*sys.argv[1:])
