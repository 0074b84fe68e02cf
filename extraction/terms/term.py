"""A word or phrase that is asked about or proposed. It need not be a unit of the corpus, nor occur in it."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from extraction.languages import tags
from extraction.values import Integers

NO_UNIT = -1  # in `words`, for a word that the corpus lacks


@dataclass(frozen=True, slots=True)
class Term:
    """A word or phrase, with its parts and its occurrences.

    Units and token positions are those of the index that it was looked up in.
    """

    text: str
    unit: int | None
    tags: str = field(compare=False)  # of its tokens
    lemmas: tuple[str, ...] = field(compare=False)  # its content words
    words: tuple[int, ...] = field(compare=False)  # the unit of each of those
    pieces: tuple[int, ...] = field(compare=False)  # the same, with compounds split
    forms: Mapping[str, int] = field(compare=False, repr=False)  # its spellings in the corpus, with their counts
    first: Integers = field(compare=False, repr=False)  # the first token of each occurrence
    last: Integers = field(compare=False, repr=False)

    @property
    def frequency(self) -> int:
        """Its number of occurrences."""
        return len(self.first)

    @property
    def length(self) -> int:
        """Its number of content words."""
        return len(self.lemmas)

    @property
    def word_class(self) -> str:
        """Its part of speech as a whole, as a tag."""
        return tags.word_class(self.tags)
