"""Merging the rows of an edited export with an entry that may also have changed since.

Three versions are compared: the entry as it was exported, as the lexicon has it, and as the file has it. What only the
file changed takes effect. What both changed differently is a conflict, and stays as in the lexicon unless it is chosen.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable
from difflib import SequenceMatcher
from typing import NamedTuple
from unicodedata import normalize

from bilexweb.common.versions import version_of
from bilexweb.lexicon.differences import OF_TERM, Difference
from extraction.formats.termbases.entries import ENTRY_TEXTS, Entry, EntryTerm, joined
from extraction.formats.termbases.entry_merging import twins

TermId = tuple[str, str, str]  # language, text and variety: as exported, or else as added

_LEAST_LIKENESS = 0.6  # of a corrected term to the old one
_MOST_COMPARISONS = 400  # when looking for an entry's corrected terms


class ImportConflict(Difference):
    """`before` is the lexicon's value, and `after` the file's. The name "deleted" is of an entry that was deleted."""

    id: int
    taken: bool  # whether the file's value was chosen


class Slot(NamedTuple):
    """Where one value stands: in a term, in a language's section, or else in the entry itself."""

    name: str  # "term" for a term's text
    term: TermId | None = None
    tag: str = ""
    is_field: bool = False


Values = dict[Slot, str]  # none is empty


def edits_of(exported: Entry, unedited_rows: list[Entry], rows: list[Entry], further_rows: list[Entry]) -> Values:
    """The values that differ between a file's rows and the same rows unedited. "" is one that was removed.

    An entry's rows repeat its values, and a change to any one of them counts. `further_rows` came without the entry's
    id, so they only add.
    """
    unedited = {slot: value for row in _row_values(exported, unedited_rows) for slot, value in row.items()}
    by_row = [_without_leftovers(row, unedited) for row in _row_values(exported, rows + further_rows)]
    known_terms = _terms_in(unedited)
    edits: Values = {}
    filled: set[Slot] = set()
    blanked: set[Slot] = set()
    for row in by_row:
        for slot, value in row.items():
            filled.add(slot)
            if normalize("NFC", value) != normalize("NFC", unedited.get(slot, "")):
                edits[slot] = joined(edits.get(slot, ""), value)
    for row in by_row[: len(rows)]:
        terms = _terms_in(row)
        if terms <= known_terms:  # a row that was added need not repeat the entry's cells
            blanked.update(slot for slot in unedited if slot not in row and (not slot.term or slot.term in terms))
    return {slot: "" for slot in unedited if slot in blanked or slot not in filled} | edits


class Merge:
    """The lexicon's entry with a file's edits. `taken` are the ids of the conflicts in which the file's value wins."""

    def __init__(self, number: int, exported: Entry, own: Entry, taken: Collection[int]) -> None:
        self.number, self.taken = number, taken
        self.before = _values(exported, _ids(exported, exported.terms))
        self.values = _values(own, _ids(exported, own.terms))
        self.conflicts: list[ImportConflict] = []

    def entry(self) -> Entry:
        """The entry as merged so far. It may have no term left."""
        entry, terms = Entry(), {}
        for slot, value in self.values.items():
            if slot.term and slot.term not in terms:
                terms[slot.term] = EntryTerm(slot.term[0], self.values[Slot("term", slot.term)])
            holder: Entry | EntryTerm = terms[slot.term] if slot.term else entry
            if slot.tag and slot.is_field:
                entry.language_fields.setdefault(slot.tag, {})[slot.name] = value
            elif slot.tag:
                entry.definitions[slot.tag] = value
            elif slot.is_field:
                holder.fields[slot.name] = value
            elif slot.name != "term":
                setattr(holder, slot.name, value)
        entry.terms = list(terms.values())
        return entry

    def apply(self, edits: Values) -> None:
        """Makes each edit that is no conflict, or whose conflict was taken."""
        before, own = _by_term(self.before), _by_term(self.values)
        for term, edited in _by_term(edits).items():
            if term and edited.get(Slot("term", term)) == "":
                self._remove(term, before[term], own[term])
            elif term and before[term] and not own[term]:
                if self._wins(term[0], "term", "", _summary(term, edited)):
                    self._set(before[term] | edited)
            else:
                for slot, value in edited.items():
                    self._change(slot, value)

    def restore(self, edits: Values) -> bool:
        """For a deleted entry, all the edits are one conflict. Makes them, and says so, if it was taken."""
        if not self._wins("", "deleted", "", " · ".join(filter(None, edits.values()))):
            return False
        self.apply(edits)
        return True

    def _remove(self, term: TermId, before: Values, own: Values) -> None:
        changed = {slot: value for slot, value in own.items() if value != before.get(slot)}
        if own and (own == before or self._wins(term[0], "term", _summary(term, changed), "")):
            self._set(dict.fromkeys(own, ""))

    def _change(self, slot: Slot, value: str) -> None:
        own = self.values.get(slot, "")
        about = slot.term[1] if slot.term else slot.tag
        name = f"“{slot.name}”" if slot.is_field else slot.name
        if own in (value, self.before.get(slot, "")) or self._wins(about, name, own, value):
            self._set({slot: value})

    def _wins(self, about: str, name: str, own: str, given: str) -> bool:
        """Records a conflict, and says whether the file's value was chosen."""
        number = version_of(self.number, len(self.conflicts), about, name, own, given)
        taken = number in self.taken
        self.conflicts.append(ImportConflict(id=number, about=about, name=name, before=own, after=given, taken=taken))
        return taken

    def _set(self, values: Values) -> None:
        for slot, value in values.items():
            if value:
                self.values[slot] = value
            else:
                self.values.pop(slot, None)


