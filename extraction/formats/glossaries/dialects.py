"""Glossaries in text files that are more than tables: UTX, dict.cc, Ding and EDICT. Each becomes a Sheet."""

import html
import re
from collections.abc import Callable

from extraction.formats.containers.tables import Row, Table, delimited
from extraction.formats.glossaries.columns import find_columns
from extraction.formats.glossaries.headings import Column, Holds, relate
from extraction.formats.glossaries.sheets import Places, Sheet, columns_under, sheet_of
from extraction.formats.termbases.language_tags import declared_tag
from extraction.languages.pair import LanguagePair

Lines = list[tuple[int, str]]

_SAMPLE_LINES = 200
_EDICT_LINE = re.compile(r"([^\s/\[]*[^\x00-\x7f][^\s/\[]*) +(?:\[([^\]]*)\] *)?/(.*)/")
_EDICT_TAGS = re.compile(r"(?:(?:\((?:[\w,-]+:?|See [^()]*)\)|\{[^{}]*\}) *)+")
_EDICT_CLASSES = {"n": "noun", "v": "verb", "adj": "adjective", "adv": "adverb"}
_GENDER_MARK = re.compile(r"\{(?:[mfn]|pl|v[tir]|adj|adv)\}")


def dialect_sheet(text: str, languages: LanguagePair, chosen: Places | None) -> Sheet | None:
    """The text as a sheet, or None if it is in none of these formats."""
    head = [line.strip() for line in text[:20_000].split("\n")[:_SAMPLE_LINES] if line.strip()]
    body = [line for line in head if not line.startswith("#")]

    def most(test: Callable[[str], object]) -> bool:
        return sum(bool(test(line)) for line in body) > 0.6 * len(body)

    if not body:
        return None
    if head[0].strip('"').startswith("#UTX"):
        return _utx(_lines(text), languages, chosen)
    if most(_EDICT_LINE.fullmatch):
        return _edict(_lines(text), languages, chosen)
    if most(lambda line: "::" in line and "\t" not in line):
        return _ding(_lines(text), languages, chosen)
    is_dict_cc = head[0].lstrip('"').startswith("#") and "dict.cc" in head[0]
    if is_dict_cc or (most(lambda line: "\t" in line) and _GENDER_MARK.search(body[0])):
        return _dict_cc(_lines(text), head[0] if is_dict_cc else "", languages, chosen)
    return None


def has_marks(sheet: Sheet) -> bool:
    """Whether a table was copied from a dictionary that writes "Pumpe {f}"."""
    return not sheet.is_own and any(
        _GENDER_MARK.search(cell) for row in sheet.rows[:_SAMPLE_LINES] for cell in row.cells
    )


def _lines(text: str) -> Lines:
    return [(number, line.strip(" ")) for number, line in enumerate(text.split("\n"), 1) if line.strip()]


def _cells(line: str) -> list[str]:
    return [cell.strip() for cell in line.split("\t")]


def _utx(lines: Lines, languages: LanguagePair, chosen: Places | None) -> Sheet:
    """A UTX file as a sheet. Its first line names the languages, and its last comment the columns, as in "src:pos"."""
    if not any("\t" in line for _, line in lines):  # saved again by a spreadsheet
        lines = [(row.line, "\t".join(row.cells)) for row in delimited("\n".join(line for _, line in lines)).rows]
    rows = [Row(number, _cells(line)) for number, line in lines if not line.startswith("#")]
    named = re.search(r"([A-Za-z]{2,3}(?:-\w+)*)/([A-Za-z]{2,3}(?:-\w+)*)", lines[0][1])
    tags = dict(zip(("src", "tgt"), named.groups() if named else languages, strict=True))
    comments = [line for number, line in lines[1:] if not rows or number < rows[0].line]
    headings = []
    for heading in _cells(comments[-1].lstrip("#")) if comments and "\t" in comments[-1] else list(tags):
        first, _, second = heading.partition(":")
        if first in tags and (not second or (second[:2].islower() and re.fullmatch(r"\w\w(-\w+)*", second))):
            tags[first] = second or tags[first]
            heading = f"term ({declared_tag(tags[first])})"
        elif first in tags:
            heading = f"{second} ({declared_tag(tags[first])})"
        elif second:
            heading = f"{first} ({declared_tag(second)})"
        elif heading == "term status":  # it is the translation that is forbidden
            heading = f"{heading} ({declared_tag(tags['tgt'])})"
        headings.append(heading)
    sheet = sheet_of(Table([Row(0, headings), *rows]), languages, chosen)
    sheet.one_term_a_cell = True
    return sheet


