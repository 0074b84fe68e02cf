"""What a file's version of an entry changes in the lexicon's, unless the file is a table that this lexicon exported."""

from collections.abc import Collection
from dataclasses import dataclass, field, replace
from typing import Any

from bilexweb.lexicon.differences import OF_TERM, entry_values, term_values
from extraction.formats.termbases.categories import is_about_status
from extraction.formats.termbases.entries import (
    ENTRY_TEXTS,
    PICKLISTS,
    Entry,
    EntryTerm,
    Fields,
    Termbase,
    filled_together,
    holds_lines,
    joined,
)
from extraction.formats.termbases.entry_merging import twins


@dataclass
class Scope:
    """What a file speaks of. A table that has no column of definitions does not say that there are none."""

    is_all: bool = True
    names: set[str] = field(default_factory=set)

    @classmethod
    def of(cls, termbase: Termbase) -> "Scope":
        if not termbase.is_table:
            return cls()
        names: set[str] = set()
        for entry in termbase.entries:
            names.update(name for (_, name), value in entry_values(entry) if value)
            for term in entry.terms:
                names.update(name for name, value in term_values(term) if value)
        return cls(False, names | ({"status"} if any(map(is_about_status, names)) else set()))

    def covers(self, name: str) -> bool:
        return self.is_all or name in self.names


def settled_languages(own: Entry, given: Entry, last: Entry | None) -> set[str]:
    """The languages in which a file may only add, because it is there to bring another. Mostly there are none.

    An English and German file is no new version of an English and French one, even with the same name and identifiers.
    A file that has two or more languages of the entry, and lacks none, may be.
    """
    earlier = (last or own).languages
    is_whole = len(own.languages) > 1 and own.languages <= given.languages
    return earlier if given.languages - earlier and not is_whole else set()


@dataclass
class Update:
    """Brings a file's entry into the lexicon's.

    What the file says as it did at the last import leaves later edits alone. Otherwise its picklist values win. A new
    version of the entry or of the file also replaces texts, and with the same identifier it removes the terms that it
    dropped. Any other file only adds.
    """

    last: Entry | None  # the entry as the last imported file had it
    has_same_id: bool
    has_same_file_name: bool
    scope: Scope
    settled: Collection[str] = ()  # the languages whose terms keep every value that they have

    @property
    def is_successor(self) -> bool:
        return self.has_same_id or (self.has_same_file_name and self.last is not None)

    def applied(self, own: Entry, given: Entry) -> Entry:
        """A copy of the lexicon's entry with what the file's brings."""
        entry, last = own.copy(), self.last or Entry()
        self._terms(entry, given, last)
        for name in ENTRY_TEXTS:
            setattr(entry, name, self._value(name, *(getattr(one, name) for one in (entry, given, last))))
        entry.fields = self._fields(entry.fields, given.fields, given.fields if self.settled else last.fields)
        spoken_of = {term.language for term in given.terms}
        for tag in sorted({*given.definitions, *given.language_fields, *last.definitions, *last.language_fields}):
            if tag.partition("-")[0] in spoken_of or tag in given.definitions or tag in given.language_fields:
                versions = (entry, given, last)
                entry.definitions[tag] = self._value("definition", *(one.definitions.get(tag, "") for one in versions))
                entry.language_fields[tag] = self._fields(*(one.language_fields.get(tag, {}) for one in versions))
        return entry

    def _terms(self, entry: Entry, given: Entry, last: Entry) -> None:
        lasts = twins(last.terms, given.terms)
        owns = twins(entry.terms, given.terms)
        if self.has_same_id:
            dropped = [old for old in last.terms if old not in lasts and given.terms_in(old.language)]
            entry.terms = [term for term in entry.terms if term not in dropped]  # but not one that was edited here
        for term, own, old in zip(given.terms, owns, lasts, strict=True):
            if own is None:
                entry.terms.append(term.copy())
                continue
            old = old or EntryTerm(term.language, term.text)
            own.yield_to(_without_agreeing(term, own))
            if own.language in self.settled:
                old = term  # as if the last file had said the same, so it only fills what is empty
            for name in OF_TERM:
                setattr(own, name, self._value(name, *(getattr(one, name) for one in (own, term, old))))
            own.fields = self._fields(own.fields, term.fields, old.fields)
            own.claims = []

    def _fields(self, own: Fields, given: Fields, last: Fields) -> Fields:
        return {name: self._value(name, *(one.get(name, "") for one in (own, given, last))) for name in own | given}

    def _value(self, name: str, own: str, given: str, last: str) -> str:
        if given == last:
            return own or given
        if not given:
            return "" if self.is_successor and own == last and self.scope.covers(name) else own
        if name in (*PICKLISTS, "variety") or is_about_status(name):
            return given
        if not self.is_successor or (self.last and not last):  # then `own` came from elsewhere
            return joined(own, given)
        if last and holds_lines(own, last):
            return joined(f"\n{own}\n".replace(f"\n{last}\n", "\n").strip(), given)
        return given


def _without_agreeing(term: EntryTerm, own: EntryTerm) -> EntryTerm:
    """The file's term less the values that only repeat what was filled in. Those keep their mark and their undo."""
    repeated: dict[str, Any] = {}
    for attributes in map(filled_together, own.filled):
        if all(getattr(term, name) in ("", getattr(own, name)) for name in attributes):
            repeated |= dict.fromkeys(attributes, "")
    return replace(term, **repeated) if repeated else term
