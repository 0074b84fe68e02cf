"""The chapters of an EPUB book, in reading order."""

from urllib.parse import unquote

from extraction.formats.containers.archives import Archive, resolve
from extraction.formats.containers.xml import Element, declared_encoding, parse_xml
from extraction.formats.documents.base import Content, File, Format, damaged
from extraction.formats.documents.html import whole_text
from extraction.formats.text.decoding import decode
from extraction.messages import InputError, Message


def read(file: File) -> Content:
    """The text of the chapters, with a warning for each that is missing."""
    archive = file.archive
    # Books seldom mark their members' names as UTF-8.
    members = dict(archive.members())
    encrypted = {
        unquote(one.get("URI", "")) for one in _elements(archive, "META-INF/encryption.xml", "CipherReference")
    }
    chapters, warnings = [], []
    for path in _chapters(archive):
        if path in encrypted:
            raise InputError("The book is protected against copying (DRM), so its text cannot be read.")
        if path in members:
            data = archive.read(members[path])
            chapters.append(whole_text(decode(data, [file.language], declared_encoding(data))))
        else:
            warnings.append(Message("Its part {part} is missing.", part=path))
    return Content("\n".join(chapters), warnings=warnings)


def _chapters(archive: Archive) -> list[str]:
    """The paths of the chapters, without the table of contents."""
    roots = [one.get("full-path", "") for one in _elements(archive, "META-INF/container.xml", "rootfile")]
    if not roots or roots[0] not in archive.names:
        raise damaged()
    package = parse_xml(archive.read(roots[0]))
    paths = {
        item.get("id"): resolve(roots[0], item.get("href", ""))
        for item in package.iter("{*}item")
        if "html" in item.get("media-type", "") and "nav" not in item.get("properties", "").split()
    }
    # An older book names its table of contents in a guide. With a fragment, that is only a part of the file.
    contents = {resolve(roots[0], one.get("href", "")) for one in package.iterfind(".//{*}reference[@type='toc']")}
    spine = (paths.get(entry.get("idref")) for entry in package.iter("{*}itemref"))
    return list(dict.fromkeys(path for path in spine if path and path not in contents))


def _elements(archive: Archive, member: str, name: str) -> list[Element]:
    return list(parse_xml(archive.read(member)).iter(f"{{*}}{name}")) if member in archive.names else []


FORMAT = Format(read, (".epub",), lambda file: file.package == "epub")
