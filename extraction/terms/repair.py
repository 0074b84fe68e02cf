"""Corrections that need the whole corpus: a tagger sees one sentence, and slips."""

import numpy as np

from extraction.languages import tags
from extraction.languages.base import Language
from extraction.terms.hashing import commonest
from extraction.terms.noise import noisy_tokens
from extraction.tokens import Integers, Tokens

_RARE_READING = 0.1


def repair(tokens: Tokens, language: Language) -> None:
    """Changes tags, lemmas and letter case in place."""
    tokens.tag = np.where(noisy_tokens(tokens, language), ord(tags.BREAK), tokens.tag).astype(np.uint8)
    word = tokens.intern([string.lower() for string in tokens.strings])[tokens.form]
    if language.spaced and not language.capitalises_nouns:
        _tell_names_from_words(tokens, word, language)
    if language.spaced:
        _outvote_rare_readings(tokens, word, language)
    _restore_case(tokens, word, language)
    counts = np.array([string in language.numbered_nouns for string in tokens.strings])
    is_digit = np.array([len(string) == 1 and string.isdigit() for string in tokens.strings])
    tokens.tag[1:][counts[word[:-1]] & is_digit[word[1:]] & tokens.tagged(tags.NOUN)[:-1]] = ord(tags.NAME)


def _adopt_commonest(tokens: Tokens, group: Integers, voters: np.ndarray, changed: np.ndarray) -> None:
    """Gives the `changed` tokens the tag and lemma that most `voters` of their group have."""
    reading = tokens.lemma.astype(np.int64) * 256 + tokens.tag
    winner = commonest(group[voters], reading[voters], int(group.max()) + 1)[group]
    changed = changed & (winner >= 0)
    tokens.lemma[changed], tokens.tag[changed] = winner[changed] // 256, winner[changed] % 256


def _tell_names_from_words(tokens: Tokens, word: Integers, language: Language) -> None:
    """Headings capitalise ordinary words; a name is a word that is never written small."""
    is_word, is_small = tokens.tagged(tags.WORDS), tokens.form == word
    inner = np.diff(tokens.sentence, prepend=-1) == 0
    size = len(tokens.strings)
    small = np.bincount(word[is_word & is_small], minlength=size)[word]
    capital = np.bincount(word[is_word & ~is_small & inner], minlength=size)[word]
    is_ordinary = small >= 0.15 * capital
    _adopt_commonest(tokens, word, is_word & is_small, tokens.tagged(tags.NAME) & is_ordinary)
    names = tokens.tagged(tags.NOUN) & ~is_ordinary & (capital >= 2) & ~is_small
    tokens.tag[names] = ord(tags.NAME)


def _outvote_rare_readings(tokens: Tokens, word: Integers, language: Language) -> None:
    is_word = tokens.tagged(tags.WORDS)
    # A word after a noun and the same word after an article are different questions.
    after_noun = np.roll(tokens.tagged(tags.NOUN + tags.NAME), 1)
    group = word.astype(np.int64) * 2 + (after_noun if language.head_first else tokens.form != word)
    _, reading, counts = np.unique(group * 256 + tokens.tag, return_inverse=True, return_counts=True)
    share = counts[reading] / np.bincount(group)[group]
    _adopt_commonest(tokens, group, is_word, is_word & (share < _RARE_READING))
    if language.head_first:  # where adjectives follow, taggers confuse them with nouns both ways
        nominal = tokens.tagged(tags.NOUN + tags.ADJECTIVE)
        placed = nominal & (after_noun | np.roll(tokens.tagged(tags.ARTICLE + tags.LINK + tags.FUNCTION), 1))
        _adopt_commonest(tokens, group, placed, placed & (share < 0.3))


def _restore_case(tokens: Tokens, word: Integers, language: Language) -> None:
    """Spells each word as it is written in mid-sentence: "kWh" and "Darrieus", but not "The"."""
    keeps_capital = tokens.tagged(tags.NAME + tags.NOUN if language.capitalises_nouns else tags.NAME)
    has_inner_capital = np.array(
        [not string.isupper() and string[1:] != string[1:].lower() for string in tokens.strings]
    )
    is_short_capitals = np.array([string.isupper() and len(string) <= 5 for string in tokens.strings])
    group = word.astype(np.int64) * 2 + keeps_capital
    usual = commonest(group, tokens.form, 2 * len(tokens.strings))[group]
    special = (has_inner_capital[usual] | is_short_capitals[usual]) & tokens.tagged(tags.WORDS)
    tokens.form = np.where(keeps_capital | special, usual, word).astype(np.int32)
