"""Tagging without a model: each word's usual class, corrected by the words beside it."""

import re
from collections.abc import Iterator
from functools import lru_cache

from extraction.languages import tags
from extraction.languages.base import Language, Token
from extraction.languages.basic.vocabulary import Reading, Vocabulary
from extraction.languages.segmenter import Segmenter, is_word

_LONGEST_CLITIC = 3
# Expressions over a sentence's tags. Each matches one word, which gets the tag beside it.
_WHERE_ADJECTIVES_FOLLOW = (
    (re.compile("(?<=D)[VKR](?![NA])|(?<=D)[VK]|(?<=[DP])A(?![NEAC])"), tags.NOUN),
    (re.compile("(?<=P)[VK](?![DNM])"), tags.NOUN),
)
_WHERE_ADJECTIVES_LEAD = ((re.compile("(?<=[DPA])[VK](?![NAK])"), tags.NOUN),)
# Where a noun seldom follows another, a word that does is an adjective, or a verb before its object.
_WHERE_NOUNS_ARE_LINKED = (
    (re.compile("(?<=[NA])N(?=D)"), tags.VERB),
    (re.compile("(?<=N)N"), tags.ADJECTIVE),
)


def closed_class(word: str, language: Language) -> str | None:
    """The tag of a lower-case token that is no content word, whatever a tagger says."""
    if word in language.articles:
        return tags.ARTICLE
    if word in language.links:
        return tags.LINK
    if any(word in language.grammar.joints.get(sense, ()) for sense in ("and", "or")):
        return tags.AND
    if word in language.function_words or word.startswith("'") or word.endswith("'"):
        return tags.FUNCTION if any(map(str.isalpha, word)) else tags.BREAK
    if not is_word(word):
        return tags.NUMBER if word[0].isdigit() else tags.BREAK
    parts = word.split("-")
    if len(parts) > 1 and all(part in language.function_words or len(part) <= _LONGEST_CLITIC for part in parts):
        return tags.FUNCTION if any(part in language.function_words for part in parts) else None
    return None


class BasicTagger:
    def __init__(self, language: Language, lexicon: Vocabulary, segmenter: Segmenter) -> None:
        self.language, self.lexicon, self.segmenter = language, lexicon, segmenter
        self._own_letter = re.compile(f"[{language.script}]")
        self._reading = lru_cache(1 << 17)(self._read)
        self._corrections = [*(_WHERE_ADJECTIVES_FOLLOW if language.adjectives_follow else _WHERE_ADJECTIVES_LEAD)]
        if language.adjectives_follow and language.articles:
            self._corrections += _WHERE_NOUNS_ARE_LINKED

    def __call__(self, text: str) -> Iterator[list[Token]]:
        for spans in self.segmenter.sentences(text):
            forms = [text[start:end] for start, end in spans]
            readings = [self._reading(form, place == 0) for place, form in enumerate(forms)]
            for pattern, tag in self._corrections:
                for match in pattern.finditer("".join(map(self._role, readings))):
                    place = match.start()
                    readings[place] = self._corrected(forms[place], readings[place], tag)
            yield [Token(*span, *reading) for span, reading in zip(spans, readings, strict=True)]

    def _role(self, reading: Reading) -> str:
        """Determiners count as articles."""
        is_determiner = reading.tag == tags.FUNCTION and reading.lemma in self.language.grammar.gender_markers
        return tags.ARTICLE if is_determiner else reading.tag

    def _read(self, form: str, is_first: bool) -> Reading:
        word = self.language.lower_case(form)
        if tag := closed_class(word, self.language):
            return Reading(word, tag)
        is_foreign = not self._own_letter.search(word)
        if is_foreign or (form[0].isupper() and not is_first and self.lexicon.is_name(word)):
            return Reading(self.lexicon.nominal(word), tags.NAME)
        reading = self.lexicon.reading(word)
        # Auxiliaries and pronouns are listed by their lemma.
        if reading.lemma in self.language.function_words and reading.tag != tags.PARTICIPLE:
            return Reading(word, tags.FUNCTION)
        return reading

    def _corrected(self, form: str, reading: Reading, tag: str) -> Reading:
        word = self.language.lower_case(form)
        is_infinitive = reading.tag == tags.VERB and word == reading.lemma
        if is_infinitive or self.lexicon.is_surely_noun(reading.lemma):
            return reading
        return Reading(self.lexicon.nominal(word), tag)
