"""Suggestion lists in the ranking: their tables in docs/benchmarks.md."""

import csv
import random
import statistics
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor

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


def domain(name):
    return name.partition("-")[0]


class Case:
    """A task with its list, loaded as `bilex align` loads it."""

    def __init__(self, name, with_pairs):
        codes = name.split("-")[1:]
        folder, corpora = DATA / "tasks" / name, DATA / "corpora" / domain(name)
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


def first_right(examples, weights):
    """How many terms have a right candidate first under these weights."""
    values, rows, right = logit.joined(examples)
    scores = values["rest"] + sum(weight * values[name] for name, weight in weights.items())
    return int(right[np.lexsort((-scores, rows))][np.diff(rows, prepend=-1) > 0].sum())


def measure(name, with_pairs):
    """The figures of each setting, and the examples to fit weights on."""
    case = Case(name, with_pairs)
    settings = {"with the list": [case.listed], "no list": []}
    if with_pairs:
        settings["all of its targets shuffled"] = [case.shuffled(1)]
        settings["half of them shuffled"] = [case.shuffled(0.5)]
        settings["only its single words"] = [case.words_only()]
    figures = {"the list alone": case.score_list()}
    for label, lists in settings.items():
        figures[label] = case.score(case.model(*lists))
        print(name, label, figures[label], file=sys.stderr, flush=True)
    return figures, list(case.examples(case.listed))


def show(label, results, *measures, group="all"):
    table = [[figures[group][measure] for measure in measures] for figures in results]
    means = list(map(statistics.fmean, zip(*table, strict=True)))
    row(label, *(" / ".join(f"{value:.1f}" for value in values) for values in [*table, means]))


def main():
    # Buddhism also goes without its sentence pairs, or that domain could say nothing about comparable corpora.
    names = [*TASKS, TASKS[-1]]
    with ProcessPoolExecutor(len(names)) as pool:
        (*results, unpaired), examples = zip(*pool.map(measure, names, [True] * len(TASKS) + [False]), strict=True)

    def of(label):
        return [figures[label] for figures in results]

    heading("P@1 / P@20", *TASKS, "Mean")
    for label in ("no list", "the list alone", "with the list", "half of them shuffled", "all of its targets shuffled"):
        show(label, of(label), "p@1", "p@20")
    held_out = []
    for name, own, figures in zip(TASKS, examples, of("no list"), strict=False):
        others = (found for other, found in zip(names, examples, strict=True) if domain(other) != domain(name))
        weights = fit([one for found in others for one in found])
        held_out.append({"all": {"p@1": 100 * first_right(own, weights) / figures["all"]["n"]}})
    show("P@1 with weights from the other domain", held_out, "p@1")
    show("Sure / right when sure", of("with the list"), "sure", "sure_right")
    for label in ("no list", "only its single words"):
        show(f"P@1 of phrases, {label}", of(label), "p@1", group="multi")
    heading("Trust", *TASKS)
    for label in ("with the list", "half of them shuffled", "all of its targets shuffled"):
        row(label, *(f"{figures['trust'][0]:.0%}" for figures in of(label)))
    heading(f"{TASKS[-1]} without its sentence pairs", "P@1", "P@20", "Sure", "Right when sure")
    for label in ("no list", "with the list"):
        row(label, *(unpaired[label]["all"][name] for name in ("p@1", "p@20", "sure", "sure_right")))


if __name__ == "__main__":
    main()
