"""The default method through `bilex align`. With --check, fails if wind-fr-en is 4 points below the docs."""

import re
import sys
from pathlib import Path

from benchmarks.common import TASKS, heading, row, score_command

TOLERANCE = 4


def check():
    documented = (Path(__file__).parent.parent / "docs" / "benchmarks.md").read_text()
    expected = re.search(
        r"^\| wind-fr-en \| default \| \d+ \| ([\d.]+) \| [\d.]+ \| ([\d.]+) \|", documented, re.MULTILINE
    )
    figures = score_command("wind-fr-en", "--no-cache")["all"]
    for name, floor in zip(("p@1", "p@20"), map(float, expected.groups()), strict=True):
        print(f"wind-fr-en {name}: {figures[name]}, documented {floor}")
        if figures[name] <= floor - TOLERANCE:
            sys.exit(f"{name} fell by {TOLERANCE} points or more")


def main():
    heading("Task", "Setting", "Terms", "P@1", "P@5", "P@20", "MRR")
    cases = [(name, "default", [], True) for name in TASKS]
    cases += [(name, "no encoder", ["--no-encoder"], True) for name in TASKS[:2]]
    cases += [(name, "no dictionary", [], False) for name in (TASKS[0], TASKS[-1])]
    for name, setting, options, dictionary in cases:
        figures = score_command(name, *options, dictionary=dictionary)["all"]
        row(name, setting, *(figures[measure] for measure in ("n", "p@1", "p@5", "p@20", "mrr")))


if __name__ == "__main__":
    check() if "--check" in sys.argv else main()
