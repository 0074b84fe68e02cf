"""The acronyms that a corpus spells out, whether or not a pattern caught their long forms."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from extraction.languages.base import singular_acronyms
from extraction.spelling import squash, unaccented
from extraction.terms.phrases import look_up, phrase_key
from extraction.terms.spotting.long_forms import long_forms
from extraction.terms.term import Term
from extraction.terms.units.forms import spelling_at

if TYPE_CHECKING:
    from extraction.terms.index import TermIndex

_SHORTEST_GUESSED = 3


class Acronyms:
    """The long form of each acronym of a corpus, and the reverse.

    From "long form (LF)", "LF (long form)" and "LF: long form". No long form holds an acronym itself.
    """

    def __init__(self, index: TermIndex) -> None:
        self._language = index.language
        seen: Counter[tuple[str, str]] = Counter()
        for acronym, first, last in long_forms(index.tokens, index.language):
            short = singular_acronyms(index.tokens.strings[index.tokens.form[acronym]])
            seen[short, spelling_at(index.tokens, index.language, first, last, 1).text] += 1
        seen.update(_guesses(index, {short for short, _ in seen}))
        shorts = {squash(short) for short, _ in seen}
        self.long_forms: dict[str, Term] = {}  # by the acronym in the singular, squashed
        self._short_forms: dict[str, str] = {}
        for (short, text), _ in seen.most_common():
            term = look_up(index, text)
            if term and shorts.isdisjoint(squash(part) for word in term.lemmas for part in (word, *word.split("-"))):
                self.long_forms.setdefault(squash(short), term)
                self._short_forms.setdefault(phrase_key(self._language, term.text), short)

    def short_form(self, term: Term) -> str | None:
        """The term's acronym, or None if the corpus gives it none."""
        return self._short_forms.get(phrase_key(self._language, term.text))


def initials(term: Term) -> str:
    """The acronym that the term would most plainly have."""
    return "".join(part[0] for word in term.lemmas for part in unaccented(word).split("-") if part).upper()


def _guesses(index: TermIndex, defined: set[str]) -> Iterator[tuple[str, str]]:
    """For an acronym that is never explained, the commonest phrase with its initials."""
    wanted = {text for text in index.texts if len(text) >= _SHORTEST_GUESSED and text.isupper()} - defined
    phrases = (
        np.flatnonzero((index.length >= _SHORTEST_GUESSED) & (index.frequency > 1)) if wanted else np.empty(0, int)
    )
    for unit in phrases[np.argsort(-index.frequency[phrases], kind="stable")].tolist():
        short = "".join(unaccented(index.texts[word][0]) for word in index.words[unit]).upper()
        if short in wanted:
            wanted.remove(short)
            yield short, index.texts[unit]
