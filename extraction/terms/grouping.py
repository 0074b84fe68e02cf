"""Spans into units: which are the same term."""

from dataclasses import replace

import numpy as np

from extraction.languages import tags
from extraction.languages.base import Language
from extraction.spelling import lower
from extraction.terms.compounds import Splitter
from extraction.terms.forms import Spelling, describe, spelling_at
from extraction.terms.hashing import concatenation_hashes, scrambled
from extraction.terms.index import Units, word_units
from extraction.terms.term import NO_UNIT
from extraction.tokens import Integers, Tokens

# Phrases seen once are most of a large corpus's units and almost never its terms.
_MOST_PHRASES_SEEN_ONCE = 40_000


def token_keys(tokens: Tokens, language: Language) -> tuple[list[str], Integers, Integers]:
    """The distinct keys, and each token's key as a word alone and as part of a phrase."""
    keys = {"": 0}
    numbers = [keys.setdefault(language.word_key(lower(string)), len(keys)) for string in tokens.strings]
    of_string = np.array(numbers, np.int32)
    alone = of_string[tokens.lemma]
    in_phrase = alone if language.keyed_by_lemma else of_string[tokens.form]
    # "Braking" and "collected" are terms of their own, and translate differently from "brake" and "collect".
    is_participle = tokens.tagged(tags.PARTICIPLE + tags.GERUND)
    of_participle = of_string.copy()
    for form in np.unique(tokens.form[is_participle]).tolist():
        plain = language.plain_participle(lower(tokens.strings[form]))
        of_participle[form] = keys.setdefault(language.word_key(plain), len(keys))
    alone = np.where(is_participle, of_participle[tokens.form], alone)
    return list(keys), alone, np.where(tokens.tag == ord(tags.ARTICLE), 0, in_phrase)


def group(tokens: Tokens, language: Language, first: Integers, last: Integers) -> tuple[Units, list[Spelling]]:
    """The units of these spans, and the usual spelling of those that occur. Inflections and spellings merge."""
    keys, alone, in_phrase = token_keys(tokens, language)
    is_word = first == last
    hashes = concatenation_hashes(keys, in_phrase, first, last)
    hashes[is_word] = concatenation_hashes(keys, alone, first[is_word], last[is_word])
    unit, first, last = _numbered(hashes, first, last)

    word_at = word_units(len(tokens), unit, first, last).tolist()
    described = [describe(tokens, language, found) for found in _spellings(tokens, language, unit, first, last)]
    unit_keys, words = [], []
    for number, (_, usual, _) in enumerate(described):
        span = slice(usual.first, usual.first + len(usual.tags))
        is_phrase = len(usual.tags) > 1
        stream = in_phrase if is_phrase else alone
        unit_keys.append("".join(keys[key] for key in stream[span].tolist()))
        content = tuple(word for word in word_at[span] if word != NO_UNIT)
        words.append(content if is_phrase and content else (number,))

    unsplit = Units(
        language.code,
        tokens,
        unit,
        first,
        last,
        texts=tuple(one.text for one in described),
        keys=tuple(unit_keys),
        tags=tuple(one.usual.tags for one in described),
        forms=tuple(one.forms for one in described),
        words=tuple(words),
        pieces=tuple(words),
    )
    return _with_compounds_split(unsplit), [one.usual for one in described]


def _numbered(hashes: np.ndarray, first: Integers, last: Integers) -> tuple[Integers, Integers, Integers]:
    """Unit, first token and last token of the spans that are kept, ordered by unit."""
    _, unit, counts = np.unique(hashes, return_inverse=True, return_counts=True)
    is_kept = (first == last) | (counts[unit] > 1)
    # Of the phrases seen once, the shortest are kept.
    size = np.where(is_kept, 0, last - first)
    by_size = np.bincount(size)
    by_size[0] = 0
    is_kept |= np.cumsum(by_size)[size] <= _MOST_PHRASES_SEEN_ONCE
    first, last = first[is_kept], last[is_kept]
    unit = np.unique(unit[is_kept], return_inverse=True)[1].astype(np.int32)
    order = np.lexsort((first, unit))
    return unit[order], first[order], last[order]


def _spellings(
    tokens: Tokens, language: Language, unit: Integers, first: Integers, last: Integers
) -> list[list[Spelling]]:
    """For each unit, the distinct ways in which it is written and tagged."""
    marked = [f"{string} " for string in tokens.strings]
    written = concatenation_hashes(marked, tokens.form, first, last)
    written += concatenation_hashes([chr(letter) for letter in range(128)], tokens.tag, first, last)
    _, example, counts = np.unique(written + scrambled(unit), return_index=True, return_counts=True)
    spellings: list[list[Spelling]] = [[] for _ in range(int(unit[-1]) + 1)]
    examples = np.stack([unit[example], first[example], last[example], counts], axis=1)
    for number, start, end, count in examples.tolist():
        spellings[number].append(spelling_at(tokens, language, start, end, count))
    return spellings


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
        forms=units.forms + tuple({} for _ in added),
        words=words,
        pieces=tuple(tuple(piece for word in row for piece in split.get(word, [word])) for row in words),
    )
