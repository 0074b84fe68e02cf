"""Plain text, and any file that no format claims. Markup in it is never taken for prose without a warning."""

import re

from extraction.formats.containers.xml import local_name, parse_document
from extraction.formats.documents.base import Content, File, Format
from extraction.formats.documents.html import whole_text
from extraction.formats.documents.inline import without_codes
from extraction.formats.documents.xml_prose import Vocabulary, prose
from extraction.messages import InputError, Message

_ANY_XML = Vocabulary(
    inline=frozenset("b i u em strong emphasis hi span sub sup".split()),
    blocks=frozenset("p para title head item li listitem br".split()),
    notes=frozenset(["footnote"]),
    is_skipped=lambda element: local_name(element) in ("script", "style", "math", "teiHeader", "programlisting"),
)
_MARKUP_SUFFIXES = frozenset(
    """.adoc .asciidoc .bib .c .cfg .cls .cpp .css .ini .java .js .mdx .mediawiki .mif .org .php .pod .properties .ps
    .py .rc .resx .ris .rst .sgml .sh .sql .strings .sty .svg .texi .textile .toml .ts .ttl .typ .wiki .xml .yaml
    .yml""".split()
)
_MARKUP_LINE = re.compile(
    r"""
      </[A-Za-z][\w:-]*> | <[A-Za-z][\w:-]*\s+[\w:-]+=    # tags
    | \[/[a-z]+\] | \[\[.+\]\] | \{\{ | \{% | '{3}        # forums, wikis and templates
    | ^={1,6}\ ?\w | ^\.\.\ [\w-]+:: | :[a-z]+:`          # wikis, AsciiDoc and reStructuredText
    | \\[a-zA-Z]{2,}[{\[] | ^\.[A-Z]{1,2}\b | @[a-z]+\{   # TeX, manual pages and BibTeX
    | ^\s*"?[A-Za-z][\w.-]{2,}"?\s*=\s*[^\d\s]            # settings and resource strings
    | ^\s*[a-z]+(?:[_.][a-z]+|[A-Z][a-z]+)+:(?:\s|$)      # YAML
    | ^\s*"[\w.-]+"\s*: | [{}]\s*$ | \);\s*$              # JSON and programs
    """,
    re.VERBOSE,
)
_SAMPLE_LINES = 2000


def read(file: File) -> Content:
    """The file's text, with a warning if it seems to hold markup or code."""
    text = file.text
    if file.root and (stripped := _without_tags(file)):
        warning = Message("Bilex does not know its markup. The tags were removed, but the rest may not all be prose.")
        return Content(stripped, warnings=[warning])
    if file.suffix in _MARKUP_SUFFIXES or _looks_like_markup(text):
        warning = Message("It seems to hold markup or code that Bilex does not know, which was read as plain text.")
        return Content(text, wrapped=True, warnings=[warning])
    return Content(text, wrapped=True)


def _without_tags(file: File) -> str:
    """The text of XML, or of a piece of HTML. Empty for text that only starts with something like a tag."""
    try:
        text = prose(parse_document(file.text), _ANY_XML, file.language)
    except InputError:
        if file.head.lstrip().startswith(("<?xml", "<!DOCTYPE")):
            raise
        return whole_text(file.text) if re.search(r"</(?:p|div|td|li)>", file.head, re.IGNORECASE) else ""
    return "\n".join(map(without_codes, text.split("\n")))  # feeds and resource files hold escaped HTML


def _looks_like_markup(text: str) -> bool:
    lines = [line for line in text.splitlines() if line.strip()]
    sample = [line[:2000] for line in lines[:: 1 + len(lines) // _SAMPLE_LINES]]
    marked = [len(_MARKUP_LINE.findall(line)) for line in sample]
    return sum(marked) >= 2 and sum(map(bool, marked)) > 0.15 * len(sample)


FORMAT = Format(read)
