"""The units of one side of a corpus: its words and its complex terms."""

import json
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from itertools import pairwise
from types import MappingProxyType
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from extraction.languages import get_language, tags
from extraction.languages.base import Language
from extraction.languages.entries import citation_rules
from extraction.spelling import lower, squash, unaccented
from extraction.store import Record
from extraction.terms.acronyms import Acronyms
from extraction.terms.citation.citing import Citer
from extraction.terms.citation.gender import Genders
from extraction.terms.morphology import Morphology
from extraction.terms.neighbours import Neighbours
from extraction.terms.scanner import Scanner
from extraction.terms.term import NO_UNIT, Term
from extraction.tokens import Tokens
from extraction.values import Floats, Integers, freeze

if TYPE_CHECKING:
    from extraction.terms.examples.contexts import Sentences

Variant = tuple[int, int, str]  # the variant, its base, and its kind

_OCCURRENCES_AT_ONCE = 200_000


@dataclass(frozen=True, eq=False, repr=False)
class Units:
    """The words and phrases of a corpus, with their occurrences.

    Units are numbered from 0. Tuples and arrays have one item a unit, unless marked otherwise.

    A unit with a frequency of 0 is only ever part of a compound.
    """

    code: str
    tokens: Tokens
    # One item an occurrence, ordered by unit.
    unit: Integers
    first: Integers
    last: Integers

    texts: tuple[str, ...]
    keys: tuple[str, ...]
    tags: tuple[str, ...]  # of the tokens of its usual form
    forms: Sequence[Mapping[str, int]]  # spellings, with their counts
    words: tuple[tuple[int, ...], ...]  # the unit of each content word
    pieces: tuple[tuple[int, ...], ...]  # the same, with compounds split

    def __post_init__(self) -> None:
        freeze(self.unit, self.first, self.last)

    def __len__(self) -> int:
        return len(self.texts)

    @property
    def language(self) -> Language:
        """The corpus's language."""
        return get_language(self.code)

    @cached_property
    def frequency(self) -> Integers:
        """Each unit's number of occurrences."""
        return np.diff(np.searchsorted(self.unit, np.arange(len(self) + 1, dtype=self.unit.dtype)))

    @cached_property
    def length(self) -> Integers:
        """Each unit's number of content words."""
        return np.array([len(words) for words in self.words])

    @cached_property
    def word_count(self) -> int:
        """The number of tokens, without punctuation and masked noise."""
        return int((~self.tokens.tagged(tags.BREAK)).sum())

    @cached_property
    def word_classes(self) -> NDArray[np.str_]:
        """The part of speech of each unit as a whole."""
        return np.array([tags.word_class(letters) for letters in self.tags])

    @cached_property
    def word_at(self) -> Integers:
        """For each token, its unit as a single word, or NO_UNIT."""
        return word_units(len(self.tokens), self.unit, self.first, self.last)

    @cached_property
    def verbs(self) -> Mapping[int, int]:
        """For each participle, the unit of its verb, if the corpus has that."""
        is_participle = (self.first == self.last) & self.tokens.tagged(tags.PARTICIPLE + tags.GERUND)[self.first]
        lemmas = dict(zip(self.unit[is_participle].tolist(), self.tokens.lemma[self.first[is_participle]], strict=True))
        by_key = {key: unit for unit, key in enumerate(self.keys) if len(self.tags[unit]) == 1}
        verbs = {unit: by_key.get(self.language.word_key(self.tokens.strings[lemma])) for unit, lemma in lemmas.items()}
        return {unit: verb for unit, verb in verbs.items() if verb is not None and verb != unit}

    @cached_property
    def word_matrix(self) -> sparse.csr_array:
        """A matrix of shape (units, units), whose rows mark each unit's content words."""
        return self.incidence(self.words)

    def incidence(self, parts: Sequence[Sequence[int]]) -> sparse.csr_array:
        """A matrix of shape (len(parts), units), whose rows mark the units in each item of `parts`."""
        columns = np.fromiter((part for row in parts for part in row), np.int32)
        ends = np.cumsum([0, *map(len, parts)])
        return sparse.csr_array((np.ones(len(columns), np.float32), columns, ends), shape=(len(parts), len(self)))


def word_units(token_count: int, unit: Integers, first: Integers, last: Integers) -> Integers:
    """For each token, the unit that covers it alone, or NO_UNIT."""
    units = np.full(token_count, NO_UNIT, np.int32)
    is_single = first == last
    units[first[is_single]] = unit[is_single]
    return units


