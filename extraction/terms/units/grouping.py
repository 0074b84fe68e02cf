"""The units of a merged corpus: how each is written, and which words it is made of."""

from collections import Counter
from dataclasses import replace
from itertools import pairwise

import numpy as np

from extraction.languages import tags
from extraction.languages.base import Language
from extraction.terms.index import Units, word_units
from extraction.terms.spotting.keys import token_keys
from extraction.terms.spotting.merging import Merged
from extraction.terms.term import NO_UNIT
from extraction.terms.units.compounds import Splitter
from extraction.terms.units.forms import Spelling, describe, spellings_at
from extraction.tokens import spread


def group(merged: Merged, language: Language) -> tuple[Units, list[Spelling]]:
    """The units, and the usual spelling of those that occur."""
    tokens = merged.tokens
    described = [describe(tokens, language, found) for found in _spellings(merged, language)]
    usual = [one.usual for one in described]
    starts = np.array([spelling.first for spelling in usual])
    sizes = np.array([len(spelling.tags) for spelling in usual])
    owner, positions = spread(starts, starts + sizes)
    keys, alone, in_phrase = token_keys(tokens.at(positions), language)
    key_at = [keys[key] for key in np.where(sizes[owner] > 1, in_phrase, alone).tolist()]
    word_at = word_units(len(tokens), *merged.occurrences)[positions].tolist()
    unit_keys, words = [], []
    for number, (start, end) in enumerate(pairwise([0, *np.cumsum(sizes).tolist()])):
        unit_keys.append("".join(key_at[start:end]))
        content = tuple([word for word in word_at[start:end] if word != NO_UNIT])
        words.append(content if end - start > 1 and content else (number,))

    unsplit = Units(
        language.code,
        tokens,
        *merged.occurrences,
        texts=tuple(one.text for one in described),
        keys=tuple(unit_keys),
        tags=tuple(spelling.tags for spelling in usual),
        forms=_with_misspellings([one.forms for one in described], merged, language),
        words=tuple(words),
        pieces=tuple(words),
    )
    return _with_compounds_split(unsplit), usual


def _spellings(merged: Merged, language: Language) -> list[list[Spelling]]:
    """For each unit, the distinct ways in which it is written and tagged."""
    unit, first, last = merged.spellings
    found = spellings_at(merged.tokens, language, first, last, merged.spelling_counts.tolist())
    by_unit: list[list[Spelling]] = [[] for _ in range(int(unit.max()) + 1)]
    for number, spelling in zip(unit.tolist(), found, strict=True):
        by_unit[number].append(spelling)
    return by_unit


def _with_misspellings(forms: list[dict[str, int]], merged: Merged, language: Language) -> tuple[dict[str, int], ...]:
    """The units' forms, with each misspelling that the repair corrected counted as it was written."""
    tokens = merged.tokens
    small = np.array([language.lower_case(string) for string in tokens.strings], object)
    changed = np.flatnonzero(tokens.form != merged.written)
    wrong = changed[small[tokens.form[changed]] != small[merged.written[changed]]]
    unit, first, last = merged.occurrences
    rows = np.flatnonzero(wrong.searchsorted(first) < wrong.searchsorted(last, "right"))
    written = tokens.form.copy()
    written[wrong] = merged.written[wrong]
    corrected, misspelled = (
        spellings_at(one, language, first[rows], last[rows], [1] * len(rows))
        for one in (tokens, replace(tokens, form=written))
    )
    for number, right, slip in zip(unit[rows].tolist(), corrected, misspelled, strict=True):
        counts = Counter(forms[number]) - Counter([right.text]) + Counter([slip.text])
        forms[number] = dict(counts.most_common())
    return tuple(forms)


def _with_compounds_split(units: Units) -> Units:
    """With `pieces` filled in, and a unit added for each piece that never stands alone."""
    language = units.language
    single = [unit for unit, letters in enumerate(units.tags) if len(letters) == 1]
    by_key = {units.keys[unit]: unit for unit in single}
    counts = units.frequency.tolist()
    splitter = Splitter(language, {key: counts[unit] for key, unit in by_key.items()})
    split: dict[int, list[int]] = {}
    added: dict[str, str] = {}  # key to text
    for unit in single:
        parts = splitter.split(units.texts[unit])
        if len(parts) == 1:
            continue
        for part in parts:
            key = language.stem(part)
            if key not in by_key:
                by_key[key] = len(units) + len(added)
                added[key] = part.capitalize() if language.capitalises_nouns else part
            split.setdefault(unit, []).append(by_key[key])

    words = units.words + tuple((by_key[key],) for key in added)
    return replace(
        units,
        texts=units.texts + tuple(added.values()),
        keys=units.keys + tuple(added),
        tags=units.tags + (tags.NOUN,) * len(added),
        forms=(*units.forms, *({} for _ in added)),
        words=words,
        pieces=tuple(row if split.keys().isdisjoint(row) else _pieces(row, split) for row in words),
    )


def _pieces(words: tuple[int, ...], split: dict[int, list[int]]) -> tuple[int, ...]:
    return tuple(piece for word in words for piece in split.get(word, [word]))
