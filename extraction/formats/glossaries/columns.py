"""Which column of a table holds which language."""

import math
import re
from collections.abc import Collection
from dataclasses import dataclass
from itertools import permutations

from extraction.formats.containers.tables import Row
from extraction.languages import COMMON_CODES, all_languages, get_language, language_named
from extraction.languages.base import Language
from extraction.languages.pair import LanguagePair
from extraction.messages import InputError
from extraction.spelling import lower

HEADER_WITHIN = 10  # rows
_SAMPLE_ROWS = 300
_SAMPLE_COLUMNS = 200
_UNSEEN = 1e-8
TERM_LABELS = frozenset(
    """source target cible quelle ziel src tgt trg term terms terme termes word words mot mots begriff wort
    translation translations traduction traductions übersetzung equivalent équivalent headword entry entrée
    text language langue sprache 用語 訳語 原文 訳文""".split()
)
# "Context (fr)" names a language, but its column is about the term.
_ABOUT_A_TERM = re.compile(
    r"\b(?:[ck]ontexte?|d[ée]finition|notes?|comment(?:aire)?|remarque|statu[st]|gender|genre|ex[ae]mple|speech|type)\b"
)


@dataclass
class Columns:
    """The places of a table's source and target terms, from 0, and its header."""

    source: int
    target: int
    header: Row | None  # this row and those above it are not entries


def is_label(cell: str, expected: Collection[str] = ()) -> bool:
    """Whether a cell reads as the heading of a column of terms, such as "Source term" or "fr-FR"."""
    words = re.findall(r"[^\W\d_]+", lower(cell))
    is_code = bool(re.fullmatch(r"[a-z]{2}[-_][a-z]{2}", lower(cell)))
    rest = [word for word in words if word not in TERM_LABELS and not language_named(word, expected)]
    is_qualified = is_code or (len(rest) == 1 and "(" in cell)
    return bool(words) and (not rest or (is_qualified and bool(language_named(cell, expected))))


def find_columns(rows: list[Row], languages: LanguagePair) -> Columns:
    """The source and target columns, by the languages that a header names or else by what the columns hold."""
    if not set(languages) <= set(all_languages()):
        raise InputError("Its languages are unclear. Head each column with its language, such as “en” or “German”.")
    source, target = languages
    header = _header(rows, languages)
    body = [row for row in rows if header is None or row.line > header.line]
    if header and not body:
        raise InputError("It has a header, but no rows below it.")
    sample = body[:: 1 + len(body) // _SAMPLE_ROWS]
    width = min(max((len(row.cells) for row in sample), default=0), _SAMPLE_COLUMNS)
    cells = [
        [row.cells[place] for row in sample if place < len(row.cells) and row.cells[place]] for place in range(width)
    ]
    usable = [place for place in range(width) if any(map(str.isalpha, "".join(cells[place])))]
    if len(usable) < 2:
        raise InputError("It needs two columns, a term and its translation, but fewer were found.")
    labels = {place: header.cells[place] for place in usable if place < len(header.cells)} if header else {}
    named = {place: language_named(label, languages) for place, label in labels.items()}
    if len(set(named.values()) - {None}) >= 2 and not {source, target} <= set(named.values()):
        missing = get_language(source if source not in named.values() else target)
        raise InputError("Its header has no column for {language}.", language=missing.name)

    def merit(place: int, code: str) -> float:
        by_header = 100 * (named.get(place) == code) + 5 * is_label(labels.get(place, ""))
        by_header -= 200 * bool(_ABOUT_A_TERM.search(lower(labels.get(place, ""))))
        return by_header + _termlike(cells[place], len(sample)) + _likeness(cells[place], get_language(code), languages)

    merits = {(place, code): merit(place, code) for place in usable for code in languages}
    # Where content cannot tell, the columns are taken in order, from the left.
    first, second = max(
        permutations(usable, 2),
        key=lambda two: merits[two[0], source] + merits[two[1], target] + 0.3 * (two[0] < two[1]) - 0.1 * sum(two),
    )
    for place, code in ((first, source), (second, target)):
        if named.get(place) != code:
            _check_language(cells[place], code, place, languages)
    return Columns(first, second, header)


def holds_terms(cells: list[str], code: str) -> bool:
    """Whether the cells of a column read as terms of this language, rather than as names, figures or sentences."""
    sample = list(filter(None, cells[:_SAMPLE_ROWS]))
    return bool(sample) and _termlike(sample, len(sample)) > -2 and _likeness(sample, get_language(code)) > 0


def _header(rows: list[Row], expected: Collection[str]) -> Row | None:
    for row in rows[:HEADER_WITHIN]:
        labels = [cell for cell in row.cells if is_label(cell, expected)]
        languages = {language_named(cell, expected) for cell in row.cells if len(cell) < 40} - {None}
        # "français, French" is an entry, and so is "mot, word" anywhere but at the top.
        if len(languages) >= 2 and labels and not languages.isdisjoint((*expected, *COMMON_CODES)):
            return row
        is_first = all(sum(map(bool, above.cells)) < 2 for above in rows[:HEADER_WITHIN] if above.line < row.line)
        if is_first and len(labels) >= 2 and not _translate_each_other(labels):
            return row
    return None


def _translate_each_other(labels: list[str]) -> bool:
    names = {lower(label) for label in labels}
    same = (
        {"source"},
        {"mot", "word"},
        {"terme", "term"},
        {"langue", "language"},
        {"cible", "target"},
        {"traduction", "translation"},
    )
    return names in same or (all(map(language_named, labels)) and len(set(map(language_named, labels))) == 1)


def _termlike(cells: list[str], rows: int) -> float:
    """A score that is 0 for a column of terms, and less for notes, definitions, codes and half-empty columns."""
    words = sum(len(cell.split()) for cell in cells) / len(cells)
    variety = len(set(cells)) / len(cells)
    lettered = sum(not any(map(str.isdigit, cell)) for cell in cells) / rows
    return -1.5 * max(words - 2.5, 0) - 12 * max(0.7 - variety, 0) - 8 * (1 - lettered)


def _likeness(cells: list[str], language: Language, expected: Collection[str] = ()) -> float:
    """The mean log ratio of the words' frequency in this language to that in the likeliest other."""
    script = re.compile(f"[{language.script}]")
    if not language.spaced:
        return 6 * (sum(bool(script.search(cell)) for cell in cells) / len(cells) - 0.7)
    others = [other for other in _suspects(expected) if other is not language and other.spaced]
    ratios = []
    for word in (word for cell in cells for word in re.findall(r"[^\W\d_]+", lower(cell))[:3]):
        own = language.general_frequencies.get(word, _UNSEEN)
        rival = max(other.general_frequencies.get(word, _UNSEEN) for other in others)
        ratios.append(max(-4, min(math.log(own / rival), 3)) if script.match(word) else -4)
    return sum(ratios) / max(len(ratios), 1)


def _suspects(expected: Collection[str]) -> list[Language]:
    """The languages that a column may be in. To try every one would load all their word lists."""
    return [get_language(code) for code in sorted({*COMMON_CODES, *expected})]


def _check_language(cells: list[str], code: str, place: int, expected: Collection[str]) -> None:
    if len(cells) >= 10 and _likeness(cells, get_language(code), expected) < -1.5:
        found = max(_suspects(expected), key=lambda language: _likeness(cells, language, expected))
        if _likeness(cells, found, expected) > 1:
            raise InputError(
                "Column {column} seems to be in {found_language}, and no column is in {language}.",
                column=place + 1,
                found_language=found.name,
                language=get_language(code).name,
            )
