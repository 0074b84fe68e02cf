"""An uploaded file as the entries that the lexicon can take."""

from dataclasses import replace

from bilexweb.lexicon.content import normalised
from bilexweb.lexicon.stamps import DELETED
from extraction.formats.termbases.entries import LONGEST_TERM, Entry, EntryRows, Termbase, add_field
from extraction.formats.termbases.reading import read_termbase
from extraction.languages.pair import LanguagePair
from extraction.messages import Message


def read_entries(name: str, data: bytes, languages: LanguagePair, columns: tuple[int, int] | None) -> Termbase:
    """The file's usable entries, normalised, each with its `rows`. The others are reported as skipped."""
    read = read_termbase(name, data, languages, columns)
    termbase = replace(read, entries=[], rows=[])
    for place, given in enumerate(read.entries):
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
            gathered.rows = [_cleaned(row, languages) for row in gathered.rows] if len(gathered.rows) > 1 else [entry]
            termbase.entries.append(entry)
            termbase.rows.append(gathered)
    # A file in other languages altogether was surely chosen by mistake.
    if not any(term.language in languages for entry in termbase.entries for term in entry.terms):
        termbase.skipped += [
            Message("Line {line} was skipped: it has no usable term in this project's languages.", line=entry.line)
            for entry in termbase.entries
        ]
        termbase.entries, termbase.rows = [], []
    return termbase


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
