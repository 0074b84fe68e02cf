"""Dictionaries, reference lists and term lists, from any table, termbase or dictd file."""

import re
from dataclasses import dataclass, field
from itertools import product

from extraction.formats import limits
from extraction.formats.containers.archives import Archive, is_zip
from extraction.formats.containers.tables import Row, Table, read_table, read_tables
from extraction.formats.glossaries.columns import is_label
from extraction.formats.glossaries.dictd import dictd_rows
from extraction.formats.glossaries.rows import RowReader, ambiguity, one_sided, read_sheets
from extraction.formats.glossaries.sheets import Sheet, sheet_of
from extraction.formats.termbases.categories import forbids
from extraction.formats.termbases.entries import LONGEST_TERM, Entry
from extraction.formats.termbases.reading import read_concepts, with_codes_of
from extraction.formats.text.layout import normalise
from extraction.languages import get_language, language_named
from extraction.languages.base import Language
from extraction.languages.pair import LanguagePair
from extraction.messages import InputError, Message, about_file

_DICTD = (".dict.dz", ".dict")
_RULED_OUT = "\x00"  # stands for a note such as "(deprecated)" while a cell is split; normalised text has none
_NOTE = re.compile(
    r"(?<!\w)\([^()]*\)(?!\w)|\((?:e?s?|e?n|x|n?\.? ?[fm]\.?)\)(?!\w)|（[^（）]*）"
    r"|\[[^\[\]]*\]|\{[^{}]*\}|<(?:[nvfm]|adj|adv)\b[^<>]{0,20}>"
)
# Not the comma of "1,2-diol", nor the slash of "km/h".
_BETWEEN_TRANSLATIONS = re.compile(r"[;|\n、；，]|(?<!\d),|,(?!\d)| / |(?<=[^\W\d]{3})/(?=[^\W\d]{3})")


@dataclass
class Dictionary:
    """The pairs of source and target terms in a file, and why any rows were skipped."""

    pairs: list[tuple[str, str]]
    skipped: list[Message] = field(default_factory=list)
    # For a table: its first rows as found, and the columns that were used, counted from 0.
    preview: list[list[str]] = field(default_factory=list)
    columns: tuple[int, int] | None = None


def read_dictionary(
    name: str, data: bytes, languages: LanguagePair, columns: tuple[int, int] | None = None, index: bytes | None = None
) -> Dictionary:
    """The pairs of terms that are neither forbidden nor deprecated.

    `columns` overrides the choice of source and target column. `index` is a dictd file's companion.
    """
    with about_file(name):
        limits.check_file(data)
        if table := _dictd_table(name, data, index):
            dictionary = _from_sheets([sheet_of(table, languages, columns)], [], languages)
        elif termbase := read_concepts(name, data):
            termbase = with_codes_of(languages, termbase)
            found = _Pairs(languages)
            for entry in termbase.entries:
                found.add(entry, is_loose=False)
            dictionary = Dictionary(list(found.pairs), found.skipped)
        else:
            dictionary = _from_sheets(*read_sheets(data, languages, columns), languages)
        if not dictionary.pairs:
            raise InputError(
                "It holds no pair of {source_language} and {target_language} terms.",
                source_language=get_language(languages.source).name,
                target_language=get_language(languages.target).name,
            )
    for message in dictionary.skipped:
        message.values["file"] = name
    return dictionary


def _dictd_table(name: str, data: bytes, index: bytes | None) -> Table | None:
    if name.lower().endswith(".index"):
        raise InputError("This is only the index of a dictionary. Add the .dict.dz file beside it.")
    if name.lower().endswith(_DICTD):
        return Table(dictd_rows(data, index))
    if is_zip(data) and (archive := Archive(data)).kind == "zip":
        members = dict(archive.files())
        for path in (path for path in members if path.endswith(_DICTD)):
            companion = members.get(index_name(path))
            return Table(dictd_rows(archive.read(members[path]), archive.read(companion) if companion else None))
    return None


def index_name(name: str) -> str:
    """The name of the index that goes with a dictd file."""
    return name.removesuffix(".dz").removesuffix(".dict") + ".index"


class _Pairs:
    """Gathers the pairs of entries, each once, and says why an entry gives none."""

    def __init__(self, languages: LanguagePair) -> None:
        self.languages = [get_language(code) for code in languages]
        self.pairs: dict[tuple[str, str], None] = {}
        self.skipped: list[Message] = []

    def add(self, entry: Entry, is_loose: bool) -> None:
        """If `is_loose`, a term's text may still be a list, with notes."""
        ruled_out = {(term.tag, term.text) for term in entry.terms if term.is_deprecated}
        sides = []
        for language in self.languages:
            texts = [term.text for term in entry.terms_in(language.code) if (term.tag, term.text) not in ruled_out]
            sides.append([one for text in texts for one in (terms_in(text, language) if is_loose else [_plain(text)])])
        if ruled_out and not all(sides):
            self.skipped.append(Message("Line {line} was skipped: it is forbidden or deprecated.", line=entry.line))
        else:
            self.add_texts(entry.line, *sides)

    def add_texts(self, line: int, ours: list[str], theirs: list[str]) -> None:
        if any(len(term) > LONGEST_TERM for term in ours + theirs):
            self.skipped.append(Message("Line {line} was skipped: it is too long to be a term.", line=line))
        elif any(ours) and any(theirs):
            limits.check_entries(len(self.pairs) + len(ours) * len(theirs))
            self.pairs.update(dict.fromkeys(product(filter(None, ours), filter(None, theirs))))
        else:
            self.skipped.append(one_sided(line))


