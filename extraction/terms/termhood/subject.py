"""Closeness to the subject: a term means something near what the corpus's best terms mean."""

from collections.abc import Mapping

import numpy as np
from scipy.special import expit, logit

from extraction.models.encodings import Encodings
from extraction.models.weights import TermhoodWeights, fitted_weights
from extraction.similarity import unit_length
from extraction.store import Record, Store, cached, name_for
from extraction.terms.index import TermIndex
from extraction.terms.termhood.measures import log_odds, over_words
from extraction.terms.word_vectors import WordVectors
from extraction.values import Floats, Integers

_JUDGED = 6000  # the best units. The others are taken to be far from the subject.
_FAR = -1.0  # standard deviations
_FEWEST = 200  # units, from which a subject can be told
_BEST_TERMS = 150
_BEST_WORDS = 100
_ORDINARY = 1.5  # the specificity below which a word is general language


def termhood_of(index: TermIndex, store: Store, encodings: Encodings | None) -> Floats:
    """Each unit's termhood, revised by its closeness to the subject if there is an encoder that knows the language."""
    if not (encodings and encodings.knows(index.code)) or np.count_nonzero(index.frequency) < _FEWEST:
        return index.termhood
    weights = fitted_weights(encodings.encoder)["termhood"]

    def revise() -> Record:
        words = WordVectors(index, encodings, store)
        return {"termhood": revised(index, subject_signals(index, index.termhood, words), weights)}

    name = name_for("models", "termhood", index.name, encodings.encoder.fingerprint, weights)
    return cached(store, name, revise)["termhood"]


def revised(index: TermIndex, signals: Mapping[str, Floats], weights: TermhoodWeights) -> Floats:
    """Each unit's chance of being a term, from its `subject_signals`."""
    odds = np.where(index.length > 1, log_odds(signals, weights["phrases"]), log_odds(signals, weights["words"]))
    return (expit(odds) * (index.frequency > 0)).astype(np.float32)


def subject_signals(index: TermIndex, termhood: Floats, words: WordVectors) -> dict[str, Floats]:
    """Each measure of each unit's closeness to the subject, by the name of its weight.

    `termhood` is by the corpus alone. Closeness is in standard deviations among the judged units.
    """
    judged = index.ranked(termhood)[:_JUDGED]
    vectors = _vectors_of(index, judged, words)

    def cosines(rows: Integers) -> Floats:
        """With the sum of these rows of `vectors`, none of which is compared with itself."""
        values = vectors @ vectors[rows].sum(axis=0)
        values[rows] -= 1
        return _standardised(values)

    def of_units(values: Floats) -> Floats:
        spread = np.full(len(index), _FAR)
        spread[judged] = values
        return spread

    by_corpus = logit(np.clip(termhood, 1e-6, 1 - 1e-6))
    # A frequent term says more of the subject than a rare one.
    merit = by_corpus[judged] + 0.5 * np.log(index.frequency[judged])
    subject = cosines(_best(merit, _BEST_TERMS))
    singles = np.flatnonzero(index.length[judged] == 1)
    phrases = np.flatnonzero(index.length[judged] > 1)
    best_words = singles[_best(by_corpus[judged[singles]] + subject[singles], _BEST_WORDS)]
    ordinary_words = singles[index.measures["specificity"][judged[singles]] < _ORDINARY]
    special = of_units(_standardised(cosines(best_words) - cosines(ordinary_words)))
    return {
        "constant": np.ones(len(index)),
        "judged": np.isin(np.arange(len(index)), judged),
        "corpus": by_corpus,
        "frequency": np.log(np.maximum(index.frequency, 1)),
        "subject": of_units(subject),
        "remote": np.minimum(of_units(subject), 0),
        "subject_phrases": of_units(cosines(phrases[: min(_BEST_WORDS, len(phrases) // 10)])),
        # Nearer to the subject's words than to the corpus's ordinary ones.
        "special": special,
        "special_words": over_words(index, special, np.add) / index.length,
        # `corpus` counts these words already, and `special_words` is the better judge of them.
        "corpus_words": over_words(index, termhood, np.add) / index.length,
    }


def _vectors_of(index: TermIndex, units: Integers, words: WordVectors) -> Floats:
    """One row of length 1 for each unit: the sum of its words, as the corpus uses them."""
    incidence = index.word_matrix[units]
    used = np.unique(incidence.indices)
    vectors = words.in_context([index.texts[word] for word in used.tolist()])
    # What all texts share says nothing of the subject.
    sums = unit_length(incidence[:, used] @ unit_length(vectors - vectors.mean(axis=0)))
    return unit_length(sums - sums.mean(axis=0))


def _best(merit: Floats, most: int) -> Integers:
    """The places of the highest values, a tenth of them at most."""
    return np.argsort(-merit, kind="stable")[: min(most, len(merit) // 10)]


def _standardised(values: Floats) -> Floats:
    return (values - values.mean()) / max(values.std(), 1e-9)
