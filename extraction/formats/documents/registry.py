"""The formats that are read as documents."""

from extraction.formats.documents import (
    dita,
    docx,
    epub,
    html,
    idml,
    jats,
    json,
    latex,
    mail,
    markdown,
    odf,
    packed,
    pdf,
    plain,
    po,
    pptx,
    rtf,
    sheets,
    subtitles,
    tmx,
    unsupported,
    xliff,
)
from extraction.formats.documents.base import File, Format

# Binary formats come first, so that their files are never decoded as text, and the loosest test comes last.
FORMATS = (
    packed.ZIP,
    packed.TAR,
    pdf.FORMAT,
    docx.FORMAT,
    pptx.FORMAT,
    sheets.WORKBOOK,
    odf.FORMAT,
    epub.FORMAT,
    idml.FORMAT,
    unsupported.FORMAT,
    rtf.FORMAT,
    html.FORMAT,
    tmx.FORMAT,
    xliff.FORMAT,
    dita.FORMAT,
    jats.FORMAT,
    po.FORMAT,
    latex.FORMAT,
    mail.FORMAT,
    subtitles.FORMAT,
    json.FORMAT,
    markdown.FORMAT,
    sheets.DELIMITED,
)


def format_of(file: File) -> Format:
    """The format that reads a file: by its content, since names often lie, then by its suffix, or else plain text."""
    recognised = next((kind for kind in FORMATS if kind.recognises(file)), None)
    return recognised or next((kind for kind in FORMATS if file.suffix in kind.suffixes), plain.FORMAT)
