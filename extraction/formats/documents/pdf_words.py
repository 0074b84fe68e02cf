"""The words of a PDF page, each with its place and its direction of writing."""

import math
import re
import statistics
import unicodedata
from dataclasses import dataclass, replace
from functools import cache, partial
from itertools import groupby, pairwise
from typing import Any

from extraction.formats.text.characters import JAPANESE, is_japanese

ACROSS, UP, UPSIDE_DOWN, DOWN, OBLIQUE = range(5)

_HYPHEN_MARKS = "\ufffe\x02"  # PDFium's stand-ins for a hyphen at the end of a line
_TAKEN = "\uffff"  # ours for an accent that has joined its letter
# Each Japanese character is a word here, since its line may run in either direction.
_WORD = re.compile(f"[{JAPANESE}]|[^\\s{_HYPHEN_MARKS}{_TAKEN}{JAPANESE}]+[{_HYPHEN_MARKS}]?")
_COMBINING = dict(
    zip(
        "`ˋ´ˊ^ˆ~˜¯ˉ˘˙¨˚˝ˇ¸˛゛゜",
        "\u0300\u0300\u0301\u0301\u0302\u0302\u0303\u0303\u0304\u0304\u0306\u0307\u0308\u030a\u030b\u030c"
        "\u0327\u0328\u3099\u309a",
        strict=True,
    )
)
_MARK = re.compile(f"[{re.escape(''.join(_COMBINING))}\u0300-\u036f\u3099\u309a]")
_BELOW_THE_LETTER = "\u0327\u0328"
_DOTTED = str.maketrans("ıȷ", "ij")
_KANA = re.compile("[ぁ-ヿ]+")
_SHORTEST_VERTICAL_RUN = 4  # fewer may be the cells of a table


@dataclass
class Box:
    """A word, or several side by side. The origin is the page's bottom left corner."""

    text: str
    left: float
    bottom: float
    right: float
    top: float
    direction: int = ACROSS
    is_vertical: bool = False  # upright characters, one below the other
    space_before: bool | None = True  # None: only the gap can tell

    @property
    def height(self) -> float:
        """The distance from its bottom to its top, in points."""
        return self.top - self.bottom

    @property
    def width(self) -> float:
        """The distance from its left to its right, in points."""
        return self.right - self.left

    def is_level_with(self, other: "Box") -> bool:
        """Whether the two overlap enough in height to be on one line."""
        return min(self.top, other.top) - max(self.bottom, other.bottom) > 0.4 * min(self.height, other.height)

    def turned(self, direction: int) -> "Box":
        """The box as it is with the page turned so that `direction` runs from left to right."""
        if direction == UP:
            return replace(self, left=self.bottom, bottom=-self.right, right=self.top, top=-self.left)
        if direction == UPSIDE_DOWN:
            return replace(self, left=-self.right, bottom=-self.top, right=-self.left, top=-self.bottom)
        if direction == DOWN:
            return replace(self, left=-self.top, bottom=self.left, right=-self.bottom, top=self.right)
        return self


def page_words(characters: Any) -> list[Box]:
    """The words of a PDFium text page, in the order of drawing, each turned to run from left to right."""
    from pypdfium2 import raw

    text: str = characters.get_text_range()
    if len(text) != characters.count_chars():  # then a place in the text is not that of its character
        codes = (raw.FPDFText_GetUnicode(characters, place) for place in range(characters.count_chars()))
        text = "".join(chr(code) if code < 0x110000 else "\ufffd" for code in codes)
    text = _with_marks_joined(characters, text)

    words: list[Box] = []
    end = 0
    for match in _WORD.finditer(text):
        word = _word(characters, match)
        between = text[end : match.start()]
        if _TAKEN in between:
            word.space_before = None
        elif words and (is_japanese(word.text[0]) or is_japanese(words[-1].text[-1])):
            # PDFium makes up a space wherever characters are set a little apart.
            places = range(end, match.start())
            word.space_before = any(not raw.FPDFText_IsGenerated(characters, place) for place in places)
        words.append(word)
        end = match.end()
    if any(is_japanese(word.text[0]) for word in words):
        words = _without_ruby(words)
        _find_vertical_writing(words)
    return [word.turned(word.direction) for word in words]


def _word(characters: Any, match: re.Match[str]) -> Box:
    left, bottom, right, top = characters.get_charbox(match.start(), loose=True)
    direction, size = _direction_and_size(characters, match.start())
    if is_japanese(match.group()[0]) and 0.1 * size < max(right - left, top - bottom) < 1.8 * size:
        # Each fills a square, but for some fonts PDFium gives only the ink, and for others a far taller box.
        left, bottom = (left + right - size) / 2, (bottom + top - size) / 2
        right, top = left + size, bottom + size
    elif len(match.group()) > 1:
        last = characters.get_charbox(match.end() - 1, loose=True)
        if direction in (UP, DOWN):
            bottom, top = min(bottom, last[1]), max(top, last[3])
        else:
            left, right = min(left, last[0]), max(right, last[2])
    text = match.group().replace("\ufffe", "-").replace("\x02", "-")
    return Box(text, left, bottom, right, top, direction)


