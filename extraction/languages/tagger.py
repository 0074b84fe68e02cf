"""What every tagger does. A `Language` is only rules, and needs none: keys and citation forms work without a model."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from enum import StrEnum
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from extraction.languages.base import Language
from extraction.messages import InputError


class Token(NamedTuple):
    """A word or a sign, with its offsets in the text, its lower-case lemma and one of the letters of tags.py."""

    start: int
    end: int
    lemma: str
    tag: str


class Level(StrEnum):
    """How well a language is analysed."""

    FULL = "full"  # a model, and rules written for the language
    TAGGED = "tagged"  # a basic language whose spaCy model is installed
    BASIC = "basic"  # word classes are guessed


class Tagger(ABC):
    """Splits one language's texts into sentences of tagged tokens. Making one loads nothing."""

    level = Level.FULL

    def __init__(self, language: Language) -> None:
        self.language = language

    @property
    @abstractmethod
    def fingerprint(self) -> str:
        """A name for the model, the same wherever it came from. It is in the name of every stored result that used it.

        Raises InputError if the model is missing.
        """

    @abstractmethod
    def __call__(self, text: str) -> Iterator[list[Token]]:
        """The tokens of each sentence. The first call loads the model."""

    def needs_fetching(self) -> bool:
        """Whether its model is missing, and is one that `bilex install` fetches."""
        return False

    def check(self) -> None:
        """Raises InputError, saying what to install, if the model is missing."""
        _ = self.fingerprint

    def load(self) -> None:
        """Loads the model now, so that the processes forked later share it."""
        list(self("Bilex"))


def package_folder(package: str) -> Path | None:
    """The folder of an installed package, found without importing it."""
    found = find_spec(package)
    return Path(found.origin).parent if found and found.origin else None


def extra_folder(package: str, language: Language) -> Path:
    """The folder of a package that comes with the language's extra. Raises InputError if it is not installed."""
    if folder := package_folder(package):
        return folder
    raise InputError(
        '{language} is not installed. In the Bilex folder, run: pip install ".[{code}]"',
        language=language.name,
        code=language.code,
    )
