"""Writing TBX-Basic, as ISO 30042:2019 or as its 2008 edition, a piece at a time."""

from collections.abc import Iterable, Iterator, Sequence
from xml.sax.saxutils import escape

from extraction.formats.entries import Entry, EntryTerm

_EDITIONS = {
    2019: (
        "tbx",
        'type="TBX-Basic" style="dca" xmlns="urn:iso:std:iso:30042:ed-2"',
        "conceptEntry",
        "langSec",
        "termSec",
    ),
    2008: ("martif", 'type="TBX-Basic"', "termEntry", "langSet", "tig"),
}


def write_tbx(entries: Iterable[Entry], title: str, languages: Sequence[str], edition: int) -> Iterator[str]:
    root, attributes, entry_tag, language_tag, term_tag = _EDITIONS[edition]
    yield f'<?xml version="1.0" encoding="UTF-8"?>\n<{root} {attributes} xml:lang="{languages[0]}">\n'
    description = f"<titleStmt><title>{escape(title)}</title></titleStmt><sourceDesc><p>Bilex</p></sourceDesc>"
    yield f"<{root}Header><fileDesc>{description}</fileDesc></{root}Header>\n<text><body>\n"
    for entry in entries:
        sections = []
        for code in languages:
            terms = "".join(
                f"    <{term_tag}>{_term(term)}</{term_tag}>\n" for term in entry.terms if term.language == code
            )
            if terms:
                definition = _typed("descrip", "definition", entry.definitions.get(code, ""))
                sections.append(f'  <{language_tag} xml:lang="{code}">{definition}\n{terms}  </{language_tag}>\n')
        about = _typed("descrip", "subjectField", entry.subject) + _typed("descrip", "definition", entry.definition)
        yield f'<{entry_tag} id="{entry.identifier}">{about}{_note(entry.note)}\n{"".join(sections)}</{entry_tag}>\n'
    yield f"</body></text>\n</{root}>\n"


def _term(term: EntryTerm) -> str:
    notes = {
        "partOfSpeech": term.part_of_speech,
        "grammaticalGender": term.gender,
        "termType": term.term_type,
        "administrativeStatus": term.status and f"{term.status}Term-admn-sts",
    }
    source = _typed("admin", "source", term.context_source)
    context = f'<descripGrp><descrip type="context">{escape(term.context)}</descrip>{source}</descripGrp>'
    return (
        f"<term>{escape(term.text)}</term>"
        + "".join(_typed("termNote", kind, value) for kind, value in notes.items())
        + context * bool(term.context or source)
        + _note(term.note)
    )


def _typed(tag: str, kind: str, text: str) -> str:
    return f'<{tag} type="{kind}">{escape(text)}</{tag}>' if text else ""


def _note(text: str) -> str:
    return f"<note>{escape(text)}</note>" if text else ""
