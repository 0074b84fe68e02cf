"""The rows of glossaries as entries."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator

from extraction.formats.containers.archives import is_zip
from extraction.formats.containers.tables import Row, delimited, guard_formula, read_tables, table_text
from extraction.formats.glossaries.columns import HEADER_WITHIN
from extraction.formats.glossaries.dialects import dialect_sheet, has_marks
from extraction.formats.glossaries.headings import Column, Holds
from extraction.formats.glossaries.sheets import Places, Sheet, columns_under, sheets_of
from extraction.formats.termbases import categories
from extraction.formats.termbases.entries import PICKLISTS, TERM_TEXTS, Entry, EntryRows, EntryTerm, Termbase, add_field
from extraction.formats.termbases.entry_merging import merge_descriptions, without_repeats
from extraction.formats.termbases.entry_tables import STAMP, STAMP_HEADING, paired_languages, rows_of
from extraction.formats.termbases.language_tags import UNDETERMINED, declared_tag
from extraction.languages.pair import LanguagePair
from extraction.messages import InputError, Message

# One term of a cell: up to a separator that is not in brackets.
_TERM = re.compile(r"(?:\([^()\n]*\)|\[[^\[\]\n]*\]|\{[^{}\n]*\}|<[^<>\n]*>|（[^（）\n]*）|[^;|\n])+")
_MARK = re.compile(r"\{([^{}]*)\}|\[([^\[\]]*)\]|<([^<>]*)>|(?<!\S)/([^/\s][^/]*(?<!\s))/(?!\S)")
_HEAD = 200_000  # characters, in which a header is looked for
_MOST_SYNONYMS = 10  # if an id has more on both sides, it names a project or a category, and not a concept
_LAST_NOTE = re.compile(r"([^,]*\S)\s*[(\[]([^()\[\]]+)[)\]]")


def read_sheets(data: bytes, languages: LanguagePair, chosen: Places | None) -> tuple[list[Sheet], list[Message]]:
    """The file's tables of terms, and a message for each sheet of a workbook that is none."""
    if is_zip(data):
        tables = read_tables(data, languages)
    else:
        text = table_text(data, languages)
        if sheet := dialect_sheet(text, languages, chosen):
            return [sheet], []
        tables = [delimited(text)]
        if not tables[0].rows:
            raise InputError("It is empty: it holds no words.")
    sheets, unread = sheets_of(tables, languages, chosen)
    for sheet in sheets:
        sheet.has_marks = has_marks(sheet)
    return sheets, unread


def headed_languages(data: bytes, expected: Collection[str]) -> list[str]:
    """The languages whose terms a table's header names, from left to right; none unless it names two or more."""
    if is_zip(data):
        tables = read_tables(data, expected)
    else:
        tables = [delimited(table_text(data, expected)[:_HEAD].rpartition("\n")[0])]
    for row in (row for table in tables for row in table.rows[:HEADER_WITHIN]):
        tags = [column.tag for column in columns_under(row.cells, []) if column.holds is Holds.TERMS and column.tag]
        codes = list(dict.fromkeys(tag.partition("-")[0] for tag in tags))
        if len(codes) >= 2:
            return codes
    return []


def read_glossary(data: bytes, languages: LanguagePair, chosen: Places | None = None) -> Termbase:
    """A table's entries. Rows make one if they share an id, or else a source term and no sign of being homographs."""
    sheets, unread = read_sheets(data, languages, chosen)
    termbase = Termbase([], not_kept=unread, is_table=True)
    termbase.lists_pairs = not any(sheet.is_own or sheet.one_concept_a_row for sheet in sheets)
    if sheets[0].places:
        termbase.preview, termbase.columns = sheets[0].preview(), sheets[0].places
    concepts = _Concepts(languages.source)
    for number, sheet in enumerate(sheets):
        reader = RowReader(sheet, languages)
        crowded = reader.crowded_ids()
        termbase.not_kept += [
            Message("The id “{id}” has too many terms for one entry, so its rows were kept apart.", id=group[:80])
            for group in crowded
        ]
        for row in sheet.rows:
            entry, group = reader.entry(row), reader.group_of(row)
            if group in crowded:
                add_field(entry.fields, "id", group)
                entry.identifier = group = ""
            if problem := ambiguity(sheet, row):
                termbase.skipped.append(problem)
            elif not entry.terms or (_is_bare_and_one_sided(entry) and not sheet.is_own):
                termbase.skipped.append(one_sided(row.line))
            else:
                gathered = concepts.add(entry, group, 0 if sheet.is_own else number, sheet.one_concept_a_row)
                if sheet.is_own and (stamp := reader.stamp_of(row)):
                    gathered.stamps.add(stamp)
                    gathered.reread = reader.reread
    termbase.entries, termbase.rows = concepts.entries(), concepts.rows
    return termbase


