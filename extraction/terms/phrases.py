"""Any word or phrase as a Term, whether or not a pattern caught it. Asking never changes the index."""

from collections import Counter

import numpy as np

from extraction.languages import tags
from extraction.languages.base import Language
from extraction.spelling import lower, unaccented
from extraction.terms.forms import describe, spelling_at
from extraction.terms.index import TermIndex
from extraction.terms.term import NO_UNIT, Term
from extraction.tokens import Integers
from extraction.values import once

_NOWHERE = np.empty(0, np.int32)


def phrase_key(language: Language, phrase: str) -> str:
    """The same for all inflections and spellings of a phrase."""
    return unaccented("".join(map(language.word_key, language.split(phrase))))


def look_up(index: TermIndex, phrase: str, loosely: bool = True) -> Term | None:
    """The phrase as the corpus uses it, in any inflection; None if the corpus does not hold it."""
    unit = index.find(phrase, loosely)
    if unit is not None and index.frequency[unit]:
        return index.term(unit)
    first, last = _scanner(index).spans(phrase_key(index.language, phrase))
    return _term_at(index, first, last) if len(first) else None


def unattested(index: TermIndex, phrase: str, letters: str = "") -> Term:
    """A phrase that the corpus lacks, with those of its words that it has. `letters` are its tags, if known."""
    language = index.language
    lemmas = [word for word in language.split(phrase) if word not in language.function_words] or [phrase]
    found = [index.find(lemma, loosely=False) for lemma in lemmas]
    words = tuple(NO_UNIT if unit is None else unit for unit in found)
    letters = letters or tags.NOUN * len(words)
    return Term(phrase, None, letters, tuple(lemmas), words, _pieces(index, words), {}, _NOWHERE, _NOWHERE)


def _term_at(index: TermIndex, first: Integers, last: Integers) -> Term:
    tokens, language = index.tokens, index.language
    spans = Counter(zip(first.tolist(), last.tolist(), strict=True))
    spellings = [spelling_at(tokens, language, start, end, count) for (start, end), count in spans.items()]
    text, usual, forms = describe(tokens, language, spellings)
    inside = index.word_at[usual.first : usual.first + len(usual.tags)].tolist()
    words = tuple(word for word in inside if word != NO_UNIT)
    lemmas = tuple(index.texts[word] for word in words)
    if len(inside) == 1 or not words:
        words, lemmas = (NO_UNIT,), (text,)
    return Term(text, None, usual.tags, lemmas, words, _pieces(index, words), forms, first, last)


def _pieces(index: TermIndex, words: tuple[int, ...]) -> tuple[int, ...]:
    return tuple(piece for word in words for piece in (index.pieces[word] if word != NO_UNIT else [word]))


class _Scanner:
    """The corpus as one string of word keys, so that a phrase is found however it was cut into tokens."""

    def __init__(self, index: TermIndex) -> None:
        language, self.tokens = index.language, index.tokens
        keys = ["" if lower(word) in language.articles else phrase_key(language, word) for word in self.tokens.strings]
        self.text = "".join(map(keys.__getitem__, self.tokens.form.tolist()))
        lengths = np.array([len(key) for key in keys])[self.tokens.form]
        self.kept = np.flatnonzero(lengths)
        self.ends = np.cumsum(lengths[self.kept])
        self.starts = self.ends - lengths[self.kept]

    def spans(self, key: str) -> tuple[Integers, Integers]:
        """The first and last token of each run of whole tokens, within a sentence, that has this key."""
        offsets = []
        offset = self.text.find(key) if key else -1
        while offset >= 0:
            offsets.append(offset)
            offset = self.text.find(key, offset + 1)
        at = np.array(offsets, np.int64)
        first = np.searchsorted(self.starts, at, "right") - 1
        last = np.searchsorted(self.ends, at + len(key))
        whole = (self.starts[first] == at) & (self.ends[last] == at + len(key))
        first, last = self.kept[first[whole]].astype(np.int32), self.kept[last[whole]].astype(np.int32)
        together = self.tokens.sentence[first] == self.tokens.sentence[last]
        return first[together], last[together]


@once
def _scanner(index: TermIndex) -> _Scanner:
    return _Scanner(index)
