"""Words and sentences of languages that are written with spaces."""

import re
from collections.abc import Iterator

Span = tuple[int, int]

_ADDRESS = r"(?:https?://|www\.)\S*[\w/]|\w[\w.+-]{0,63}@[\w-]+\.[\w.-]*\w"
_NUMBER = r"\d+(?:[.,]\d+)+"
_LONGEST_SENTENCE = 250  # tokens; a table has no full stops
LONGEST_TOKEN = 100  # characters. A longer one is data and no word: it is skipped, and ends the sentence.
# The quotes and brackets that close after a full stop, and then a space. French puts a space before its "»" too.
_CLOSING = re.compile(r"""(?:[)\]}"'”“’‘»«›‹]|[ \u00a0\u202f][»›](?!\w))*+(?= (.?)|$)""", re.MULTILINE)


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
        end = None  # of the sentence, once its full stop has been seen
        for match in self.token.finditer(text):
            word = match.group()
            is_break = word == "\n" or len(word) > LONGEST_TOKEN
            if not is_break:
                sentence.append(match.span())
            if word in ".!?":
                end = self._end_after(text, sentence)
            if sentence and (is_break or match.end() == end or len(sentence) >= _LONGEST_SENTENCE):
                yield sentence
                sentence = []
        if sentence:
            yield sentence

    def _end_after(self, text: str, sentence: list[Span]) -> int | None:
        """Where the sentence ends if its last token is its full stop, or None if it goes on."""
        closing = _CLOSING.match(text, sentence[-1][1])
        if not closing or (closing[1] or "").islower():
            return None
        before = text[slice(*sentence[-2])] if len(sentence) > 1 else ""
        is_initial = len(before) == 1 and before.isalpha()
        return None if is_initial or before.lower() in self.abbreviations else closing.end()


def is_word(token: str) -> bool:
    """Whether a token is a word, and not punctuation, a number, an address, a code or a single letter."""
    letters = sum(map(str.isalpha, token))
    return letters >= 2 and 2 * letters >= len(token) and not any(mark in token for mark in "/@.")
