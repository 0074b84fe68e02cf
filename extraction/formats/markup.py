"""The text of HTML, Markdown and TMX, a paragraph a line."""

import re

from lxml import etree, html

from extraction.formats.xml import Element, language_of, local_name, text_of

_NOT_CONTENT = (
    "//head|//script|//style|//noscript|//template|//nav|//aside|//footer|//body/header|//rt|//rp|//select|//button"
    "|//*[@hidden or @role='navigation' or @role='banner' or @role='contentinfo']"
)
_BLOCKS = "p div li h1 h2 h3 h4 h5 h6 td th dt dd br blockquote pre section article caption figcaption".split()
_BLANKS = re.compile(r"[\s\x00-\x1f\ufffe\uffff]+")  # lxml refuses control characters
_TMX_CODES = ("bpt", "ept", "it", "ph", "ut")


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


def markdown_text(source: str) -> str:
    from markdown_it import MarkdownIt

    source = re.sub(r"\A---\r?\n(?:[\w-]+:.*\r?\n(?:[ -] .*\r?\n)*)+---\r?\n", "", source)  # front matter
    paragraphs = []
    for token in MarkdownIt("commonmark").enable(["table", "strikethrough"]).parse(source):
        if token.type == "html_block":
            paragraphs.append(html_text(token.content))
        elif token.type == "inline":
            breaks = {"softbreak": " ", "hardbreak": "\n"}
            shown = (
                part.content if part.type in ("text", "code_inline") else breaks.get(part.type, "")
                for part in token.children or ()
            )
            paragraphs.append("".join(shown))
    return "\n".join(paragraphs)


def tmx_texts(root: Element) -> dict[str, str]:
    """By language."""
    etree.strip_elements(root, *(f"{{*}}{name}" for name in _TMX_CODES), with_tail=False)
    segments: dict[str, list[str]] = {}
    for variant in root.iter("{*}tuv"):
        texts = (" ".join(text_of(child).split()) for child in variant if local_name(child) == "seg")
        segments.setdefault(language_of(variant), []).extend(texts)
    return {code: "\n".join(texts) for code, texts in segments.items()}
