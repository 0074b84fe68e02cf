"""What a corpus knows of a term that belongs in its entry."""

import re
from collections.abc import Iterator, Sequence
from typing import TypedDict

from extraction.languages import tags
from extraction.languages.base import Language
from extraction.spelling import is_acronym, lower, squash
from extraction.terms.index import TermIndex
from extraction.terms.term import Term

_PARTS_OF_SPEECH = {
    tags.NOUN: "noun",
    tags.NAME: "noun",
    tags.VERB: "verb",
    tags.ADJECTIVE: "adjective",
    tags.ADVERB: "adverb",
}
_GENDERS = {"m": "masculine", "f": "feminine", "n": "neuter", "c": "other"}
_MOST_SPELLINGS = 2


class Facts(TypedDict, total=False):
    """What a corpus tells of a term. Values are those of a termbase entry, and what is unknown is left out."""

    part_of_speech: str
    gender: str
    term_type: str
    contexts: list[int]  # best first
    definitions: list[int]
    synonyms: list[tuple[str, str]]  # its acronym or long form and its other spellings, each with its term type


def facts_of(index: TermIndex, terms: Sequence[Term]) -> Iterator[Facts]:
    """The facts of each term, in the same order. Sentences are given by their numbers."""
    sentences = index.sentences
    for term, contexts, definitions in zip(terms, sentences.contexts(terms), sentences.definitions(terms), strict=True):
        is_short = is_acronym(term.text)
        facts = Facts(
            part_of_speech="noun" if is_short else _PARTS_OF_SPEECH.get(term.word_class, ""),
            gender=_gender(index, term),
            term_type="acronym" if is_short else "fullForm",
            contexts=contexts,
            definitions=definitions,
            synonyms=[*_other_length(index, term), *_spellings(index.language, term)],
        )
        yield {name: value for name, value in facts.items() if value}  # type: ignore[misc]


def _gender(index: TermIndex, term: Term) -> str:
    """That of its head. An acronym has its long form's."""
    if not index.language.grammar.gender_endings:
        return ""
    if is_acronym(term.text):
        term = index.acronyms.long_forms.get(squash(term.text), term)
    head = index.language.head_place(term.tags)
    words = re.findall(r"[^\s']+'?", term.text)
    if term.tags[head] != tags.NOUN or len(words) != len(term.tags):
        return ""
    return _GENDERS.get(index.genders.known(words[head]), "")


def _other_length(index: TermIndex, term: Term) -> Iterator[tuple[str, str]]:
    known = index.acronyms
    if is_acronym(term.text) and (long_form := known.long_forms.get(squash(term.text))):
        yield long_form.text, "fullForm"
    elif short_form := known.short_form(term):
        yield short_form, "acronym"


def _spellings(language: Language, term: Term) -> list[tuple[str, str]]:
    """Its forms that differ by more than case, and not by inflection. A rare one is most likely a slip."""
    if len(term.forms) < 2:
        return []
    own, least = _plain_spelling(language, term.text), min(2, 0.1 * term.frequency)
    found = {lower(term.text): term.text}
    for form, count in term.forms.items():
        is_uninflected = _plain_spelling(language, form) == own if language.spaced else term.word_class == tags.NOUN
        if count >= least and is_uninflected:
            found.setdefault(lower(form), form)
    return [(form, "variant") for form in list(found.values())[1 : 1 + _MOST_SPELLINGS]]


def _plain_spelling(language: Language, text: str) -> str:
    words = re.split("[ -]", lower(text))
    for pattern, replacement in language.inflection.spellings:
        words = [re.sub(pattern, replacement, word) for word in words]
    return "".join(words)