@dataclass(frozen=True, eq=False, repr=False)
class TermIndex(Units):
    """The units with their variants and termhood. No question changes it: see phrases.py."""

    variants: tuple[Variant, ...]
    measures: Mapping[str, Floats]  # see termhood.py
    name: str  # in the store; stands for the texts that it was made from

    def __post_init__(self) -> None:
        super().__post_init__()
        freeze(*self.measures.values())

    @classmethod
    def empty(cls, code: str, name: str) -> "TermIndex":
        """The index of a side that has no documents."""
        none = np.empty(0, np.int32)
        tokens = Tokens((), none, none, np.empty(0, np.uint8), none, none, none, none)
        return cls(code, tokens, none, none, none, (), (), (), (), (), (), (), {"termhood": np.empty(0)}, name)

    @property
    def termhood(self) -> Floats:
        """Each unit's chance of being a term, by the corpus alone."""
        return self.measures["termhood"]

    def ranked(self, termhood: Floats | None = None) -> Integers:
        """The units that occur, best terms first, by their own termhood or by this one."""
        if termhood is None:
            return self._ranked
        order = np.lexsort((-self.frequency, -termhood))
        return order[self.frequency[order] > 0]

    @cached_property
    def _ranked(self) -> Integers:
        ranked = self.ranked(self.termhood)
        freeze(ranked)
        return ranked

    def occurrences(self, unit: int) -> tuple[Integers, Integers]:
        """The first token and the last token of each of the unit's occurrences."""
        own = slice(self._occurrence_starts[unit], self._occurrence_starts[unit + 1])
        return self.first[own], self.last[own]

    def term(self, unit: int) -> Term:
        """The unit as a `Term`."""
        first, last = self.occurrences(unit)
        words = self.words[unit]
        return Term(
            text=self.texts[unit],
            unit=unit,
            tags=self.tags[unit],
            lemmas=tuple([self.texts[word] for word in words]),
            words=words,
            pieces=self.pieces[unit],
            forms=self.forms[unit],
            first=first,
            last=last,
        )

    def terms(self, units: Iterable[int]) -> list[Term]:
        """These units as `Term`s, in the same order."""
        return [self.term(int(unit)) for unit in units]

    def measure(self, name: str, terms: Sequence[Term]) -> Floats:
        """One of `measures` for each term; 0 for a term that is no unit."""
        units = units_of(terms)
        return np.where(units == NO_UNIT, 0, self.measures[name][units])

    def find(self, text: str, loosely: bool = True) -> int | None:
        """The unit that `text` spells, whatever its case or inflection, and if `loosely` its accents."""
        squashed = squash(text)
        if squashed in self.spellings:
            return self.spellings[squashed]
        for key in self._keys_of(text):
            if key in self._by_key:
                return self._by_key[key]
        return self._unaccented.get(unaccented(squashed)) if loosely else None

    @cached_property
    def spellings(self) -> dict[str, int]:
        """The one unit that owns each squashed spelling: the unit so named, else the one most often written so."""
        owners = self.usual_units
        by_frequency = np.argsort(self.frequency, kind="stable").tolist()
        named = {squash(self.texts[unit]): unit for unit in by_frequency}
        return owners | {text: unit for text, unit in named.items() if self.forms[unit] or text not in owners}

    @cached_property
    def scanner(self) -> Scanner:
        """What finds any phrase among the tokens."""
        language = self.language
        keys = ["" if lower(word) in language.articles else language.phrase_key(word) for word in self.tokens.strings]
        return Scanner.of(self.tokens, keys)

    @cached_property
    def morphology(self) -> Morphology:
        """What inflects and derives words, with this corpus as a judge."""
        return Morphology(self)

    @cached_property
    def neighbours(self) -> Neighbours:
        """Which content words follow each other here, and what joins them."""
        return Neighbours(self)

    @cached_property
    def acronyms(self) -> Acronyms:
        """The acronyms that the corpus spells out."""
        return Acronyms(self)

    @cached_property
    def genders(self) -> Genders:
        """The genders that the corpus gives its nouns."""
        return Genders(self)

    @cached_property
    def citer(self) -> Citer | None:
        """What gives citation forms. None for a language whose terms are shown as written."""
        rules = citation_rules(self.code)
        return Citer(self, rules) if rules else None

    @cached_property
    def sentences(self) -> "Sentences":
        """The sentences, judged as examples and definitions."""
        from extraction.terms.examples.contexts import Sentences  # it imports this module

        return Sentences(self)

    @cached_property
    def written_words(self) -> frozenset[str]:
        """Every token of the corpus, in lower case."""
        return frozenset(lower(self.tokens.strings[form]) for form in np.unique(self.tokens.form).tolist())

    @cached_property
    def usual_units(self) -> dict[str, int]:
        """For each squashed spelling of the corpus, the unit that is most often written so."""
        uses = sorted((count, -unit, form) for unit, forms in enumerate(self.forms) for form, count in forms.items())
        return {squash(form): -unit for _, unit, form in uses}

    @cached_property
    def spellings_by_unit(self) -> dict[int, tuple[str, ...]]:
        """The squashed spellings that each unit owns. Decisions about it are filed under those."""
        found: dict[int, tuple[str, ...]] = {}
        for spelling, unit in self.spellings.items():
            found[unit] = (*found.get(unit, ()), spelling)
        return found

    @cached_property
    def _occurrence_starts(self) -> list[int]:
        return [0, *np.cumsum(self.frequency).tolist()]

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
        if language.inflection.keyed_by_lemma and len(words) > 1:
            yield "".join(map(self._lemma_key, words))

    def _lemma_key(self, word: str) -> str:
        unit = self.spellings.get(squash(word))
        return self.language.word_key(word) if unit is None else self.keys[unit]

    def to_record(self) -> Record:
        """The index as arrays and JSON values, with the tables that each process would otherwise build for itself."""
        record = {column.name: getattr(self, column.name) for column in fields(self)}
        record["forms"] = np.frombuffer("\n".join(json.dumps(dict(forms)) for forms in self.forms).encode(), np.uint8)
        record["pieces"] = [None if row == words else row for row, words in zip(self.pieces, self.words, strict=True)]
        record["spellings"], record["owners"] = list(self.spellings), np.array(list(self.spellings.values()))
        record["word_at"] = self.word_at
        scanner = {column.name: getattr(self.scanner, column.name) for column in fields(Scanner)}
        nested = {"tokens": vars(record.pop("tokens")), "measures": record.pop("measures"), "scanner": scanner}
        return record | {f"{group}:{key}": value for group, items in nested.items() for key, value in items.items()}

    @classmethod
    def from_record(cls, record: Record) -> "TermIndex":
        """The index that `to_record` stored."""

        def group(name: str) -> Record:
            return {key.partition(":")[2]: value for key, value in record.items() if key.startswith(f"{name}:")}

        columns: Record = {name: record[name] for name in ("code", "unit", "first", "last", "name")}
        columns |= {name: tuple(record[name]) for name in ("texts", "keys")}
        columns |= {name: tuple(map(tuple, record[name])) for name in ("words", "variants")}
        index = cls(
            tokens=Tokens.from_record(group("tokens")),
            measures=MappingProxyType(group("measures")),
            tags=tuple(map(sys.intern, record["tags"])),
            forms=_StoredForms(record["forms"]),
            pieces=tuple(tuple(row or words) for row, words in zip(record["pieces"], columns["words"], strict=True)),
            **columns,
        )
        freeze(record["word_at"])
        spellings = dict(zip(record["spellings"], record["owners"].tolist(), strict=True))
        vars(index).update(spellings=spellings, word_at=record["word_at"], scanner=Scanner(**group("scanner")))
        return index


