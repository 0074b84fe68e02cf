"""Suggestion lists in the ranking: the tables of docs/suggestions.md."""

import csv
import random
import statistics
import tempfile
from dataclasses import replace

import numpy as np

from benchmarks.common import DATA, STORE, heading, index_of, row, scorer
from bilexweb.cli.reading import corpus, dictionary_pairs
from extraction import pipeline
from extraction.alignment import methods
from extraction.alignment.combined import logit
from extraction.alignment.combined.proposers.suggested import WEIGHTS
from extraction.alignment.combined.ranker import Combined
from extraction.alignment.combined.scoring import Scorer
from extraction.alignment.options import Options
from extraction.alignment.task import Knowledge, Task
from extraction.suggestions.lists import SuggestionList
from extraction.terms.phrases import look_up
from extraction.translated.sentence_pairs import DocumentInfo

TASKS = ("wind-fr-en", "wind-en-fr", "buddhism-ja-en")
REGULARISATION = 0.3


class Case:
    """A task with its list, loaded as `bilex align` loads it."""

    def __init__(self, name, with_pairs=True):
        self.domain, *codes = name.split("-")
        folder, corpora = DATA / "tasks" / name, DATA / "corpora" / self.domain
        memory, dictionary = corpora / "memory.tmx", folder / "dictionary.tsv"
        sides = [corpus(memory if memory.exists() else corpora / code, code) for code in codes]
        indexes = (index_of([one.text for one in side], code) for side, code in zip(sides, codes, strict=True))
        dictionaries = {} if memory.exists() else {dictionary.name: dictionary_pairs(dictionary, *codes)}
        self.task = Task(*indexes, Knowledge(dictionaries), Options(), STORE)
        if with_pairs:
            infos = ([DocumentInfo(one.digest, one.file_id, one.segments) for one in side] for side in sides)
            self.task = pipeline.with_sentence_pairs(self.task, *infos)
        self.reference = folder / "reference.tsv"
        self.right = {row[0]: set(map(scorer.key, row[2].split("|"))) for row in scorer.reference_rows(self.reference)}
        self.terms = {text: term for text in self.right if (term := look_up(self.task.source, text))}
        self.listed = SuggestionList.of_pairs("list", dictionary_pairs(folder / "suggestions.tsv", *codes))

    def shuffled(self, share):
        """The list, with this share of its terms given each other's targets."""
        targets = self.listed.targets
        moved = random.Random(0).sample(sorted(targets), round(share * len(targets)))
        swapped = {source: targets[other] for source, other in zip(moved, moved[1:] + moved[:1], strict=True)}
        return SuggestionList("shuffled", targets | swapped)

    def words_only(self):
        words = {text for text, term in self.terms.items() if term.length == 1}
        return SuggestionList("words", {text: found for text, found in self.listed.targets.items() if text in words})

    def model(self, *lists):
        return methods.build(self.task, suggestions=lists).model

    def score(self, model):
        ranked = zip(self.terms, Combined(model).rank(list(self.terms.values())), strict=True)
        rows = [(text, n, one.text, one.confidence) for text, found in ranked for n, one in enumerate(found, 1)]
        return self._score(rows) | {"trust": [one.trust for one in model.suggestions]}

    def score_list(self):
        targets = self.listed.targets.items()
        return self._score([(text, n, target, "") for text, found in targets for n, target in enumerate(found, 1)])

    def _score(self, rows):
        with tempfile.NamedTemporaryFile("w", encoding="utf-8", newline="") as output:
            csv.writer(output, delimiter="\t").writerows([("source", "rank", "target", "confidence"), *rows])
            output.flush()
            return scorer.align(output.name, self.reference)

    def examples(self, listed):
        """The lists' values, and as "rest" the log-odds of everything else."""
        model = self.model(listed)
        right = {term: self.right[text] for text, term in self.terms.items()}
        for scored in Scorer(model).score(list(right)):
            pairs, values = scored.shortlist.pairs, scored.shortlist.values
            kept = np.flatnonzero(np.array([source in right for source in pairs.sources])[pairs.row])
            places = zip(pairs.row[kept].tolist(), pairs.column[kept].tolist(), strict=True)
            is_right = [scorer.key(pairs.targets[column].text) in right[pairs.sources[n]] for n, column in places]
            of_lists = {name: values[name][kept] for name in WEIGHTS}
            rest = scored.log_odds[kept] - sum(WEIGHTS[name] * column for name, column in of_lists.items())
            yield logit.Examples(of_lists | {"rest": rest}, pairs.row[kept], np.array(is_right, bool))


def fit(examples):
    """From weights near zero, so that only the signs are given."""
    values, rows, right = logit.joined(examples)
    start = {name: weight / 1000 for name, weight in WEIGHTS.items()} | {logit.NONE: 0}
    fitted = logit.fit({name: values[name] for name in WEIGHTS}, rows, right, start, REGULARISATION, values["rest"])
    # Every term here has suggestions, so these two say the same.
    fitted["has_suggestions"] -= fitted.pop(logit.NONE)
    return fitted


def held_out(cases, others):
    """Each case's figures under weights that were fitted on the other domain's."""
    examples = {case: list(case.examples(case.listed)) for case in [*cases, *others]}
    for case in cases:
        weights = fit([one for other, found in examples.items() if other.domain != case.domain for one in found])
        model = case.model(case.listed)
        yield case.score(replace(model, weights={**model.weights, **weights}))


def show(label, results, *measures, group="all"):
    table = [[figures[group][measure] for measure in measures] for figures in results]
    means = list(map(statistics.fmean, zip(*table, strict=True)))
    row(label, *(" / ".join(f"{value:.1f}" for value in values) for values in [*table, means]))


def main():
    cases = [Case(name) for name in TASKS]
    results = {
        "no list": [case.score(case.model()) for case in cases],
        "the list alone": [case.score_list() for case in cases],
        "with the list": [case.score(case.model(case.listed)) for case in cases],
        "half of its targets shuffled": [case.score(case.model(case.shuffled(0.5))) for case in cases],
        "all shuffled": [case.score(case.model(case.shuffled(1))) for case in cases],
        "the list and a shuffled one": [case.score(case.model(case.listed, case.shuffled(1))) for case in cases],
    }
    unpaired = Case(TASKS[-1], with_pairs=False)  # or that domain could say nothing about comparable corpora
    results["with the list, weights from the other domain"] = list(held_out(cases, [unpaired]))
    heading("P@1 / P@20", *TASKS, "Mean")
    for label, of_cases in results.items():
        show(label, of_cases, "p@1", "p@20")
    show("with the list: sure / right when sure", results["with the list"], "sure", "sure_right")
    show("with the list: calibration error", results["with the list"], "calibration_error")
    show("P@1 of phrases, no list", results["no list"], "p@1", group="multi")
    of_words = [case.score(case.model(case.words_only())) for case in cases]
    show("P@1 of phrases, with only the list's single words", of_words, "p@1", group="multi")
    heading("Trust", *TASKS)
    for label in ("with the list", "half of its targets shuffled", "all shuffled"):
        row(label, *(f"{figures['trust'][0]:.0%}" for figures in results[label]))
    heading(f"{TASKS[-1]} without its sentence pairs", "P@1", "P@20", "Sure", "Right when sure")
    for label, lists in (("no list", []), ("with the list", [unpaired.listed])):
        figures = unpaired.score(unpaired.model(*lists))["all"]
        row(label, *(figures[measure] for measure in ("p@1", "p@20", "sure", "sure_right")))


if __name__ == "__main__":
    main()
