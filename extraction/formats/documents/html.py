"""The text of HTML, a paragraph a line."""

import re

from lxml import etree, html

from extraction.formats.xml import Element

_NOT_CONTENT = (
    "//head|//script|//style|//noscript|//template|//nav|//aside|//footer|//body/header|//rt|//rp|//select|//button"
    "|//*[@hidden or @role='navigation' or @role='banner' or @role='contentinfo']"
)
_BLOCKS = "p div li h1 h2 h3 h4 h5 h6 td th dt dd br blockquote pre section article caption figcaption".split()
_BLANKS = re.compile(r"[\s\x00-\x1f\ufffe\uffff]+")  # lxml refuses control characters


def html_text(source: str) -> str:
    import trafilatura

    parser = html.HTMLParser(encoding="utf-8", remove_comments=True, no_network=True)
    try:
        page = html.document_fromstring(source.encode(), parser)
    except etree.ParserError:
        return ""
    for element in page.xpath(_NOT_CONTENT):
        if element.getparent() is not None:
            element.drop_tree()
    for element in page.iter():
        element.text, element.tail = (_BLANKS.sub(" ", text or "") for text in (element.text, element.tail))
    marked = page.xpath("//main|//*[@role='main']")
    whole = _block_text(marked[0] if marked else page)
    # Trafilatura finds the main text among unmarked menus and boxes, but needs some length to go by.
    main = trafilatura.extract(page, include_comments=False, fast=True) if len(whole) > 1000 else None
    if not main or len(main) < 0.3 * len(whole):
        return whole
    kept = "".join(main.split())
    return "\n".join(line for line in whole.split("\n") if _probe(line) in kept)


def _probe(line: str) -> str:
    return "".join(line.split())[:40]


def _block_text(element: Element) -> str:
    def pieces(node: Element) -> str:
        inner = (node.text or "") + "".join(pieces(child) + (child.tail or "") for child in node)
        return f"\n{inner}\n" if node.tag in _BLOCKS else inner

    return pieces(element)
