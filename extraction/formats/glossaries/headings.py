"""What a column of a glossary holds, by its heading."""

import re
from collections import Counter
from dataclasses import dataclass
from enum import Enum, auto

from extraction.formats.containers.tables import Row
from extraction.formats.glossaries.columns import TERM_LABELS
from extraction.formats.termbases.categories import category_of, flag_of, is_about_status, is_yes_or_no
from extraction.formats.termbases.entries import PICKLISTS
from extraction.formats.termbases.language_tags import declared_tag, language_tag, words_of

_LONGEST_HEADING = 80
_SAMPLE_ROWS = 300
_TERM_WORDS = frozenset(words_of(" ".join(TERM_LABELS) + " t preferred main name label benennung término en in"))
_SYNONYM = re.compile(r"s[yi]non(?:y|ie?)m|alternat|variante?s?$|^alt$|同義語|類義語")
_ABBREVIATIONS = {"abbreviation": "abbreviation", "abreviation": "abbreviation", "abkurzung": "abbreviation"}
_ABBREVIATIONS |= {"acronym": "acronym", "acronyme": "acronym", "sigle": "acronym"}
_EXAMPLE = re.compile(r"(?:term|usage)?(?:ex[ae]mples?(?:ofuse|sentence)?|beispiel|例文)")
_LANGUAGE_CODES = re.compile(r"(source|src|target|tgt|trg|l)?(?:language|lang|lng|locale|langue|sprache|code)(?:code)?")
# Codes of languages that in a heading are far likelier to be words, unless they stand in brackets.
_ALSO_WORDS = frozenset("id no nr cat".split())
_ALSO_WORDS_IN_A_PHRASE = frozenset("am an as be da du el et in is la le mo my na ne or os se si so te to".split())
_IN_BRACKETS = re.compile(r"(.*\S)\s*[(\[]([^()\[\]]+)[)\]]")
_OWN_FIELD = re.compile(r"(field|language field)(?: \(([\w-]+)\))?: (.+)")


class Holds(Enum):
    """What the cells of a column are."""

    TERMS = auto()
    SYNONYMS = auto()  # or abbreviations, or forbidden terms
    LANGUAGE = auto()  # of another column's terms, row by row
    FIELD = auto()
    OWN_FIELD = auto()  # in Bilex's export: kept under its name, whatever that seems to mean
    OWN_LANGUAGE_FIELD = auto()


@dataclass
class Column:
    """What one column of a glossary holds, and what it is about."""

    place: int
    name: str = ""  # the heading without its language
    tag: str = ""  # the language or variety that the heading names
    holds: Holds = Holds.FIELD
    about: int | None = None  # the place of the column of terms that it describes
    status: str = ""  # of all the synonyms in it
    term_type: str = ""


def column_headed(place: int, heading: str) -> Column:
    """The column that a heading describes, before `relate` says which terms it is about."""
    if own := _OWN_FIELD.fullmatch(heading):
        holds = Holds.OWN_FIELD if own[1] == "field" else Holds.OWN_LANGUAGE_FIELD
        return Column(place, own[3], declared_tag(own[2] or ""), holds)
    tag, name = _language_and_rest(heading) if len(heading) <= _LONGEST_HEADING else ("", heading)
    column = Column(place, name or heading or f"column {place + 1}", tag)
    key = "".join(words_of(name))
    if tag and is_term_heading(name):
        column.holds = Holds.TERMS
    elif _LANGUAGE_CODES.fullmatch(key) and key != "code" and not tag:
        column.holds = Holds.LANGUAGE
    elif _SYNONYM.match(key) or key.removesuffix("s") in _ABBREVIATIONS or flag_of(name) == "deprecated":
        column.holds = Holds.SYNONYMS
        column.status = "deprecated" if flag_of(name) == "deprecated" else ""
        column.term_type = _ABBREVIATIONS.get(key.removesuffix("s"), "")
    elif _EXAMPLE.fullmatch(key):
        column.name = "context"
    return column


def is_term_heading(name: str) -> bool:
    """Whether a heading, less its language, is one of terms: "Source term", "T_TERM", "Term 2" or nothing."""
    return all(word.rstrip("0123456789") in _TERM_WORDS or word.isdecimal() for word in words_of(name))


def _language_and_rest(heading: str) -> tuple[str, str]:
    """The language that starts or ends a heading, and the rest: ("en-GB", "Def") for "en_GB_Def"."""
    if (tag := language_tag(heading)) and heading.lower().strip(".") not in _ALSO_WORDS:
        return tag, ""
    if bracketed := _IN_BRACKETS.fullmatch(heading):
        name, inside = bracketed.groups()
        is_known = name in ("term", "variety") or category_of(name)
        if tag := declared_tag(inside) if is_known and inside[:2].islower() else language_tag(inside):
            return tag, name
    words = list(re.finditer(r"[^\W_]+", heading))
    for length in range(len(words) - 1, 0, -1):
        start, end = words[length - 1].end(), words[-length].start()
        for language, rest in ((heading[:start], heading[start:]), (heading[end:], heading[:end])):
            word = language.lower().strip("()[]")
            if word not in _ALSO_WORDS | _ALSO_WORDS_IN_A_PHRASE and (tag := language_tag(language)):
                return tag, rest.strip(" _-:.()[]")
    return "", heading


def relate(columns: list[Column], rows: list[Row]) -> None:
    """Once the columns of terms are known, works out which of them each other column is about."""
    terms = [column for column in columns if column.holds is Holds.TERMS]
    unplaced = [column for column in columns if not column.tag and column.holds is not Holds.OWN_FIELD]
    repeats = Counter(column.name for column in unplaced)
    first_places = {column.name: column.place for column in reversed(unplaced)}
    for column in columns:
        if column.holds is Holds.SYNONYMS and _holds_flags(column, rows):
            column.holds = Holds.FIELD
        if column.holds in (Holds.TERMS, Holds.OWN_LANGUAGE_FIELD) or column.about is not None:
            continue
        before = [one for one in terms if one.place < column.place]
        after = [one for one in terms if one.place > column.place]
        owners = before[::-1] + after
        if column.tag:
            language = column.tag.partition("-")[0]
            exact = [one for one in owners if one.tag == column.tag]
            owners = exact or [one for one in owners if one.tag.partition("-")[0] == language]
        elif column.holds is Holds.OWN_FIELD:
            owners = []
        elif repeats[column.name] == len(terms) > 1 and first_places[column.name] < terms[0].place:
            owners = after  # each term has this column before it
        elif not _follows_its_term(column, repeats[column.name] > 1, bool(after)) or not before:
            owners = owners if column.holds is Holds.SYNONYMS else []
        if owners:
            column.about = owners[0].place
            column.tag = column.tag or (owners[0].tag if column.holds is Holds.SYNONYMS else "")


def _follows_its_term(column: Column, is_repeated: bool, has_terms_after: bool) -> bool:
    is_of_a_term = category_of(column.name) in (*PICKLISTS, "context") or is_about_status(column.name)
    return is_repeated or column.name.startswith("Term_") or (is_of_a_term and has_terms_after)


def _holds_flags(column: Column, rows: list[Row]) -> bool:
    """Whether a column holds yes and no. One headed "Forbidden" may hold forbidden terms instead."""
    cells = (row.cells[column.place] for row in rows if column.place < len(row.cells) and row.cells[column.place])
    sample = [cell for _, cell in zip(range(_SAMPLE_ROWS), cells, strict=False)]
    flags = sum(is_yes_or_no(cell) or bool(flag_of(cell)) for cell in sample)
    return flags >= 0.5 * len(sample)