def _plain(text: str) -> str:
    return " ".join(normalise(text).split())


def _from_sheets(sheets: list[Sheet], unread: list[Message], languages: LanguagePair) -> Dictionary:
    found = _Pairs(languages)
    for sheet in sheets:
        reader = RowReader(sheet, languages)
        # Most large dictionaries are two bare columns, for which making entries would double the time.
        bare = sheet.places if len(sheet.columns) == 2 and not (sheet.has_marks or sheet.one_term_a_cell) else None
        by_id: dict[str, list[Entry]] = {}
        for row in sheet.rows:
            if problem := ambiguity(sheet, row):
                found.skipped.append(problem)
            elif bare:
                cells = [*row.cells, ""]
                found.add_texts(row.line, *map(terms_in, (cells[bare[0]], cells[bare[1]]), found.languages))
            elif group := reader.group_of(row):
                by_id.setdefault(group, []).append(reader.entry(row))
            else:
                found.add(reader.entry(row), is_loose=not sheet.one_term_a_cell)
        for rows in by_id.values():
            # Rows that are pairs stay so. Others, as in a table of one term a row, need their entry's other rows.
            if not all(row.terms_in(code) for row in rows for code in languages):
                rows = [Entry([term for row in rows for term in row.terms], line=rows[0].line)]
            for entry in rows:
                found.add(entry, is_loose=not sheet.one_term_a_cell)
    preview = sheets[0].preview() if sheets[0].places else []
    return Dictionary(list(found.pairs), unread + found.skipped, preview, sheets[0].places)


def terms_in(cell: str, language: Language) -> list[str]:
    """The terms of a cell, without notes such as "(n.f.)" and "to". A term with the note "(deprecated)" is left out."""
    if cell.isascii() and cell.isalpha():
        return [cell]
    cell = normalise(cell)
    for _ in range(2):  # notes within notes
        cell = _NOTE.sub(lambda note: _RULED_OUT if forbids(note[0][1:-1]) else " ", cell)
    noise = language.entry_noise or "(?!)"
    terms = (
        re.sub(noise, "", " ".join(term.split()))
        for term in _BETWEEN_TRANSLATIONS.split(re.sub(noise, "", cell.strip()))
    )
    return [term for term in terms if any(map(str.isalnum, term)) and _RULED_OUT not in term]


def read_plain_pairs(name: str, data: bytes) -> list[tuple[str, str]]:
    """The first two columns of a table as they are, for words of any language. The first may be empty."""
    with about_file(name):
        rows = [row.cells for row in read_table(data, ()).rows if len(row.cells) > 1 and row.cells[1]]
        if len(rows) > 1 and all(map(is_label, rows[0][:2])):
            del rows[0]
        if not rows:
            raise InputError("It needs two columns, a term and its translation, but fewer were found.")
        return [(normalise(row[0])[:LONGEST_TERM], normalise(row[1])[:LONGEST_TERM]) for row in rows]


def read_term_list(name: str, data: bytes, language: str | None) -> list[str]:
    """Terms as they were written, from a list, a table's column or a termbase."""
    with about_file(name):
        limits.check_file(data)
        if termbase := read_concepts(name, data):
            termbase = with_codes_of([language], termbase)
            terms = [
                term.text for entry in termbase.entries for term in entry.terms if language in (term.language, None)
            ]
        else:
            tables = read_tables(data, [language] if language else [], one_column=True)
            heading = max(tables, key=lambda table: len(table.rows)).rows[0].cells
            alike = [table.rows for table in tables if table.rows and table.rows[0].cells == heading]
            terms = [term for rows in alike for term in _column_of_terms(rows, language)]
        terms = [
            term for term in (" ".join(normalise(term).split()) for term in terms) if 0 < len(term) <= LONGEST_TERM
        ]
        if not terms:
            raise InputError("No term was found in it.")
        return list(dict.fromkeys(terms))


def _column_of_terms(rows: list[Row], language: str | None) -> list[str]:
    for place, row in enumerate(rows[:3]):
        labelled = [column for column, cell in enumerate(row.cells) if is_label(cell)]
        named = [column for column in labelled if language and language_named(row.cells[column]) == language]
        # "source" or "mot" may be a term to translate, so a list of one column needs a plainer heading.
        is_plain = len(row.cells) > 1 or row.cells[0].lower() in ("term", "terms", "terme", "termes")
        if len(rows) > place + 1 and (named or (labelled and is_plain)) and (place == 0 or len(row.cells) > 1):
            column = (named or labelled)[0]
            return [row.cells[column] for row in rows[place + 1 :] if column < len(row.cells)]
    column = next((n for n, cell in enumerate(rows[-1].cells) if any(map(str.isalpha, cell))), 0)
    return [row.cells[column] for row in rows if column < len(row.cells)]
