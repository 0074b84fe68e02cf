"""Translation units to one document a language, whatever the format that they came in."""

import hashlib
import re
from collections.abc import Iterable, Iterator

from extraction.formats import limits
from extraction.formats.documents.base import Content, File, Unit
from extraction.formats.documents.document import Document, Segment, digest_of
from extraction.formats.documents.inline import without_codes
from extraction.formats.text.characters import on_one_line, standard_characters
from extraction.formats.text.identify import language_name
from extraction.formats.text.layout import mend_lines, normalise, running_text
from extraction.languages import get_language, language_coded, language_named
from extraction.messages import InputError

_LETTER = re.compile(r"[^\W\d_]")


def language_code(tag: str | None) -> str:
    """The code of the language that a tag names, such as "en" for "EN_gb", "eng" or "English"; or ""."""
    primary = re.split(r"[-_@. ]", (tag or "").strip())[0].lower()
    if code := language_coded(primary):
        return code
    if len(primary) == 2 and primary != "jp":
        return primary
    return "" if primary in ("", "und", "x", "*all*") else language_named(primary) or primary


def usable_units(units: Iterable[Unit]) -> Iterator[Unit]:
    """Each different unit once, without markup, empty texts and copies of the original."""
    seen = set()
    for unit in units:
        usable: Unit = {}
        original = None
        for code, raw in unit.items():
            text = normalise(on_one_line(standard_characters(without_codes(raw))))
            if original is None:
                original = text
            elif text == original and _LETTER.search(text):
                continue
            if text:
                usable[code] = text
        key = tuple(sorted(usable.items()))
        if usable and key not in seen:
            seen.add(key)
            yield usable


def bilingual_documents(file: File, content: Content, other_side: str) -> list[Document]:
    """The documents in the language asked for and in `other_side`, as far as the file has them."""
    limits.check_entries(len(content.units or ()))
    units = list(usable_units(content.units or ()))
    # Of the words, so that a copy in another encoding is the same file.
    words = "\n".join("\t".join(unit.values()) for unit in units)
    file_id = hashlib.sha256(words.encode()).hexdigest()
    documents = []
    for code, partner in ((file.language, other_side), (other_side, file.language)):
        if not code or not any(_LETTER.search(unit.get(code, "")) for unit in units):
            continue
        text, segments = _side(units, code, partner)
        document = Document(file.name, code, text, segments=segments, file_id=file_id if segments else "")
        if code in content.former_texts:
            former = digest_of(running_text(content.former_texts[code], get_language(code), wrapped=False))
            document.former_digest = "" if former == document.digest else former
        documents.append(document)
    if not documents:
        raise InputError("It has no segment in {language}.", language=language_name(file.language))
    return documents


def _side(units: list[Unit], code: str, partner: str) -> tuple[str, list[Segment]]:
    """One language's text, and its segments that are translated into `partner`, or into any language without one."""
    translated = {unit[code] for unit in units if code in unit and len(unit) > 1}
    numbers = [n for n, unit in enumerate(units) if code in unit and (len(unit) > 1 or unit[code] not in translated)]
    lines = mend_lines([units[number][code] for number in numbers], get_language(code))
    segments = []
    start = 0
    for number, line in zip(numbers, lines, strict=True):
        worded = {language for language, text in units[number].items() if _LETTER.search(text)}
        if code in worded and (partner in worded if partner else len(worded) > 1):
            segments.append(Segment(number, start, start + len(line)))
        start += len(line) + 1
    return "\n".join(lines), segments
