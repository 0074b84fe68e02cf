"""The one XML parser. It fetches nothing, and libxml2 bounds entity expansion and nesting."""

import re
from typing import TypeAlias

from lxml import etree

from extraction.formats.decoding import decode
from extraction.messages import InputError

Element: TypeAlias = etree._Element
XML_LANG = "{http://www.w3.org/XML/1998/namespace}lang"

_START = re.compile(
    rb"(?:\xef\xbb\xbf|\xff\xfe|\xfe\xff)?\s*<(?:\?xml|!--|!DOCTYPE|[A-Za-z][\w.:-]*\s+[\w:]+\s*=|[A-Za-z]+>\s*<)"
)
_DECLARATION = re.compile(r"\s*<\?xml\s[^>]*\?>")


def looks_like_xml(data: bytes) -> bool:
    return bool(_START.match(data[:1000].replace(b"\x00", b"")))


def declared_encoding(data: bytes) -> str:
    match = re.search(rb"(?:encoding|charset)\s*=\s*[\"']?([\w-]+)", data[:2000])
    return match.group(1).decode() if match else ""


def parse_xml(data: bytes) -> Element:
    # Decoded by us, since editors often change the encoding and leave the declaration.
    text = decode(data, declared=declared_encoding(data))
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
    return str(element.tag).rpartition("}")[2]


def language_of(element: Element) -> str:
    """ "en" for "en-US"."""
    return re.split("[-_]", element.get(XML_LANG) or element.get("lang") or "")[0].strip().lower()


def text_of(element: Element) -> str:
    return "".join(map(str, element.itertext()))
