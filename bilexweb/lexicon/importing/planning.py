"""What importing a file does to each entry. Nothing here writes or locks."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple

from bilexweb.common.versions import version_of
from bilexweb.lexicon.content import as_compact, entry_from, in_order, normalised
from bilexweb.lexicon.differences import Difference, differences
from bilexweb.lexicon.importing.matching import is_identified, match
from bilexweb.lexicon.importing.three_way import ImportConflict, Merge, edits_of
from bilexweb.lexicon.importing.updating import Scope, Update, settled_languages
from bilexweb.lexicon.models import Concept
from bilexweb.lexicon.services import replacing
from bilexweb.lexicon.stamps import digest_of, own_id, stamp_start, version_with
from bilexweb.projects import models
from extraction.formats.termbases.entries import Entry, Termbase
from extraction.formats.termbases.entry_merging import add_identifier, merge_entry
from extraction.languages.pair import LanguagePair

Kind = Literal["added", "merged", "unchanged", "conflict", "skipped"]

_OWN_ID = re.compile("c([0-9]{1,18})")


class Part(NamedTuple):
    """One of a file's entries, or some of its rows."""

    place: int
    rows: Sequence[int] = ()


@dataclass
class Outcome:
    """What some parts of a file do to one concept."""

    kind: Kind
    entry: Entry  # as it is afterwards
    differences: list[Difference] = field(default_factory=list)
    conflicts: list[ImportConflict] = field(default_factory=list)
    attributes: dict[str, Any] = field(default_factory=dict)  # to set on the concept, even if no reader sees a change

    @property
    def is_visible(self) -> bool:
        return self.kind in ("added", "merged")

    @property
    def digest(self) -> int:
        """A number that differs if what a preview would show of it does."""
        shown = digest_of(self.entry) if self.kind == "added" else self.differences
        return version_of(self.kind, shown, [conflict["id"] for conflict in self.conflicts])


