"""Suggestion lists in the ranking: their tables in docs/benchmarks.md."""

import random

from benchmarks.common import Benchmark, heading, row
from benchmarks.fit.examples import cases_with_suggestions
from extraction.alignment import methods
from extraction.suggestions.lists import SuggestionList


def shuffled(listed, share):
    """The list, with this share of its terms given each other's targets."""
    targets = listed.targets
    moved = random.Random(0).sample(sorted(targets), round(share * len(targets)))
    swapped = {source: targets[other] for source, other in zip(moved, moved[1:] + moved[:1], strict=True)}
    return SuggestionList("shuffled", targets | swapped)


def precision(figures):
    return f"{figures['all']['p@1']} / {figures['all']['p@20']}"


def with_list(benchmark, listed):
    method = methods.build(benchmark.task, suggestions=[listed])
    return f"{precision(benchmark.score(method))}, {method.model.suggestions[0].trust:.0%}"


def main():
    heading("P@1 / P@20, trust", "No list", "The list alone", "With the list", "Half of it shuffled", "All shuffled")
    for case in cases_with_suggestions():
        benchmark = Benchmark(case.name)
        listed = benchmark.suggestions(case.suggestions)
        alone = [(text, n, one, "") for text, found in listed.targets.items() for n, one in enumerate(found, 1)]
        row(
            case,
            precision(benchmark.score(methods.build(benchmark.task))),
            precision(benchmark.score_rows(alone)),
            *(with_list(benchmark, shuffled(listed, share)) for share in (0, 0.5, 1)),
        )


if __name__ == "__main__":
    main()
