"""The termhood's weights, fitted to ACTER's term lists: by the corpus alone, and revised by the encoder."""

from functools import cache

import numpy as np

from benchmarks.common import DATA, STORE, encodings, heading, index_of, row, scorer
from benchmarks.fit.common import logistic, write_weights
from bilexweb.cli.reading import corpus
from extraction.models.weights import fitted_weights
from extraction.pipeline import listed_terms
from extraction.terms.termhood import measures, subject
from extraction.terms.word_vectors import WordVectors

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
        self.signals = measures.termhood_signals(self.index, self.index.variants)

    def subject_signals(self, weights):
        by_corpus = measures.termhood(self.index, self.signals, weights)
        return subject.subject_signals(self.index, by_corpus, WordVectors(self.index, encodings(), STORE))

    def score(self, values):
        """F1 and precision at 500, as the scorer has them."""
        rows = [self.forms[unit] for unit in listed_terms(self.index, values)]
        found = set().union(*rows)
        f1 = 200 * len(found & self.gold) / (len(found) + len(self.gold))
        return f1, sum(bool(forms & self.gold) for forms in rows[:500]) / 5


@cache
def labelled(domain, code):
    return Labelled(domain, code)


def regression(sets, signals, names, of_phrases):
    """The weights of the measures with these names, for words or for phrases."""
    kept = [
        values.get("judged", one.index.frequency > 0) & ((one.index.length > 1) == of_phrases)
        for one, values in zip(sets, signals, strict=True)
    ]
    columns = {
        name: np.concatenate([values[name][rows] for values, rows in zip(signals, kept, strict=True)]) for name in names
    }
    return logistic(columns, np.concatenate([one.labels[rows] for one, rows in zip(sets, kept, strict=True)]))


def fit(domains):
    """The weights of the corpus's measures, and those of the encoder's. The files name the measures to weigh."""
    sets = [labelled(domain, code) for domain in domains for code in CODES]
    names = fitted_weights(None)["termhood"]
    words = regression(sets, [one.signals for one in sets], names["words"], False)
    signals = [measures.with_weakest_word(one.index, one.signals, words) for one in sets]
    by_corpus = {"words": words, "phrases": regression(sets, signals, names["phrases"], True)}
    names = fitted_weights(encodings().encoder)["termhood"]
    signals = [one.subject_signals(by_corpus) for one in sets]
    return by_corpus, {kind: regression(sets, signals, names[kind], kind == "phrases") for kind in names}


def table(title, scores):
    heading(f"{title}: F1 / p@500", *DOMAINS, "Mean")
    for code in CODES:
        figures = [scores[domain, code] for domain in DOMAINS]
        row(code, *(f"{f1:.1f} / {precision:.1f}" for f1, precision in (*figures, np.mean(figures, axis=0))))


def main():
    with_encoder, without = {}, {}
    for domain in DOMAINS:
        by_corpus, by_subject = fit([other for other in DOMAINS if other != domain])
        for code in CODES:
            one = labelled(domain, code)
            without[domain, code] = one.score(measures.termhood(one.index, one.signals, by_corpus))
            with_encoder[domain, code] = one.score(
                subject.revised(one.index, one.subject_signals(by_corpus), by_subject)
            )
    table("Held out", with_encoder)
    table("Held out, no encoder", without)
    by_corpus, by_subject = fit(DOMAINS)
    write_weights(None, termhood=by_corpus)
    write_weights(encodings().encoder, termhood=by_subject)
