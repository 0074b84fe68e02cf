"""The acronyms that a corpus spells out, whether or not a pattern caught their long forms."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from extraction.languages import tags
from extraction.spelling import lower, squash, unaccented
from extraction.terms.phrases import look_up, phrase_key
from extraction.terms.term import Term
from extraction.terms.units.forms import spelling_at

if TYPE_CHECKING:
    from extraction.terms.index import TermIndex

_LONGEST_FORM = 9  # tokens
_SHORTEST_GUESSED = 3
_JOINTS = tags.LINK + tags.ARTICLE + tags.AND + tags.FUNCTION


class Acronyms:
    """The long form of each acronym of a corpus, and the reverse.

    From "long form (LF)", "LF (long form)" and "LF: long form". No long form holds an acronym itself.
    """

    def __init__(self, index: TermIndex) -> None:
        self._language = index.language
        seen = Counter(_definitions(index))
        for variant, base, kind in index.variants:
            if kind == "acronym":
                seen[index.texts[variant], index.texts[base]] += 1
        seen.update(_guesses(index, {short for short, _ in seen}))
        shorts = {squash(short) for short, _ in seen}
        self.long_forms: dict[str, Term] = {}  # by the acronym, squashed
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


def _definitions(index: TermIndex) -> Iterator[tuple[str, str]]:
    """Each acronym with the text that spells it out, as often as they occur."""
    tokens = index.tokens
    is_acronym = np.array([_is_acronym(string) for string in tokens.strings], bool)
    is_mark = np.array([string in ("(", "（", ":") for string in tokens.strings], bool)
    marks = np.flatnonzero(is_mark[tokens.form][1:-1]) + 1
    for mark in marks[is_acronym[tokens.form[marks + 1]] | is_acronym[tokens.form[marks - 1]]].tolist():
        sizes = range(1, _LONGEST_FORM + 1)
        before = [(mark - size, mark - 1) for size in sizes if size <= mark]
        after = [(mark + 1, mark + size) for size in sizes if mark + size < len(tokens)]
        for place, spans in ((mark + 1, before), (mark - 1, after)):
            short = tokens.strings[tokens.form[place]]
            span = next((span for span in spans if _is_acronym(short) and _spells_out(index, *span, short)), None)
            if span:
                yield short, spelling_at(tokens, index.language, *span, 1).text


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


def _is_acronym(text: str) -> bool:
    return sum(map(str.isupper, text)) >= 2 and len(text) <= 8 and text.isalpha()


def _spells_out(index: TermIndex, first: int, last: int, short: str) -> bool:
    """Each content word gives its initial and perhaps a later letter; a linking word may give its initial."""
    tokens = index.tokens
    if tokens.sentence[first] != tokens.sentence[last] or {chr(tokens.tag[first]), chr(tokens.tag[last])} & {*_JOINTS}:
        return False
    opening = unaccented(lower(tokens.strings[tokens.form[first]]))
    may_be_left_out = opening.rstrip("'").split("-")[0] in index.language.function_words
    if opening[:1] != unaccented(short[0]).lower() and not may_be_left_out:
        return False  # as most spans are, and this is far quicker than the expression
    pattern, size = "", 0
    for token in range(first, last + 1):
        for word in unaccented(lower(tokens.strings[tokens.form[token]])).rstrip("'").split("-"):
            if not (word.isascii() and word.isalpha()):
                return False
            is_joint = word in index.language.function_words or chr(tokens.tag[token]) in _JOINTS
            pattern += f"{word[0]}?" if is_joint else word[0] + (f"[{word[1:]}]?" if word[1:] else "")
            size += not is_joint
    return size > 1 and bool(re.fullmatch(pattern, unaccented(short.removesuffix("s")).lower()))


def acronyms(index: TermIndex) -> Acronyms:
    """The same as `index.acronyms`."""
    return index.acronyms