def ambiguity(sheet: Sheet, row: Row) -> Message | None:
    """Why a row cannot be read, if only spaces part its three or more words; or None."""
    if sheet.table.by_spaces and len(row.cells) > 2:
        return Message("Line {line} was skipped: with only spaces, it is unclear where the term ends.", line=row.line)
    return None


def one_sided(line: int) -> Message:
    """The message that a line was skipped for lacking a term or its translation."""
    return Message("Line {line} was skipped: a term or its translation is missing.", line=line)


def _is_bare_and_one_sided(entry: Entry) -> bool:
    """Whether a row has terms of one language and nothing else, and so is as likely to be a title."""
    if any(term.language != entry.terms[0].language for term in entry.terms):
        return False
    return entry == Entry([EntryTerm.tagged(term.tag, term.text) for term in entry.terms])


class RowReader:
    """Makes an entry of each row of a sheet."""

    def __init__(self, sheet: Sheet, languages: LanguagePair) -> None:
        self.sheet = sheet
        self.languages = languages
        paired = paired_languages(sheet.own_headings)  # an export may have been made for another pair
        self.paired = list(languages) if set(paired) <= set(languages) else paired
        self.of_terms = [column for column in sheet.columns if column.holds is Holds.TERMS]
        self.of_terms.sort(key=lambda column: column.tag.partition("-")[0] != languages.source)
        self.of_terms += [column for column in sheet.columns if column.holds is Holds.SYNONYMS and column.tag]
        self.of_languages = {
            c.about: c.place for c in sheet.columns if c.holds is Holds.LANGUAGE and c.about is not None
        }
        taken = {column.place for column in self.of_terms} | set(self.of_languages.values())
        self.of_fields = [column for column in sheet.columns if column.place not in taken]
        ids = [c for c in self.of_fields if c.holds is Holds.FIELD and not c.tag and c.about is None]
        self.of_id = next((c.place for c in ids if categories.category_of(c.name) == "identifier"), None)
        self.of_stamp = next((column.place for column in ids if column.name.lower() == STAMP_HEADING), None)
        self.allowed = self._allowed_cells()

    def group_of(self, row: Row) -> str:
        """The id that the row shares with the other rows of its entry; or ""."""
        return _cell(row, self.of_id)

    def stamp_of(self, row: Row) -> str:
        """The version of its entry that Bilex wrote in the row; or "". Raises InputError if it is in another column."""
        if STAMP.fullmatch(cell := _cell(row, self.of_stamp)):
            return cell
        if self.of_stamp is not None and any(map(STAMP.fullmatch, row.cells)):
            raise InputError(
                "The cells of line {line} are not under their headings. A text with a separator needs quotes.",
                line=row.line,
            )
        return ""

    def crowded_ids(self) -> dict[str, None]:
        """The ids whose rows have too many different terms in both languages to be one entry, in the file's order."""
        if self.of_id is None or self.sheet.is_own:
            return {}
        sizes = Counter(map(self.group_of, self.sheet.rows))
        cells: dict[tuple[str, str], set[str]] = defaultdict(set)
        for row in self.sheet.rows:
            if (group := self.group_of(row)) and sizes[group] > _MOST_SYNONYMS:
                for column in (column for column in self.of_terms if _cell(row, column.place)):
                    cells[group, self._tag(row, column.place).partition("-")[0]].add(_cell(row, column.place))
        crowded = {key for key, texts in cells.items() if len(texts) > _MOST_SYNONYMS}
        return {group: None for group in sizes if all((group, code) in crowded for code in self.languages)}

    def reread(self, entry: Entry) -> list[Entry]:
        """The rows that an entry would have in this export, of which a user may have removed columns."""
        rows, headings = [], set(self.sheet.own_headings)
        for cells in rows_of(entry, "", self.paired):
            lowered = {heading.lower(): cell for heading, cell in cells.items() if heading not in headings}
            row = [cells.get(heading) or lowered.get(heading.lower(), "") for heading in self.sheet.own_headings]
            rows.append(self.entry(Row(0, row)))
        return rows

    def entry(self, row: Row) -> Entry:
        """The row as an entry of its own."""
        terms = {column.place: self._terms(row, column) for column in self.of_terms}
        entry = Entry([term for found in terms.values() for term in found], line=row.line)
        for column in self.of_fields:
            if column.place >= len(row.cells):
                break
            if (value := row.cells[column.place]) and not (column.place == self.of_stamp and self.stamp_of(row)):
                self._describe(entry, terms, row, column, value)
        return entry

    def _tag(self, row: Row, place: int) -> str:
        tag = self.sheet.columns[place].tag
        if not self.of_languages:
            return tag
        if code := _cell(row, self.of_languages.get(place)):
            return declared_tag(code) or UNDETERMINED
        # A file that names only its targets' languages may hold both directions.
        others = [declared_tag(_cell(row, other)).partition("-")[0] for other in self.of_languages.values()]
        return self.languages.other(tag) if tag and tag in others else tag or UNDETERMINED

    def _terms(self, row: Row, column: Column) -> list[EntryTerm]:
        if not (cell := _cell(row, column.place)):
            return []
        tag = self._tag(row, column.place)
        if self.sheet.one_term_a_cell or cell.isalpha() or guard_formula(cell) != cell:
            terms = [EntryTerm.tagged(tag, cell)]
        else:
            cell = re.sub(r",\s", ";", cell) if column.holds is Holds.SYNONYMS else cell
            terms = [_term(tag, text.strip(), self.sheet.has_marks) for text in _TERM.findall(cell)]
        for term in terms:
            term.status, term.term_type = column.status or term.status, column.term_type
        return [term for term in terms if term.text]

    def _describe(self, entry: Entry, terms: dict[int, list[EntryTerm]], row: Row, column: Column, value: str) -> None:
        name, category = column.name, categories.category_of(column.name)
        described = terms.get(column.about, []) if column.about is not None else []
        tag = column.tag or (self._tag(row, column.about) if column.about is not None else "")
        if column.holds is Holds.OWN_LANGUAGE_FIELD:
            add_field(entry.language_fields.setdefault(tag or UNDETERMINED, {}), name, value)
        elif column.holds is Holds.OWN_FIELD:
            for fields in [term.fields for term in described] or [entry.fields]:
                add_field(fields, name, value)
        elif described and category != "definition":
            for term in described:
                self._describe_term(term, name, value)
        elif tag:
            categories.describe_language(entry, tag if self.sheet.is_own else entry.section_key(tag), name, value)
        elif self.sheet.is_own and name == "identifier":
            entry.identifier = value
        elif self._is_row_status(column, value):
            self._give_status(entry, terms, row, name, value)
        elif category in (*PICKLISTS, *TERM_TEXTS) and category != "note" and entry.terms:
            for term in entry.terms_in(self.languages.source) or entry.terms:
                categories.describe_term(term, name, value)
        else:
            categories.describe_entry(entry, name, value)

    def _describe_term(self, term: EntryTerm, name: str, value: str) -> None:
        if name == "variety" and declared_tag(value).startswith(f"{term.language}-"):
            term.variety = declared_tag(value)
            return
        categories.describe_term(term, name, value)
        if not self.sheet.is_own and categories.category_of(name) == "note" and categories.forbids(value):
            term.status = "deprecated"

    def _is_row_status(self, column: Column, value: str) -> bool:
        if column.tag or column.about is not None or column.holds is not Holds.FIELD:
            return False
        if categories.is_about_status(column.name):
            return True
        is_remark = categories.category_of(column.name) in ("", "note") and not self.sheet.is_own
        return is_remark and categories.forbids(value)

    def _allowed_cells(self) -> set[tuple[int, str]]:
        """If some row is ruled out: the place and text of the terms in the rows that are not."""

        def is_ruled_out(row: Row) -> bool:
            cells = ((column, _cell(row, column.place)) for column in self.of_fields[: len(row.cells)])
            statuses = (
                categories.status_in(c.name, cell) for c, cell in cells if cell and self._is_row_status(c, cell)
            )
            return "deprecated" in statuses

        allowed = [row for row in self.sheet.rows if not is_ruled_out(row)] if self.of_fields else self.sheet.rows
        if len(allowed) == len(self.sheet.rows):
            return set()
        return {(column.place, _cell(row, column.place)) for row in allowed for column in self.of_terms}

    def _give_status(self, entry: Entry, terms: dict[int, list[EntryTerm]], row: Row, name: str, value: str) -> None:
        """A row's status is that of its terms. But "courriel, e-mail, deprecated" spares what another row allows."""
        status = categories.status_in(name, value)
        filled = [place for place, found in terms.items() if found]
        sources = [place for place in filled if terms[place][0].language == self.languages.source]
        translations = [place for place in filled if place not in sources] or filled
        if status == "deprecated":
            places = [place for place in filled if (place, _cell(row, place)) not in self.allowed] or translations
        elif status:
            places = [place for place in filled if self.sheet.columns[place].holds is Holds.TERMS]
        else:
            places = translations
        for term in (term for place in places for term in terms[place]):
            self._describe_term(term, name, value)