class Planner:
    """Compares the entries of a file from `read_entries` with those of the termbase that it goes `into`."""

    def __init__(self, into: models.Termbase, termbase: Termbase, languages: LanguagePair, name: str) -> None:
        self.into, self.termbase, self.languages, self.name = into, termbase, languages, name
        self.concepts = Concept.objects.filter(termbase=into)
        self.scope = Scope.of(termbase)
        self.exported = dict(self._exported())

    def _exported(self) -> Iterator[tuple[int, tuple[int, str]]]:
        """For the place of each entry that this lexicon exported: its concept's id, and its digest at the time."""
        for place, gathered in enumerate(self.termbase.rows):
            if gathered.stamps and (number := _OWN_ID.fullmatch(gathered.group)):
                start = stamp_start(self.into, gathered.group)
                if stamps := sorted(stamp for stamp in gathered.stamps if stamp.startswith(start)):
                    yield place, (int(number[1]), stamps[0].removeprefix(start))

    def _is_untouched(self, place: int) -> bool:
        return place in self.exported and self.exported[place][1] == digest_of(self.termbase.entries[place])

    def assign(self) -> list[tuple[Concept | None, list[Part]]]:
        """Each concept that the file speaks of with its parts, and None with each new entry. In the file's order."""
        stamped = self.concepts.prefetch_related("terms").in_bulk([number for number, _ in self.exported.values()])
        homes = {
            Part(place): stamped.get(number)
            for place, (number, _) in self.exported.items()
            if number in stamped or self._is_untouched(place)
        }
        others = self._separated([place for place in range(len(self.termbase.entries)) if Part(place) not in homes])
        found = dict(zip(others, self.match(others), strict=True)) | homes
        groups: dict[Concept | Part, list[Part]] = defaultdict(list)
        for part in sorted(found):
            groups[found[part] or part].append(part)
        return [(found[parts[0]], parts) for parts in groups.values()]

    def match(self, parts: list[Part], **filters: Any) -> list[Concept | None]:
        """The concept of each part, or None, among those that pass the filters."""
        entries = [self.entry_of(part) for part in parts]
        among = self.concepts.filter(**filters)
        return match(among, self.languages, entries, self.termbase.lists_pairs) if parts else []

    def _separated(self, places: list[int]) -> list[Part]:
        """The entries at these places, each divided if the lexicon has its rows as different concepts.

        A glossary's rows "avocat, lawyer" and "avocat, avocado" are read as one entry, for want of any sign.
        """
        rows = [
            Part(place, (number,))
            for place in places
            if self.termbase.lists_pairs and not (gathered := self.termbase.rows[place]).group and gathered.rows[1:]
            for number, row in enumerate(gathered.rows)
            if row.terms
        ]
        homes: dict[int, dict[Concept | None, list[int]]] = defaultdict(lambda: defaultdict(list))
        for row, concept in zip(rows, self.match(rows), strict=True):
            homes[row.place][concept] += row.rows
        parts = []
        for place in places:
            by_concept = homes.get(place, {})
            homeless = by_concept.pop(None, [])
            if len(by_concept) > 1:
                first, *rest = by_concept.values()
                parts += [Part(place, tuple(numbers)) for numbers in (first + homeless, *rest)]
            else:
                parts.append(Part(place))
        return parts

    def entry_of(self, part: Part) -> Entry:
        """What the file says in this part."""
        if not part.rows:
            return self.termbase.entries[part.place]
        return _as_one([self.termbase.rows[part.place].rows[number] for number in part.rows])

    def outcome(self, concept: Concept | None, parts: list[Part], taken: Collection[int] = ()) -> Outcome:
        """What the parts do to the concept as it was loaded. `taken` are the conflicts that the file wins."""
        if concept is None:
            entry = self.entry_of(parts[0])
            if self._is_untouched(parts[0].place):  # an undo has taken it away since the export
                return Outcome("skipped", entry)
            ordered = replace(entry, terms=in_order(entry.terms, self.into.first_languages or self.languages))
            return Outcome("added", ordered, attributes=self._remembering(entry))
        for place, _ in parts:
            if place in self.exported and self.exported[place][0] == concept.pk:
                further_rows = [self.entry_of(part) for part in parts if part.place != place]
                return self._merged(concept, place, further_rows, taken)
        return self._updated(concept, parts)

    def _remembering(self, given: Entry) -> dict[str, Any]:
        return {"last_import": as_compact(given), "last_import_name": self.name}

    def _merged(self, concept: Concept, place: int, further_rows: list[Entry], taken: Collection[int]) -> Outcome:
        """For an entry that this lexicon exported as a table."""
        own, gathered = concept.entry(), self.termbase.rows[place]
        exported = version_with(self.exported[place][1], concept, own)
        if exported is None:  # redoing an undone acceptance makes its entry anew, without its earlier versions
            exported = self.termbase.entries[place] if self._is_untouched(place) else Entry()
        assert gathered.reread
        edits = edits_of(exported, gathered.reread(exported), gathered.rows, further_rows)
        if not edits:
            return Outcome("skipped" if concept.deleted else "unchanged", own)
        merge = Merge(concept.pk, exported, own, taken)
        if not concept.deleted:
            merge.apply(edits)
        elif not merge.restore(edits):
            return Outcome("conflict", own, conflicts=merge.conflicts)
        entry = replacing(own, normalised(merge.entry(), self.into.first_languages))
        changed = differences(own, entry)
        if not changed and not concept.deleted:
            return Outcome("conflict" if merge.conflicts else "unchanged", own, conflicts=merge.conflicts)
        if not entry.terms:  # each side removed the terms that the other kept
            return Outcome("merged", own, changed, merge.conflicts, {"deleted": True})
        return Outcome("merged", entry, changed, merge.conflicts, {"deleted": False})

    def _updated(self, concept: Concept, parts: list[Part]) -> Outcome:
        # Several rows may be one concept, and so may entries that were merged after an earlier import.
        entries = sorted(map(self.entry_of, parts), key=lambda entry: not is_identified(concept, entry.identifier))
        own, given = concept.entry(), _as_one(entries)
        if given.identifier == own_id(concept.pk) and version_with(digest_of(given), concept, own):
            return Outcome("unchanged", own)  # an entry of an export without stamps, such as TBX, that nobody edited
        last = entry_from(concept.last_import) if concept.last_import else None
        is_same = is_identified(concept, given.identifier)
        if settled := settled_languages(own, given, last):
            update = Update(None, False, False, self.scope, settled)
        else:
            update = Update(last, is_same, self.name == concept.last_import_name, self.scope)
        entry = update.applied(own, given)
        if not is_same:
            add_identifier(entry, given.identifier)
        entry = normalised(entry, self.into.first_languages)
        changed = differences(own, entry)
        if not changed and (given, self.name, as_compact(entry)) == (last, concept.last_import_name, as_compact(own)):
            return Outcome("unchanged", own)
        return Outcome("merged" if changed else "unchanged", entry, changed, attributes=self._remembering(given))


def _as_one(entries: list[Entry]) -> Entry:
    if len(entries) == 1:
        return entries[0]
    whole = Entry(line=entries[0].line)
    for entry in entries:
        merge_entry(whole, entry)
    return whole
