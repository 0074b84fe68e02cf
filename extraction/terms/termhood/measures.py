"""How likely each unit is to be a term, by the corpus alone. subject.py adds what an encoder knows."""

import re
from collections.abc import Mapping, Sequence

import numpy as np
from scipy.special import expit

from extraction.languages import tags
from extraction.models.weights import TermhoodWeights, fitted_weights
from extraction.spelling import lower, unaccented
from extraction.terms.index import Units, Variant
from extraction.terms.termhood import usage
from extraction.values import Floats

_UNSEEN = 2e-8  # the general frequency of a word that the lists lack
_FAMILY_LETTERS = 6  # that the words of a family share: "corrupt", "corruption", "corruptible"


def measure(index: Units, variants: Sequence[Variant]) -> dict[str, Floats]:
    """`termhood`, between 0 and 1, and the measures behind it that are used again."""
    signals = termhood_signals(index, variants)
    shown = {name: signals[name] for name in ("specificity", "c_value", "cohesion", "spread", "fragment")}
    shown["termhood"] = termhood(index, signals, fitted_weights(None)["termhood"])
    return {name: values.astype(np.float32) for name, values in shown.items()}


def termhood(index: Units, signals: Mapping[str, Floats], weights: TermhoodWeights) -> Floats:
    """Each unit's chance of being a term."""
    of_words = log_odds(signals, weights["words"])
    of_phrases = log_odds(with_weakest_word(index, signals, weights["words"]), weights["phrases"])
    return expit(np.where(index.length > 1, of_phrases, of_words)) * (index.frequency > 0)


def with_weakest_word(index: Units, signals: Mapping[str, Floats], weights: Mapping[str, float]) -> dict[str, Floats]:
    """The signals, and the lowest termhood among each unit's words: a phrase is of the subject if all its words are."""
    of_words = np.where(_is_number(index), 1, expit(log_odds(signals, weights)))
    return {**signals, "weakest_word": over_words(index, of_words, np.minimum)}


def _is_number(index: Units) -> np.ndarray:
    """Whether each unit is a number. The digit of "type 2 diabetes" says nothing against its phrase."""
    return np.array([text.isdigit() for text in index.texts])


def log_odds(signals: Mapping[str, Floats], weights: Mapping[str, float]) -> Floats:
    """The weighted sum of the signals."""
    return np.sum([weight * signals[name] for name, weight in weights.items()], axis=0)


def over_words(index: Units, values: Floats, reduce: np.ufunc) -> Floats:
    """For each unit, the values of its content words reduced to one."""
    return reduce.reduceat(values[index.word_matrix.indices], index.word_matrix.indptr[:-1])


def termhood_signals(index: Units, variants: Sequence[Variant]) -> dict[str, Floats]:
    """Each measure of each unit, by the name of its weight."""
    frequency = np.maximum(index.frequency, 1)
    general = _general_frequency(index)
    specificity = np.clip(np.log(frequency / index.word_count / np.maximum(general, _UNSEEN)), -2, 7)
    is_simple = np.array([len(pieces) == 1 for pieces in index.pieces])
    is_adjective = np.isin(index.tags, [tags.ADJECTIVE, tags.PARTICIPLE, tags.GERUND])
    is_word = ~_is_number(index)
    word_count = over_words(index, is_word.astype(float), np.add)
    c_value, alone = usage.nesting(index)
    spread, clustering = usage.spread(index)
    bases = [base for _, base, kind in variants if kind != "acronym"]
    long_forms = [base for _, base, kind in variants if kind == "acronym"]
    return {
        "constant": np.ones(len(index)),
        "specificity": over_words(index, specificity * is_word, np.add) / np.maximum(word_count, 1),
        "adjective_specificity": over_words(index, is_adjective * (specificity - 2), np.add),
        "family": _family(index, specificity * ((general > 0) | (frequency > 1))),
        "c_value": np.log1p(c_value),
        "once": (frequency == 1).astype(float),
        "fragment": (1 - alone) ** 2 * (frequency >= 3),
        # The share of its rarest word's occurrences that the phrase accounts for.
        "cohesion": frequency / np.maximum(over_words(index, frequency, np.minimum), frequency),
        "spread": spread,
        "clustering": clustering,
        "variants": np.log1p(np.bincount(np.array(bases, int), minlength=len(index))),
        "abbreviated": np.isin(np.arange(len(index)), long_forms).astype(float),
        "unknown": over_words(index, ((general == 0) & is_simple).astype(float), np.maximum),
        **usage.boundaries(index),
        **_shapes(index),
    }


def _shapes(index: Units) -> dict[str, Floats]:
    language = index.language
    patterns, pattern = np.unique(index.tags, return_inverse=True)

    def tagged(expression: str) -> Floats:
        return np.array([bool(re.search(expression, letters)) for letters in patterns], float)[pattern]

    def spelled(expression: str) -> Floats:
        return np.array(list(map(bool, map(re.compile(expression).search, index.texts))), float)

    numbered = over_words(index, spelled(r"^\d+$"), np.maximum)
    contracted = [re.escape(word) for word, plain in language.links.items() if word != plain and word[-1] != "'"]
    verbal = f"[{tags.VERBAL}{tags.ADVERB}{tags.PREFIX}{tags.SUFFIX}]" if language.spaced else "^[VRFS]$"
    return {
        "extra_words": np.maximum(index.length - 2 - numbered, 0),
        "name": tagged(tags.NAME) * (1 - numbered * (index.length > 1)),
        "acronym": spelled(r"^(?=.{2,6}$).*[A-Z].*[A-Z]"),
        "garbled": spelled(f"[^{language.script}' -]") * language.spaced,
        # General vocabulary lists no such words, which makes them all look specific.
        "hyphenated": spelled("-"),
        "link": tagged(tags.LINK),
        "article": np.maximum(tagged(tags.ARTICLE), spelled(f" (?:{'|'.join(contracted) or '(?!)'}) ")),
        "loose": tagged(f"[{tags.ARTICLE}{tags.AND}]" + f"|^{tags.ADJECTIVE}." * language.adjectives_follow),
        "verbal": tagged(verbal),
        "adjective": tagged(f"^{tags.ADJECTIVE}$"),
    }


def _family(index: Units, specificity: Floats) -> Floats:
    """For each word, the highest specificity among the other words that start as it does."""
    families: dict[str, list[int]] = {}
    for unit in np.flatnonzero(index.length == 1).tolist():
        families.setdefault(unaccented(lower(index.texts[unit]))[:_FAMILY_LETTERS], []).append(unit)
    highest = np.zeros(len(index))
    for members in families.values():
        if len(members) > 1:
            best, second, *_ = sorted(members, key=specificity.__getitem__, reverse=True)
            highest[members] = specificity[best]
            highest[best] = specificity[second]
    return np.maximum(highest, 0)


def _general_frequency(index: Units) -> Floats:
    """Each word's share of general text, summed over its forms."""
    general = index.language.general_frequencies
    shares = np.zeros(len(index))
    for unit in np.flatnonzero(index.length == 1).tolist():
        spellings = {lower(form) for form in (index.texts[unit], *index.forms[unit])}
        shares[unit] = sum(general.get(spelling, 0) for spelling in spellings)
    return shares
