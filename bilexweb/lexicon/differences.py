"""How two versions of an entry differ."""

from collections.abc import Iterator
from typing import TypedDict

from extraction.formats.termbases.entries import ENTRY_TEXTS, PICKLISTS, TERM_TEXTS, Entry, EntryTerm
from extraction.formats.termbases.entry_merging import twins

OF_TERM = (*PICKLISTS, *TERM_TEXTS, "variety")


class Difference(TypedDict):
    about: str  # a term, a language's code, or "" for the concept
    name: str  # an attribute of an entry or term, "term" for the term itself, or a field's own name
    before: str
    after: str


def differences(before: Entry, after: Entry) -> list[Difference]:
    """All that differs but the identifier and the order of the terms."""
    found = []
    olds = twins(before.terms, after.terms)
    for old, term in zip(olds, after.terms, strict=True):
        if old is None:
            found.append(Difference(about=term.tag, name="term", before="", after=term.text))
            old = EntryTerm(term.language, term.text, variety=term.variety)
        then, now = dict(term_values(old)), dict(term_values(term))
        for name in then | now:
            found.append(Difference(about=term.text, name=name, before=then.get(name, ""), after=now.get(name, "")))
    for old in before.terms:
        if old not in olds:
            found.append(Difference(about=old.tag, name="term", before=old.text, after=""))
    earlier, later = dict(entry_values(before)), dict(entry_values(after))
    for key in earlier | later:
        found.append(Difference(about=key[0], name=key[1], before=earlier.get(key, ""), after=later.get(key, "")))
    return [difference for difference in found if difference["before"] != difference["after"]]


def term_values(term: EntryTerm) -> Iterator[tuple[str, str]]:
    """The name and value of each of its attributes and fields."""
    yield from ((name, getattr(term, name)) for name in OF_TERM)
    # A field may have the name of an attribute: "status" holds a wording that the picklist lacks.
    yield from ((f"“{name}”" if name in OF_TERM else name, value) for name, value in term.fields.items())


def entry_values(entry: Entry) -> Iterator[tuple[tuple[str, str], str]]:
    """The same for all of an entry but its terms. Each name comes with its language's code, or ""."""
    yield from ((("", name), getattr(entry, name)) for name in ENTRY_TEXTS)
    yield from ((("", f"“{name}”" if name in ENTRY_TEXTS else name), value) for name, value in entry.fields.items())
    yield from (((tag, "definition"), text) for tag, text in entry.definitions.items())
    for tag, fields in entry.language_fields.items():
        yield from (((tag, name), value) for name, value in fields.items())
