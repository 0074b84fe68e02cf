"""Closeness to the subject: a term means something near what the corpus's best terms mean."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np
from scipy.special import expit, logit

from extraction.terms.index import TermIndex
from extraction.terms.termhood.measures import log_odds, over_words
from extraction.values import Floats, Integers

Encode = Callable[[Sequence[str]], Floats]  # texts to rows of length 1

_JUDGED = 6000  # the best units. The others are taken to be far from the subject.
_FAR = -1.0  # standard deviations
_FEWEST = 200  # units, from which a subject can be told
_BEST_TERMS = 150
_BEST_WORDS = 100
_ORDINARY = 1.5  # the specificity below which a word is general language

# Log-odds. benchmarks/terms.py fits them.
WORD_WEIGHTS = {
    "constant": -0.45,
    "corpus": 0.8,
    "frequency": 0.1,
    "subject": 0.25,
    "subject_phrases": 0.4,
    "remote": 0.35,
    "special": 0.7,
}
PHRASE_WEIGHTS = {
    "constant": 0.55,
    "corpus": 0.9,
    "frequency": 0.15,
    "subject": 0.25,
    "remote": 0.8,
    "special_words": 0.65,
    "corpus_words": -2.9,
}


def subject_termhood(index: TermIndex, encode: Encode) -> Floats:
    """Each unit's termhood, revised by its closeness to the subject."""
    if np.count_nonzero(index.frequency) < _FEWEST:
        return index.termhood
    return revised(index, subject_signals(index, index.termhood, encode))


def revised(
    index: TermIndex,
    signals: Mapping[str, Floats],
    word_weights: Mapping[str, float] = WORD_WEIGHTS,
    phrase_weights: Mapping[str, float] = PHRASE_WEIGHTS,
) -> Floats:
    odds = np.where(index.length > 1, log_odds(signals, phrase_weights), log_odds(signals, word_weights))
    return (expit(odds) * (index.frequency > 0)).astype(np.float32)


def judged_units(index: TermIndex, termhood: Floats) -> Integers:
    """Those whose texts are encoded."""
    return index.ranked(termhood)[:_JUDGED]


def subject_signals(index: TermIndex, termhood: Floats, encode: Encode) -> dict[str, Floats]:
    """`termhood` is by the corpus alone. Closeness is in standard deviations among the judged units."""
    judged = judged_units(index, termhood)
    vectors = encode([index.texts[unit] for unit in judged])
    # What all texts share says nothing of the subject.
    vectors = vectors - vectors.mean(axis=0)
    vectors /= np.maximum(np.linalg.norm(vectors, axis=1, keepdims=True), 1e-9)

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
    words = np.flatnonzero(index.length[judged] == 1)
    phrases = np.flatnonzero(index.length[judged] > 1)
    best_words = words[_best(by_corpus[judged[words]] + subject[words], _BEST_WORDS)]
    ordinary_words = words[index.measures["specificity"][judged[words]] < _ORDINARY]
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


def _best(merit: Floats, most: int) -> Integers:
    """The places of the highest values, a tenth of them at most."""
    return np.argsort(-merit, kind="stable")[: min(most, len(merit) // 10)]


def _standardised(values: Floats) -> Floats:
    return (values - values.mean()) / max(values.std(), 1e-9)
