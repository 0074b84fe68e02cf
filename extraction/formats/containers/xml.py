"""The one XML parser. It fetches nothing, and libxml2 bounds entity expansion and nesting."""

import re
from html.entities import html5
from typing import TypeAlias

from lxml import etree

from extraction.formats.text.decoding import decode
from extraction.messages import InputError

Element: TypeAlias = etree._Element
XML_LANG = "{http://www.w3.org/XML/1998/namespace}lang"

_START = re.compile(
    rb"(?:\xef\xbb\xbf|\xff\xfe|\xfe\xff)?\s*<(?:\?xml|!--|!DOCTYPE|[A-Za-z][\w.:-]*\s+[\w:]+\s*=|[A-Za-z]+>\s*<)"
)
_CONTROL = re.compile(
    r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]|&#(?:x0*(?:[0-8bcef]|1[0-9a-f]|fff[ef])|0*(?:[0-8]|1[124-9]|2\d|3[01]));",
    re.IGNORECASE,
)
_ENTITY = re.compile(r"<!\[CDATA\[.*?(?:\]\]>|\Z)|&([A-Za-z][\w.-]*);", re.DOTALL)
_DECLARATION = re.compile(r"\s*<\?xml\s[^>]*\?>")


def looks_like_xml(data: bytes) -> bool:
    """Whether the bytes start with an XML declaration, a comment or a tag."""
    return bool(_START.match(data[:1000].replace(b"\x00", b"")))


def declared_encoding(data: bytes) -> str:
    """The encoding that an XML or HTML file names at its start; or ""."""
    match = re.search(rb"(?:encoding|charset)\s*=\s*[\"']?([\w-]+)", data[:2000])
    return match.group(1).decode() if match else ""


def parse_xml(data: bytes) -> Element:
    """The root element. Raises InputError if the XML is not well formed, or is past a limit."""
    # Decoded by us, since editors often change the encoding and leave the declaration.
    return _parse(decode(data, declared=declared_encoding(data)))


def parse_document(text: str) -> Element:
    """The root element of XML that is read for its prose, where a stray character is no reason to refuse it.

    Control characters are dropped. An entity of a DTD, which is never fetched, is read as in HTML or else dropped.
    """
    declared = {"amp", "lt", "gt", "quot", "apos", *re.findall(r"<!ENTITY\s+([\w.-]+)", text)}

    def entity(match: re.Match[str]) -> str:
        name = match.group(1)
        if name is None or name in declared:
            return match.group()
        return "".join(f"&#{ord(character)};" for character in html5.get(f"{name};", ""))

    text = _CONTROL.sub(_instead_of_control, text.lstrip("\ufeff"))
    return _parse(_ENTITY.sub(entity, text))


def _instead_of_control(match: re.Match[str]) -> str:
    """What stands for a control character. Word writes breaks and a no-break hyphen as such characters."""
    number = match.group().strip("&#;").lower()
    code = (
        ord(number)
        if len(match.group()) == 1
        else int(number[1:], 16)
        if "x" in number
        else int(number.lstrip("0") or 0)
    )
    return {0x0B: " ", 0x0C: " ", 0x1E: "-"}.get(code, "")


def _parse(text: str) -> Element:
    if declaration := _DECLARATION.match(text):
        text = "\n" * declaration.group().count("\n") + text[declaration.end() :]
    parser = etree.XMLParser(
        resolve_entities="internal", no_network=True, load_dtd=False, remove_comments=True, remove_pis=True
    )
    try:
        return etree.fromstring(text.encode(), parser)
    except etree.XMLSyntaxError as error:
        if re.search("amplification|entity.*(?:loop|depth)", error.msg, re.IGNORECASE):
            raise InputError("Its XML entities expand beyond any reasonable size.") from error
        if "depth" in error.msg:
            raise InputError("Its XML is nested deeper than the limit of 256 levels.") from error
        if re.search("Entity '.*' not defined", error.msg):
            raise InputError(
                "It uses an XML entity that is external or undefined, at line {line}. Nothing outside a file is read.",
                line=error.lineno,
            ) from error
        raise InputError("Its XML is not well formed: {cause}.", cause=error.msg) from error


def local_name(element: Element) -> str:
    """An element's name without its namespace."""
    return str(element.tag).rpartition("}")[2]


def language_of(element: Element) -> str:
    """The code of the language that an element declares, such as "en" for "en-US"; or ""."""
    return re.split("[-_]", element.get(XML_LANG) or element.get("lang") or "")[0].strip().lower()


def text_of(element: Element) -> str:
    """All the text inside an element, without tags."""
    return "".join(map(str, element.itertext()))


def attribute(element: Element, name: str) -> str:
    """The value of an attribute in any namespace, or an empty string."""
    return next((str(value) for key, value in element.items() if str(key).rpartition("}")[2] == name), "")
