"""Reading termbases in XML: TBX 2019 in DCA or DCT style, TBX 2008, early TBX-Min, and MultiTerm's own format.

All of them nest terms in languages and languages in entries, and differ mostly in the names of the elements.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from extraction.formats import limits
from extraction.formats.containers.xml import XML_LANG, Element, local_name, text_of
from extraction.formats.termbases import categories
from extraction.formats.termbases.entries import ENTRY_TEXTS, TERM_TEXTS, Entry, EntryTerm, Termbase, add_field
from extraction.formats.termbases.language_tags import UNDETERMINED, declared_tag
from extraction.messages import InputError, Message

ROOTS = ("tbx", "martif", "TBX", "mtf")
IDENTIFIER = "entry id"  # the named note that holds an identifier which cannot be an XML id

_ENTRIES = ("conceptEntry", "termEntry", "entry", "conceptGrp")
_LANGUAGES = ("langSec", "langSet", "langGroup", "languageGrp")
_TERMS = ("termSec", "tig", "ntig", "termGroup", "termGrp")
_INLINE = ("hi", "foreign", "bpt", "ept", "ph", "sc", "ec")


class _Field(NamedTuple):
    name: str
    value: str
    tag: str = ""  # if it names its own language
    is_named_note: bool = False  # as Bilex writes what TBX-Basic has no element for; to be kept as it is


def check_entry_count(data: bytes) -> None:
    """Raises InputError for too many entries. Parsing millions would take gigabytes, so this comes first."""
    limits.check_entries(sum(data.count(f"<{name}".encode()) for name in _ENTRIES))


def read_tbx(root: Element) -> Termbase:
    """Every entry, in all of the file's languages."""
    if local_name(root) not in ROOTS:
        raise InputError(
            "This XML file is not TBX, MultiTerm XML or SKOS: it starts with <{element}>.", element=local_name(root)
        )
    elements = [one for one in root.iter(*(f"{{*}}{name}" for name in _ENTRIES)) if text_of(one).strip()]
    limits.check_entries(len(elements))
    return Termbase([_entry(element) for element in elements], not_kept=_not_kept(root, elements))


def _not_kept(root: Element, entries: list[Element]) -> list[Message]:
    messages = []
    if count := len(root.findall(".//{*}refObject")):
        messages.append(Message("The people and sources listed at the file’s end are not kept ({count}).", count=count))
    marks = (mark for entry in entries for mark in entry.iter(*(f"{{*}}{name}" for name in _INLINE)))
    if count := sum(not _is_name_of_note(mark) for mark in marks):
        messages.append(Message("Formatting inside texts is not kept, only its words ({count}).", count=count))
    return messages


def _entry(element: Element) -> Entry:
    entry = Entry(identifier=element.get("id", "").strip(), line=element.sourceline or 0)
    sections = [(section, _section_tag(section)) for section in _children(element, _LANGUAGES)]
    section_fields = []
    for section, tag in sections:
        terms = [_term(holder, tag) for holder in _children(section, _TERMS)]
        terms = [term for term in terms if term.text]
        fields = [field for field in _fields(section, _TERMS) if field.name != "language"]
        if tag == UNDETERMINED:
            fields.append(_Field("language", _language_label(section)))
        _rule_out(terms, fields)
        entry.terms += terms
        section_fields.append((tag, fields))
    for tag, fields in section_fields:
        for field in fields:
            _describe_language(entry, entry.section_key(tag), field)

    fields = [*_attributes(element), *_fields(element, _LANGUAGES)]
    _rule_out(entry.terms, fields)
    for field in fields:
        if field.tag and (field.is_named_note or categories.category_of(field.name) == "definition"):
            _describe_language(entry, field.tag, field)
        elif field.is_named_note and field.name == IDENTIFIER:
            entry.identifier = field.value
        elif field.is_named_note:
            add_field(entry.fields, field.name, field.value)
        else:
            categories.describe_entry(entry, "id" if field.name == "concept" else field.name, field.value)
    return entry


def _describe_language(entry: Entry, tag: str, field: _Field) -> None:
    if field.is_named_note:
        add_field(entry.language_fields.setdefault(tag, {}), field.name, field.value)
    else:
        categories.describe_language(entry, tag, field.name, field.value)