def _summary(term: TermId, values: Values) -> str:
    return " · ".join(dict.fromkeys(filter(None, [term[1], *values.values()])))


def _terms_in(values: Values) -> set[TermId]:
    return {slot.term for slot in values if slot.term}


def _by_term(values: Values) -> dict[TermId | None, Values]:
    found: dict[TermId | None, Values] = defaultdict(dict)
    for slot, value in values.items():
        found[slot.term][slot] = value
    return found


def _without_leftovers(row: Values, unedited: Values) -> Values:
    """Whoever empties a term's cell leaves its status and notes in the row, where they read as new fields."""
    languages = {term[0] for term in _terms_in(row)}
    left = {value for slot, value in unedited.items() if slot.term and slot.term[0] not in languages}
    return {
        slot: value
        for slot, value in row.items()
        if slot.term or slot in unedited or not slot.is_field or value not in left
    }


def _row_values(exported: Entry, rows: list[Entry]) -> list[Values]:
    ids = _ids(exported, (term for row in rows for term in row.terms))
    return [_values(row, ids) for row in rows]


def _values(entry: Entry, ids: dict[TermId, TermId]) -> Values:
    values = {Slot(name): getattr(entry, name) for name in ENTRY_TEXTS}
    values |= {Slot(name, is_field=True): value for name, value in entry.fields.items()}
    values |= {Slot("definition", tag=tag): text for tag, text in entry.definitions.items()}
    for tag, fields in entry.language_fields.items():
        values |= {Slot(name, tag=tag, is_field=True): value for name, value in fields.items()}
    for term in entry.terms:
        own = ids[_id(term)]
        values[Slot("term", own)] = term.text
        values |= {Slot(name, own): value for name in OF_TERM if (value := getattr(term, name))}
        values |= {Slot(name, own, is_field=True): value for name, value in term.fields.items()}
    return {slot: value for slot, value in values.items() if value}


def _id(term: EntryTerm) -> TermId:
    return term.language, term.text, term.variety


def _ids(exported: Entry, terms: Iterable[EntryTerm]) -> dict[TermId, TermId]:
    """For each of the terms, the exported term that it is or corrects, or else itself."""
    distinct = {_id(term): term for term in terms}
    found = zip(distinct, twins(exported.terms, list(distinct.values())), strict=True)
    ids = {own: _id(twin) for own, twin in found if twin}
    gone = set(map(_id, exported.terms)) - set(ids.values())
    new = [own for own in distinct if own not in ids]
    if len(gone) * len(new) <= _MOST_COMPARISONS:
        options = [(_likeness(old, own), old, own) for old in gone for own in new if old[0] == own[0]]
        for likeness, old, own in sorted(options, reverse=True):
            if likeness >= _LEAST_LIKENESS and old in gone and own not in ids:
                ids[own] = old
                gone.remove(old)
    return {own: ids.get(own, own) for own in distinct}


def _likeness(one: TermId, other: TermId) -> float:
    return SequenceMatcher(None, one[1].casefold(), other[1].casefold()).ratio()
