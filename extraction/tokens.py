"""Tagged text as arrays. A document is tagged in chunks, each stored under a hash of its text."""

import hashlib
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, compress, count
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from extraction.languages import get_tagger
from extraction.languages.base import Language
from extraction.npz import Column
from extraction.store import Record, Store, cached, name_for
from extraction.values import Integers, freeze

CHUNK_CHARACTERS = 100_000
_CUTS = [re.compile(pattern, re.DOTALL) for pattern in (r".*\n", r".*(?:[.!?] |。)", r".*\s")]
_COLUMNS = ("form", "lemma", "tag", "start", "end", "sentence", "document")


@dataclass(frozen=True, eq=False, repr=False)
class Tokens:
    """A tagged text.

    One item a token in each array. `form` and `lemma` are positions in `strings`.
    """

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
        """The tokens whose fields a record holds."""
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
        """The position of each sentence's first token."""
        return np.flatnonzero(np.append(len(self) > 0, self.sentence[1:] != self.sentence[:-1]))

    def forms_where(self, wanted: NDArray[np.bool_]) -> set[str]:
        """The distinct forms of the tokens for which `wanted` is true."""
        is_used = np.zeros(len(self.strings), bool)
        is_used[self.form[wanted]] = True
        return set(compress(self.strings, is_used))

    def at(self, positions: Integers) -> "Tokens":
        """The tokens at these positions."""
        return Tokens(self.strings, *(getattr(self, name)[positions] for name in _COLUMNS))

    def with_strings(self, strings: Iterable[str]) -> tuple["Tokens", Integers]:
        """The same tokens with these strings added where they are new, and the position of each."""
        known = {string: position for position, string in enumerate(self.strings)}
        positions = np.array([known.setdefault(string, len(known)) for string in strings], np.int32)
        return replace(self, strings=tuple(known)), positions


def spread(starts: Integers, ends: Integers) -> tuple[Integers, Integers]:
    """For every number of every range: its range's place, and the number.

    spread([5, 2], [7, 3]) gives [0, 0, 1] and [5, 6, 2].
    """
    sizes = ends - starts
    owner = np.repeat(np.arange(len(sizes)), sizes)
    return owner, np.arange(len(owner)) + (ends - np.cumsum(sizes))[owner]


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
    """The tokens of a text, by the language's tagger."""
    sentences = list(get_tagger(language.code)(text))
    starts, ends, lemmas, letters = list(zip(*chain.from_iterable(sentences), strict=True)) or [()] * 4
    forms = [text[start:end] for start, end in zip(starts, ends, strict=True)]
    strings = tuple(dict.fromkeys(chain.from_iterable(zip(forms, lemmas, strict=True))))
    position = dict(zip(strings, count()))
    form, lemma = (np.fromiter(map(position.__getitem__, column), np.int32) for column in (forms, lemmas))
    tags = np.frombuffer("".join(letters).encode(), np.uint8)
    sentence = np.repeat(np.arange(len(sentences), dtype=np.int32), list(map(len, sentences)))
    start, end = np.array([starts, ends], np.int32)
    return Tokens(strings, form, lemma, tags, start, end, sentence, np.zeros_like(form))


def digest(text: str) -> str:
    """The SHA-256 of the text, in hexadecimal."""
    return hashlib.sha256(text.encode()).hexdigest()


def chunk_name(text_digest: str, language: Language) -> str:
    """The name under which the store keeps the tokens of the chunk with this digest."""
    return name_for("tokens", language.code, get_tagger(language.code).fingerprint, text_digest)


def tag_once(text: str, language: Language, store: Store) -> Tokens:
    """The tokens of a chunk, from the store if it has them."""
    return Tokens.from_record(cached(store, chunk_name(digest(text), language), lambda: vars(tag(text, language))))


class Chunk(NamedTuple):
    """A part of a document that is tagged by itself."""

    document: int
    offset: int  # in its document
    text: str


def corpus_chunks(texts: Iterable[str]) -> Iterator[Chunk]:
    """The chunks of each document in turn."""
    for document, text in enumerate(texts):
        for offset, chunk in chunks(text):
            yield Chunk(document, offset, chunk)


def tag_chunks(parts: Iterable[Chunk], language: Language, store: Store) -> Tokens:
    """The tokens of all these chunks as one stream. Offsets count from the start of each document."""
    stream = TokenStream()
    for document, offset, text in parts:
        part = tag_once(text, language, store)
        stream.add(replace(part, start=part.start + offset, end=part.end + offset), document)
    return stream.tokens()


class TokenStream:
    """Joins tokens that each have their own strings. A part is not needed any more once it is added."""

    def __init__(self) -> None:
        self._strings: dict[str, int] = {}
        self._columns = {name: Column(np.uint8 if name == "tag" else np.int32) for name in _COLUMNS}
        self._sentences = 0

    def __len__(self) -> int:
        return len(self._columns["form"])

    def add(self, part: Tokens, first_document: int) -> Integers:
        """Appends the part, and returns the new position of each of its strings."""
        moved = np.array([self._strings.setdefault(string, len(self._strings)) for string in part.strings], np.int32)
        sentence, document = part.sentence + self._sentences, part.document + first_document
        part = replace(part, form=moved[part.form], lemma=moved[part.lemma], sentence=sentence, document=document)
        for name, column in self._columns.items():
            column.extend(getattr(part, name))
        self._sentences = int(sentence[-1]) + 1 if len(part) else self._sentences
        return moved

    def tokens(self) -> Tokens:
        """All the tokens that were added. None can be added afterwards."""
        columns = {name: column.finished() for name, column in self._columns.items()}
        return Tokens(tuple(self._strings), **columns)
