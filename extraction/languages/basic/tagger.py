"""Tagging without a model: each word's usual class, corrected by the words beside it."""

import re
from collections.abc import Iterator
from functools import lru_cache

from extraction.languages import tags
from extraction.languages.basic.language import BasicLanguage
from extraction.languages.basic.universal import UniversalTagger
from extraction.languages.basic.vocabulary import Reading
from extraction.languages.dictionary import word_lists_version
from extraction.languages.spacy_tagger import installed_model
from extraction.languages.tagger import Level, Tagger, Token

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


def basic_tagger(language: BasicLanguage) -> Tagger:
    """A tagger with the language's spaCy model if one is installed, else one that guesses."""
    folder = installed_model(*language.models)
    return UniversalTagger(language, folder) if folder else GuessingTagger(language)


class GuessingTagger(Tagger):
    """Tags a basic language with only its dictionary of lemmas and its word frequencies."""

    language: BasicLanguage
    level = Level.BASIC

    def __init__(self, language: BasicLanguage) -> None:
        super().__init__(language)
        self._own_letter = re.compile(f"[{language.script}]")
        self._reading = lru_cache(1 << 17)(self._read)
        self._corrections = [*(_WHERE_ADJECTIVES_FOLLOW if language.adjectives_follow else _WHERE_ADJECTIVES_LEAD)]
        if language.adjectives_follow and language.articles:
            self._corrections += _WHERE_NOUNS_ARE_LINKED

    @property
    def fingerprint(self) -> str:
        """The versions of the word lists."""
        return word_lists_version()

    def __call__(self, text: str) -> Iterator[list[Token]]:
        for spans in self.language.segmenter.sentences(text):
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
        if tag := self.language.closed_class(word):
            return Reading(word, tag)
        is_foreign = not self._own_letter.search(word)
        if is_foreign or (form[0].isupper() and not is_first and self.language.lexicon.is_name(word)):
            return Reading(self.language.lexicon.nominal(word), tags.NAME)
        reading = self.language.lexicon.reading(word)
        # Auxiliaries and pronouns are listed by their lemma.
        if reading.lemma in self.language.function_words and reading.tag != tags.PARTICIPLE:
            return Reading(word, tags.FUNCTION)
        return reading

    def _corrected(self, form: str, reading: Reading, tag: str) -> Reading:
        word = self.language.lower_case(form)
        is_infinitive = reading.tag == tags.VERB and word == reading.lemma
        if is_infinitive or self.language.lexicon.is_surely_noun(reading.lemma):
            return reading
        return Reading(self.language.lexicon.nominal(word), tag)
