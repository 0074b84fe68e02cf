"""The formats that are read as documents."""

from extraction.formats.documents import html, markdown, pdf, po, sheets, tmx, xliff
from extraction.formats.documents.base import Content, File, Format, Member, damaged, locked
from extraction.formats.office import docx_text, open_document, open_text
from extraction.messages import InputError


def _zip(file: File) -> Content:
    members = [Member(path, lambda info=info: file.archive.read(info)) for path, info in file.archive.files()]  # type: ignore[misc]
    if not members:
        raise InputError("The archive holds no documents.")
    return Content(members=members)


def _refuse(file: File) -> Content:
    if "EncryptedPackage".encode("utf-16-le") in file.data:
        raise locked()
    raise InputError("This kind of file is not read as a document. Save it as DOCX, ODT, PDF or text.")


def _pdf(file: File) -> Content:
    if b"%PDF-" not in file.data[:1024]:
        raise damaged()
    return Content(pdf.pdf_text(file.data), wrapped=True)


FORMATS = (
    Format(_zip, (".zip",), lambda file: file.package == "zip", may_be_bilingual=True),
    Format(lambda file: Content(docx_text(file.archive)), (".docx",), lambda file: file.package == "docx"),
    Format(lambda file: Content(open_text(open_document(file.archive))), (".odt",), lambda file: file.package == "odt"),
    sheets.WORKBOOK,
    Format(_pdf, (".pdf",), lambda file: file.data.lstrip().startswith(b"%PDF-")),
    Format(_refuse, (), lambda file: file.package or file.data.startswith((b"\xd0\xcf\x11\xe0", b"{\\rtf"))),
    Format(
        lambda file: Content(html.html_text(file.text)),
        (".html", ".htm", ".xhtml"),
        lambda file: file.root.lower() == "html" or file.head.lstrip().lower().startswith("<!doctype html"),
    ),
    tmx.FORMAT,
    xliff.FORMAT,
    po.FORMAT,
    sheets.DELIMITED,
    markdown.FORMAT,
)
_PLAIN = Format(lambda file: Content(file.text, wrapped=True))


def format_of(file: File) -> Format:
    """By content first, since names often lie."""
    recognised = next((kind for kind in FORMATS if kind.recognises(file)), None)
    return recognised or next((kind for kind in FORMATS if file.suffix in kind.suffixes), _PLAIN)
