"""Spans into units: which are the same term, and how people write it."""

from collections import Counter, defaultdict
from typing import NamedTuple

import numpy as np

from extraction.languages import tags
from extraction.languages.base import Language
from extraction.spelling import lower, squash
from extraction.terms.compounds import Splitter
from extraction.terms.hashing import concatenation_hashes, scrambled
from extraction.terms.index import TermIndex
from extraction.tokens import Integers, Tokens

# Phrases seen once are most of a large corpus's units and almost never its terms.
_MOST_PHRASES_SEEN_ONCE = 40_000


class Spelling(NamedTuple):
    text: str
    tags: str
    first: int
    occurrences: int


def token_keys(tokens: Tokens, language: Language) -> tuple[list[str], Integers, Integers]:
    """The distinct keys, and each token's key as a word alone and as part of a phrase."""
    keys = {"": 0}
    of_string = np.array(
        [keys.setdefault(language.word_key(lower(string)), len(keys)) for string in tokens.strings], np.int32
    )
    alone = of_string[tokens.lemma]
    in_phrase = alone if language.keyed_by_lemma else of_string[tokens.form]
    return list(keys), alone, np.where(tokens.tag == ord(tags.ARTICLE), 0, in_phrase)


def group(tokens: Tokens, language: Language, first: Integers, last: Integers) -> TermIndex:
    """Inflections and spellings merge, as they have one key."""
    keys, alone, in_phrase = token_keys(tokens, language)
    is_word = first == last
    hashes = concatenation_hashes(keys, in_phrase, first, last)
    hashes[is_word] = concatenation_hashes(keys, alone, first[is_word], last[is_word])
    _, unit, counts = np.unique(hashes, return_inverse=True, return_counts=True)
    kept = is_word | (counts[unit] > 1)
    size = np.where(kept, 0, last - first)
    kept |= np.cumsum(np.bincount(size) * (np.arange(size.max() + 1) > 0))[size] <= _MOST_PHRASES_SEEN_ONCE
    first, last, unit = first[kept], last[kept], np.unique(unit[kept], return_inverse=True)[1].astype(np.int32)
    order = np.lexsort((first, unit))
    index = TermIndex(language.code, tokens, unit[order], first[order], last[order])

    word_at = word_units(index).tolist()
    for number, spellings in enumerate(_spellings(index)):
        usual = _describe(index, spellings, word_at, number)
        stream = alone if len(usual.tags) == 1 else in_phrase
        index.keys.append("".join(keys[key] for key in stream[usual.first : usual.first + len(usual.tags)].tolist()))
    _split_compounds(index)
    return index


def add_unit(index: TermIndex, key: str, first: Integers, last: Integers) -> int:
    """A unit for spans that no pattern caught. Its measures are the caller's to add."""
    number = len(index)
    found = Counter(zip(first.tolist(), last.tolist(), strict=True))
    spellings = [_spelling(index, start, end, count) for (start, end), count in found.items()]
    _describe(index, spellings, word_units(index).tolist(), number)
    index.keys.append(key)
    words = index.words[number]
    index.pieces.append([piece for word in words for piece in (index.pieces[word] if word < number else [word])])
    index.unit = np.append(index.unit, np.full(len(first), number, np.int32))
    index.first, index.last = np.append(index.first, first), np.append(index.last, last)
    index.changed()
    return number


def word_units(index: TermIndex) -> Integers:
    """For each token, its unit as a single word, or -1."""
    units = np.full(len(index.tokens), -1, np.int32)
    single = index.first == index.last
    units[index.first[single]] = index.unit[single]
    return units


def _spellings(index: TermIndex) -> list[list[Spelling]]:
    tokens = index.tokens
    marked = [f"{string} " for string in tokens.strings]
    written = concatenation_hashes(marked, tokens.form, index.first, index.last)
    written += concatenation_hashes([chr(letter) for letter in range(128)], tokens.tag, index.first, index.last)
    _, example, counts = np.unique(written + scrambled(index.unit), return_index=True, return_counts=True)
    spellings: list[list[Spelling]] = [[] for _ in range(int(index.unit[-1]) + 1)]
    columns = (index.unit[example], index.first[example], index.last[example], counts)
    for unit, first, last, count in zip(*(column.tolist() for column in columns), strict=True):
        spellings[unit].append(_spelling(index, first, last, count))
    return spellings


