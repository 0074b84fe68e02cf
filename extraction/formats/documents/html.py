"""The main text of a web page, a paragraph a line."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from lxml import etree, html

from extraction.formats.containers.xml import Element
from extraction.formats.documents.base import Content, File, Format, too_deep
from extraction.formats.documents.html_furniture import HEADINGS, drop_furniture, drop_non_text, letters
from extraction.formats.text.characters import on_one_line

_BLOCKS = frozenset(
    """address article aside blockquote body br caption center dd details div dl dt fieldset figcaption figure footer
    form h1 h2 h3 h4 h5 h6 header hr legend li main ol p pre section summary table td th tr ul""".split()
)
_CONTROL = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")  # lxml refuses them
# XHTML may write <title/> or <script/>, which to an HTML parser opens an element that never ends.
_SELF_CLOSED = re.compile(r"<(title|script|style|textarea|iframe|a|span|div|p)(\s[^<>]*)?(?<=[\"'\sa-z])/>")
_SENTENCE_END = tuple(".!?。！？")


@dataclass
class Line:
    """One paragraph of a page, with the element that holds it."""

    block: Element
    text: str = ""
    linked: str = ""  # the part of the text that is in links
    links: int = 0

    @property
    def is_only_links(self) -> bool:
        """Whether nearly all of it is links, and it is no heading or sentence."""
        is_exempt = self.block.tag in HEADINGS or self.text.endswith(_SENTENCE_END)
        return not is_exempt and letters(self.linked) > 0.9 * letters(self.text)


def read(file: File) -> Content:
    """The page's main text."""
    return Content(html_text(file.text))


def html_text(source: str) -> str:
    """A page's main text, a paragraph a line, without menus, banners and the like."""
    page = _parse(source)
    drop_furniture(page)
    parts = _marked_content(page)
    lines = _without_link_lists([line for part in parts or [page] for line in _lines(part)])
    if not parts:
        lines = _unmarked_content(page, lines)
    return "\n".join(line.text for line in lines)


def whole_text(source: str) -> str:
    """All the text of HTML that is not a site's page, such as a book's chapter or an e-mail."""
    return "\n".join(line.text for line in _lines(_parse(source)))


def _parse(source: str) -> Element:
    source = _SELF_CLOSED.sub(r"<\1\2></\1>", _CONTROL.sub(" ", source))
    # Pages with unclosed tags nest far deeper than XML may, and a picture may be written out in an attribute.
    parser = html.HTMLParser(encoding="utf-8", remove_comments=True, remove_pis=True, no_network=True, huge_tree=True)
    try:
        page = html.document_fromstring(source.encode(errors="ignore"), parser)
    except etree.ParserError:
        return html.Element("html")
    if any("depth" in error.message for error in parser.error_log):
        raise too_deep()
    for element in page.iter():  # from character references
        if _CONTROL.search(f"{element.text}{element.tail}"):
            element.text, element.tail = (_CONTROL.sub(" ", text or "") for text in (element.text, element.tail))
    drop_non_text(page)
    return page


def _lines(root: Element) -> Iterator[Line]:
    blocks = [root]
    line = Line(root)
    open_links = 0
    # A table with headings holds data, even if every cell links somewhere.
    in_tables = set(root.xpath(".//table[tr/th or */tr/th]//a"))
    for event, element in etree.iterwalk(root, events=("start", "end")):
        starts = event == "start"
        if element.tag in _BLOCKS or element is root:
            line.text = on_one_line(line.text)
            if line.text:
                yield line
            if starts:
                blocks.append(element)
            else:
                blocks.pop()
            line = Line(blocks[-1])
        elif element.tag == "a" and element.get("href") is not None and element not in in_tables:
            open_links += 1 if starts else -1
            line.links += starts
        text = (element.text if starts else element.tail) or ""
        line.text += text
        line.linked += text if open_links else ""


def _without_link_lists(lines: list[Line]) -> list[Line]:
    """The lines without lists of links. One link on its own line is kept, unless it opens or closes the page."""
    is_links = [True, *(line.is_only_links for line in lines), True]
    return [
        line
        for place, line in enumerate(lines)
        if not (is_links[place + 1] and (line.links > 1 or is_links[place] or is_links[place + 2]))
    ]


def _marked_content(page: Element) -> list[Element]:
    """The elements that the page itself calls its main content, if they hold enough of it."""
    whole = letters(page.text_content())
    mains = page.xpath("(//main|//*[@role='main'])[not(ancestor::main or ancestor::*[@role='main'])]")
    articles = page.xpath("//article[not(ancestor::article)]")
    titled = [article for article in articles if article.find(".//h1") is not None]
    for parts, least in ((mains, 0.1), (articles, 0.6), (titled, 0.3)):
        if parts and sum(letters(part.text_content()) for part in parts) > least * whole:
            has_title = any(part.find(".//h1") is not None for part in parts)
            return parts if has_title else parts[0].xpath("preceding::h1[1]") + parts
    return []


def _unmarked_content(page: Element, lines: list[Line]) -> list[Line]:
    """The lines from the title to the end of the element that holds the main text.

    Trafilatura only points at that element, since it also drops sections and paragraphs from inside an article.
    """
    length = sum(len(line.text) for line in lines)
    if length < 1000:  # too little to go by
        return lines
    import trafilatura

    found = _probe(trafilatura.extract(page, include_comments=False, fast=True) or "")
    blocks = [line.block for line in lines if len(line.text) > 60 and _probe(line.text)[:40] in found]
    if not blocks:
        return lines
    around_last = {blocks[-1], *blocks[-1].iterancestors()}
    for holder in blocks[0].iterancestors():
        if holder not in around_last or _has_twin(holder):
            continue
        inside = set(holder.iter())
        places = [place for place, line in enumerate(lines) if line.block in inside]
        if sum(len(lines[place].text) for place in places) > 0.6 * length:
            titles = [place for place in range(places[0] + 1) if lines[place].block.tag == "h1"]
            has_title = holder.find(".//h1") is not None
            return lines[titles[-1] if titles and not has_title else places[0] : places[-1] + 1]
    return lines


def _has_twin(element: Element) -> bool:
    """Whether it is one section of several."""
    siblings = (*element.itersiblings(element.tag), *element.itersiblings(element.tag, preceding=True))
    alike = (sibling for sibling in siblings if sibling.get("class") == element.get("class"))
    return any(len(sibling) and len(element) and sibling[0].tag in HEADINGS[:3] for sibling in alike)


def _probe(text: str) -> str:
    return "".join(filter(str.isalnum, text))


def _is_html(file: File) -> bool:
    return file.root.lower() == "html" or bool(re.match(r"\s*<!doctype html", file.head, re.IGNORECASE))


FORMAT = Format(read, (".html", ".htm", ".xhtml"), _is_html)
