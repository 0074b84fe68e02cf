"""Reading TBX: 2019 in DCA or DCT style, and 2008 with `tig` or `ntig`."""

import re
from collections.abc import Iterator

from extraction.formats import limits
from extraction.formats.entries import Entry, EntryTerm, joined
from extraction.formats.xml import Element, language_of, local_name, parse_xml, text_of
from extraction.languages import language_named
from extraction.messages import InputError

_ENTRIES = ("conceptEntry", "termEntry")
_LANGUAGES = ("langSec", "langSet")
_TERMS = ("termSec", "tig", "ntig")
_TERM_FIELDS = {
    "administrativeStatus": "status",
    "normativeAuthorization": "status",
    "usageStatus": "status",
    "termStatus": "status",
    "partOfSpeech": "part_of_speech",
    "grammaticalGender": "gender",
    "termType": "term_type",
    "context": "context",
    "context source": "context_source",
    "note": "note",
    "definition": "note",
}


def read_tbx(data: bytes) -> list[Entry]:
    """Every entry, in all of the file's languages."""
    limits.check_entries(data.count(b"<conceptEntry") + data.count(b"<termEntry"))
    root = parse_xml(data)
    if local_name(root) not in ("tbx", "martif", "TBX"):
        raise InputError("This XML file is not TBX: it starts with <{element}>.", element=local_name(root))
    return [_entry(element) for element in root.iter(*(f"{{*}}{name}" for name in _ENTRIES))]


def _entry(element: Element) -> Entry:
    entry = Entry(identifier=element.get("id", ""), line=element.sourceline or 0)
    for category, value in _categories(element):
        name = {"subjectField": "subject", "definition": "definition", "note": "note"}.get(category)
        if name:
            setattr(entry, name, joined(getattr(entry, name), value))
        elif category == "definition source":
            entry.note = joined(entry.note, f"definition source: {value}")
    for section in (child for child in element if local_name(child) in _LANGUAGES):
        code = language_named(language_of(section)) or language_of(section)
        for category, value in _categories(section):
            if category == "definition":
                entry.definitions[code] = joined(entry.definitions.get(code, ""), value)
            elif category in ("note", "definition source"):
                entry.note = joined(entry.note, value if category == "note" else f"{category} ({code}): {value}")
        for holder in (child for child in section if local_name(child) in _TERMS):
            found = list(_categories(holder))
            term = EntryTerm(
                code, next((" ".join(value.split()) for category, value in found if category == "term"), "")
            )
            for category, value in found:
                if category in _TERM_FIELDS:
                    term.describe(_TERM_FIELDS[category], value)
            entry.terms += [term] * bool(term.text)
    return entry


def _categories(element: Element) -> Iterator[tuple[str, str]]:
    """The data of one level, however it is grouped. A source is named after what it is the source of."""
    described = ""
    for child in element:
        name = local_name(child)
        if name.endswith("Grp"):
            yield from _categories(child) if name != "transacGrp" else ()
        elif name not in _LANGUAGES + _TERMS:
            category = name if name in ("term", "note") else child.get("type", name)
            if category == "source" and local_name(element) == "descripGrp":
                category = f"{described} source"
            described = described or category
            yield category, _value(child)


def _value(element: Element) -> str:
    # A line break followed by indentation is layout; one that is not was typed.
    return re.sub(r"[ \t]*\n[ \t]+\s*", " ", text_of(element)).strip()
