"""What a web page holds besides its article."""

import re
from collections.abc import Iterable

from extraction.formats.containers.xml import Element

HEADINGS = ("h1", "h2", "h3", "h4", "h5", "h6")

_NOT_TEXT = frozenset(
    """head title script style noscript template nav svg math mml:math mjx-container canvas iframe audio video rt rp
    select textarea del dialog xml""".split()
)
_NOT_TEXT_ROLES = frozenset("navigation doc-toc doc-pagebreak pagebreak doc-noteref noteref doc-backlink".split())
_NOT_TEXT_CLASSES = frozenset(
    """sr-only visually-hidden visuallyhidden screen-reader-text headerlink mw-editsection katex MathJax math
    mwe-math-element""".split()
)
_INVISIBLE = re.compile(r"display\s*:\s*none|visibility\s*:\s*hidden", re.IGNORECASE)
_FOLDED = re.compile("collaps|accordion|tab-?pane|tab-?content|answer|until-found")  # shown after a click

_FURNITURE_ROLES = frozenset("banner contentinfo search menu menubar dialog alertdialog".split())
_CONTAINERS = frozenset("div section aside header ul ol li dl table td p form".split())
# Words of a class or an id. The first may also name a wrapper around the article, as in "content-sidebar".
_LAYOUT = re.compile(
    r"""\b(?:nav|navbar|navbox|navigation|(?:main|top|sub)?menu|menubar|breadcrumbs?|(?:sphinx)?sidebar|footer|masthead
    |toolbar|pagination|pager|toc|skip|share|sharing|social|ads?|advert|advertisement|promo|sponsored|popup|modal
    |related\ (?:posts?|articles?|stories|links|products|content|news))\b""",
    re.VERBOSE,
)
_NEVER_THE_ARTICLE = re.compile(r"\b(?:cookies?|consent|gdpr|newsletter|subscribe|comments?|commentlist|disqus)\b")
_DESCRIBES_THE_PAGE = re.compile(r"(?:has|with|without|no|is|tag|category)[-_]")
_NOTE = re.compile("note|admonition|warning|caution|tip|callout")


def letters(text: str) -> int:
    """The number of letters in the text."""
    return sum(map(str.isalpha, text))


def drop_non_text(page: Element) -> None:
    """Drops scripts, code, formulas, drawings, note marks and what is hidden."""
    _drop([element for element in page.iter() if _is_not_text(element)])
    _drop(page.xpath("//pre[code]|//sup[.//a[starts-with(@href, '#')]]"))
    _drop(page.xpath("//button[not(ancestor::h2 or ancestor::h3 or ancestor::h4 or ancestor::dt)]"))


def _is_not_text(element: Element) -> bool:
    classes = element.get("class", "")
    roles = f"{element.get('role', '')} {element.get('epub:type', '')}"
    if element.tag in _NOT_TEXT or _NOT_TEXT_ROLES & set(roles.split()) or _NOT_TEXT_CLASSES & set(classes.split()):
        return element.tag != "body"
    if element.get("hidden") is None and not _INVISIBLE.search(element.get("style", "")):
        return False
    # Some pages hide everything until a script has run.
    is_page = element.tag == "body" or element.find(".//h1") is not None
    return not is_page and not _FOLDED.search(f"{classes} {roles} {element.get('hidden')}".lower())


def drop_furniture(page: Element) -> None:
    """Drops what its tag, role, class or id shows to be the site's and not the article's."""
    _drop([element for element in page.iter() if _is_marked_as_furniture(element, page)])
    whole = letters(page.text_content())
    has_landmark = bool(page.xpath("//h1|//main|//article"))
    for element in [element for element in page.iter() if element.tag in _CONTAINERS]:
        names = _names(element)
        is_never = bool(_NEVER_THE_ARTICLE.search(names))
        if not (is_never or element.tag == "form" or _LAYOUT.search(names)):
            continue
        if element.xpath(".//h1|.//main|self::*[@role='main']|.//*[@role='main']"):
            continue
        if (is_never and has_landmark) or letters(element.text_content()) < 0.5 * whole:
            _drop([element])


def _is_marked_as_furniture(element: Element, page: Element) -> bool:
    role = element.get("role", "")
    if element.tag == "footer":
        return not _is_in(element, "blockquote", "figure", "table") and not _NOTE.search(element.get("class", ""))
    if element.tag == "aside" or role == "complementary":
        is_note = _NOTE.search(f"{role} {element.get('class', '')}")
        is_in_main = _is_in(element, "main") and page.find(".//article") is None
        return not (is_note or is_in_main or _is_in(element, "article", "section"))
    if element.tag == "header" and not _is_in(element, "article", "main", "section"):
        # Unless it has the page's only title, and no link to the site's other pages.
        return not 0 < len(element.findall(".//h1")) == len(page.findall(".//h1")) or bool(element.xpath(".//a[@href]"))
    return role in _FURNITURE_ROLES


def _names(element: Element) -> str:
    """The words of an element's classes and id, in lower case."""
    names = [name for name in element.get("class", "").split() if not _DESCRIBES_THE_PAGE.match(name)]
    identifier = element.get("id", "")
    # A section's id is made from its heading, which may well be "Navigation" or "Social impact".
    is_section = any(child.tag in HEADINGS for child in element[:2])
    if not is_section or (identifier in ("comments", "sidebar", "footer") and not _is_in(element, "article", "main")):
        names.append(identifier)
    return " ".join(re.findall("[A-Z]?[a-z]+|[A-Z]+", " ".join(names))).lower()


def _is_in(element: Element, *tags: str) -> bool:
    return next(element.iterancestors(*tags), None) is not None


def _drop(elements: Iterable[Element]) -> None:
    for element in elements:
        if element.getparent() is not None:
            element.drop_tree()
