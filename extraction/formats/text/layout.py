"""Running text out of text that was laid out in lines and pages."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Callable

import numpy as np

from extraction.formats.text.characters import is_japanese
from extraction.languages.base import Language
from extraction.spelling import lower

_INVISIBLE = re.compile("[\x00-\x08\x0e-\x1f\x7f-\x84\x86-\x9f\u200b-\u200f\u2060\ufeff\ud800-\udfff]")
_LINE_END = re.compile("\r\n?|[\x0b\x0c\x85\u2028\u2029]")
# Ligatures, full-width letters and digits, and half-width kana.
_COMPATIBLE = re.compile("[\ufb00-\ufb06０-９Ａ-Ｚａ-ｚ\uff61-\uff9f]+")
_LOOKALIKES = {"’": "'", "‘": "'", "ʼ": "'", "‐": "-", "‑": "-"}
_PAGE_NUMBER = re.compile(r"(?:page |seite |p\. ?)?[-– ]*\d{1,4}[-– ]*(?:(?:/|of|sur|von) ?\d{1,4})?", re.IGNORECASE)
_BROKEN_WORD = re.compile(r"\b([^\W\d_]{2,40})-([ \n])\n?([^\W\d_]{2,})")
_SENTENCE_END = tuple(".!?:;。！？．")
_BULLET = re.compile(r"[-–•*·▪●■]\s|\d+(?:\.\d+)*[.)]?\s+[^\Wa-z]")
_JAPANESE_BULLET = re.compile(r"[・•●○■□◆◇※①-⑳]|[(（]\d+[)）]|[-*]\s|\d+(?:\.\d+)*[.．)]\s|第\d+[章節条]\s")
_JAPANESE_SENTENCE_END = re.compile(r"[。．.！？!?:：][」』）)]*$")
_JAPANESE_PUNCTUATION = re.compile("[、。，．]")
_BREAK_IN_LATIN = re.compile(r"(?<=[A-Za-z,])\n(?=[A-Za-z])")


def normalise(text: str) -> str:
    """The text with one spelling for characters that look alike, single spaces, and "\\n" for every line end."""
    text = _LINE_END.sub("\n", _INVISIBLE.sub("", text))
    text = re.sub("\xad(?: *\n+ *)?", "", text)
    text = _COMPATIBLE.sub(lambda match: unicodedata.normalize("NFKC", match.group()), text)
    text = unicodedata.normalize("NFC", text)
    for lookalike, plain in _LOOKALIKES.items():  # many times quicker than `translate`
        text = text.replace(lookalike, plain)
    return "\n".join(" ".join(line.split()) for line in text.split("\n")).strip()


def running_text(text: str, language: Language, wrapped: bool = True) -> str:
    """The text as one paragraph a line, without page furniture and with broken words mended.

    `wrapped` is false for formats whose lines are paragraphs already.
    """
    text = normalise("\n".join(without_running_heads(text.split("\f"))) if "\f" in text else text)
    if wrapped:
        text = "\n".join(_without_page_furniture(text.split("\n")))
    if language.spaced:
        text = _BROKEN_WORD.sub(_mender(text, language), text)
    lines = text.split("\n")
    return "\n".join(_paragraphs(lines, language) if wrapped else filter(None, lines))


def mend_lines(lines: list[str], language: Language) -> list[str]:
    """The same normalised lines, with the words that are broken inside a line mended."""
    if not language.spaced:
        return lines
    mend = _mender("\n".join(lines), language)
    return [_BROKEN_WORD.sub(mend, line) if "- " in line else line for line in lines]


def without_running_heads(pages: list[str]) -> list[str]:
    """The pages, without the lines that keep coming back at their top or bottom."""
    lines = [page.strip().split("\n") for page in pages]
    edges = []
    for page in lines:
        filled = [place for place, line in enumerate(page) if line.strip()]
        edges.append({place: re.sub(r"\d+", "0", page[place].strip()) for place in filled[:2] + filled[-2:]})
    counts = Counter(line for edge in edges for line in set(edge.values()))
    often = max(2, min(len(pages) // 3, 5))
    return [
        "\n".join(line for place, line in enumerate(page) if place not in edge or counts[edge[place]] < often).strip()
        for page, edge in zip(lines, edges, strict=True)
    ]


def _without_page_furniture(lines: list[str]) -> list[str]:
    """The lines without page numbers and what keeps turning up beside them, for text whose page breaks are lost."""
    filled = [position for position, line in enumerate(lines) if line]
    is_number = [bool(_PAGE_NUMBER.fullmatch(lines[position])) for position in filled]
    offsets = np.cumsum([len(lines[position]) for position in filled])
    places = defaultdict(list)
    for place, position in enumerate(filled):
        if len(lines[position]) < 160 and not is_number[place]:
            places[re.sub(r"\d+", "0", lines[position])].append(place)
    dropped = {position for position, number in zip(filled, is_number, strict=True) if number}
    for repeats in places.values():
        if len(repeats) < 3:
            continue
        gaps = np.diff(offsets[repeats])
        beside_number = np.mean([any(is_number[max(place - 2, 0) : place + 3]) for place in repeats])
        page = np.median(gaps)
        is_regular = len(repeats) >= 6 and page >= 1000 and np.mean(abs(gaps - page) < 0.3 * page) >= 0.8
        if is_regular or (beside_number >= 0.8 and page >= 200):
            dropped.update(filled[place] for place in repeats)
    return [line for position, line in enumerate(lines) if position not in dropped]


def _mender(text: str, language: Language) -> Callable[[re.Match[str]], str]:
    """A function that mends a word broken at a hyphen, going by how the text and the language spell it."""
    used = Counter(re.findall(r"[^\W\d_]+(?:-[^\W\d_]+)*", text.lower())) if _BROKEN_WORD.search(text) else Counter()

    def mend(match: re.Match[str]) -> str:
        before, gap, after = match.groups()
        closed, hyphenated = f"{before}{after}", f"{before}-{after}"
        if used[hyphenated.lower()] > used[closed.lower()]:
            return hyphenated
        general = language.general_frequencies
        if used[closed.lower()] or general.get(lower(closed), 0) > 1e-7:
            return closed
        if gap == " " or after.lower() in language.function_words:  # "pre- and post-"
            return f"{before}- {after}"
        both_are_words = all(general.get(lower(part), 0) > 3e-6 for part in (before, after))
        keeps_hyphen = after[0].isupper() or (both_are_words and language.compound_links is None)
        return hyphenated if keeps_hyphen else closed

    return mend


def _paragraphs(lines: list[str], language: Language) -> list[str]:
    lengths = np.array([len(line) for line in lines if line] or [0])
    width = np.percentile(lengths, 90)
    # Wrapped text has many lines of nearly the same, modest length that stop in mid-sentence.
    full = [line for line in lines if len(line) >= 0.8 * width and not line.endswith(_SENTENCE_END)]
    is_wrapped = (30 if language.spaced else 15) <= width <= 130 and len(full) >= max(2, 0.25 * len(lengths))
    paragraphs: list[list[str]] = []
    previous, after_gap = "", False
    continuations = set() if language.spaced else _japanese_continuations(lines)
    for place, line in enumerate(lines):
        if not line:
            after_gap = True
            continue
        is_open = bool(previous) and not previous.endswith(_SENTENCE_END) and not _BULLET.match(line)
        was_full = is_wrapped and not after_gap and len(previous) >= 0.8 * width
        hangs = previous.endswith(",") or previous.rpartition(" ")[2] in language.function_words
        if place in continuations or (is_open and (was_full or (language.spaced and (line[0].islower() or hangs)))):
            paragraphs[-1].append(line)
        else:
            paragraphs.append([line])
        previous, after_gap = line, False
    if language.spaced:
        return [" ".join(paragraph) for paragraph in paragraphs]
    return [_BREAK_IN_LATIN.sub(" ", "\n".join(paragraph)).replace("\n", "") for paragraph in paragraphs]


def _japanese_continuations(lines: list[str]) -> set[int]:
    """The places of the lines that go on with the sentence of the line before.

    Japanese breaks anywhere and has no capitals, so each line is judged by its width among its neighbours.
    """
    places = [place for place, line in enumerate(lines) if line]
    texts = [lines[place] for place in places]
    widths = [2 * len(text) - len(text.encode("ascii", "ignore")) for text in texts]  # in half-width characters

    def is_even(number: int) -> bool:
        neighbours = widths[max(number - 1, 0) : number] + widths[number + 1 : number + 2]
        return any(abs(width - widths[number]) <= 2 + 0.06 * width for width in neighbours)

    full = [
        number
        for number, text in enumerate(texts[:-1])
        if max(20, 0.85 * widths[number + 1]) <= widths[number] <= 140
        and is_japanese(text)
        and not _JAPANESE_SENTENCE_END.search(text)
        and not _JAPANESE_BULLET.match(texts[number + 1])
    ]
    in_prose = {number for number in full if _JAPANESE_PUNCTUATION.search(texts[number])}
    # In text with a paragraph a line, few lines of prose stop in mid-sentence.
    if len(in_prose) < 0.2 * sum(len(text) >= 10 and bool(_JAPANESE_PUNCTUATION.search(text)) for text in texts):
        return set()
    usual_widths = Counter(widths[number] for number in in_prose if is_even(number))
    running_on: set[int] = set()
    for number in reversed(full):
        is_usual = is_even(number) or sum(usual_widths[widths[number] + step] for step in range(-2, 3)) >= 2
        ends_as_prose = number + 1 in running_on or _JAPANESE_SENTENCE_END.search(texts[number + 1])
        is_adjacent = places[number + 1] == places[number] + 1
        # A heading or an item of a list may show one sign of being wrapped, but seldom two.
        signs = (number in in_prose) + is_usual + bool(ends_as_prose)
        if signs == 3 or (signs == 2 and is_adjacent):
            running_on.add(number)
    return {places[number + 1] for number in running_on}
