"""What reading a file gives: its text in one language and, for a bilingual file, where its segments are."""

import hashlib
from dataclasses import dataclass, field
from typing import NamedTuple

from extraction.formats.text.identify import language_name
from extraction.languages import get_language
from extraction.messages import Message


class Segment(NamedTuple):
    """One language's side of a translation unit: `text[start:end]`, which is a whole line."""

    unit: int  # the same in every language of the file
    start: int
    end: int


@dataclass
class Document:
    """The text of one file in one language, a paragraph a line."""

    name: str
    language: str
    text: str
    suspected_language: str | None = None  # the language that the text is in, if it is another
    warnings: list[Message] = field(default_factory=list)  # about a file that was read all the same
    segments: list[Segment] = field(default_factory=list)  # those that have a translation, in order
    file_id: str = ""  # shared by the documents of one bilingual file; empty without segments
    former_digest: str = ""  # the digest that Bilex 1.0.0 stored for this translation memory, if it is another

    @property
    def digest(self) -> str:
        """A hash of its text, by which duplicates are found."""
        return digest_of(self.text)

    @property
    def words(self) -> int:
        """The number of its words. For a language without spaces, it is an estimate."""
        if get_language(self.language).spaced:
            return len(self.text.split())
        return round(sum(map(str.isalpha, self.text)) / 2)

    def segments_in(self, text: str) -> list[Segment]:
        """The segments' places in another reading of the same file. Those that are not a line of it are left out."""
        if text == self.text:
            return self.segments
        places: dict[str, list[tuple[int, int]]] = {}
        start = 0
        for line in text.split("\n"):
            places.setdefault(_without_spaces(line), []).append((start, start + len(line)))
            start += len(line) + 1
        for repeats in places.values():
            repeats.reverse()
        found = []
        for unit, start, end in self.segments:
            if unused := places.get(_without_spaces(self.text[start:end])):
                found.append(Segment(unit, *unused.pop()))
        return found


def digest_of(text: str) -> str:
    """A hash of the text without its white space, so that the layout does not count."""
    return hashlib.sha256(_without_spaces(text).encode()).hexdigest()


def _without_spaces(text: str) -> str:
    return "".join(text.split())


def sentence_pairs(source: Document, target: Document) -> list[tuple[Segment, Segment]]:
    """The segments of two documents that translate each other, each pair of texts once."""
    if source.file_id != target.file_id:
        return []
    translations = {segment.unit: segment for segment in target.segments}
    pairs: dict[tuple[str, str], tuple[Segment, Segment]] = {}
    for segment in source.segments:
        if other := translations.get(segment.unit):
            texts = source.text[segment.start : segment.end], target.text[other.start : other.end]
            if texts[0] != texts[1]:
                pairs.setdefault(texts, (segment, other))
    return list(pairs.values())


def wrong_language(name: str, expected: str, suspected_language: str) -> Message:
    """The warning that a file seems to be in another language than expected."""
    return Message(
        "It seems to be in {found_language}, not {language}.",
        file=name,
        found_language=language_name(suspected_language),
        language=language_name(expected),
    )


def duplicate(name: str, original: str) -> Message:
    """The message that a file has the same text as the document named `original`."""
    return Message("It is a duplicate of {original}.", file=name, original=original)
