"""An uploaded file as the entries that the lexicon can take."""

from collections.abc import Sequence
from dataclasses import replace

from bilexweb.lexicon.content import normalised
from bilexweb.lexicon.languages import languages_of
from bilexweb.lexicon.stamps import DELETED
from bilexweb.projects import models
from bilexweb.projects.models import Project
from extraction.formats.termbases.entries import LONGEST_TERM, Entry, EntryRows, Termbase, add_field
from extraction.formats.termbases.reading import read_in_any_pair, read_termbase
from extraction.languages.pair import LanguagePair
from extraction.messages import Message


def read_entries(
    name: str, data: bytes, owner: Project | models.Termbase, chosen: Sequence[str], columns: tuple[int, int] | None
) -> tuple[Termbase, LanguagePair]:
    """The file's usable entries, normalised, each with its `rows`; and the pair of languages that it was read in.

    The others are reported as skipped. If any languages are `chosen`, all others are left out.
    """
    is_of_pair = isinstance(owner, Project) and bool(owner.target_language) and not chosen
    if isinstance(owner, Project) and is_of_pair:
        read, languages = read_termbase(name, data, owner.languages, columns), owner.languages
    else:
        read, languages = read_in_any_pair(name, data, chosen or languages_of(owner), columns)
    termbase = replace(read, entries=[], rows=[])
    for place, given in enumerate(read.entries):
        if chosen:
            given = given.only_in(chosen)
        entry = _cleaned(given, languages)
        if not entry.terms:
            termbase.skipped.append(Message("Line {line} was skipped: it has no usable term.", line=entry.line))
        elif DELETED in entry.fields:
            termbase.skipped.append(deleted_entry(entry.line))
        else:
            if any(len(term.text) > LONGEST_TERM for term in given.terms):
                termbase.not_kept.append(
                    Message(
                        "Line {line} has a text that is too long for a term. Only its words are kept.", line=entry.line
                    )
                )
            gathered = read.rows[place] if read.rows else EntryRows([])
            if chosen:
                _narrow(gathered, chosen)
            gathered.rows = [_cleaned(row, languages) for row in gathered.rows] if len(gathered.rows) > 1 else [entry]
            termbase.entries.append(entry)
            termbase.rows.append(gathered)
    # A file in other languages altogether was surely chosen by mistake.
    if is_of_pair and not any(term.language in languages for entry in termbase.entries for term in entry.terms):
        termbase.skipped += [
            Message("Line {line} was skipped: it has no usable term in this project's languages.", line=entry.line)
            for entry in termbase.entries
        ]
        termbase.entries, termbase.rows = [], []
    return termbase, languages


def _narrow(gathered: EntryRows, chosen: Sequence[str]) -> None:
    """Leaves the other languages out of an entry's rows, as if the file had no columns for them."""
    gathered.rows = [row.only_in(chosen) for row in gathered.rows]
    if reread := gathered.reread:
        gathered.reread = lambda entry: [row.only_in(chosen) for row in reread(entry)]


def deleted_entry(line: int) -> Message:
    """Why a line of an export brings nothing."""
    return Message("Line {line} was skipped: its entry was deleted in Bilex.", line=line)


def _cleaned(entry: Entry, languages: LanguagePair) -> Entry:
    """A normalised copy, in which a text that is too long for a term is a field."""
    if too_long := [term for term in entry.terms if len(term.text) > LONGEST_TERM]:
        entry = entry.copy()
        for term in too_long:
            entry.terms.remove(term)
            add_field(entry.language_fields.setdefault(term.tag, {}), "long term", term.text)
    return normalised(entry, languages)