class _StoredForms(Sequence[Mapping[str, int]]):
    """A line of JSON for each unit, which is only read when it is asked for."""

    def __init__(self, lines: NDArray[np.uint8]) -> None:
        self._lines = lines.data
        self._starts = np.concatenate([[0], np.flatnonzero(lines == ord("\n")) + 1, [len(lines)]])

    def __len__(self) -> int:
        return len(self._starts) - 1

    def __getitem__(self, unit: Any) -> Any:
        return MappingProxyType(json.loads(str(self._lines[self._starts[unit] : self._starts[unit + 1]], "ascii")))


def units_of(terms: Sequence[Term]) -> Integers:
    """The unit of each term, or NO_UNIT."""
    return np.array([NO_UNIT if term.unit is None else term.unit for term in terms], np.int64)


def in_batches(terms: Sequence[Term]) -> list[Sequence[Term]]:
    """The terms in one batch or more, each with few enough occurrences to take little memory."""
    batch = np.cumsum([term.frequency for term in terms]) // _OCCURRENCES_AT_ONCE
    starts = (np.flatnonzero(np.diff(batch)) + 1).tolist()
    return [terms[start:end] for start, end in pairwise([0, *starts, len(terms)])]


def occurrences_of(terms: Sequence[Term]) -> tuple[Integers, Integers, Integers]:
    """For every occurrence of the terms: its term's place in `terms`, its first token and its last."""
    nothing = np.empty(0, np.int32)
    places = np.repeat(np.arange(len(terms)), [term.frequency for term in terms])
    first = np.concatenate([nothing, *(term.first for term in terms)])
    last = np.concatenate([nothing, *(term.last for term in terms)])
    return places, first, last
