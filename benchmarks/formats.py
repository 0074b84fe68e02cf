"""wind-fr-en with its documents converted to DOCX, and to PDF with running heads and page numbers."""

import io
import re
import tempfile
from pathlib import Path

import docx
from reportlab.lib.utils import simpleSplit
from reportlab.pdfgen.canvas import Canvas

from benchmarks.common import DATA, both, heading, row, score_command

LINES_A_PAGE = 55


def as_docx(paragraphs):
    document, buffer = docx.Document(), io.BytesIO()
    last = document.add_paragraph()
    for paragraph in paragraphs:
        last.insert_paragraph_before(paragraph)
    document.save(buffer)
    return buffer.getvalue()


def as_pdf(paragraphs):
    lines = [line for paragraph in paragraphs for line in (*simpleSplit(paragraph, "Helvetica", 10, 470), "")]
    canvas = Canvas(None)
    for page, start in enumerate(range(0, len(lines), LINES_A_PAGE), 1):
        canvas.setFont("Helvetica", 10)
        canvas.drawString(60, 810, "Benchmark copy of a technical report")
        for number, line in enumerate(lines[start : start + LINES_A_PAGE]):
            canvas.drawString(60, 775 - 13 * number, line)
        canvas.drawString(290, 30, str(page))
        canvas.showPage()
    return canvas.getpdfdata()


if __name__ == "__main__":
    heading("Documents as", "P@1 / P@20")
    row("txt", both(score_command("wind-fr-en")["all"]))
    for suffix, convert in (("docx", as_docx), ("pdf", as_pdf)):
        with tempfile.TemporaryDirectory() as folder:
            for path in (path for code in ("fr", "en") for path in (DATA / "corpora" / "wind" / code).iterdir()):
                lines = re.sub("[\x00-\x09\x0b-\x1f\ufffe\uffff]", " ", path.read_text()).split("\n")
                Path(folder, path.parent.name).mkdir(exist_ok=True)
                Path(folder, path.parent.name, f"{path.stem}.{suffix}").write_bytes(convert(filter(str.strip, lines)))
            row(suffix, both(score_command("wind-fr-en", corpora=Path(folder))["all"]))
