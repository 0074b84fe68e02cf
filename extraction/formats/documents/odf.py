"""OpenDocument texts and presentations."""

from extraction.formats.containers.office import open_document, open_text
from extraction.formats.documents.base import Content, File, Format, damaged


def read(file: File) -> Content:
    """The text of a document or presentation, followed by its footnotes."""
    if not _is_open_document(file):
        raise damaged()
    return Content(open_text(open_document(file.archive)))


def _is_open_document(file: File) -> bool:
    return file.package in ("odt", "odp")


FORMAT = Format(read, (".odt", ".odp"), _is_open_document)
