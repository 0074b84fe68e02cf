"""Term extraction on ACTER, and whether the tasks' terms exist as units.

`python -m benchmarks.terms fit` prints the weights that all three domains give.
"""

import statistics
import sys
import tempfile
from functools import cache, partial

import numpy as np
from scipy.special import expit

from benchmarks.common import DATA, STORE, TASKS, bilex, heading, index_of, row, scorer, texts_of
from bilexweb.cli.reading import corpus
from extraction.alignment.combined.translatable import with_translations
from extraction.alignment.encoder import encode
from extraction.alignment.options import Options
from extraction.alignment.task import Knowledge, Task
from extraction.formats.glossaries.dictionaries import read_dictionary
from extraction.languages.pair import LanguagePair
from extraction.pipeline import listed_terms, termhood_of
from extraction.terms.termhood import measures as termhood
from extraction.terms.termhood import subject

DOMAINS = ("corp", "equi", "wind")
CODES = ("en", "fr")


class Labelled:
    """One domain in one language. A unit's label is the share of its spellings that ACTER lists."""

    def __init__(self, domain, code):
        folder = DATA / "acter" / f"{domain}-{code}"
        self.index = index_of([document.text for document in corpus(folder / "texts", code)], code)
        self.gold = {scorer.key(line[0]) for line in scorer.reference_rows(folder / "terms.tsv")}
        self.forms = [set(map(scorer.key, forms)) for forms in self.index.forms]
        self.labels = np.array([len(forms & self.gold) / max(len(forms), 1) for forms in self.forms])
        self.signals = termhood.termhood_signals(self.index, self.index.variants)

    def subject_signals(self, weights):
        by_corpus = termhood.termhood(self.index, self.signals, *weights)
        return subject.subject_signals(self.index, by_corpus, partial(encode, store=STORE))

    def score(self, values):
        """F1 and precision at 500, as the scorer has them."""
        rows = [self.forms[unit] for unit in listed_terms(self.index, values)]
        found = set().union(*rows)
        f1 = 200 * len(found & self.gold) / (len(found) + len(self.gold))
        return f1, sum(bool(forms & self.gold) for forms in rows[:500]) / 5


@cache
def labelled(domain, code):
    return Labelled(domain, code)


def logistic(sets, signals, names, of_phrases):
    """The weights of a logistic regression with a light penalty, by Newton's method."""
    rows, labels = [], []
    for one, values in zip(sets, signals, strict=True):
        kept = values.get("judged", one.index.frequency > 0) & ((one.index.length > 1) == of_phrases)
        rows.append(np.stack([values[name][kept] for name in names], axis=1))
        labels.append(one.labels[kept])
    rows, labels, weights, penalty = np.vstack(rows), np.concatenate(labels), np.zeros(len(names)), 2.0
    for _ in range(10):
        chance = expit(rows @ weights)
        curvature = (rows.T * (chance * (1 - chance))) @ rows + penalty * np.eye(len(names))
        weights += np.linalg.solve(curvature, rows.T @ (labels - chance) - penalty * weights)
    return dict(zip(names, weights.round(2).tolist(), strict=True))


def fit(domains):
    """The weights of words and phrases for termhood.py, and those for subject.py."""
    sets = [labelled(domain, code) for domain in domains for code in CODES]
    words = logistic(sets, [one.signals for one in sets], termhood.WORD_WEIGHTS, False)
    signals = []
    for one in sets:
        of_words = expit(termhood.log_odds(one.signals, words))
        signals.append(one.signals | {"weakest_word": termhood.over_words(one.index, of_words, np.minimum)})
    by_corpus = words, logistic(sets, signals, termhood.PHRASE_WEIGHTS, True)
    signals = [one.subject_signals(by_corpus) for one in sets]
    words = logistic(sets, signals, subject.WORD_WEIGHTS, False)
    return by_corpus, (words, logistic(sets, signals, subject.PHRASE_WEIGHTS, True))


def table(title, scores):
    heading(f"{title}: F1 / p@500", *DOMAINS, "Mean")
    for code in CODES:
        figures = [scores[domain, code] for domain in DOMAINS]
        row(code, *(f"{f1:.1f} / {precision:.1f}" for f1, precision in (*figures, np.mean(figures, axis=0))))


def held_out():
    with_encoder, without = {}, {}
    for domain in DOMAINS:
        by_corpus, by_subject = fit([other for other in DOMAINS if other != domain])
        for code in CODES:
            one = labelled(domain, code)
            without[domain, code] = one.score(termhood.termhood(one.index, one.signals, *by_corpus))
            revised = subject.revised(one.index, one.subject_signals(by_corpus), *by_subject)
            with_encoder[domain, code] = one.score(revised)
    table("Held out", with_encoder)
    table("Held out, no encoder", without)


def translations():
    """The order of a French run's list, with English as its target. The list keeps its length."""
    heading("F1 / p@500", "Alone", "With translations")
    for domain, name in zip(DOMAINS, ("corruption", "dressage", "turbines"), strict=True):
        source, target = labelled(domain, "fr"), labelled(domain, "en")
        pairs = read_dictionary(
            name, (DATA / "tasks" / f"{name}-fr-en" / "dictionary.tsv").read_bytes(), LanguagePair(*CODES[::-1])
        )
        task = Task(source.index, target.index, Knowledge({name: pairs.pairs}), Options(), STORE)
        alone = termhood_of(source.index, STORE)
        reordered = np.empty_like(alone)
        reordered[source.index.ranked(with_translations(task, alone))] = alone[source.index.ranked(alone)]
        reordered[source.index.frequency == 0] = 0
        row(domain, *("{:.1f} / {:.1f}".format(*source.score(values)) for values in (alone, reordered)))


def acter():
    scores = {}
    for domain in DOMAINS:
        for code in CODES:
            folder = DATA / "acter" / f"{domain}-{code}"
            with tempfile.NamedTemporaryFile() as output:
                bilex("terms", folder / "texts", "--lang", code, "--output", output.name)
                figures = scorer.terms(output.name, folder / "terms.tsv")
            scores[domain, code] = figures["f1"], figures["p@500"]
    table("bilex terms", scores)


def is_unit(index, text):
    """Caught by a pattern, in any inflection. Asking for the phrase would find the rest."""
    unit = index.find(text)
    return unit is not None and index.frequency[unit] > 0


def recall():
    heading("Task", "Source terms that are units", "Terms with a translation that is a unit")
    for name in TASKS:
        domain, *codes = name.split("-")
        source, target = (index_of(texts_of(domain, code), code) for code in codes)
        rows = scorer.reference_rows(DATA / "tasks" / name / "reference.tsv")
        found = statistics.fmean(is_unit(source, text) for text, _, _ in rows)
        translated = statistics.fmean(any(is_unit(target, text) for text in texts.split("|")) for _, _, texts in rows)
        row(name, f"{found:.1%}", f"{translated:.1%}")


if __name__ == "__main__":
    if sys.argv[1:] == ["fit"]:
        print(*fit(DOMAINS), sep="\n")
    else:
        acter()
        held_out()
        translations()
        recall()
