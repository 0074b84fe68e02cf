"""The codes that stand inside a sentence: formatting tags and placeholders."""

import html
import re
from collections.abc import Callable

from extraction.formats.containers.xml import Element, local_name, text_of

_GAP = "\ufffc"  # where a code stood that may separate two words
_GAP_BETWEEN_WORDS = re.compile(f"(?<=[0-9A-Za-zÀ-ɏ.,;:!?)]){_GAP}+(?=[0-9A-Za-zÀ-ɏ(])")
_SOFT_HYPHEN = re.compile(r"\xad|soft.?hyphen|&shy;|\\-", re.IGNORECASE)
# In TMX and XLIFF, these hold the original document's own markup.
_FORMATTING_CODES = frozenset("bpt ept it ut bx ex sc ec".split())
_PLACEHOLDER_CODES = frozenset("ph x cp".split())

_TAG = re.compile(r"""<(/?)([A-Za-z][\w:.-]*|\d+)((?:\s+[\w:.-]+\s*=\s*(?:"[^"]*"|'[^']*'|[^\s<>"']+))*\s*/?)>""")
_BREAKING_TAGS = frozenset("br p div li ul ol tr td th table h1 h2 h3 h4 h5 h6 hr img".split())
_JOINING_TAGS = frozenset("a b i u em strong span font sub sup code tt small big".split())
_ENTITY = re.compile(r"&(?:[A-Za-z][A-Za-z0-9]{1,9}|#\d{1,7}|#x[0-9A-Fa-f]{1,6});")
_PLACEHOLDER = re.compile(
    r"""
      (?<![\d%])%(?:\d+\$|\(\w+\))?[-+#0]?\d*(?:\.\d+)?(?:ll?|z)?(?:[sdifuxcr](?![a-zA-Z]|['’][a-zé]{2})|@)  # printf
    | (?<![\w%])%\d(?![\dA-F])                                     # Qt
    | \{\{[^{}\n]{1,80}\}\}                                        # Mustache
    | [$%#]?\{[A-Za-z0-9_.]{0,40}(?:[:!,][^{}\n]{1,30})?\}         # Python, ICU, Ruby, shells
    | \$[A-Z][A-Z_0-9]+\$                                          # browser extensions
    """,
    re.VERBOSE,
)
# Keys, addresses, numbers, and the values that a spreadsheet computes.
_CODE = re.compile(r"(?=[!-~]*(?:[\d_@]|[a-z][.A-Z][a-z]|:/)|/)[!-~]++|true|false|#[A-Za-z]+[!?]?|[\W\d_]*")
_EMPTY_BRACKETS = re.compile(r" ?(?:\[[\s,;–-]*\]|\([\s,;–-]*\))| (?=[.,](?: |$))")
_MAY_HOLD_CODES = re.compile("[<&%{$]")


def segment_text(element: Element, is_deleted: Callable[[Element], bool] = lambda element: False) -> str:
    """The words of a TMX or XLIFF segment."""

    def pieces(node: Element) -> str:
        name = local_name(node)
        if name in _PLACEHOLDER_CODES:
            return "" if _SOFT_HYPHEN.search(text_of(node)) else _GAP
        if name in _FORMATTING_CODES or is_deleted(node):
            return ""
        return (node.text or "") + "".join(pieces(child) + (child.tail or "") for child in node)

    return _close_gaps(pieces(element)) if len(element) else element.text or ""


def without_codes(text: str) -> str:
    """A string without the HTML tags, entities and placeholders, such as `%s` and `{name}`, written in it."""
    if not _MAY_HOLD_CODES.search(text):
        return text
    closed = {name for slash, name, _ in _TAG.findall(text) if slash}

    def instead(tag: re.Match[str]) -> str:
        name, rest = tag.group(2, 3)
        if name.lower() in _BREAKING_TAGS or rest.endswith("/"):
            return _GAP
        # "Press <Enter>" is prose.
        return "" if rest.strip() or name in closed or name.lower() in _JOINING_TAGS else tag.group()

    text = _PLACEHOLDER.sub(_GAP, _TAG.sub(instead, text))
    return _close_gaps(_ENTITY.sub(lambda entity: html.unescape(entity.group()), text))


def is_code(text: str) -> bool:
    """Whether a whole cell or string is something other than words, such as "menu.file_open" or an address."""
    return bool(_CODE.fullmatch(text))


def without_empty_brackets(text: str) -> str:
    """A paragraph without the brackets and spaces that its removed citations and formulas left."""
    return _EMPTY_BRACKETS.sub("", text)


def _close_gaps(text: str) -> str:
    return _GAP_BETWEEN_WORDS.sub(" ", text).replace(_GAP, "")
