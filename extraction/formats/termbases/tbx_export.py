"""Writing TBX-Basic, as ISO 30042:2019 or as its 2008 edition, a piece at a time.

A field that TBX-Basic has no element for becomes a note that starts with its name in bold. Any tool can show that, and
Bilex reads it back as the field.
"""

import re
from collections.abc import Container, Iterable, Iterator, Sequence
from contextlib import closing
from datetime import date
from typing import NamedTuple
from xml.sax.saxutils import escape, quoteattr

from extraction.formats.containers.disk_set import DiskSet
from extraction.formats.termbases.entries import Entry, EntryTerm, Fields, best_first
from extraction.formats.termbases.tbx import IDENTIFIER


class _Edition(NamedTuple):
    root: str
    attributes: str
    entry: str
    language: str
    term: str


_EDITIONS = {
    2019: _Edition(
        "tbx", 'type="TBX-Basic" style="dca" xmlns="urn:iso:std:iso:30042:ed-2"', "conceptEntry", "langSec", "termSec"
    ),
    2008: _Edition("martif", 'type="TBX-Basic"', "termEntry", "langSet", "tig"),
}
# TBX-Basic's further fields: the element of each, and the levels at which it may stand.
_STANDARD = {
    "source": ("admin", "entry language term"),
    "customerSubset": ("admin", "entry term"),
    "projectSubset": ("admin", "entry term"),
    "externalCrossReference": ("xref", "entry language term"),
    "xGraphic": ("xref", "entry language"),
    "crossReference": ("ref", "entry term"),
    "origination": ("transacGrp", "entry language term"),
    "modification": ("transacGrp", "entry language term"),
    "note": ("note", "language"),
}
_TERM_NOTES = ("geographicalUsage", "termLocation")
_SUPERSEDED = "supersededTerm-admn-sts"
_XML_ID = re.compile(r"[A-Za-z_À-ÖØ-öø-ÿ][A-Za-z0-9_.À-ÖØ-öø-ÿ-]*")
_LINK = re.compile(r"(?:(.*) )?<([^<>\s]+)>")
_WEB_ADDRESS = re.compile(
    r"https?://[\w.-]+(?::\d+)?(?:[/?](?:[\w./?~!$&'()*+,;=:@-]|%[\dA-Fa-f]{2})*)?(?:#[\w./:-]*)?"
)
_TRANSACTION = re.compile(r"(\d{4}-\d\d-\d\d)(?:, (.+))?")


def write_tbx(
    entries: Iterable[Entry], title: str, languages: Sequence[str], edition: int, identifiers: Container[str] = ()
) -> Iterator[str]:
    """A TBX file of the `edition` 2019 or 2008, piece by piece.

    `languages` come first in each entry. `identifiers` are those of `entries`, for cross-references among them.
    """
    writer = _Writer(_EDITIONS[edition], languages, identifiers)
    root, first = writer.names.root, languages[0] if languages else "en"
    yield f'<?xml version="1.0" encoding="UTF-8"?>\n<{root} {writer.names.attributes} xml:lang="{first}">\n'
    description = f"<titleStmt><title>{escape(title)}</title></titleStmt><sourceDesc><p>Bilex</p></sourceDesc>"
    yield f"<{root}Header><fileDesc>{description}</fileDesc></{root}Header>\n<text><body>\n"
    with closing(writer.used_ids):
        yield from map(writer.entry, entries)
        if not writer.written:
            yield "<!-- There are no entries. TBX demands one, so this one is blank. -->\n"
            yield writer.entry(Entry([EntryTerm(first, "")], "blank"))
    yield f"</body></text>\n</{root}>\n"


