"""Terms taken apart for composition, and the bridges between the parts of two languages.

A part is a unit's number or, past the last unit, the sense of a Greek or Latin combining form. Past those,
a word or phrase that is no unit has a number made from its spelling, so that asking about it changes nothing.
"""

import zlib
from collections.abc import Iterator
from functools import cache, cached_property

import numpy as np
from scipy import sparse

from extraction.languages import all_languages, tags
from extraction.similarity import ones
from extraction.terms.index import TermIndex
from extraction.terms.term import NO_UNIT, Term
from extraction.terms.units.compounds import Splitter

MOST_ATOMS = 8
OUTSIDE = 1 << 18  # numbers for what is no unit
_SHORTEST_STEM = 4
_SHORTEST_AFTER_A = 8  # "a|symmetric", but not "a|mount"
_DERIVED = 0.8  # the strength of a link that goes through a relational adjective's noun

Segment = tuple[int, int, int]  # a part, and the range of atoms that it covers


@cache
def sense_names() -> list[str]:
    """What combining forms can mean, in any language."""
    return sorted({sense for language in all_languages().values() for sense in language.combining_forms})


class Parts:
    """Takes the terms of one corpus apart. An atom is a part that cannot be split further."""

    def __init__(self, index: TermIndex) -> None:
        self.index = index
        self.size = len(index) + len(sense_names())
        self.sense_of = {
            form: len(index) + sense_names().index(sense)
            for sense, forms in index.language.combining_forms.items()
            for form in forms
        }
        self.word_atoms = cache(self._word_atoms)
        self.atoms = cache(self._atoms)
        self._text_atoms = cache(self._atoms_of_text)

    def name(self, part: int) -> str:
        """The part as a reviewer would read it."""
        if part < len(self.index):
            return self.index.texts[part]
        return next((form for form, sense in self.sense_of.items() if sense == part), "…")

    def _atoms(self, part: int) -> tuple[int, ...]:
        """The smallest parts, in order."""
        if part >= len(self.index):
            return (part,)
        return tuple(atom for piece in self.index.pieces[part] for atom in self.word_atoms(piece))[:MOST_ATOMS]

    def term_atoms(self, term: Term) -> tuple[int, ...]:
        """The term's atoms, in order."""
        if term.unit is not None:
            return self.atoms(term.unit)
        return tuple(atom for atoms in self.atoms_by_word(term) for atom in atoms)[:MOST_ATOMS]

    def atoms_by_word(self, term: Term) -> list[tuple[int, ...]]:
        """The atoms of each of the term's content words."""
        words = zip(term.words, term.lemmas, strict=True)
        return [self._text_atoms(lemma.lower()) if word == NO_UNIT else self.atoms(word) for word, lemma in words]

    def part_of(self, term: Term) -> int:
        """The part that stands for the whole term."""
        if term.unit is not None:
            return term.unit
        atoms = self.term_atoms(term)
        return atoms[0] if len(atoms) == 1 else self._outside(atoms)

    def _outside(self, key: object) -> int:
        return self.size + zlib.crc32(repr(key).encode()) % OUTSIDE

    def _atoms_of_text(self, word: str) -> tuple[int, ...]:
        """The atoms of a lower-case word that is no unit."""
        atoms: list[int] = []
        for piece in self._splitter.split(word):
            unit = self.index.find(piece, loosely=False)
            if piece + "-" in self.sense_of:
                atoms.append(self.sense_of[piece + "-"])
            elif unit is not None:
                atoms += self.atoms(unit)
            else:
                atoms += next(self._analyses(piece), [self._outside(self.index.language.stem(piece))])
        return tuple(atoms)

    @cached_property
    def _splitter(self) -> Splitter:
        index = self.index
        words = np.flatnonzero(index.length == 1).tolist()
        return Splitter(index.language, {index.keys[word]: int(index.frequency[word]) for word in words})

    def segments(self, term: Term) -> list[Segment]:
        """Every run of atoms that is a part in its own right, the whole included."""
        atoms = self.term_atoms(term)
        if term.unit is not None:
            return sorted(self._runs(atoms) | {(term.unit, 0, len(atoms))})
        spans = [(start, end) for end in range(len(atoms) + 1) for start in range(end - 1)]
        return sorted(self._runs(atoms).union((self._outside(atoms[start:end]), start, end) for start, end in spans))

    def _runs(self, atoms: tuple[int, ...]) -> frozenset[Segment]:
        found = {(atom, place, place + 1) for place, atom in enumerate(atoms)}
        for start in range(len(atoms) - 1):
            for end in range(start + 2, len(atoms) + 1):
                found.update((part, start, end) for part in self._by_atoms.get(atoms[start:end], ()))
        return frozenset(found)

    @cached_property
    def _by_atoms(self) -> dict[tuple[int, ...], list[int]]:
        index = self.index
        found: dict[tuple[int, ...], list[int]] = {}
        for unit in np.flatnonzero((index.frequency > 1) | (index.length == 1)).tolist():
            found.setdefault(self.atoms(unit), []).append(unit)
        return found

    @cached_property
    def _words(self) -> dict[str, int]:
        index = self.index
        is_word = np.isin(index.tags, [tags.NOUN, tags.ADJECTIVE])
        return {index.texts[unit].lower(): unit for unit in np.flatnonzero(is_word).tolist()}

    @cached_property
    def _bound_forms(self) -> tuple[dict[str, int], dict[str, int]]:
        prefixes = {form[:-1]: sense for form, sense in self.sense_of.items() if form.endswith("-")}
        return prefixes, {form[1:]: sense for form, sense in self.sense_of.items() if form.startswith("-")}

    def _word_atoms(self, word: int) -> tuple[int, ...]:
        text = self.index.texts[word].lower()
        if len(text) > 2 and text + "-" in self.sense_of:
            return (self.sense_of[text + "-"],)
        if not self.index.language.spaced:
            # A kanji such as 高 in 高血圧 is a token already.
            return (word,)
        return next(self._analyses(text), (word,))

    def _analyses(self, text: str) -> Iterator[tuple[int, ...]]:
        prefixes, suffixes = self._bound_forms
        if "a" in prefixes and text.startswith("a") and len(text) > _SHORTEST_AFTER_A and text[1:] in self._words:
            yield prefixes["a"], self._words[text[1:]]
        for cut in range(len(text) - 3, 1, -1):
            start, rest = text[:cut], text[cut:]
            last = self._words.get(rest) if len(rest) >= _SHORTEST_STEM else None
            if start in prefixes:
                if last is not None:
                    yield prefixes[start], *self.word_atoms(last)
                elif rest in suffixes:
                    yield prefixes[start], suffixes[rest]
                elif cut > 3:
                    yield from ((prefixes[start], *atoms) for atoms in self._analyses(rest))
            elif rest in suffixes and start + "o" in prefixes:  # the vowel drops before another: névr|algie
                yield prefixes[start + "o"], suffixes[rest]
            elif (
                cut >= _SHORTEST_STEM
                and start in self._words
                and (last is not None or (len(rest) > 3 and rest in suffixes))
            ):
                yield self._words[start], suffixes[rest] if last is None else last

    @cached_property
    def nouns(self) -> sparse.csr_array:
        """Shape (parts, parts): each relational adjective to its noun."""
        index = self.index
        links = [
            (unit, self._words[noun])
            for text, unit in self._words.items()
            if index.tags[unit] == tags.ADJECTIVE or not index.frequency[unit]
            for noun in index.language.nouns_of(text)
            if noun in self._words and index.tags[self._words[noun]] == tags.NOUN
        ]
        return ones(links, (self.size, self.size))

    @cached_property
    def senses(self) -> sparse.csr_array:
        """Shape (parts, senses): each combining form, and each plain word that says the same."""
        first = len(self.index)
        links = [(sense, sense - first) for sense in range(first, self.size)]
        for form, sense in self.sense_of.items():
            word = None if "-" in form else self.index.find(form, loosely=False)
            if word is not None:
                links.append((word, sense - first))
        return ones(links, (self.size, self.size - first))


def bridge(source: Parts, target: Parts, links: sparse.csr_array) -> sparse.csr_array:
    """Shape (source parts, target parts), the outside ones included: `links`, with what morphology adds to them."""
    shape = source.size + OUTSIDE, target.size + OUTSIDE
    links = _resized(links, shape)
    through_source = _resized(source.nouns, (source.size, shape[0])) @ links
    through_target = links[: source.size, : target.size] @ target.nouns.T
    derived = _resized(through_target.maximum(source.senses @ target.senses.T), through_source.shape)
    return links.maximum(_resized(_DERIVED * derived.maximum(through_source).minimum(1), shape)).tocsr()


def _resized(matrix: sparse.csr_array, shape: tuple[int, int]) -> sparse.csr_array:
    matrix = matrix.tocsr(copy=True)
    matrix.resize(shape)
    return matrix
