"""An entry's content on its way to and from the database: cleaned, and as JSON."""

import re
from collections.abc import Sequence
from copy import copy, deepcopy
from dataclasses import replace
from typing import Any

from extraction.formats.termbases.entries import ENTRY_TEXTS, TERM_TEXTS, Entry, EntryTerm, Fields, add_field
from extraction.formats.termbases.entry_merging import without_repeats

_UNSEEN = ("claims", "filled")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def clean_text(text: str) -> str:
    """The text without control characters or outer spaces, so that every export format can carry it."""
    return text and "\n".join(line.strip() for line in _NOT_IN_XML.sub("", text).strip().splitlines())


def one_line(text: str) -> str:
    return " ".join(clean_text(text).split())


def _clean_fields(fields: Fields) -> Fields:
    cleaned: Fields = {}
    for name, value in fields.items():
        add_field(cleaned, one_line(name) or "?", clean_text(value))
    return cleaned


def in_order(terms: list[EntryTerm], languages: Sequence[str]) -> list[EntryTerm]:
    """The terms by language: first these, and then any others by their code."""
    order = list(dict.fromkeys([*languages, *sorted(term.language for term in terms)]))
    return sorted(terms, key=lambda term: order.index(term.language))


def normalised(entry: Entry, languages: Sequence[str]) -> Entry:
    """A cleaned copy of the entry, with no term twice. The terms in `languages` come first, in that order."""
    terms = []
    for term in entry.terms:
        texts: dict[str, Any] = {name: clean_text(getattr(term, name)) for name in TERM_TEXTS}
        terms.append(replace(term, text=one_line(term.text), fields=_clean_fields(term.fields), **texts))
    terms = in_order(terms, languages)
    by_language = {tag: _clean_fields(fields) for tag, fields in entry.language_fields.items()}
    described: dict[str, Any] = {name: clean_text(getattr(entry, name)) for name in ENTRY_TEXTS}
    return replace(
        entry,
        terms=without_repeats([term for term in terms if term.text]),
        identifier=one_line(entry.identifier),
        definitions=_clean_fields(entry.definitions),
        fields=_clean_fields(entry.fields),
        language_fields={tag: fields for tag, fields in by_language.items() if fields},
        **described,
    )


def entry_from(stored: dict[str, Any]) -> Entry:
    """An entry from its JSON, in which only the terms' languages and texts are needed."""
    return replace(Entry(**stored), terms=[EntryTerm(**term) for term in stored["terms"]])


def as_revision(entry: Entry) -> dict[str, Any]:
    """JSON with every field that a reader sees."""
    terms = [{name: value for name, value in vars(term).items() if name not in _UNSEEN} for term in entry.terms]
    return vars(entry) | {"terms": terms}


def as_compact(entry: Entry) -> dict[str, Any]:
    """JSON with the terms' claims, and without empty fields."""
    terms = [{name: copy(value) for name, value in vars(term).items() if value} for term in entry.terms]
    described = {
        name: deepcopy(value) for name, value in vars(entry).items() if value and name not in ("terms", "line")
    }
    return {"terms": terms} | described
