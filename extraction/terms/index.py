"""The units of one side of a corpus: its words and its complex terms."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from extraction.languages import get_language, tags
from extraction.languages.base import Language
from extraction.spelling import squash, unaccented
from extraction.store import Record
from extraction.tokens import Integers, Tokens

Floats = NDArray[np.floating]


@dataclass
class TermIndex:
    """Units are numbered from 0. Lists and arrays have one item a unit, unless marked otherwise.

    A unit with a frequency of 0 is only ever part of a compound.
    """

    code: str
    tokens: Tokens
    # One item an occurrence, ordered by unit.
    unit: Integers
    first: Integers
    last: Integers

    texts: list[str] = field(default_factory=list)
    keys: list[str] = field(default_factory=list)
    tags: list[str] = field(default_factory=list)  # of the tokens of its usual form
    forms: list[dict[str, int]] = field(default_factory=list)  # spellings, with their counts
    words: list[list[int]] = field(default_factory=list)  # the unit of each content word
    pieces: list[list[int]] = field(default_factory=list)  # the same, with compounds split
    variants: list[tuple[int, int, str]] = field(default_factory=list)  # variant, base, kind
    measures: dict[str, Floats] = field(default_factory=dict)  # see termhood.py
    name: str = ""  # in the store; stands for the texts that it was made from

    def __len__(self) -> int:
        return len(self.texts)

    @property
    def language(self) -> Language:
        return get_language(self.code)

    @property
    def termhood(self) -> Floats:
        return self.measures["termhood"]

    @cached_property
    def frequency(self) -> Integers:
        return np.bincount(self.unit, minlength=len(self))

    @cached_property
    def length(self) -> Integers:
        """In content words."""
        return np.array([len(words) for words in self.words])

    @cached_property
    def word_count(self) -> int:
        return int((~self.tokens.tagged(tags.BREAK)).sum())

    @cached_property
    def head_tags(self) -> NDArray[np.str_]:
        """The part of speech of each unit as a whole."""
        single = {tags.PARTICIPLE: tags.VERB, tags.GERUND: tags.VERB}
        return np.array([single.get(tag, tag) if len(tag) == 1 else tags.NOUN for tag in self.tags])

    def ranked(self) -> Integers:
        """The units that occur, best terms first."""
        order = np.lexsort((-self.frequency, -self.termhood))
        return order[self.frequency[order] > 0]

    def incidence(self, parts: Sequence[Sequence[int]]) -> sparse.csr_array:
        """Shape (len(parts), units), with a 1 for each part."""
        columns = np.fromiter((part for row in parts for part in row), np.int32)
        ends = np.cumsum([0, *map(len, parts)])
        return sparse.csr_array((np.ones(len(columns), np.float32), columns, ends), shape=(len(parts), len(self)))

    def find(self, text: str, loosely: bool = True) -> int | None:
        """The unit that `text` spells, whatever its case or inflection, and if `loosely` its accents."""
        squashed = squash(text)
        if squashed in self.spellings:
            return self.spellings[squashed]
        found = next((self._by_key[key] for key in self._keys_of(text) if key in self._by_key), None)
        return self._unaccented.get(unaccented(squashed)) if found is None and loosely else found

    @cached_property
    def spellings(self) -> dict[str, int]:
        """Each squashed spelling to the one unit that owns it: the unit so named, else its main user."""
        uses = sorted((count, -unit, form) for unit, forms in enumerate(self.forms) for form, count in forms.items())
        owners = {squash(form): -unit for _, unit, form in uses}
        by_frequency = np.argsort(self.frequency, kind="stable").tolist()
        named = {squash(self.texts[unit]): unit for unit in by_frequency}
        return owners | {text: unit for text, unit in named.items() if self.forms[unit] or text not in owners}

    @cached_property
    def spellings_by_unit(self) -> dict[int, tuple[str, ...]]:
        found: dict[int, tuple[str, ...]] = {}
        for spelling, unit in self.spellings.items():
            found[unit] = (*found.get(unit, ()), spelling)
        return found

    @cached_property
    def _by_key(self) -> dict[str, int]:
        return {key: unit for unit, key in reversed(list(enumerate(self.keys)))}

    @cached_property
    def _unaccented(self) -> dict[str, int]:
        return {unaccented(spelling): unit for spelling, unit in self.spellings.items()}

    def _keys_of(self, text: str) -> Iterator[str]:
        language = self.language
        words = language.split(text)
        yield "".join(map(language.word_key, words))
        if language.keyed_by_lemma and len(words) > 1:
            units = [self.spellings.get(squash(word)) for word in words]
            yield "".join(
                language.word_key(word) if unit is None else self.keys[unit]
                for word, unit in zip(words, units, strict=True)
            )

    def changed(self) -> None:
        """Forgets what was derived from the units, after some were added."""
        for name in set(vars(self)) - {column.name for column in fields(self)}:
            delattr(self, name)

    def to_record(self) -> Record:
        record: dict[str, Any] = {column.name: getattr(self, column.name) for column in fields(self)}
        nested = {"tokens": vars(record.pop("tokens")), "measures": record.pop("measures")}
        return record | {f"{group}:{key}": value for group, items in nested.items() for key, value in items.items()}

    @classmethod
    def from_record(cls, record: Record) -> "TermIndex":
        def group(name: str) -> Record:
            return {key.partition(":")[2]: value for key, value in record.items() if key.startswith(f"{name}:")}

        plain = {key: value for key, value in record.items() if ":" not in key}
        return cls(tokens=Tokens(**group("tokens")), measures=group("measures"), **plain)
