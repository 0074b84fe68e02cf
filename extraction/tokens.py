"""Tagged text as arrays. A document is tagged in chunks, each stored under a hash of its text."""

import hashlib
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from extraction.languages.base import Language
from extraction.store import Record, Store, cached, name_for
from extraction.values import freeze

CHUNK_CHARACTERS = 100_000
_CUTS = [re.compile(pattern, re.DOTALL) for pattern in (r".*\n", r".*(?:[.!?] |。)", r".*\s")]

Integers = NDArray[np.integer]


@dataclass(frozen=True, eq=False, repr=False)
class Tokens:
    """One item a token in each array. `form` and `lemma` are positions in `strings`."""

    strings: Sequence[str]
    form: Integers
    lemma: Integers
    tag: NDArray[np.uint8]
    start: Integers
    end: Integers
    sentence: Integers
    document: Integers

    def __post_init__(self) -> None:
        freeze(*vars(self).values())

    @classmethod
    def from_record(cls, record: Record) -> "Tokens":
        columns: Record = record | {"strings": tuple(record["strings"])}
        return cls(**columns)

    def __len__(self) -> int:
        return len(self.form)

    def tagged(self, letters: str) -> NDArray[np.bool_]:
        """True for each token whose tag is one of these."""
        wanted = np.zeros(256, bool)
        wanted[list(letters.encode())] = True
        return wanted[self.tag]

    def sentence_starts(self) -> Integers:
        return np.flatnonzero(np.diff(self.sentence, prepend=-1))

    def with_strings(self, strings: Iterable[str]) -> tuple["Tokens", Integers]:
        """The same tokens with these strings added where they are new, and the position of each."""
        known = {string: position for position, string in enumerate(self.strings)}
        positions = np.array([known.setdefault(string, len(known)) for string in strings], np.int32)
        return replace(self, strings=tuple(known)), positions


def chunks(text: str) -> Iterator[tuple[int, str]]:
    """Offset and text of each chunk, cut at a line, a sentence or a word if there is one."""
    start = 0
    while start < len(text):
        end = start + CHUNK_CHARACTERS
        if end < len(text):
            cuts = (cut.match(text, start + CHUNK_CHARACTERS // 2, end) for cut in _CUTS)
            end = next((match.end() for match in cuts if match), end)
        yield start, text[start:end]
        start = end


def tag(text: str, language: Language) -> Tokens:
    strings: dict[str, int] = {}
    rows = [
        (
            strings.setdefault(text[token.start : token.end], len(strings)),
            strings.setdefault(token.lemma, len(strings)),
            ord(token.tag),
            token.start,
            token.end,
            number,
        )
        for number, sentence in enumerate(language.tagger(text))
        for token in sentence
    ]
    form, lemma, letter, start, end, sentence = np.array(rows, np.int32).reshape(-1, 6).T.copy()
    return Tokens(tuple(strings), form, lemma, letter.astype(np.uint8), start, end, sentence, np.zeros_like(form))


def digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()


def chunk_name(text_digest: str, language: Language) -> str:
    return name_for("tokens", language.code, language.tagger_version(), text_digest)


def tag_once(text: str, language: Language, store: Store) -> Tokens:
    """The tokens of a chunk, from the store if it has them."""
    return Tokens.from_record(cached(store, chunk_name(digest(text), language), lambda: vars(tag(text, language))))


def tag_documents(texts: Iterable[str], language: Language, store: Store) -> Tokens:
    """One stream for a whole corpus. Offsets count from the start of each document."""
    parts = []
    for document, text in enumerate(texts):
        for offset, chunk in chunks(text):
            part = tag_once(chunk, language, store)
            start, end = part.start + offset, part.end + offset
            parts.append(replace(part, start=start, end=end, document=part.document + document))
    return _concatenate(parts)


def _concatenate(parts: Sequence[Tokens]) -> Tokens:
    strings: dict[str, int] = {}
    sentences = 0
    renumbered = []
    for part in parts:
        moved = np.array([strings.setdefault(string, len(strings)) for string in part.strings], np.int32)
        sentence = part.sentence + sentences
        renumbered.append(replace(part, form=moved[part.form], lemma=moved[part.lemma], sentence=sentence))
        sentences = int(sentence[-1]) + 1 if len(part) else sentences
    columns = ("form", "lemma", "tag", "start", "end", "sentence", "document")
    joined = [np.concatenate([getattr(part, name) for part in renumbered]) for name in columns]
    return Tokens(tuple(strings), *joined)
