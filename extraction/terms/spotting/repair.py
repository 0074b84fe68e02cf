"""Corrections that need the whole corpus: a tagger sees one sentence, and slips."""

from dataclasses import replace

import numpy as np

from extraction.languages import tags
from extraction.languages.base import Language
from extraction.terms.spotting.hashing import commonest
from extraction.terms.spotting.long_forms import long_forms
from extraction.terms.spotting.misspellings import corrections
from extraction.terms.spotting.noise import Mask, noisy_tokens
from extraction.tokens import Tokens
from extraction.values import Integers

_RARE_READING = 0.1


def repaired(tokens: Tokens, language: Language) -> Tokens:
    """The tokens with better spellings, tags, lemmas and letter case."""
    tokens = _retagged(tokens, noisy_tokens(tokens, language), tags.BREAK)
    tokens, lower_case = tokens.with_strings(map(language.lower_case, tokens.strings))
    word = lower_case[tokens.form]
    if language.spaced:
        tokens = _respell(tokens, word, language)
        tokens = _name_acronyms(tokens, lower_case[tokens.form], language)
        word = lower_case[tokens.form]
    if language.spaced and not language.capitalises_nouns:
        tokens = _tell_names_from_words(tokens, word)
    if language.spaced:
        tokens = _outvote_rare_readings(tokens, word, language)
    tokens = _restore_case(tokens, word, language)
    return _name_numbers(tokens, word, language)


def _retagged(tokens: Tokens, changed: Mask, letter: str) -> Tokens:
    return replace(tokens, tag=np.where(changed, ord(letter), tokens.tag).astype(np.uint8))


def _adopt_commonest(tokens: Tokens, group: Integers, voters: Mask, changed: Mask) -> Tokens:
    """Gives the `changed` tokens the tag and lemma that most `voters` of their group have."""
    reading = tokens.lemma.astype(np.int64) * 256 + tokens.tag
    winner = commonest(group[voters], reading[voters], int(group.max()) + 1)[group]
    reading = np.where(changed & (winner >= 0), winner, reading)
    return replace(tokens, lemma=(reading // 256).astype(np.int32), tag=(reading % 256).astype(np.uint8))


def _respell(tokens: Tokens, word: Integers, language: Language) -> Tokens:
    """A misspelling becomes the word that was meant, as that is usually written and read. Names are left alone."""
    size = len(tokens.strings)
    is_word = tokens.tagged(tags.WORDS)
    counts = np.bincount(word[is_word], minlength=size)
    is_name = 2 * np.bincount(word[tokens.tagged(tags.NAME)], minlength=size) > counts
    positions = {tokens.strings[string]: string for string in np.flatnonzero(counts).tolist()}
    meant = np.arange(size, dtype=np.int32)
    by_text = {text: int(counts[string]) for text, string in positions.items()}
    for wrong, right in corrections(by_text, language).items():
        if not is_name[positions[right]]:
            meant[positions[wrong]] = positions[right]
    is_wrong = is_word & (meant[word] != word)
    if not is_wrong.any():
        return tokens
    usual = commonest(word[is_word], tokens.form[is_word], size)
    tokens = replace(tokens, form=np.where(is_wrong, usual[meant[word]], tokens.form).astype(np.int32))
    return _adopt_commonest(tokens, meant[word], is_word & ~is_wrong, is_wrong)


def _name_acronyms(tokens: Tokens, word: Integers, language: Language) -> Tokens:
    """Taggers take an acronym for any part of speech. A word in capitals is one if the text spells it out."""
    is_defined = np.zeros(len(tokens.strings), bool)
    for acronym, _, _ in long_forms(tokens, language):
        is_defined[tokens.form[acronym]] = True
    is_missed = is_defined[tokens.form] & ~tokens.tagged(tags.NOUN + tags.NAME + tags.BREAK)
    return _retagged(replace(tokens, lemma=np.where(is_missed, word, tokens.lemma)), is_missed, tags.NAME)


def _tell_names_from_words(tokens: Tokens, word: Integers) -> Tokens:
    """Headings capitalise ordinary words; a name is a word that is never written small."""
    is_word, is_small = tokens.tagged(tags.WORDS), tokens.form == word
    inner = np.diff(tokens.sentence, prepend=-1) == 0
    size = len(tokens.strings)
    small = np.bincount(word[is_word & is_small], minlength=size)[word]
    capital = np.bincount(word[is_word & ~is_small & inner], minlength=size)[word]
    is_ordinary = small >= 0.15 * capital
    tokens = _adopt_commonest(tokens, word, is_word & is_small, tokens.tagged(tags.NAME) & is_ordinary)
    is_name = tokens.tagged(tags.NOUN) & ~is_ordinary & (capital >= 2) & ~is_small
    return _retagged(tokens, is_name, tags.NAME)


def _outvote_rare_readings(tokens: Tokens, word: Integers, language: Language) -> Tokens:
    is_word = tokens.tagged(tags.WORDS)
    # A word after a noun and the same word after an article are different questions.
    after_noun = np.roll(tokens.tagged(tags.NOUN + tags.NAME), 1)
    group = word.astype(np.int64) * 2 + (after_noun if language.adjectives_follow else tokens.form != word)
    _, reading, counts = np.unique(group * 256 + tokens.tag, return_inverse=True, return_counts=True)
    share = counts[reading] / np.bincount(group)[group]
    tokens = _adopt_commonest(tokens, group, is_word, is_word & (share < _RARE_READING))
    if not language.adjectives_follow:
        return tokens
    # Where adjectives follow, taggers confuse them with nouns both ways.
    nominal = tokens.tagged(tags.NOUN + tags.ADJECTIVE)
    placed = nominal & (after_noun | np.roll(tokens.tagged(tags.ARTICLE + tags.LINK + tags.FUNCTION), 1))
    return _adopt_commonest(tokens, group, placed, placed & (share < 0.3))


def _restore_case(tokens: Tokens, word: Integers, language: Language) -> Tokens:
    """Spells each word as it is written in mid-sentence: "kWh" and "Darrieus", but not "The"."""
    keeps_capital = tokens.tagged(tags.NAME + tags.NOUN if language.capitalises_nouns else tags.NAME)
    has_inner_capital = np.array(
        [not string.isupper() and string[1:] != string[1:].lower() for string in tokens.strings]
    )
    is_short_capitals = np.array([string.isupper() and len(string) <= 5 for string in tokens.strings])
    group = word.astype(np.int64) * 2 + keeps_capital
    usual = commonest(group, tokens.form, 2 * len(tokens.strings))[group]
    special = (has_inner_capital[usual] | is_short_capitals[usual]) & tokens.tagged(tags.WORDS)
    return replace(tokens, form=np.where(keeps_capital | special, usual, word).astype(np.int32))


def _name_numbers(tokens: Tokens, word: Integers, language: Language) -> Tokens:
    """The digit of "type 2" is a name, and so can be part of a term."""
    is_numbered = np.array([string in language.term_rules.numbered_nouns for string in tokens.strings])
    is_digit = np.array([len(string) == 1 and string.isdigit() for string in tokens.strings])
    takes_number = is_numbered[word] & tokens.tagged(tags.NOUN)
    return _retagged(tokens, is_digit[word] & np.append(False, takes_number[:-1]), tags.NAME)
