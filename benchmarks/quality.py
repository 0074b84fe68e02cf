"""The default method through `bilex align`. With --check, fails if a task is 4 points worse than the docs say."""

import re
import sys
from pathlib import Path

from benchmarks.common import SMALL_TASKS, TASKS, heading, row, score_command

TOLERANCE = 4
MEASURES = ("n", "p@1", "p@5", "p@20", "mrr", "sure", "sure_right", "calibration_error")
CHECKED = (*SMALL_TASKS, "wind-fr-en")


def documented(name):
    page = (Path(__file__).parent.parent / "docs" / "benchmarks.md").read_text()
    cells = re.search(rf"^\| {name} \| default \|(.*)\|$", page, re.MULTILINE)[1].split("|")
    return dict(zip(MEASURES, map(float, cells), strict=True))


def check():
    worse = []
    for name in CHECKED:
        expected, figures = documented(name), score_command(name)["all"]
        for measure, sign in (("p@1", 1), ("p@20", 1), ("calibration_error", -1)):
            print(f"{name} {measure}: {figures[measure]}, documented {expected[measure]}", flush=True)
            if sign * (expected[measure] - figures[measure]) >= TOLERANCE:
                worse.append(f"{name} {measure}")
    if worse:
        sys.exit(f"Worse by {TOLERANCE} points or more: {', '.join(worse)}")


def measured(name, setting, *options, dictionary=True):
    figures = score_command(name, *options, dictionary=dictionary)["all"]
    row(name, setting, *(figures[measure] for measure in MEASURES))


def main():
    heading("Task", "Setting", "Terms", "P@1", "P@5", "P@20", "MRR", "Sure", "Of those, right", "Calibration error")
    for name in (*TASKS, "abstracts-cs-en"):
        measured(name, "default")
    for name in SMALL_TASKS[:4]:
        measured(name, "no dictionary", dictionary=False)
    measured(SMALL_TASKS[0], "no building", "--no-build")


if __name__ == "__main__":
    check() if "--check" in sys.argv else main()