class _Writer:
    def __init__(self, names: _Edition, languages: Sequence[str], identifiers: Container[str]) -> None:
        self.names = names
        self.languages = languages
        self.identifiers = identifiers
        self.used_ids = DiskSet()
        self.written = 0

    def entry(self, entry: Entry) -> str:
        xml_id = self._new_id(entry.identifier)
        about = _typed("descrip", "subjectField", entry.subject)
        about += self._described(entry.definition, entry.fields, "entry") + _note(entry.note)
        if entry.identifier not in ("", xml_id):
            about += _named_note(IDENTIFIER, entry.identifier)

        by_tag: dict[str, list[EntryTerm]] = {}
        for language in dict.fromkeys([*self.languages, *(term.language for term in entry.terms)]):
            for term in best_first(entry.terms_in(language)):  # many tools take only the first
                by_tag.setdefault(term.tag, []).append(term)
        # A language section needs a term. What belongs to a language that has none stands in the entry instead.
        with_section = set(map(entry.section_key, by_tag))
        for tag in sorted({*entry.definitions, *entry.language_fields} - with_section):
            about += _typed("descrip", "definition", entry.definitions.get(tag, ""), tag)
            about += "".join(_named_note(*field, tag) for field in entry.language_fields.get(tag, {}).items())
        sections = "".join(self._section(entry, tag, terms) for tag, terms in by_tag.items())
        return f'<{self.names.entry} id="{xml_id}">{about}\n{sections}</{self.names.entry}>\n'

    def _new_id(self, identifier: str) -> str:
        """The identifier itself, unless XML does not allow it or an earlier entry has it."""
        xml_id = identifier
        if not _XML_ID.fullmatch(xml_id) or xml_id in self.used_ids:
            xml_id = "_" + re.sub("[^A-Za-z0-9.-]", "_", identifier[-40:])
            while xml_id in self.used_ids or xml_id in self.identifiers:
                xml_id += f"_{self.written}"
        self.used_ids.add(xml_id)
        self.written += 1
        return xml_id

    def _section(self, entry: Entry, tag: str, terms: list[EntryTerm]) -> str:
        key = entry.section_key(tag)
        about = self._described(entry.definitions.get(key, ""), entry.language_fields.get(key, {}), "language")
        written = "".join(f"    <{self.names.term}>{self._term(term)}</{self.names.term}>\n" for term in terms)
        return f'  <{self.names.language} xml:lang="{tag}">{about}\n{written}  </{self.names.language}>\n'

    def _term(self, term: EntryTerm) -> str:
        fields = dict(term.fields)
        status = term.status and f"{term.status}Term-admn-sts"
        if term.is_deprecated and fields.get("administrativeStatus") == _SUPERSEDED:
            status = fields.pop("administrativeStatus")
        notes = {
            "partOfSpeech": term.part_of_speech,
            "grammaticalGender": term.gender,
            "termType": term.term_type,
            "administrativeStatus": status,
            **{name: fields.pop(name, "") for name in _TERM_NOTES},
        }
        written = f"<term>{escape(term.text)}</term>"
        written += "".join(_typed("termNote", kind, value) for kind, value in notes.items())
        if term.context or term.context_source:
            written += _with_source("context", term.context, term.context_source)
        return written + _note(term.note) + self._fields(fields, "term")

    def _described(self, definition: str, fields: Fields, level: str) -> str:
        """The definition and the further fields of an entry or a language."""
        if not definition or "definition source" not in fields:
            return _typed("descrip", "definition", definition) + self._fields(fields, level)
        fields = dict(fields)
        return _with_source("definition", definition, fields.pop("definition source")) + self._fields(fields, level)

    def _fields(self, fields: Fields, level: str) -> str:
        written = ""
        for name, value in fields.items():
            element, levels = _STANDARD.get(name, ("", ""))
            standard = self._standard(element, name, value) if level in levels else ""
            written += standard or _named_note(name, value)
        return written

    def _standard(self, element: str, name: str, value: str) -> str:
        """A field in its own element, or nothing if the schema would refuse its value there."""
        if element == "note":
            return _note(value)
        if element == "admin":
            return _typed(element, name, value)
        lines = value.split("\n")
        parts = [
            _transaction(name, line) if element == "transacGrp" else self._link(element, name, line) for line in lines
        ]
        return "".join(parts) if all(parts) else ""

    def _link(self, element: str, name: str, line: str) -> str:
        if not (link := _LINK.fullmatch(line)):
            return ""
        text, target = link.groups("")
        is_entry = target in self.identifiers and _XML_ID.fullmatch(target)
        if not (is_entry if element == "ref" else _WEB_ADDRESS.fullmatch(target)):
            return ""
        return f'<{element} type="{name}" target={quoteattr(target)}>{escape(text)}</{element}>'


def _transaction(kind: str, line: str) -> str:
    if not (found := _TRANSACTION.fullmatch(line)):
        return ""
    day, person = found.groups("")
    try:
        date.fromisoformat(day)
    except ValueError:
        return ""
    parts = _typed("transac", "transactionType", kind) + _typed("transacNote", "responsibility", person)
    return f"<transacGrp>{parts}<date>{day}</date></transacGrp>"


def _with_source(kind: str, text: str, source: str) -> str:
    return (
        f'<descripGrp><descrip type="{kind}">{escape(text)}</descrip>{_typed("admin", "source", source)}</descripGrp>'
    )


def _typed(element: str, kind: str, text: str, tag: str = "") -> str:
    return f'<{element} type="{kind}"{_language(tag)}>{escape(text)}</{element}>' if text else ""


def _note(text: str) -> str:
    return f"<note>{escape(text)}</note>" if text else ""


def _named_note(name: str, text: str, tag: str = "") -> str:
    return f'<note{_language(tag)}><hi type="bold">{escape(name)}</hi>: {escape(text)}</note>'


def _language(tag: str) -> str:
    return f' xml:lang="{tag}"' if tag else ""
