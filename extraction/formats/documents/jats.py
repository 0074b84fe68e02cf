"""Journal articles in JATS, as PubMed Central and publishers give them."""

import re

from extraction.formats.containers.xml import Element, local_name, parse_document
from extraction.formats.documents.base import Content, File, Format
from extraction.formats.documents.xml_prose import Vocabulary, prose

_METADATA = ("article-meta", "front-stub", "book-meta", "book-part-meta")
_PROSE_OF_METADATA = ("title-group", "book-title-group", "abstract", "trans-abstract", "kwd-group")
_SKIPPED = frozenset(
    """journal-meta processing-meta collection-meta ref-list element-citation mixed-citation label object-id alt-title
    alt-text permissions contrib-group inline-formula disp-formula math tex-math code preformat email uri""".split()
)


def _is_skipped(element: Element) -> bool:
    name = local_name(element)
    if local_name(element.getparent()) in _METADATA:
        return name not in _PROSE_OF_METADATA
    if name == "xref":  # "Figure 2" and "Smith (2019)" are part of their sentence, but a bare number is not
        is_number = not re.search(r"[^\W\d_]{2}", "".join(element.itertext()))
        return is_number and element.get("ref-type") in ("bibr", "fn", "table-fn", "aff")
    return name in _SKIPPED


_JATS = Vocabulary(
    inline=frozenset("italic bold underline sc sub sup monospace xref ext-link named-content styled-content".split()),
    blocks=frozenset("p title list list-item def-list disp-quote break".split()),
    notes=frozenset("fn fig table-wrap boxed-text supplementary-material".split()),
    is_skipped=_is_skipped,
)


def read(file: File) -> Content:
    """The article's titles, abstracts, keywords and body, without references and formulas."""
    return Content(prose(parse_document(file.text), _JATS, file.language))


def _is_jats(file: File) -> bool:
    is_marked = re.search(r"//NLM//DTD|<(?:article-meta|journal-meta|book-meta|book-part-meta|front)\b", file.head)
    return file.root in ("article", "pmc-articleset", "book", "book-part-wrapper") and bool(is_marked)


FORMAT = Format(read, (".nxml", ".jats"), _is_jats)
