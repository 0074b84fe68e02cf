"""Citation forms: singular with agreement, nominative, infinitive, in ordinary letter case."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from os.path import commonprefix
from typing import TYPE_CHECKING

import numpy as np

from extraction.languages import tags
from extraction.languages.base import singular_acronyms
from extraction.languages.entries import CitationRules
from extraction.languages.grammar import with_endings
from extraction.spelling import squash
from extraction.terms.citation.letter_case import LetterCase
from extraction.terms.citation.number import Singulars
from extraction.terms.units.forms import Spelling
from extraction.tokens import Tokens

if TYPE_CHECKING:
    from extraction.terms.index import TermIndex

_AGREEING = tags.ADJECTIVE + tags.PARTICIPLE
_LONGEST_ENDING = 3  # a lemma that is shorter by more is a superlative's, or a slip
_NOUN_PHRASE = re.compile("[ANEKG]*N[ANEKGPDCM]*")


def with_citation_forms(index: TermIndex, usual: Sequence[Spelling], written: Tokens) -> TermIndex:
    """The index with each unit's text in its citation form.

    `usual` has the spelling that each unit's text came from, and `written` the tokens before their repair.
    """
    if not index.language.spaced:
        return index
    letter_case = LetterCase(index, written)
    texts = list(index.texts)
    renamed: dict[str, int] = {}  # by the old text, squashed
    owners = dict(index.spellings)
    for unit in np.argsort(-index.frequency[: len(usual)], kind="stable").tolist():
        spelling = usual[unit]
        if texts[unit] != spelling.text:  # it is a lemma already
            continue
        words = _words(index, spelling)
        cased = letter_case.ordinary(words, spelling.tags, unit)
        texts[unit] = _respelled(spelling.text, words, cased)
        cited = _cited(index, spelling, index.forms[unit], words, cased)
        if cited != texts[unit] and _may_rename(index, unit, owners.get(squash(cited), unit)):
            renamed[squash(texts[unit])] = owners[squash(cited)] = unit
            texts[unit] = cited
    # A rarer unit with the same text would inherit that spelling, and the decisions with it.
    texts = [texts[renamed.get(squash(text), unit)] for unit, text in enumerate(texts)]
    return replace(index, texts=tuple(texts))


def _may_rename(index: TermIndex, unit: int, owner: int) -> bool:
    """Decisions are filed under spellings, so the unit must keep its old one and get the new one from its `owner`."""
    old = squash(index.texts[unit])
    if not unit == index.spellings[old] == index.usual_units.get(old, unit):
        return False
    is_same_term = index.word_classes[owner] == index.word_classes[unit]  # but for a hyphen or a tagger's slip
    return owner == unit or (is_same_term and index.frequency[owner] < index.frequency[unit])


def citation_form(index: TermIndex, usual: Spelling, forms: Mapping[str, int]) -> str:
    """The citation form of a phrase with these spellings, in the letter case of the usual one."""
    words = _words(index, usual)
    return _cited(index, usual, forms, words, words)


def _cited(index: TermIndex, usual: Spelling, forms: Mapping[str, int], words: list[str], cased: list[str]) -> str:
    citer = index.citer
    cited = cased
    if usual.tags == tags.NAME:
        cited = [singular_acronyms(cited[0])]
    elif citer and len(words) == 1 and usual.tags in tags.VERB + _AGREEING:
        cited = [citer.plain_word(cited[0], usual, forms)]
    elif citer and _NOUN_PHRASE.fullmatch(usual.tags):
        cited = citer.noun_phrase(cited, usual, forms)
    text = _respelled(usual.text, words, cited)
    return citer.corrected(text) if citer and text != usual.text else text


def _words(index: TermIndex, spelling: Spelling) -> list[str]:
    forms = index.tokens.form[spelling.first : spelling.first + len(spelling.tags)]
    return [index.tokens.strings[form] for form in forms.tolist()]


def _respelled(text: str, old: Sequence[str], new: Sequence[str]) -> str:
    """The text with its words replaced, and the gaps between them kept."""
    if old == new:
        return text
    result = ""
    for before, after in zip(old, new, strict=True):
        gap, _, text = text.partition(before)
        result += gap + after
    return result


class Citer:
    """Puts the words of an index's terms in their citation forms, by the language's rules."""

    def __init__(self, index: TermIndex, rules: CitationRules) -> None:
        self._index, self._language, self._rules = index, index.language, rules
        self._number = Singulars(index, rules)

    def corrected(self, text: str) -> str:
        """The text with the changes that its new words call for: "nouveau équipement" gives "nouvel équipement"."""
        for pattern, replacement in self._rules.corrections:
            text = re.sub(pattern, replacement, text)
        return text

    def plain_word(self, word: str, usual: Spelling, forms: Mapping[str, int]) -> str:
        """The citation form of a verb or an adjective, or the word as it is if its lemma looks wrong."""
        lemma = self._lemma(usual.first)
        if not word.islower():
            return word
        if usual.tags == tags.VERB:
            return lemma if re.search(self._rules.infinitive, lemma) else word
        if usual.tags == tags.PARTICIPLE:
            return self._language.plain_participle(word)
        if self._rules.adjective_endings:
            return lemma if re.sub(self._rules.adjective_endings, "", word) == lemma else word
        is_cut_short = word[:-1] == lemma and (re.search(self._rules.invariable, word) or word.endswith("sse"))
        return word if is_cut_short or (self._rules.from_lemmas and not self._is_real(lemma, word, forms)) else lemma

    def noun_phrase(self, words: list[str], usual: Spelling, forms: Mapping[str, int]) -> list[str]:
        """The words of a noun phrase in its citation form. `forms` are its spellings, with their counts."""
        head = self._language.head_place(usual.tags)
        if usual.tags[head] != tags.NOUN:
            return words
        if self._rules.from_lemmas:
            return self._from_lemmas(words, usual, head, forms)
        singular = self._singular(words, usual, head)
        if singular == words[head]:
            is_plural = self._number.is_plural_noun(singular)
        else:
            is_plural = self._number.lives_in_plural(words[head], singular, forms, len(words) > 1)
        cited = list(words)
        if not is_plural:
            cited[head] = singular
        if self._rules.adjective_endings:
            return self._in_nominative(cited, usual, head, singular, is_plural)
        is_singular = cited[head] != words[head] or (not is_plural and self._number.is_invariable(singular))
        if self._language.grammar.adjectives_take_plural and is_singular:
            for place in self._agreeing(words, usual):
                cited[place] = self._singular(words, usual, place)
        return cited

    def _from_lemmas(self, words: list[str], usual: Spelling, head: int, forms: Mapping[str, int]) -> list[str]:
        """Lemmas are sometimes wrong, so the words stay as written unless each new one is a real word."""
        noun, inflect = self._number.headword(self._lemma(usual.first + head)), self._index.morphology
        is_inflected = noun != words[head].lower()
        if len(words) > self._rules.longest_cited or not words[head].islower():
            return words
        is_plural = words[head] in with_endings(noun, self._language.grammar.plurals)  # and not some other case
        if is_inflected and is_plural and self._number.lives_in_plural(words[head], noun, forms, len(words) > 1):
            return words
        start, end = len(usual.tags[:head].rstrip(_AGREEING)), head + 1
        if self._language.adjectives_follow:
            end = len(words) - len(usual.tags[end:].lstrip(_AGREEING))
        # A noun that follows at once is often an adjective which the tagger missed.
        rest = [place for place in range(end, len(words)) if usual.tags[place] in _AGREEING]
        rest += [end] if usual.tags[end:].startswith(tags.NOUN) else []
        may_agree_from_afar = any(inflect.is_plural(words[place]) for place in rest)
        if may_agree_from_afar and self._language.grammar.adjectives_take_plural:
            return words
        cited = [*words[:head], noun, *words[head + 1 :]]
        for place in {*range(start, end)} - {head}:
            is_participle = usual.tags[place] == tags.PARTICIPLE
            plain = self._language.plain_participle(words[place]) if is_participle else self._lemma(usual.first + place)
            is_other_word = is_participle and not self._language.grammar.participles
            if is_other_word or len(plain) < len(words[place]) - _LONGEST_ENDING:
                return words
            # A plain noun may have the adjective of another case, or the definite one of Dutch or Swedish.
            has_cases = self._language.grammar.genitives and self._index.genders.is_told(noun)
            if is_inflected or has_cases or (plain != words[place] and self._language.compound_links is not None):
                cited[place] = inflect.agreeing(plain, self._index.genders.likeliest(noun))
        changed = ((old, new) for old, new in zip(words, cited, strict=True) if old != new)
        return cited if all(self._is_real(new, old, forms) for old, new in changed) else words

    def _is_real(self, plain: str, inflected: str, forms: Mapping[str, int]) -> bool:
        """Whether a guessed form is in use, or is borne out by another inflection among a term's `forms`."""
        stem = commonprefix([plain, inflected])
        inflections = {word for form in forms for word in form.lower().split() if word.startswith(stem)}
        return len(inflections) > 1 or self._number.is_attested(plain, inflected)

    def _agreeing(self, words: list[str], usual: Spelling) -> list[int]:
        """The words that share the head's number: those before a link, and adjectives that no later noun claims."""
        places = []
        is_linked = is_claimed = False
        for place, tag in enumerate(usual.tags):
            is_linked |= tag == tags.LINK
            if is_linked and tag == tags.NOUN:
                is_claimed |= self._singular(words, usual, place) != words[place]
            elif tag in _AGREEING + tags.NOUN:
                follows_noun = place > 0 and usual.tags[place - 1] in _AGREEING + tags.NOUN + tags.NAME
                if not is_linked or (follows_noun and not is_claimed):
                    places.append(place)
        return places

    def _in_nominative(self, words: list[str], usual: Spelling, head: int, singular: str, is_plural: bool) -> list[str]:
        rules = self._rules
        if is_plural and squash(words[head][:-1]) in self._index.spellings and words[head][:-1] != singular:
            words[head] = words[head].removesuffix("n")  # of the dative
        if tags.ADJECTIVE not in usual.tags[:head]:
            return words
        ending = rules.nominative_endings.get("plural" if is_plural else self._index.genders.likeliest(singular))
        for place, word in enumerate(words[:head]):
            is_declined = word.lower() != self._lemma(usual.first + place) or word.endswith("e")
            if ending and usual.tags[place] == tags.ADJECTIVE and is_declined:
                words[place] = re.sub(rules.adjective_endings, ending, word, count=1)
        return words

    def _singular(self, words: list[str], usual: Spelling, place: int) -> str:
        return self._number.singular(words[place], self._lemma(usual.first + place))

    def _lemma(self, token: int) -> str:
        return self._index.tokens.strings[self._index.tokens.lemma[token]].lower()