def _rule_out(terms: list[EntryTerm], fields: list[_Field]) -> None:
    """What deprecates an entry or a language deprecates its terms."""
    for name, value, _, is_named_note in fields:
        is_prose = is_named_note or categories.category_of(name) in ENTRY_TEXTS + TERM_TEXTS
        if not is_prose and categories.status_in(name, value) == "deprecated":
            for term in terms:
                term.status = "deprecated"


def _term(holder: Element, tag: str) -> EntryTerm:
    term = EntryTerm.tagged(tag, "")
    add_field(term.fields, "id", holder.get("id", ""))
    for field in [*_attributes(holder), *_fields(holder, ())]:
        if field.is_named_note:
            add_field(term.fields, field.name, field.value)
        elif field.name == "term" and not term.text:
            term.text = " ".join(field.value.split())
        else:
            categories.describe_term(term, field.name, field.value)
    return term


def _children(element: Element, names: tuple[str, ...]) -> list[Element]:
    return [child for child in element if local_name(child) in names]


def _language_label(section: Element) -> str:
    for element in (section, *_children(section, ("language",))):
        if label := element.get(XML_LANG) or element.get("lang") or element.get("type"):
            return label
    return ""


def _section_tag(section: Element) -> str:
    return declared_tag(_language_label(section)) or UNDETERMINED


def _attributes(element: Element) -> Iterator[_Field]:
    for key, value in element.items():
        if (name := str(key).rpartition("}")[2]) not in ("id", "lang", "space"):
            yield _Field(name, str(value).strip())


def _fields(element: Element, levels_below: tuple[str, ...], described: str = "") -> Iterator[_Field]:
    """The fields of one level, however they are grouped. One that is about another is named after it too."""
    is_group = local_name(element) in ("descripGrp", "adminGrp", "termNoteGrp")
    for place, child in enumerate(element):
        name = local_name(child)
        if name in levels_below:
            continue
        if name == "transacGrp":
            yield _transaction(child)
        elif name.endswith("Grp"):
            yield from _fields(child, (), described)
        else:
            field = _field(child)
            if described:
                field = field._replace(name=f"{described} {field.name}".lower())
            if is_group and place == 0:
                described = field.name
            yield field
            if name == "term":
                yield from _attributes(child)
                yield _Field("id", child.get("id", ""), is_named_note=True)


def _field(element: Element) -> _Field:
    name = local_name(element)
    tag = declared_tag(element.get(XML_LANG, ""))
    parts = {local_name(child): child for child in element}
    if "noteValue" in parts:  # TBX-Min
        return _Field(_value(parts["noteKey"]) if "noteKey" in parts else "note", _value(parts["noteValue"]))
    if len(element) and _is_name_of_note(element[0]):
        label = text_of(element[0])
        return _Field(label, _unwrapped(text_of(element)[len(label) + 1 :]), tag, is_named_note=True)
    value = " + ".join(map(_value, element)) if name == "termCompList" else _value(element)
    if target := element.get("target"):
        value = f"{value} <{target}>".strip()
    return _Field(name if name in ("term", "note", "language") else element.get("type") or name, value, tag)


def _is_name_of_note(mark: Element) -> bool:
    """Whether it is the bold start of a note such as "**Part number**: WB-2210"."""
    note = mark.getparent()
    is_first = note is not None and local_name(note) == "note" and note[0] is mark and not note.text
    return is_first and mark.get("type") == "bold" and bool(mark.text) and (mark.tail or "").startswith(": ")


def _transaction(group: Element) -> _Field:
    """A transaction as a field, such as "origination" with the value "2024-03-04, Ana"."""
    kind, date, rest = "transaction", [], []
    for child in group:
        name, value = local_name(child), _value(child)
        if name == "date":
            date.append(value)
        elif child.get("type", name) in ("transactionType", "terminologyManagementTransactions", "transac"):
            kind = value or kind
        else:
            kind = child.get("type", kind) if name == "transac" else kind  # MultiTerm names the person in it
            rest.append(value)
    return _Field(kind, ", ".join(filter(None, date + rest)), is_named_note=True)


def _value(element: Element) -> str:
    return _unwrapped(text_of(element))


def _unwrapped(text: str) -> str:
    # A line break followed by indentation is layout; one that is not was typed.
    return re.sub(r"(?<![ \t])[ \t]*\n[ \t]+\s*", " ", text).strip()