def _dict_cc(lines: Lines, title: str, languages: LanguagePair, chosen: Places | None) -> Sheet:
    lines = [(number, line) for number, line in lines if not line.lstrip('"').startswith("#")]
    if all("\t" in line and not line.startswith('"') for _, line in lines[:3]):
        rows = [Row(number, _cells(html.unescape(line))) for number, line in lines]
    else:  # saved again by a spreadsheet
        table = delimited("\n".join(line for _, line in lines))
        rows = [Row(lines[row.line - 1][0], list(map(html.unescape, row.cells))) for row in table.rows]
    named = re.search(r"\b([A-Z]{2})-([A-Z]{2})\b", title)
    tags = (named[1].lower(), named[2].lower()) if named else None
    return _two_sided(rows, ["part of speech", "subject"], languages, chosen, tags)


def _ding(lines: Lines, languages: LanguagePair, chosen: Places | None) -> Sheet:
    """A Ding file as a sheet. The line "a | b :: A | B" gives the rows "a, A" and "b, B"."""
    rows = []
    for number, line in lines:
        if not line.startswith("#"):
            left, _, right = line.partition("::")
            ours, theirs = left.split("|"), right.split("|")
            if len(ours) != len(theirs):  # then only the first parts surely belong together, and the rest is reported
                rows.append(Row(number, [" | ".join(ours[1:] + theirs[1:]).strip(), ""]))
                ours, theirs = ours[:1], theirs[:1]
            rows += [Row(number, [one.strip(), other.strip()]) for one, other in zip(ours, theirs, strict=True)]
    sheet = _two_sided(rows, [], languages, chosen)
    sheet.one_concept_a_row = any("|" in line or "{" in line for _, line in lines[:_SAMPLE_LINES])
    return sheet


def _edict(lines: Lines, languages: LanguagePair, chosen: Places | None) -> Sheet:
    """An EDICT file as a sheet, from lines such as "海岸 [かいがん] /(n) coast/seashore/(P)/"."""
    rows = []
    for number, line in lines:
        if line.startswith("#") or line.strip().startswith("？？？"):  # the header
            continue
        if not (found := _EDICT_LINE.fullmatch(line.strip())):
            rows.append(Row(number, [line, ""]))
            continue
        glosses, tags, identifier = [], [], ""
        for gloss in found[3].split("/"):
            if gloss.startswith("EntL"):
                identifier = gloss.removesuffix("X")
                continue
            if marks := _EDICT_TAGS.match(gloss):
                tags += re.findall(r"[({]([^(){}]+)[)}]", marks[0])
            glosses.append(gloss[marks.end() if marks else 0 :])
        headwords = re.sub(r"\([^()]*\)", "", found[1])
        word_class = re.match("adj|adv|n|v", tags[0]) if tags else None
        labels = ", ".join(dict.fromkeys(tag for tag in tags if not tag.isdecimal()))
        cells = [found[2] or "", _EDICT_CLASSES[word_class[0]] if word_class else "", labels, identifier]
        rows.append(Row(number, [headwords, "\n".join(filter(None, glosses)), *cells]))
    sheet = _two_sided(rows, ["reading (ja)", "part of speech (ja)", "tags", "id"], languages, chosen)
    sheet.one_concept_a_row, sheet.has_marks = True, False
    return sheet


def _two_sided(
    rows: list[Row],
    headings: list[str],
    languages: LanguagePair,
    chosen: Places | None,
    tags: tuple[str, str] | None = None,
) -> Sheet:
    """A sheet with terms in its first two columns, in the languages `tags` if given. `headings` are of the others."""
    table = Table(rows)
    if chosen and set(chosen) != {0, 1}:
        return sheet_of(table, languages, chosen)
    header = None
    if chosen or not tags:
        if not chosen:
            found = find_columns([Row(line, cells[:2]) for line, cells in rows], languages)
            chosen, header = (found.source, found.target), found.header
        tags = languages if chosen == (0, 1) else (languages.target, languages.source)
    rows = [row for row in rows if not header or row.line > header.line]
    columns = columns_under(["", "", *headings], rows)
    columns[:2] = [Column(place, tag=tag, holds=Holds.TERMS) for place, tag in enumerate(tags)]
    relate(columns, rows)
    return Sheet(table, rows, columns, (0, 1) if tags[0] == languages.source else (1, 0), has_marks=True)
