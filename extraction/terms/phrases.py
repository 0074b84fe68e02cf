"""Any word or phrase as a Term, whether or not a pattern caught it. Asking never changes the index."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

import numpy as np

from extraction.languages import tags
from extraction.languages.base import Language
from extraction.spelling import lower, squash, unaccented
from extraction.terms.citation.citing import citation_form
from extraction.terms.term import NO_UNIT, Term
from extraction.terms.units.forms import describe, spellings_at
from extraction.values import Integers

if TYPE_CHECKING:
    from extraction.terms.index import TermIndex

_NOWHERE = np.empty(0, np.int32)
_LONGEST_WORD = 16
_BY_SOUND = re.compile("[a-zァ-ー]")


def phrase_key(language: Language, phrase: str) -> str:
    """A key that all inflections and spellings of the phrase share."""
    return language.phrase_key(phrase)


def look_up(index: TermIndex, phrase: str, loosely: bool = True) -> Term | None:
    """The phrase as the corpus uses it, in any inflection; None if the corpus does not hold it."""
    unit = index.find(phrase, loosely)
    if unit is not None and index.frequency[unit]:
        return index.term(unit)
    first, last = index.scanner.spans(phrase_key(index.language, _corrected(index, phrase)))
    together = index.tokens.sentence[first] == index.tokens.sentence[last]
    return _term_at(index, first[together], last[together]) if together.any() else None


def _corrected(index: TermIndex, phrase: str) -> str:
    """The phrase with the right spelling of each word that the corpus misspells in the same way."""
    words = phrase.split(" ")
    for place, word in enumerate(words):
        unit = index.spellings.get(squash(word))
        if unit is not None and lower(word) not in index.written_words and len(index.tags[unit]) == 1:
            words[place] = index.texts[unit] if word in index.forms[unit] else word
    return " ".join(words)


def as_term(index: TermIndex, phrase: str, word_class: str = tags.NOUN) -> Term:
    """The phrase as a term, whether or not the corpus holds it. Quicker than `look_up` when most are absent."""
    unit = index.find(phrase, loosely=False)
    if unit is not None and index.frequency[unit]:
        return index.term(unit)
    keys = [unaccented(index.language.word_key(word)) for word in _words(index, phrase)]
    found = look_up(index, phrase, loosely=False) if index.scanner.may_hold(keys) else None
    return found or unattested(index, phrase, word_class)


def _words(index: TermIndex, phrase: str) -> list[str]:
    return index.language.split(phrase) if index.language.spaced else _cut(index, phrase)


def unattested(index: TermIndex, phrase: str, word_class: str = tags.NOUN) -> Term:
    """A term without occurrences, for a phrase that the corpus lacks. `word_class` is for a single word."""
    language = index.language
    written = _words(index, phrase)
    content = [word for word in written if word not in language.function_words] or [phrase]
    lemmas = [index.morphology.plain_form(word) for word in content] if len(written) > 1 else content
    found = [index.morphology.unit(lemma) for lemma in lemmas]
    words = tuple(NO_UNIT if unit is None else unit for unit in found)
    classes = (index.morphology.word_class(lemma, tags.NOUN) for lemma in lemmas)
    content_tags = {
        word: found if found == tags.ADJECTIVE else tags.NOUN for word, found in zip(content, classes, strict=True)
    }
    letters = "".join(content_tags.get(word, tags.LINK) for word in written)
    letters = letters if len(letters) > 1 else word_class
    return Term(phrase, None, letters, tuple(lemmas), words, _pieces(index, words), {}, _NOWHERE, _NOWHERE)


def _cut(index: TermIndex, phrase: str) -> list[str]:
    """The words of a language without spaces: the longest that the corpus has, and the stretches between them."""
    text, known = lower(phrase).replace(" ", ""), index.written_words
    words: list[str] = []
    start, is_open = 0, False
    while start < len(text):
        ends = range(min(len(text), start + _LONGEST_WORD), start, -1)
        end = next((end for end in ends if text[start:end] in known and _is_boundary(text, start, end)), None)
        if end is None and is_open:
            words[-1] += text[start]
        else:
            words.append(text[start : end or start + 1])
        start, is_open = end or start + 1, end is None
    return words


def _is_boundary(text: str, start: int, end: int) -> bool:
    """A letter or two from within a word that is spelled by sound is no word."""
    return end - start > 2 or not _BY_SOUND.match(text[start:end])


def _term_at(index: TermIndex, first: Integers, last: Integers) -> Term:
    tokens, language = index.tokens, index.language
    spellings = list(spellings_at(tokens, language, first, last, [1] * len(first)))
    text, usual, forms = describe(tokens, language, spellings)
    cited = citation_form(index, usual, forms)
    if phrase_key(language, cited) == phrase_key(language, text) and squash(cited) not in index.spellings:
        text = cited  # by which it is found again
    letters, words, lemmas = "", [], []
    for token, tag in enumerate(usual.tags, usual.first):
        form, word = tokens.strings[tokens.form[token]], int(index.word_at[token])
        if word != NO_UNIT:
            words.append(word)
            lemmas.append(index.texts[word])
        elif tag in (tags.NUMBER, tags.BREAK) and any(map(str.isalnum, form)):  # a number, a code, or masked as noise
            unit = index.morphology.unit(form)
            tag = tags.NAME if unit is None else index.tags[unit][0]
            words.append(NO_UNIT if unit is None else unit)
            lemmas.append(form)
        letters += tag
    if not words:
        words, lemmas = [NO_UNIT], [text]
    return Term(text, None, letters, tuple(lemmas), tuple(words), _pieces(index, tuple(words)), forms, first, last)


def _pieces(index: TermIndex, words: tuple[int, ...]) -> tuple[int, ...]:
    return tuple(piece for word in words for piece in (index.pieces[word] if word != NO_UNIT else [word]))
