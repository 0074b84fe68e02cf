"""The spoken text of subtitles (SRT, WebVTT, SBV, ASS and TTML), with sentences joined across cues."""

import html
import re
from collections.abc import Iterator
from itertools import groupby

from extraction.formats.containers.xml import parse_document, text_of
from extraction.formats.documents.base import Content, File, Format, damaged
from extraction.formats.text.characters import is_japanese, on_one_line

_TIME = r"(?:\d+:)?\d\d?:\d\d(?:[.,:]\d+)?"
_TIMING = re.compile(rf"\s*{_TIME}\s*(?:-->|,)\s*{_TIME}")
_START = re.compile(rf"\s*(?:WEBVTT\b|\[Script Info\]|\d+\s+{_TIME}\s*-->)")
_TAGS = re.compile(r"<rt>.*?</rt>|</?[A-Za-z\d][^<>]*>|\{[\\a-zA-Z][^{}]*\}")
# Sounds, music, a dash for a new speaker, and a speaker's name.
_NOT_SPEECH = re.compile(
    r"\[[^\[\]]*\]|[♪♫]|^\s*(?:[-–—]|>>)?\s*(?:\([^()]*\)\s*$|[A-ZÀ-Ý][A-ZÀ-Ý .]+ ?:|（[^（）]*）)?"
)
_SENTENCE_END = re.compile(r"(?<!\.\.)[.!?。！？][\"”»」』)]?$")


def read(file: File) -> Content:
    """The spoken text, a sentence a line."""
    if file.root == "tt":
        lines = _timed_text(file.text)
    elif re.search(r"^\[Events\]", file.text, re.MULTILINE):
        lines = _dialogue(file.text)
    else:
        lines = _cues(file.text)
    spoken = [_NOT_SPEECH.sub("", html.unescape(_TAGS.sub("", line))).strip() for line in lines]
    # Rolling captions show each line twice.
    spoken = [line for line, _ in groupby(filter(None, spoken))]
    if not spoken and not _START.match(file.head):
        raise damaged()
    return Content("\n".join(_sentences(spoken)))


def _cues(text: str) -> Iterator[str]:
    """The lines from a timing to the next empty line. Whatever else there is names or styles the cues."""
    lines = text.splitlines()
    is_in_cue = False
    for line, following in zip(lines, [*lines[1:], ""], strict=False):
        if _TIMING.match(line):
            is_in_cue = True
        elif not line:
            is_in_cue = False
        elif is_in_cue and not (line.strip().isdecimal() and _TIMING.match(following)):
            yield line


def _dialogue(text: str) -> Iterator[str]:
    for event in re.findall(r"^Dialogue:(?:[^,\n]*,){9}(.*)", text, re.MULTILINE):
        if not re.search(r"\\p[1-9]", event):  # a drawing
            yield from re.split(r"\\[Nn]", event.replace("\\h", " "))


def _timed_text(text: str) -> Iterator[str]:
    for paragraph in parse_document(text).iter("{*}p"):
        for line_break in paragraph.iter("{*}br"):
            line_break.text = "\n"
        yield on_one_line(text_of(paragraph))


def _sentences(lines: list[str]) -> Iterator[str]:
    # Japanese subtitles often have no full stops, and then each line stands alone.
    is_unpunctuated = is_japanese("".join(lines[:20])) and not any("。" in line for line in lines)
    sentence: list[str] = []
    for line in lines:
        sentence.append(re.sub(r"^(?:\.\.\.|…)\s*|\s*(?:\.\.\.|…)$", "", line))
        if _SENTENCE_END.search(line) or (is_unpunctuated and not line.endswith(tuple("、のをにはがと"))):
            yield on_one_line("\n".join(sentence))
            sentence = []
    yield on_one_line("\n".join(sentence))


def _is_subtitles(file: File) -> bool:
    return bool(_START.match(file.head)) or (file.root == "tt" and "ttml" in file.head)


FORMAT = Format(read, (".srt", ".vtt", ".sbv", ".ass", ".ssa", ".ttml", ".dfxp"), _is_subtitles)
