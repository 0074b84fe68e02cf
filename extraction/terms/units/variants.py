"""Linking variants to their base term. They stay terms of their own."""

import re
from collections import Counter
from collections.abc import Iterator

import numpy as np

from extraction.languages import tags
from extraction.terms.index import Units, Variant
from extraction.terms.spotting.long_forms import long_forms
from extraction.terms.term import NO_UNIT

Parts = tuple[int, ...]


def link_variants(index: Units) -> list[Variant]:
    """(variant, base, kind) for each variant. A base is never itself a variant."""
    finder = _BaseFinder(index)
    bases = {unit: finder.base_of(unit) for unit in np.flatnonzero(index.frequency).tolist()}
    links = {unit: link for unit, link in bases.items() if link}
    links |= {acronym: (long_form, "acronym") for acronym, long_form in _acronyms(index).items()}
    variants = []
    for unit, (base, kind) in links.items():
        chain = [unit, base]
        # An acronym stands for its long form and for nothing wider.
        while kind != "acronym" and chain[-1] in links and chain[-1] not in chain[:-1]:
            chain.append(links[chain[-1]][0])
        if chain[-1] not in chain[:-1]:
            variants.append((unit, chain[-1], kind))
    return variants


class _BaseFinder:
    def __init__(self, index: Units) -> None:
        self.index = index
        self.language = index.language
        self.rules = [(rule, re.compile(rule.pattern)) for rule in self.language.term_rules.variant_rules]
        self.by_parts: dict[Parts, int] = {}
        for unit in np.argsort(index.frequency, kind="stable").tolist():
            if index.frequency[unit] and tags.AND not in index.tags[unit]:
                self.by_parts[tuple(index.pieces[unit])] = unit
        self.by_key = {index.keys[unit]: unit for unit, letters in enumerate(index.tags) if len(letters) == 1}
        self.derived: dict[int, list[tuple[int, str]]] = {}

    def base_of(self, unit: int) -> tuple[int, str] | None:
        words = tuple(self.index.words[unit])
        for parts, kind in (*self._rearranged(unit), *self._derived(words)):
            # One more step reaches the base when the form in between is not in the corpus.
            for option in (parts, *(further for further, _ in self._derived(parts))):
                base = self.by_parts.get(tuple(piece for word in option for piece in self.index.pieces[word]))
                if base is not None and base != unit and self._is_established(base, unit, kind):
                    return base, kind
        return None

    def _is_established(self, base: int, unit: int, kind: str) -> bool:
        """A phrase that is far commoner than its supposed base is a term in its own right."""
        return kind == "prefix" or 3 * self.index.frequency[base] >= self.index.frequency[unit]

    def _rearranged(self, unit: int) -> Iterator[tuple[Parts, str]]:
        letters, words = self.index.tags[unit], self.index.words[unit]
        places = [place for place, tag in enumerate(letters) if tag in tags.CONTENT]
        if len(places) != len(words) or len(words) < 2:
            return
        word_at = dict(zip(places, words, strict=True))
        for rule, pattern in self.rules:
            if match := pattern.fullmatch(letters):
                kept = (place for group in rule.groups for place in range(*match.span(group)))
                yield tuple(word_at[place] for place in kept if place in word_at), rule.kind

    def _derived(self, words: Parts) -> Iterator[tuple[Parts, str]]:
        for place, word in enumerate(words):
            for origin, kind in self._origins(word):
                if kind == "prefix" or len(words) > 1:
                    yield (*words[:place], origin, *words[place + 1 :]), kind

    def _origins(self, word: int) -> list[tuple[int, str]]:
        if word not in self.derived:
            text = self.index.texts[word].lower()
            rests = [
                text.removeprefix(prefix) for prefix in self.language.formation.prefixes if text.startswith(prefix)
            ]
            options = [(rest.lstrip("-"), "prefix") for rest in rests if len(rest) >= 6]
            if self.index.tags[word] == tags.ADJECTIVE:
                options += [(noun, "relational adjective") for noun in self.language.nouns_of(text)]
            found = ((self.by_key.get(self.language.stem(option)), kind) for option, kind in options)
            self.derived[word] = [
                (origin, kind)
                for origin, kind in found
                if origin is not None
                and origin != word
                and self.index.tags[origin] in (tags.NOUN, self.index.tags[word])
            ]
        return self.derived[word]


def _acronyms(index: Units) -> dict[int, int]:
    """The unit that each acronym is most often said to stand for."""
    found = list(long_forms(index.tokens, index.language))
    rows = np.isin(index.first, [one.first for one in found])
    spans = zip(index.first[rows].tolist(), index.last[rows].tolist(), strict=True)
    unit_at = dict(zip(spans, index.unit[rows].tolist(), strict=True))
    votes = Counter(
        (int(index.word_at[acronym]), unit_at.get((first, last), NO_UNIT)) for acronym, first, last in found
    )
    return {short: long for (short, long), _ in reversed(votes.most_common()) if NO_UNIT not in (short, long)}
