"""What an encoder is: a model that gives texts of like meaning like vectors, in any of its languages."""

from collections.abc import Sequence
from typing import Protocol

from extraction.values import Floats


class Encoder(Protocol):
    """Making one is cheap, and it can be pickled. The model itself is loaded when the first text is encoded."""

    @property
    def name(self) -> str:
        """What users call it. Its fitted weights are found by this name."""

    @property
    def fingerprint(self) -> str:
        """A text that changes whenever its vectors would. Every stored result that used it has this in its name."""

    @property
    def languages(self) -> frozenset[str]:
        """The codes of the languages that it was trained on. Its vectors for any other would mislead."""

    def encode(self, texts: Sequence[str]) -> Floats:
        """One row of length 1 for each text: shape (texts, dimensions)."""

    def encode_words(self, passages: Sequence[Sequence[str]]) -> Floats:
        """One row of length 1 for each word of each passage in turn, as that passage uses the word."""