def _cell(row: Row, place: int | None) -> str:
    return row.cells[place] if place is not None and place < len(row.cells) else ""


def _term(tag: str, text: str, has_marks: bool) -> EntryTerm:
    """The term in a text such as "Leuchtdiode {f} <LED> [electr.]" or "phtisie (à éviter)", described by its marks."""
    term = EntryTerm.tagged(tag, text)
    if text.endswith((")", "]")) and (noted := _LAST_NOTE.fullmatch(text)) and categories.forbids(noted[2]):
        term.text = noted[1]
        categories.describe_term(term, "status", noted[2])
    if has_marks:
        for grammar, note, abbreviation, other_abbreviation in _MARK.findall(term.text):
            name = next((name for name in PICKLISTS if categories.picklist_value(name, grammar)), "grammar")
            categories.describe_term(term, "gender" if grammar == "n" else name, grammar)
            categories.describe_term(term, "note", note)
            add_field(term.fields, "abbreviation", abbreviation or other_abbreviation)
        term.text = " ".join(_MARK.sub(" ", term.text).split())
    return term


def seem_homographs(one: Entry, other: Entry) -> bool:
    """Whether two entries with a term in common say different things of its subject field, meaning or word class."""
    said = [(one.subject, other.subject), (one.definition, other.definition)]
    said += [(text, other.definitions.get(tag, "")) for tag, text in one.definitions.items()]
    if one.terms[0].spelling == other.terms[0].spelling:
        said.append((one.terms[0].part_of_speech, other.terms[0].part_of_speech))
    return any(first and second and first not in second and second not in first for first, second in said)


