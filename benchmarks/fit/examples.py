"""The tasks that the ranking is fitted on, each as its terms' shortlists with the right candidates marked."""

import sys
from concurrent.futures import ProcessPoolExecutor
from typing import NamedTuple

import numpy as np

from benchmarks.common import DATA, LARGE_TASKS, SMALL_TASKS, Benchmark, scorer
from extraction.alignment import methods
from extraction.alignment.combined import logit
from extraction.alignment.combined.features import NONE, features_of
from extraction.alignment.combined.proposers import all_proposers
from extraction.alignment.combined.scoring import Scorer
from extraction.alignment.combined.signals import all_signals
from extraction.parallel import cores, tune_process

FEATURES = {one.name: one for owner in all_signals() + all_proposers() for one in features_of(owner)} | {"none": NONE}
_LIKELIEST = 50  # candidates of a term, beside its right ones. The others hardly have a share.


class Case(NamedTuple):
    """A task in one setting. `suggestions` names a list in the task's folder."""

    name: str
    dictionary: bool = True
    suggestions: str = ""

    @property
    def domain(self):
        return self.name.partition("-")[0].replace("turbines", "wind")

    def __str__(self):
        return ", ".join(filter(None, (self.name, "no dictionary" * (not self.dictionary), self.suggestions)))


# A new user has no dictionary, so the small tasks count in both ways.
_BOTH_WAYS = (*SMALL_TASKS[:4], "dressage-nl-en")
CASES = (
    *map(Case, (*LARGE_TASKS, "wind-es-en", "buddhism-ja-en", *SMALL_TASKS, "dressage-nl-en", "abstracts-cs-en")),
    *(Case(name, dictionary=False) for name in _BOTH_WAYS),
)


def cases_with_suggestions():
    return [Case(path.parent.name, True, path.name) for path in sorted(DATA.glob("tasks/*/*suggestions.tsv"))]


class Shortlists(NamedTuple):
    """The examples of a case. Its reference has `terms` terms, of which the corpus may lack some."""

    examples: logit.Examples
    terms: int


def shortlists(cases, with_encoder):
    """The shortlists of each case, by the weights that are in the files now."""
    with ProcessPoolExecutor(cores(), initializer=tune_process) as pool:
        found = pool.map(_of_case, cases, [with_encoder] * len(cases))
        return {
            case: Shortlists(logit.Examples({FEATURES[name]: values[name] for name in values}, rows, right), terms)
            for case, (values, rows, right, terms) in zip(cases, found, strict=True)
        }


def _of_case(case, with_encoder):
    """The values by their features' names, since a feature is only itself in its own process."""
    benchmark = Benchmark(case.name, dictionary=case.dictionary, encoder=with_encoder)
    lists = [benchmark.suggestions(case.suggestions)] if case.suggestions else []
    texts = {}
    for text, term in benchmark.terms.items():
        texts.setdefault(term, []).append(text)
    parts = []
    for scored in Scorer(methods.build(benchmark.task, suggestions=lists).model).score(list(texts)):
        pairs = scored.shortlist.pairs
        for source, places in zip(pairs.sources, pairs.by_source, strict=True):
            best_first = scored.best_first[places]
            keys = [scorer.key(pairs.targets[column].text) for column in pairs.column[best_first]]
            for text in texts.get(source, ()):
                right = np.array([key in benchmark.right[text] for key in keys])
                kept = right | (np.arange(len(keys)) < _LIKELIEST)
                values = {one.name: column[best_first[kept]] for one, column in scored.shortlist.values.items()}
                parts.append(logit.Examples(values, np.zeros(kept.sum(), int), right[kept]))
    print(f"Ranked {case}", file=sys.stderr, flush=True)
    return *logit.joined(parts), len(benchmark.right)
