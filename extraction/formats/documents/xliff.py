"""XLIFF 1.2 and 2, with what Trados Studio (SDLXLIFF) and memoQ (MQXLIFF) add."""

import re
from collections.abc import Iterator

from extraction.formats.containers.xml import XML_LANG, Element, attribute, local_name, parse_document
from extraction.formats.documents.base import Content, File, Format, Unit, damaged
from extraction.formats.documents.bilingual import language_code
from extraction.formats.documents.inline import segment_text
from extraction.formats.text.identify import likely_language

# Studio embeds the whole original, which can be longer than the parser lets a text be.
_EMBEDDED_FILE = re.compile(r"(<internal-file\b[^<>]*>)[^<]+")
_UNTRANSLATED = ("new", "needs-translation", "initial")


def read(file: File) -> Content:
    """A translation unit for each translatable segment. A draft's translation is left empty."""
    root = parse_document(_EMBEDDED_FILE.sub(r"\1", file.text))
    if local_name(root) != "xliff":
        raise damaged()
    return Content(units=[unit for part in root.iter("{*}file") for unit in _units(part, root)])


def _units(part: Element, root: Element) -> list[Unit]:
    pairs: list[tuple[str, str]] = []
    for element in part.iter("{*}trans-unit", "{*}unit"):
        if _is_translatable(element):
            pairs += _pairs_of_version_2(element) if local_name(element) == "unit" else _pairs_of_version_1(element)
    source = language_code(part.get("source-language") or root.get("srcLang"))
    target = language_code(part.get("target-language") or root.get("trgLang"))
    if not target and (first := part.find(".//{*}trans-unit/{*}target")) is not None:
        target = language_code(first.get(XML_LANG))
    source = source or likely_language(original for original, _ in pairs)
    target = target or likely_language(translation for original, translation in pairs if translation != original)
    if source == target:  # an adaptation, or sources that are only keys
        return [{source: translation or original} for original, translation in pairs]
    return [{source: original, target: translation} for original, translation in pairs]


def _is_translatable(unit: Element) -> bool:
    flags = (element.get("translate") for element in (unit, *unit.iterancestors()))
    return next(filter(None, flags), "yes") != "no" and unit.get("restype") != "x-gettext-domain-header"


def _pairs_of_version_2(unit: Element) -> Iterator[tuple[str, str]]:
    for segment in unit.iterchildren("{*}segment"):
        target = None if segment.get("state") in _UNTRANSLATED else segment.find("{*}target")
        yield _text(segment.find("{*}source")), _text(target)


def _pairs_of_version_1(unit: Element) -> Iterator[tuple[str, str]]:
    """A unit's source and target texts, sentence by sentence if both are cut into sentences."""
    target = unit.find("{*}target")
    if target is not None and not _is_translation(unit, target):
        target = None
    sources, targets = _sentences(unit.find("{*}seg-source")), _sentences(target)
    if not sources or (not targets and _text(target).strip()):
        yield _text(unit.find("{*}source")), _text(target)
        return
    drafts = {status.get("id") for status in unit.iterfind("{*}seg-defs/{*}seg") if _is_studio_draft(status)}
    for number, sentence in sources.items():
        is_draft = number.replace("_x0020_", " ") in drafts
        yield _text(sentence), "" if is_draft else _text(targets.get(number))


def _sentences(element: Element | None) -> dict[str, Element]:
    marks = () if element is None else element.iter("{*}mrk")
    return {mark.get("mid", str(place)): mark for place, mark in enumerate(marks) if mark.get("mtype") == "seg"}


def _is_translation(unit: Element, target: Element) -> bool:
    """False for a target that is yet to be written, or is the unrevised translation of a merely similar sentence."""
    state, memoq_status = target.get("state", ""), attribute(unit, "status")
    if state in _UNTRANSLATED or memoq_status in ("NotStarted", "Rejected"):
        return False
    if state.startswith("needs-") and target.get("state-qualifier") == "fuzzy-match":
        return False
    return not (memoq_status == "PreTranslated" and _is_partial_match(attribute(unit, "percent")))


def _is_studio_draft(status: Element) -> bool:
    confirmation = status.get("conf", "Draft")
    is_fuzzy = status.get("origin") == "tm" and _is_partial_match(status.get("percent", ""))
    return confirmation.startswith("Rejected") or (confirmation == "Draft" and is_fuzzy)


def _is_partial_match(percent: str) -> bool:
    return bool(re.fullmatch(r"[1-9]\d?", percent))


def _text(element: Element | None) -> str:
    return "" if element is None else segment_text(element, _is_deleted)


def _is_deleted(element: Element) -> bool:
    return element.get("mtype") == "x-sdl-deleted" or attribute(element, "tctype") == "del"


FORMAT = Format(read, (".xlf", ".xliff", ".sdlxliff", ".mqxliff"), lambda file: file.root == "xliff")
