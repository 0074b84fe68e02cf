"""TMX translation memories, in any number of languages."""

from collections.abc import Iterator

from lxml import etree

from extraction.formats.containers.xml import XML_LANG, Element, language_of, local_name, parse_document, text_of
from extraction.formats.documents.base import Content, File, Format, Unit, damaged
from extraction.formats.documents.bilingual import language_code
from extraction.formats.documents.inline import segment_text


def read(file: File) -> Content:
    """The memory's translation units."""
    root = parse_document(file.text)
    if local_name(root) != "tmx":
        raise damaged()
    header = root.find("{*}header")
    original = "" if header is None else header.get("srclang", "")
    units = [unit for element in root.iter("{*}tu") for unit in _units(element, original)]
    return Content(units=units, former_texts=_every_segment(root))


def _units(element: Element, original: str) -> Iterator[Unit]:
    """The unit, and then each further regional variety of its languages, alone."""
    unit: Unit = {}
    varieties = []
    for variant in element.iterchildren("{*}tuv"):
        code = language_code(variant.get(XML_LANG) or variant.get("lang"))
        text = " ".join(segment_text(segment) for segment in variant.iterchildren("{*}seg"))
        if not unit.get(code, "").strip():
            unit[code] = text
        else:
            varieties.append((code, text))
    source = language_code(element.get("srclang") or original)
    yield {source: unit[source]} | unit if source in unit else unit
    yield from ({code: text} for code, text in varieties if text not in unit.values())


def _every_segment(root: Element) -> dict[str, str]:
    """By language, the text that Bilex 1.0.0 stored: repeated and untranslated segments too. Changes the tree."""
    etree.strip_elements(root, "{*}bpt", "{*}ept", "{*}it", "{*}ph", "{*}ut", with_tail=False)
    segments: dict[str, list[str]] = {}
    for variant in root.iter("{*}tuv"):
        texts = (" ".join(text_of(segment).split()) for segment in variant.iterchildren("{*}seg"))
        segments.setdefault(language_of(variant), []).extend(texts)
    return {code: "\n".join(texts) for code, texts in segments.items()}


FORMAT = Format(read, (".tmx",), lambda file: file.root == "tmx")
