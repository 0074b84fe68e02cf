"""Files as applications write them."""

import io
from xml.sax.saxutils import escape

import docx
import xlsxwriter
from reportlab.pdfgen.canvas import Canvas

from tests.server import zipped

_OPEN = " ".join(
    f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for name in ("office", "text", "table")
)


def word(paragraphs):
    document, buffer = docx.Document(), io.BytesIO()
    document.sections[0].header.add_paragraph("En-tête du document")
    for paragraph in paragraphs:
        document.add_paragraph(paragraph[:7]).add_run(paragraph[7:]).bold = True
    document.save(buffer)
    return buffer.getvalue()


def open_document(kind, body):
    content = f"<office:document-content {_OPEN}><office:body>{body}</office:body></office:document-content>"
    return zipped({"mimetype": f"application/vnd.oasis.opendocument.{kind}", "content.xml": content})


def odt(paragraphs):
    lines = (
        f"<text:p>{escape(p[:7])}<text:span>{escape(p[7:]).replace(' ', '<text:s/>', 1)}</text:span></text:p>"
        for p in paragraphs
    )
    return open_document("text", f"<office:text>{''.join(lines)}</office:text>")


def ods(rows):
    blank = '<table:table-cell table:number-columns-repeated="16000"/>'
    cells = (
        "".join(f"<table:table-cell><text:p>{escape(cell)}</text:p></table:table-cell>" for cell in row) for row in rows
    )
    body = "".join(f"<table:table-row>{row}{blank}</table:table-row>" for row in cells)
    filler = f'<table:table-row table:number-rows-repeated="1048000">{blank}</table:table-row>'
    return open_document("spreadsheet", f"<table:table>{body}{filler}</table:table>")


def xlsx(rows, far_cell=False):
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"strings_to_formulas": False}) as workbook:
        workbook.add_worksheet("Read me").write(0, 0, "Notes")
        sheet = workbook.add_worksheet()
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
        if far_cell:
            sheet.write("XFD1048576", "far")
    return buffer.getvalue()


def pdf(pages, password=None):
    """Each page is a list of (x, y, text), drawn in that order. A page without any is a picture."""
    canvas = Canvas(None, encrypt=password)
    for page in pages:
        canvas.setFont("Helvetica", 10)
        for x, y, text in page:
            canvas.drawString(x, y, text)
        if not page:
            canvas.rect(50, 50, 400, 600, fill=True)
        canvas.showPage()
    return canvas.getpdfdata()