class _Concepts:
    """Gathers rows into entries."""

    _MOST_HOMOGRAPHS = 20  # that a row is compared with

    def __init__(self, source: str) -> None:
        self.source = source
        self.found: list[Entry] = []
        self.rows: list[EntryRows] = []  # of each entry that was found
        self.by_id: dict[tuple[int, str], int] = {}  # these two give places in `found`
        self.by_source: dict[tuple[str, str], list[int]] = {}

    def add(self, row: Entry, group: str, sheet: int, is_concept: bool) -> EntryRows:
        """Adds a row to its entry, and gives that entry's rows. Each sheet may number its entries from 1."""
        sources = [] if group or is_concept else [term.spelling for term in row.terms_in(self.source)]
        place = self.by_id.get((sheet, group), next(self._sharing(row, sources), None))
        if place is None:
            place = len(self.found)
            self.found.append(row)
            self.rows.append(EntryRows([row], group))
        else:
            if len(self.rows[place].rows) == 1:  # an entry of one row is that row, which must now stay as it is
                self.found[place] = self.found[place].copy()
            self.rows[place].rows.append(row)
            self.found[place].terms += [term.copy() for term in row.terms]
            merge_descriptions(self.found[place], row)
        if group:
            self.by_id[sheet, group] = place
        for spelling in sources:
            holders = self.by_source.setdefault(spelling, [])
            if not holders or holders[-1] != place:
                holders.append(place)
        return self.rows[place]

    def _sharing(self, row: Entry, sources: Iterable[tuple[str, str]]) -> Iterator[int]:
        for spelling in sources:
            holders = self.by_source.get(spelling, [])[-self._MOST_HOMOGRAPHS :]
            yield from (place for place in holders if not seem_homographs(self.found[place], row))

    def entries(self) -> list[Entry]:
        for entry in self.found:
            entry.terms = without_repeats(entry.terms)
        return self.found
