"""The text of a PDF in reading order."""

import re
import statistics
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from extraction.formats.layout import without_running_heads
from extraction.messages import InputError

_HYPHEN_MARKS = "\ufffe\x02"  # PDFium's stand-ins for a hyphen at the end of a line
_WORD = re.compile(f"[^\\s{_HYPHEN_MARKS}]+[{_HYPHEN_MARKS}]?")
_FEWEST_COLUMN_LINES = 3


@dataclass
class Line:
    """Words that stand side by side. The origin is the page's bottom left corner."""

    text: str
    left: float
    bottom: float
    right: float
    top: float

    @property
    def height(self) -> float:
        return self.top - self.bottom

    def is_level_with(self, other: "Line") -> bool:
        return min(self.top, other.top) - max(self.bottom, other.bottom) > 0.4 * min(self.height, other.height)


def pdf_text(data: bytes) -> str:
    import pypdfium2

    try:
        with pypdfium2.PdfDocument(data) as document:
            pages = [_page_text(page) for page in document]
    except pypdfium2.PdfiumError as error:
        if "password" in str(error).lower() or "security" in str(error).lower():
            raise InputError("It is locked with a password. Save a copy without one.") from error
        raise InputError("The PDF is damaged or incomplete.") from error
    text = without_running_heads(pages)
    letters = sum(map(str.isalpha, text))
    if letters < max(1, 10 * (len(pages) - 1)):
        raise InputError("The PDF is scanned: its pages are pictures with no text. Run text recognition (OCR) on it.")
    if len(re.findall("[\ue000-\uf8ff\ufffd\x01-\x08]", text)) > 0.3 * letters:
        raise InputError("The PDF's fonts do not say which letters they draw. Run text recognition (OCR) on it.")
    return text


def _page_text(page: Any) -> str:
    characters = page.get_textpage()
    text: str = characters.get_text_range()
    try:
        lines = _lines(characters, text) if len(text) == characters.count_chars() else None
    finally:
        characters.close()
        page.close()
    if lines is None:  # turned or vertical text: the order of drawing is the best guess
        return re.sub(f"[{_HYPHEN_MARKS}]", "-\n", text.replace("\r\n", "\n"))
    ordered = _in_reading_order(lines)
    steps = [above.bottom - below.bottom for above, below in pairwise(ordered)]
    usual = statistics.median([step for step in steps if step > 1] or [0])
    pieces = [line.text for line in ordered[:1]]
    for above, below, step in zip(ordered, ordered[1:], steps, strict=False):
        pieces += [" " if above.is_level_with(below) else "\n\n" if step > 1.35 * usual else "\n", below.text]
    return "".join(pieces)


def _lines(characters: Any, text: str) -> list[Line] | None:
    lines: list[Line] = []
    turned = words = 0
    for match in _WORD.finditer(text):
        left, bottom, _, top = characters.get_charbox(match.start(), loose=True)
        _, last_bottom, right, _ = characters.get_charbox(match.end() - 1, loose=True)
        word = Line(re.sub(f"[{_HYPHEN_MARKS}]", "-", match.group()), left, bottom, right, top)
        words += 1
        turned += right < left or (abs(last_bottom - bottom) > 0.5 * word.height and right - left < 1.5 * word.height)
        if lines and lines[-1].is_level_with(word) and -word.height < left - lines[-1].right < word.height:
            lines[-1].text += " " + word.text
            lines[-1].right = right
        else:
            lines.append(word)
    return None if turned > 0.3 * words else lines


def _in_reading_order(lines: list[Line]) -> list[Line]:
    """Column by column, between the lines that span the columns."""
    rows: list[list[Line]] = []
    for line in sorted(lines, key=lambda line: -line.top):
        if rows and rows[-1][0].is_level_with(line):
            rows[-1].append(line)
        else:
            rows.append([line])
    lines = [line for row in rows for line in sorted(row, key=lambda line: line.left)]
    gutter = _gutter(lines)
    if gutter is None:
        return lines
    ordered: list[Line] = []
    left: list[Line] = []
    right: list[Line] = []
    for place, row in enumerate(rows):
        # A head or foot may sit over one column only, but is set apart from it.
        apart = (
            place in (0, len(rows) - 1) and abs(row[0].top - rows[place - 1 if place else 1][0].top) > 2 * row[0].height
        )
        if apart or any(line.left < gutter < line.right for line in row):
            ordered += _in_reading_order(left) + _in_reading_order(right) + sorted(row, key=lambda line: line.left)
            left, right = [], []
        else:
            left += [line for line in row if line.right <= gutter]
            right += [line for line in row if line.right > gutter]
    return ordered + _in_reading_order(left) + _in_reading_order(right)


def _gutter(lines: list[Line]) -> float | None:
    """An upright line with prose on both sides of it. Table cells and bullets are too short to count."""
    prose = [line for line in lines if line.right - line.left > 7 * line.height > 0]
    best, gutter = _FEWEST_COLUMN_LINES - 1, None
    for edge in sorted({round(line.left) - 2 for line in prose}):
        beside = min(sum(line.right <= edge for line in prose), sum(line.left >= edge for line in prose))
        crossing = sum(line.left < edge < line.right for line in prose)
        if beside > best and crossing < 4 * beside:
            best, gutter = beside, edge
    return gutter
