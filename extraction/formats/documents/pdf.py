"""The text of a PDF in reading order."""

import re
from collections import defaultdict
from itertools import groupby
from typing import Any, NamedTuple

from extraction.formats.documents.base import Content, File, Format, damaged, locked
from extraction.formats.documents.pdf_order import text_in_order
from extraction.formats.documents.pdf_words import ACROSS, OBLIQUE, Box, page_words
from extraction.formats.text.layout import without_running_heads
from extraction.messages import InputError, Message

_MARGIN = 0.1  # of the page
_STAMP_LETTERS = 300  # the most that a scan's heads and stamps come to
_FEWEST_LETTERS = 40  # of a page with text of its own


class Page(NamedTuple):
    """The text of one page."""

    text: str
    aside: str  # what runs in another direction, such as the labels of a figure
    is_pictured: bool  # known only for a page with little text


def read(file: File) -> Content:
    """The text of all pages, without running heads. Raises InputError if it is scanned, locked or damaged."""
    import pypdfium2

    if b"%PDF-" not in file.data[:1024] and not file.data.lstrip().startswith(b"%PDF-"):
        raise damaged()
    try:
        with pypdfium2.PdfDocument(file.data) as document:
            pages = [_read_page(page) for page in document]
    except pypdfium2.PdfiumError as error:
        if "password" in str(error).lower() or "security" in str(error).lower():
            raise locked() from error
        raise InputError("The PDF is damaged or incomplete.") from error
    texts = without_running_heads([page.text for page in pages])
    asides = without_running_heads([page.aside for page in pages])
    # The asides come last, so that they cut no sentence in two.
    text = "\n\n".join(["\n".join(texts), *filter(None, asides)])

    letters = [_letters(main + aside) for main, aside in zip(texts, asides, strict=True)]
    if sum(letters) < max(1, 10 * (len(pages) - 1)) and max(letters, default=0) < 2 * _FEWEST_LETTERS:
        raise InputError("The PDF is scanned: its pages are pictures with no text. Run text recognition (OCR) on it.")
    if len(re.findall("[\ue000-\uf8ff\ufffd\x01-\x08]", text)) > 0.3 * sum(letters):
        raise InputError("The PDF's fonts do not say which letters they draw. Run text recognition (OCR) on it.")
    pictures = [place + 1 for place, page in enumerate(pages) if page.is_pictured and letters[place] < _FEWEST_LETTERS]
    warning = Message(
        "These pages are only pictures, and were not read: {pages}. If they hold text, run text recognition (OCR).",
        pages=_ranges(pictures),
    )
    return Content(text, wrapped=True, warnings=[warning] if pictures else [])


def _read_page(page: Any) -> Page:
    characters = page.get_textpage()
    try:
        sheet = Box("", *page.get_bbox())
        by_direction = _without_stamps(page_words(characters), sheet)
        text, *asides = [text_in_order(words) for words in by_direction] or [""]
        letters = _letters(text)
        return Page(text, "\n\n".join(asides), letters < _STAMP_LETTERS and _is_pictured(page, sheet, letters))
    finally:
        characters.close()
        page.close()


def _without_stamps(words: list[Box], sheet: Box) -> list[list[Box]]:
    """The words of each direction, the main one first, without watermarks and what is turned along a margin."""
    by_direction = defaultdict(list)
    for word in words:
        by_direction[word.direction].append(word)
    groups = sorted(by_direction.values(), key=lambda group: -sum(len(word.text) for word in group))
    kept = []
    for group in groups:
        direction = group[0].direction
        if direction == OBLIQUE and len(groups) > 1:
            continue
        frame = sheet.turned(direction)
        lowest, highest = frame.bottom + _MARGIN * frame.height, frame.top - _MARGIN * frame.height
        inside = [word for word in group if word.is_vertical or lowest < (word.bottom + word.top) / 2 < highest]
        is_whole = direction == ACROSS or (group is groups[0] and (inside or len(groups) == 1))
        kept.append(group if is_whole else inside)
    return list(filter(None, kept))


def _is_pictured(page: Any, sheet: Box, letters: int) -> bool:
    """Whether pictures fill the page, or are all that is on it. Letters may also be drawn as outlines."""
    from pypdfium2 import raw

    images = [Box("", *image.get_bounds()) for image in page.get_objects([raw.FPDF_PAGEOBJ_IMAGE])]
    if sum(image.width * image.height for image in images) > 0.3 * sheet.width * sheet.height:
        return True
    return not letters and (bool(images) or len(list(page.get_objects([raw.FPDF_PAGEOBJ_PATH]))) > 20)


def _letters(text: str) -> int:
    return sum(map(str.isalpha, text))


def _ranges(numbers: list[int]) -> str:
    """Ascending numbers as a text such as "2, 3, 7–12"."""
    ranges = []
    for _, group in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0]):
        run = [str(number) for _, number in group]
        ranges += [f"{run[0]}–{run[-1]}"] if len(run) > 2 else run
    return ", ".join(ranges)


FORMAT = Format(read, (".pdf",), lambda file: file.data[:4096].lstrip().startswith(b"%PDF-"))