def _spelling(index: TermIndex, first: int, last: int, count: int) -> Spelling:
    tokens = index.tokens
    text = tokens.strings[tokens.form[first]]
    for position in range(first + 1, last + 1):
        form = tokens.strings[tokens.form[position]]
        has_gap = tokens.start[position] > tokens.end[position - 1] and not text.endswith("'")
        text += " " + form if has_gap and (index.language.spaced or (text[-1] + form[0]).isascii()) else form
    return Spelling(text, tokens.tag[first : last + 1].tobytes().decode(), first, count)


def _describe(index: TermIndex, spellings: list[Spelling], word_at: list[int], number: int) -> Spelling:
    """Appends a unit's text, tags, forms and words, and returns the spelling that they come from."""
    if len(spellings) > 1:
        # A verb and a noun may share a lemma; the unit is whichever of the two is commoner.
        verbal = [spelling for spelling in spellings if spelling.tags in tags.VERBAL]
        others = [spelling for spelling in spellings if spelling.tags not in tags.VERBAL]
        is_verb = sum(one.occurrences for one in verbal) > 3 * sum(one.occurrences for one in others)
        spellings = verbal if is_verb else others
    forms: dict[str, int] = defaultdict(int)
    for spelling in spellings:
        forms[spelling.text] += spelling.occurrences
    if len(spellings) > 1:
        total = sum(forms.values())
        common = [one for one in spellings if forms[one.text] >= 0.04 * total] or spellings
        usual = max(common, key=lambda one: (_citability(index, one), forms[one.text], one.occurrences, one.text))
    else:
        usual = spellings[0]
    lemma = index.tokens.strings[index.tokens.lemma[usual.first]]
    inflects = usual.tags in tags.VERBAL or usual.tags == tags.ADJECTIVE
    is_real = inflects and index.language.spaced and lower(lemma) in index.language.general_frequencies
    index.texts.append(lemma if is_real and usual.text.islower() else usual.text)
    index.tags.append(usual.tags)
    index.forms.append(dict(sorted(forms.items(), key=lambda form: (-form[1], form[0]))))
    words = [word for word in word_at[usual.first : usual.first + len(usual.tags)] if word >= 0]
    index.words.append(words if len(usual.tags) > 1 and words else [number])
    return usual


def _citability(index: TermIndex, spelling: Spelling) -> tuple[bool, bool]:
    """How close a spelling is to a dictionary's. Only attested spellings are shown, so their words agree."""
    language, tokens = index.language, index.tokens
    before_link = spelling.tags.partition(tags.LINK)[0] or spelling.tags
    place = max(before_link.find(tags.NOUN), 0) if language.head_first else len(before_link) - 1
    form, lemma = (squash(tokens.strings[column[spelling.first + place]]) for column in (tokens.form, tokens.lemma))
    if not language.keyed_by_lemma and spelling.tags != tags.ADJECTIVE:
        lemma = language.uninflected(form)
    is_declined = spelling.tags[0] == tags.ADJECTIVE and place > 0
    has_ending = not is_declined or spelling.text.partition(" ")[0].endswith(language.citation_ending)
    return has_ending, form == lemma or not language.spaced


def _split_compounds(index: TermIndex) -> None:
    """Fills `pieces`, adding a unit for each piece that never stands alone."""
    language = index.language
    words = [unit for unit, letters in enumerate(index.tags) if len(letters) == 1]
    by_key = {index.keys[unit]: unit for unit in words}
    counts = np.bincount(index.unit).tolist()
    splitter = Splitter(language, {key: counts[unit] for key, unit in by_key.items()})
    split: dict[int, list[int]] = {}
    for unit in words:
        parts = splitter.split(index.texts[unit])
        if len(parts) == 1:
            continue
        for part in parts:
            key = language.stem(part)
            if key not in by_key:
                by_key[key] = len(index)
                index.words.append([len(index)])
                index.texts.append(part.capitalize() if language.capitalises_nouns else part)
                index.keys.append(key)
                index.tags.append(tags.NOUN)
                index.forms.append({})
            split.setdefault(unit, []).append(by_key[key])
    index.pieces = [[piece for word in words for piece in split.get(word, [word])] for words in index.words]
    index.changed()