def _direction_and_size(characters: Any, place: int) -> tuple[int, float]:
    from pypdfium2 import raw

    # Not FPDFText_GetCharAngle, which takes a slanted font for turned text.
    matrix = raw.FS_MATRIX()
    raw.FPDFText_GetMatrix(characters, place, matrix)
    size = raw.FPDFText_GetFontSize(characters, place) * math.hypot(matrix.a, matrix.b)
    quarters = math.atan2(matrix.b, matrix.a) / (math.pi / 2) + 2 * (size < 0)
    is_square = math.isfinite(quarters) and abs(quarters - round(quarters)) < 0.15
    return round(quarters) % 4 if is_square else OBLIQUE, abs(size)


def _with_marks_joined(characters: Any, text: str) -> str:
    """A text of the same length, where each accent or voicing mark drawn over a letter is part of that letter."""
    marks = [match.start() for match in _MARK.finditer(text)]
    letters = list(text)
    cell = cache(partial(characters.get_charbox, loose=True))
    has_loose_accents = any(not text[place].isascii() for place in marks)
    for place in marks:
        mark = _COMBINING.get(text[place], text[place])
        direction, _ = _direction_and_size(characters, place)
        ink = Box(mark, *characters.get_charbox(place)).turned(direction)
        nearby = range(max(place - 4, 0), min(place + 5, len(text)))
        # Some programs draw the accents after the whole line.
        for places in (nearby, range(len(text)))[: 1 + has_loose_accents]:
            bases = (base for base in places if _composed(letters[base], mark))
            cover = {base: _cover(ink, Box("", *cell(base)).turned(direction)) for base in bases}
            best = max(cover, key=cover.__getitem__, default=None)
            if best is not None and cover[best] > 0.5:
                letters[best], letters[place] = _composed(letters[best], mark), _TAKEN
                break
    return "".join(letters)


@cache
def _composed(letter: str, mark: str) -> str:
    """The letter with the mark, or an empty string if there is no such character."""
    composed = unicodedata.normalize("NFC", letter.translate(_DOTTED) + mark)
    return composed if len(composed) == 1 and letter.isalpha() else ""


def _cover(mark: Box, letter: Box) -> float:
    """The share of a mark's width that is over the letter, or under it for a cedilla."""
    level = ((mark.bottom + mark.top) / 2 - letter.bottom) / (letter.height or 1)
    lowest, highest = (-0.3, 0.5) if mark.text in _BELOW_THE_LETTER else (0.3, 1.25)
    overlap = min(mark.right, letter.right) - max(mark.left, letter.left)
    return overlap / mark.width if lowest < level < highest and mark.width > 0 else 0


def _without_ruby(words: list[Box]) -> list[Box]:
    """The words without the small kana that give a word's reading."""
    usual = statistics.median(word.height for word in words if is_japanese(word.text[0]))
    kept = []
    for is_small, group in groupby(words, lambda word: word.height < 0.65 * usual and is_japanese(word.text[0])):
        run = list(group)
        if not (is_small and _KANA.fullmatch("".join(word.text for word in run))):
            kept += run
    return kept


def _find_vertical_writing(words: list[Box]) -> None:
    """Turns downwards the upright characters that follow one below the other."""
    upright = [word for word in words if word.direction == ACROSS]
    runs = [[word] for word in upright[:1]]
    for above, below in pairwise(upright):
        size = max(above.width, below.width)
        is_in_line = abs(above.left + above.right - below.left - below.right) < 0.6 * size
        is_next = 0.4 * size < above.top - below.top < 1.7 * size
        if is_in_line and is_next and (is_japanese(above.text[0]) or is_japanese(below.text[0])):
            runs[-1].append(below)
        else:
            runs.append([below])
    vertical = [word for run in runs if len(run) >= _SHORTEST_VERTICAL_RUN for word in run]
    if len(vertical) > len(upright) / 2:
        # Then short lines and punctuation are vertical too, unless they have a neighbour at their side.
        beside = {id(word) for pair in pairwise(upright) if _are_side_by_side(*pair) for word in pair}
        vertical += [word for word in upright if id(word) not in beside and len(word.text) <= 4]
    for word in vertical:
        word.direction, word.is_vertical = DOWN, True


def _are_side_by_side(first: Box, second: Box) -> bool:
    return abs(first.top - second.top) < 0.2 * first.height and abs(second.left - first.right) < 0.4 * first.height
