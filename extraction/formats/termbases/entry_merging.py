"""Making one entry of two, without losing what either says."""

from dataclasses import replace

from extraction.formats.termbases.entries import (
    ENTRY_TEXTS,
    PICKLISTS,
    TERM_TEXTS,
    Entry,
    EntryTerm,
    Fields,
    add_field,
    joined,
    status_rank,
)

OTHER_ID = "other id"  # the field for an entry's further identifiers


def twins(own: list[EntryTerm], others: list[EntryTerm]) -> list[EntryTerm | None]:
    """For each of `others`, the term of `own` that is the same term, if any. None is given twice.

    A term that names no variety is the same as one that does, unless that one has a closer twin.
    """
    free = {(term.spelling, term.variety): term for term in own}
    found = [free.pop((other.spelling, other.variety), None) for other in others]
    varieties = dict.fromkeys(term.variety for term in own)
    for place, other in enumerate(others):
        for variety in [""] if other.variety else varieties:
            found[place] = found[place] or free.pop((other.spelling, variety), None)
    return found


def merge_term(term: EntryTerm, other: EntryTerm) -> None:
    """Adds what `other` says to `term`, which is deprecated if either is.

    Where another picklist value differs, `term` keeps its own and the other becomes a field.
    """
    if term.is_deprecated or other.is_deprecated:
        term.status, other = "deprecated", replace(other, status="deprecated")
    term.yield_to(other)
    if other.filled:
        other = replace(other, filled=dict(other.filled))
        other.yield_to(replace(term, filled={}))
        term.filled = term.filled | other.filled
    for name in PICKLISTS:
        own, given = getattr(term, name), getattr(other, name)
        if not own:
            setattr(term, name, given)
        elif given != own:
            add_field(term.fields, name.replace("_", " "), given)
    for name in TERM_TEXTS:
        setattr(term, name, joined(getattr(term, name), getattr(other, name)))
    _merge_fields(term.fields, other.fields)
    term.variety = term.variety or other.variety
    term.claims = sorted({*term.claims, *other.claims}) if term.claims and other.claims else []


def merge_entry(entry: Entry, other: Entry) -> None:
    """Adds what `other` says to `entry`."""
    for term, twin in zip(other.terms, twins(entry.terms, other.terms), strict=True):
        if twin:
            merge_term(twin, term)
        else:
            entry.terms.append(term.copy())
    merge_descriptions(entry, other)


def merge_descriptions(entry: Entry, other: Entry) -> None:
    """Adds to `entry` all that `other` says apart from its terms."""
    for name in ENTRY_TEXTS:
        setattr(entry, name, joined(getattr(entry, name), getattr(other, name)))
    _merge_fields(entry.definitions, other.definitions)
    _merge_fields(entry.fields, other.fields)
    for tag, fields in other.language_fields.items():
        _merge_fields(entry.language_fields.setdefault(tag, {}), fields)
    add_identifier(entry, other.identifier)


def add_identifier(entry: Entry, identifier: str) -> None:
    """Gives the entry this identifier. If it has another, this one is kept as a field."""
    if not entry.identifier:
        entry.identifier = identifier
    elif identifier != entry.identifier:
        add_field(entry.fields, OTHER_ID, identifier)


def _merge_fields(fields: Fields, others: Fields) -> None:
    for name, value in others.items():
        add_field(fields, name, value)


def without_repeats(terms: list[EntryTerm]) -> list[EntryTerm]:
    """Each term once, with all that its repeats say. It is deprecated if any of them is."""
    found: dict[tuple[tuple[str, str], str], EntryTerm] = {}
    for term in terms:
        first = found.setdefault((term.spelling, term.variety), term)
        if first is not term:
            statuses = {first.status, term.status} - {""}
            status = "deprecated" if "deprecated" in statuses else min(statuses, key=status_rank, default="")
            first.status = term.status = status
            merge_term(first, term)
    return list(found.values())
