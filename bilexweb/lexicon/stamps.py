"""What an export says of each entry, so that importing it again can tell the file's edits from the lexicon's."""

from bilexweb.common.versions import version_of
from bilexweb.lexicon.content import as_revision, entry_from
from bilexweb.lexicon.models import Concept
from bilexweb.projects.models import Termbase
from extraction.formats.termbases.entries import Entry

DELETED = "deleted in Bilex"  # the field that marks a deleted entry


def own_id(number: int) -> str:
    """Bilex's identifier for the concept with this primary key."""
    return f"c{number}"


def digest_of(entry: Entry) -> str:
    """Twelve characters that differ if what a reader sees does. The identifier and the order of terms do not count."""
    seen = as_revision(entry)
    terms = [version_of({name: value for name, value in term.items() if value}) for term in seen["terms"]]
    rest = {name: value for name, value in seen.items() if value and name not in ("terms", "identifier", "line")}
    return f"{version_of(sorted(terms), rest):012x}"


def stamp_start(termbase: Termbase, identifier: str) -> str:
    """What an entry's stamps start with, before their digest. Another installation's entry of that id has another."""
    return f"v{version_of(termbase.pk, termbase.created.timestamp(), identifier):012x}"


def version_with(digest: str, concept: Concept, current: Entry) -> Entry | None:
    """The concept's `current` entry or an earlier one, whichever has this digest."""
    if digest_of(current) == digest:
        return current
    earlier = map(entry_from, concept.revisions.values_list("entry", flat=True))
    return next((entry for entry in earlier if digest_of(entry) == digest), None)
