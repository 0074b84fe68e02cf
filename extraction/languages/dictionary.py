"""simplemma's dictionaries of word forms. They are small, and need no tagger."""

from functools import cache
from importlib import metadata
from typing import Any


def listed_lemma(word: str, code: str) -> str | None:
    """The lemma that the dictionary gives the word, with or without a capital. None if it lacks the word."""
    return lookup_strategy().get_lemma(word, code)


def is_listed(word: str, code: str) -> bool:
    """Whether the dictionary has the word in this very letter case."""
    return lookup_strategy().is_dictionary_member(word, code)


@cache
def lookup_strategy() -> Any:
    """simplemma's reader of all the dictionaries. It loads each when it is first asked."""
    from simplemma.strategies import DictionaryLookupStrategy, StreamDictionaryFactory

    return DictionaryLookupStrategy(StreamDictionaryFactory())  # this form takes a tenth of the memory


@cache
def word_lists_version() -> str:
    """The versions of the dictionaries and of the word frequencies, on which lemmas depend."""
    return " ".join(f"{name} {metadata.version(name)}" for name in ("simplemma", "wordfreq"))
