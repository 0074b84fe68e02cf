"""Dictionaries, reference lists and term lists, from any table, TBX or dictd file."""

import re
from dataclasses import dataclass, field

from extraction.formats import limits
from extraction.formats.archives import Archive, is_zip
from extraction.formats.columns import Columns, find_columns, is_label
from extraction.formats.dictd import dictd_rows
from extraction.formats.layout import normalise
from extraction.formats.tables import Row, Table, read_table
from extraction.formats.tbx import read_tbx
from extraction.formats.xml import looks_like_xml
from extraction.languages import get_language, language_named
from extraction.languages.base import Language
from extraction.messages import InputError, Message, about_file

_DICTD = (".dict.dz", ".dict")
_PREVIEW_ROWS = 8
LONGEST_TERM = 200
_NOTE = re.compile(
    r"(?<!\w)\([^()]*\)(?!\w)|\((?:e?s?|e?n|x|n?\.? ?[fm]\.?)\)(?!\w)|（[^（）]*）"
    r"|\[[^\[\]]*\]|\{[^{}]*\}|<(?:[nvfm]|adj|adv)\b[^<>]{0,20}>"
)
# Not the comma of "1,2-diol", nor the slash of "km/h".
_BETWEEN_TRANSLATIONS = re.compile(r"[;|\n、；，]|(?<!\d),|,(?!\d)| / |(?<=[^\W\d]{3})/(?=[^\W\d]{3})")


@dataclass
class Dictionary:
    pairs: list[tuple[str, str]]
    skipped: list[Message] = field(default_factory=list)
    # For a table: its first rows as found, and the columns that were used, counted from 0.
    preview: list[list[str]] = field(default_factory=list)
    columns: tuple[int, int] | None = None


def read_dictionary(
    name: str, data: bytes, source: str, target: str, columns: tuple[int, int] | None = None, index: bytes | None = None
) -> Dictionary:
    """`columns` overrides the choice of source and target column. `index` is a dictd file's companion."""
    with about_file(name):
        limits.check_file(data)
        if looks_like_xml(data):
            dictionary = _from_termbase(data, source, target)
        else:
            table = _dictd_table(name, data, index) or read_table(data, (source, target))
            dictionary = _from_table(table, source, target, columns)
        if not dictionary.pairs:
            raise InputError(
                "It holds no pair of {source_language} and {target_language} terms.",
                source_language=get_language(source).name,
                target_language=get_language(target).name,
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
    return name.removesuffix(".dz").removesuffix(".dict") + ".index"


def _from_termbase(data: bytes, source: str, target: str) -> Dictionary:
    dictionary = Dictionary([])
    for entry in read_tbx(data):
        ours, theirs = ([term.text for term in entry.terms if term.language == code] for code in (source, target))
        limits.check_entries(len(dictionary.pairs) + len(ours) * len(theirs))
        dictionary.pairs += [(normalise(one), normalise(other)) for one in ours for other in theirs]
        if not ours or not theirs:
            dictionary.skipped.append(one_sided(entry.line))
    dictionary.pairs = list(dict.fromkeys(dictionary.pairs))
    return dictionary


def one_sided(line: int) -> Message:
    return Message("Line {line} was skipped: a term or its translation is missing.", line=line)


def choose_columns(table: Table, source: str, target: str, chosen: tuple[int, int] | None) -> Columns:
    rows = [row for row in table.rows if len(row.cells) == 2] if table.by_spaces else table.rows
    if not chosen:
        return find_columns(rows, source, target)
    if chosen[0] == chosen[1] or min(chosen) < 0 or max(chosen) >= max(len(row.cells) for row in table.rows):
        raise InputError("Choose two different columns of the table.")
    try:
        header = find_columns(rows, source, target).header
    except InputError:
        header = None
    return Columns(*chosen, header)


def _from_table(table: Table, source: str, target: str, chosen: tuple[int, int] | None) -> Dictionary:
    columns = choose_columns(table, source, target, chosen)
    sides = ((columns.source, get_language(source)), (columns.target, get_language(target)))
    pairs: dict[tuple[str, str], None] = {}
    skipped = []
    for line, cells in table.rows:
        if columns.header and (line <= columns.header.line or cells == columns.header.cells):
            continue
        if cells[0].startswith("# "):
            continue
        ours, theirs = (terms_in(cells[place], language) if place < len(cells) else [] for place, language in sides)
        if table.by_spaces and len(cells) > 2:
            skipped.append(
                Message("Line {line} was skipped: with only spaces, it is unclear where the term ends.", line=line)
            )
        elif any(len(term) > LONGEST_TERM for term in ours + theirs):
            skipped.append(Message("Line {line} was skipped: it is too long to be a term.", line=line))
        elif ours and theirs:
            limits.check_entries(len(pairs) + len(ours) * len(theirs))
            pairs.update(dict.fromkeys((one, other) for one in ours for other in theirs))
        else:
            skipped.append(one_sided(line))
    return Dictionary(list(pairs), skipped, preview_of(table.rows), (columns.source, columns.target))


def preview_of(rows: list[Row]) -> list[list[str]]:
    width = max(len(row.cells) for row in rows[:200])
    return [[cell[:80] for cell in row.cells] + [""] * (width - len(row.cells)) for row in rows[:_PREVIEW_ROWS]]


def terms_in(cell: str, language: Language) -> list[str]:
    """The terms of a cell, without notes such as "(n.f.)" and "to"."""
    if cell.isascii() and cell.isalpha():
        return [cell]
    cell = normalise(cell)
    for _ in range(2):  # notes within notes
        cell = _NOTE.sub(" ", cell)
    noise = language.entry_noise or "(?!)"
    terms = (
        re.sub(noise, "", " ".join(term.split()))
        for term in _BETWEEN_TRANSLATIONS.split(re.sub(noise, "", cell.strip()))
    )
    return [term for term in terms if any(map(str.isalnum, term))]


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
        if looks_like_xml(data):
            terms = [term.text for entry in read_tbx(data) for term in entry.terms if language in (term.language, None)]
        else:
            terms = _column_of_terms(read_table(data, [language] if language else [], one_column=True).rows, language)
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
