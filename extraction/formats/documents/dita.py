"""DITA topics and maps."""

import re

from extraction.formats.containers.xml import Element, local_name, parse_document
from extraction.formats.documents.base import Content, File, Format
from extraction.formats.documents.xml_prose import Vocabulary, prose

_TOPICS = ("topic", "concept", "task", "reference", "glossentry", "glossgroup", "troubleshooting", "dita")
_SKIPPED = frozenset(
    """prolog bookmeta metadata draft-comment required-cleanup indexterm index-base data data-about foreign unknown
    codeblock screen msgblock syntaxdiagram mathml math svg-container svg equation-inline equation-block related-links
    alt titlealts""".split()
)


def _is_skipped(element: Element) -> bool:
    return local_name(element) in _SKIPPED or element.get("status") == "deleted"


_DITA = Vocabulary(
    inline=frozenset("b i u tt sub sup ph term keyword xref cite q tm text codeph filepath varname wintitle".split()),
    blocks=frozenset(
        """p ul ol sl dl li sli note lq pre lines fig table simpletable title section sectiondiv div example
        hazardstatement desc""".split()
    ),
    notes=frozenset(["fn"]),
    is_skipped=_is_skipped,
)


def read(file: File) -> Content:
    """The prose of a topic or map, without code, formulas and metadata."""
    root = parse_document(file.text)
    for step in root.iterfind(".//{*}menucascade/{*}uicontrol"):
        if step.getnext() is not None:
            step.tail = " > "
    return Content(prose(root, _DITA, file.language))


def _is_dita(file: File) -> bool:
    if file.root and re.search(r"//DTD DITA|DITAArchVersion|urn:oasis:names:tc:dita", file.head[:2000]):
        return True
    return file.root in _TOPICS and bool(re.search(r"<(?:(?:con|task|ref|trouble)?body|glossterm)\b", file.head))


FORMAT = Format(read, (".dita", ".ditamap"), _is_dita)
