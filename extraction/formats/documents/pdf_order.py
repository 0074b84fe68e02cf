"""From the words of a page to its lines in reading order."""

import statistics
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby, pairwise

from extraction.formats.documents.pdf_words import Box
from extraction.formats.text.characters import is_japanese

Row = list[Box]  # what stands at one level across the page, from left to right

_PROSE_WIDTH = 6  # line heights; table cells and bullets are narrower
_MOST_EDGES_TRIED = 30


def text_in_order(words: list[Box]) -> str:
    """A page's text in reading order, line by line. An empty line stands for a wider gap than usual."""
    lines = [_joined(row) for row in _in_reading_order(_phrases(words))]
    steps = [above.bottom - below.bottom for above, below in pairwise(lines)]
    usual = statistics.median([step for step in steps if step > 1] or [0])
    pieces = [line.text for line in lines[:1]]
    for place, step in enumerate(steps):
        # An abstract or a quotation may have its own line spacing.
        around = [near for near in steps[max(place - 1, 0) : place + 2] if near > 1]
        spacing = max(usual, min(*around, 2 * lines[place].height)) if around else usual
        pieces += ["\n\n" if step > 1.35 * spacing else "\n", lines[place + 1].text]
    return "".join(pieces)


def _phrases(words: list[Box]) -> list[Box]:
    """Runs of words that only ordinary spaces separate, so that none crosses from one column to the next."""
    gaps = [after.left - before.right for before, after in pairwise(words) if before.is_level_with(after)]
    space = statistics.median([gap for gap in gaps if gap > -1] or [0])
    phrases: list[Box] = []
    for word in words:
        if not phrases or not _continues(phrases[-1], word, space):
            phrases.append(replace(word))
            continue
        phrase = phrases[-1]
        is_spaced = word.left - phrase.right > 0.12 * word.height if word.space_before is None else word.space_before
        if len(word.text) > len(phrase.text):  # a drop cap or a footnote's number is not at the line's level
            phrase.bottom, phrase.top = word.bottom, word.top
        phrase.text += " " * is_spaced + word.text
        phrase.right = max(phrase.right, word.right)
    return phrases


def _continues(phrase: Box, word: Box, space: float) -> bool:
    gap = word.left - phrase.right
    if word.is_vertical and word.text in "、。，．":  # set off the middle of a vertical line
        return abs(gap) < 1.2 * word.height and abs(word.top - phrase.top) < word.height
    if is_japanese(phrase.text[-1] + word.text[0]):
        least = 0.75 * word.height  # its punctuation has half a character of space of its own
    else:
        letter = min(phrase.width / len(phrase.text), word.width / len(word.text))
        least = max(0.5 * word.height, 1.15 * letter)  # a typewriter's space is as wide as a letter
    widest = min(max(least, 1.5 * space), word.height)
    return phrase.is_level_with(word) and -word.height < gap < widest


def _joined(row: Row) -> Box:
    text = row[0].text
    for before, after in pairwise(row):
        is_one_word = after.left - before.right < 0.75 * after.height and is_japanese(text[-1] + after.text[0])
        text += after.text if is_one_word else " " + after.text
    return replace(max(row, key=lambda phrase: phrase.width), text=text)


def _in_reading_order(phrases: list[Box]) -> list[Row]:
    """The phrases as rows, column by column between the rows that span the columns."""
    rows: list[Row] = []
    for phrase in sorted(phrases, key=lambda phrase: -phrase.top):
        if rows and rows[-1][0].is_level_with(phrase):
            rows[-1].append(phrase)
        else:
            rows.append([phrase])
    rows = [sorted(row, key=lambda phrase: phrase.left) for row in rows]
    best = max(_gutters(rows), default=None)
    if best is None:
        return rows
    length, _, first, gutter = best
    beside = [phrase for row in rows[first : first + length] for phrase in row]
    parts = (
        [phrase for row in rows[:first] for phrase in row],
        [phrase for phrase in beside if phrase.left < gutter],
        [phrase for phrase in beside if phrase.left >= gutter],
        [phrase for row in rows[first + length :] for phrase in row],
    )
    return [row for part in parts for row in _in_reading_order(part)]


def _gutters(rows: list[Row]) -> Iterator[tuple[int, int, int, float]]:
    """Each upright line between columns: its length in rows, its fewest rows of prose a side, its first row, its x."""
    phrases = [phrase for row in rows for phrase in row]
    if not phrases:
        return
    height = statistics.median(phrase.height for phrase in phrases)
    leftmost = min(phrase.left for phrase in phrases)
    edges = Counter(round(phrase.left) for phrase in phrases if phrase.left > leftmost + _PROSE_WIDTH * height)
    for edge, _ in edges.most_common(_MOST_EDGES_TRIED):
        gutter = edge - 1.5
        is_clear = [not any(phrase.left < gutter < phrase.right for phrase in row) for row in rows]
        for clear, places in groupby(range(len(rows)), is_clear.__getitem__):
            run = _without_head_and_foot(list(places), rows) if clear else []
            if prose := _rows_of_prose([rows[place] for place in run], gutter, height):
                yield len(run), prose, run[0], gutter


def _without_head_and_foot(run: list[int], rows: list[Row]) -> list[int]:
    """A run of rows without a first or last one that is set apart, such as a heading or a page number."""
    if len(run) < 3:
        return run
    steps = [rows[above][0].top - rows[below][0].top for above, below in pairwise(run)]
    apart = max(2 * rows[run[1]][0].height, 1.6 * statistics.median(steps))
    return run[steps[0] > apart : len(run) - (steps[-1] > apart)]


def _rows_of_prose(rows: list[Row], gutter: float, height: float) -> int:
    """How many rows of prose the emptier side has. Zero if the gap is not one between columns."""
    left = reaching = aligned = 0
    right = []
    for place, row in enumerate(rows):
        before = [phrase for phrase in row if phrase.left < gutter]
        after = row[len(before) :]
        if any(phrase.width > _PROSE_WIDTH * height for phrase in before):
            left += 1
            reaching += gutter - before[-1].right < 5 * height
        if any(phrase.width > _PROSE_WIDTH * height for phrase in after):
            right.append(place)
            aligned += after[0].left - gutter < 3
    # Wide spaces of justified lines can fall below each other, but not for long, nor with the words aligned.
    are_columns = min(left, len(right)) >= 3 and aligned >= 2
    ends_in_short_column = aligned and right[0] <= 1 and reaching >= max(5, 0.6 * len(rows))
    return min(left, len(right)) if are_columns or ends_in_short_column else 0
