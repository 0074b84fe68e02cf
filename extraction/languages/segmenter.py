"""Words and sentences of languages that are written with spaces."""

import re
from collections.abc import Iterator

Span = tuple[int, int]

_ADDRESS = r"(?:https?://|www\.)\S*[\w/]|\w[\w.+-]{0,63}@[\w-]+\.[\w.-]*\w"
_NUMBER = r"\d+(?:[.,]\d+)+"
_LONGEST_SENTENCE = 250  # tokens; a table has no full stops


class Segmenter:
    """Splits a text into sentences and tokens.

    Hyphenated words stay whole. A line end always ends a sentence.

    `clitics` is a regular expression for what splits off a word, such as "l'" or "'s";
    `not_after_hyphen` is one for what a hyphen does not bind.
    """

    def __init__(self, abbreviations: frozenset[str], clitics: str = "(?!)", not_after_hyphen: str = "(?!)"):
        self.abbreviations = abbreviations
        word = rf"[^\W_]+(?:-(?!{not_after_hyphen})[^\W_]+)*"
        self.token = re.compile(rf"\n|{_ADDRESS}|{_NUMBER}|{clitics}|{word}|\S", re.IGNORECASE)

    def sentences(self, text: str) -> Iterator[list[Span]]:
        """The start and end of each token, sentence by sentence."""
        sentence: list[Span] = []
        for match in self.token.finditer(text):
            word = match.group()
            if word != "\n":
                sentence.append(match.span())
            ends = word in ".!?" and self._ends_sentence(text, sentence)
            if sentence and (word == "\n" or ends or len(sentence) >= _LONGEST_SENTENCE):
                yield sentence
                sentence = []
        if sentence:
            yield sentence

    def _ends_sentence(self, text: str, sentence: list[Span]) -> bool:
        end = sentence[-1][1]
        if text[end : end + 1] != " " or text[end + 1 : end + 2].islower():
            return False
        before = text[slice(*sentence[-2])] if len(sentence) > 1 else ""
        is_initial = len(before) == 1 and before.isalpha()
        return not is_initial and before.lower() not in self.abbreviations


def is_word(token: str) -> bool:
    """Whether a token is a word, and not punctuation, a number, an address, a code or a single letter."""
    letters = sum(map(str.isalpha, token))
    return letters >= 2 and 2 * letters >= len(token) and not any(mark in token for mark in "/@.")
