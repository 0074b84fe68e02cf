"""What a language module declares. docs/development.md says how to add one."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import NamedTuple

from extraction.languages import tags
from extraction.languages.grammar import Endings, Grammar, reversed_endings, with_endings
from extraction.languages.inflection import Inflection
from extraction.languages.segmenter import is_word
from extraction.spelling import lower, squash, unaccented

LATIN = "A-Za-zÀ-ɏ"
_WORD = re.compile(r"[^\s']+'?")
_PLURAL_OF_ACRONYM = re.compile(r"(?<=[A-Z]{2})s\b")


class VariantRule(NamedTuple):
    """A kind of variant: a term whose tags match `pattern` varies the term made of these groups, in this order."""

    kind: str
    pattern: str
    groups: tuple[int, ...]


def singular_acronyms(text: str) -> str:
    """The text without the "s" that follows capitals: "CPUs" gives "CPU"."""
    return _PLURAL_OF_ACRONYM.sub("", text)


def words(text: str) -> frozenset[str]:
    """The set of the words in a text."""
    return frozenset(text.split())


def pairs(text: str) -> tuple[tuple[str, str], ...]:
    """The pairs written in a text: "a>b c>" gives (("a", "b"), ("c", ""))."""
    return tuple((old, new) for old, new in (pair.split(">") for pair in text.split()))


def senses(text: str) -> dict[str, tuple[str, ...]]:
    """The forms that express each sense, from a text such as "high: hyper- haut; low: hypo- bas"."""
    entries = (entry.split(":") for entry in text.split(";") if entry.strip())
    return {sense.strip(): tuple(forms.split()) for sense, forms in entries}


@dataclass(frozen=True, eq=False)
class TermRules:
    """Which sequences of tokens may be terms, and which terms vary others."""

    patterns: tuple[str, ...]  # regular expressions over the one-letter tags of tags.py: NPD?N is N Prep (Art) N
    variant_rules: tuple[VariantRule, ...]
    numbered_nouns: frozenset[str] = frozenset()  # "type" in "type 2 diabetes"
    reference_headings: frozenset[str] = frozenset()  # under which no term is looked for
    citation_ending: str = ""  # of the adjectives in a phrase's dictionary form


@dataclass(frozen=True, eq=False)
class WordFormation:
    """How words are made of others. It serves variants and the composition of translations."""

    prefixes: tuple[str, ...] = ()
    relational_endings: Endings = ()  # adjective ending, noun ending
    relational_nouns: Mapping[str, str] = field(default_factory=dict)  # of the adjectives that no ending explains
    combining_forms: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # by their sense
    compound_links: tuple[str, ...] | None = None  # None: words are not written as one
    short_parts: str = ""  # regular expression for the words of three letters that may be part of a compound
    compound_boundary: str = ""  # regular expression: group 1 ends a part, the match ends its link


@dataclass(frozen=True, eq=False, kw_only=True)
class Language:
    """A language's names and rules. Its tagger is apart: see `get_tagger`."""

    # Names
    code: str
    name: str
    aliases: frozenset[str]  # lower-case names and three-letter codes, as in column headers
    other_codes: frozenset[str] = frozenset()  # that name the language only where a code is expected
    lemma_code: str = ""  # in simplemma, if it is not `code`
    frequency_code: str = ""  # in wordfreq, if it is not `code`

    # Writing
    script: str = LATIN
    spaced: bool = True
    capitalises_nouns: bool = False
    letters: str = ""  # beyond ASCII, to tell its `code_pages` from others
    code_pages: tuple[str, ...] = ()
    lower_case: Callable[[str], str] = str.lower
    romanise: Callable[[str], str] = unaccented  # to compare spellings across scripts
    entry_noise: str = ""  # regular expression for what dictionaries put around a headword

    # Small words, and the order of a phrase
    function_words: frozenset[str]  # left out of contexts
    articles: frozenset[str] = frozenset()  # these and the links may stand inside a term
    links: Mapping[str, str] = field(default_factory=dict)  # each link word to its plain form
    head_first: bool = False
    adjectives_first: bool = False  # even if the head comes before its other modifiers

    # Rules
    term_rules: TermRules
    inflection: Inflection = field(default_factory=Inflection)
    formation: WordFormation = field(default_factory=WordFormation)
    grammar: Grammar = field(default_factory=Grammar)

    @property
    def combining_forms(self) -> Mapping[str, tuple[str, ...]]:
        """The affixes and words that express each sense, such as "hyper-" and "high"."""
        return self.formation.combining_forms

    @property
    def compound_links(self) -> tuple[str, ...] | None:
        """What may stand between the parts of a compound. None if the language does not write words as one."""
        return self.formation.compound_links

    @property
    def dictionary_code(self) -> str:
        """The language's code in simplemma."""
        return self.code

    @property
    def adjectives_follow(self) -> bool:
        """Whether adjectives usually come after their noun."""
        return self.head_first and not self.adjectives_first

    def puts_head_first(self, letters: str) -> bool:
        """Whether the head comes first in a phrase whose words have these tags."""
        has_adjective = tags.ADJECTIVE in letters or tags.PARTICIPLE in letters
        return self.adjectives_follow if has_adjective else self.head_first

    @cached_property
    def general_frequencies(self) -> Mapping[str, float]:
        """Each lower-case word's share of general text."""
        import wordfreq

        return wordfreq.get_frequency_dict(self.code, "large")

    def general_frequency(self, word: str) -> float:
        """The word's share of general text, whatever its letter case. Zero if the lists lack it."""
        return self.general_frequencies.get(word.casefold()) or self.general_frequencies.get(lower(word), 0.0)

    @cached_property
    def stem(self) -> Callable[[str], str]:
        """A function from a word to the key that its inflections and spellings share. It needs no tagger."""
        spellings = [(re.compile(pattern), new) for pattern, new in self.inflection.spellings]

        def stem_part(word: str) -> str:
            word = self.uninflected(squash(word))
            for pattern, new in spellings:
                word = pattern.sub(new, word)
            # Capitals often lose their accent; elsewhere an accent tells words apart.
            return unaccented(word[:1]) + word[1:]

        return lru_cache(1 << 18)(lambda word: "".join(map(stem_part, word.split("-"))))

    def closed_class(self, word: str) -> str | None:
        """The tag of a lower-case token that is no content word, whatever a model says. Else None."""
        if word in self.articles:
            return tags.ARTICLE
        if word in self.links:
            return tags.LINK
        if any(word in self.grammar.joints.get(sense, ()) for sense in ("and", "or")):
            return tags.AND
        is_elided = (word.startswith("'") or word.endswith("'")) and any(map(str.isalpha, word))
        if word in self.function_words or is_elided:
            return tags.FUNCTION
        if not is_word(word):
            return tags.NUMBER if word[0].isdigit() else tags.BREAK
        return None

    def uninflected(self, word: str) -> str:
        """The lower-case word without the ending of its number or case. It need not be a real word."""
        rules = self.inflection
        if rules.keyed_by_lemma:
            return next(with_endings(word, rules.endings), word) if len(word) >= rules.shortest else word
        start, hyphen, end = word.rpartition("-")
        if end in self.function_words:
            return word
        return start + hyphen + rules.singular(end, self.code, self.general_frequency)

    def split(self, phrase: str) -> list[str]:
        """The lower-case words of a phrase, without its articles."""
        found = _WORD.findall(lower(singular_acronyms(phrase)))
        return [word for word in found if word not in self.articles] or found

    def head_place(self, letters: str) -> int:
        """The place of the head among the tokens of a phrase with these tags."""
        before_link = letters.partition(tags.LINK)[0] or letters
        return max(before_link.find(tags.NOUN), 0) if self.head_first else len(before_link) - 1

    def word_key(self, word: str) -> str:
        """The key of a lower-case word: the plain form of a link, or else its stem."""
        return self.links.get(word) or self.stem(word)

    @cached_property
    def phrase_key(self) -> Callable[[str], str]:
        """A function from a phrase to the key that its inflections and spellings share."""
        return lru_cache(1 << 16)(lambda phrase: unaccented("".join(map(self.word_key, self.split(phrase)))))

    def nouns_of(self, adjective: str) -> list[str]:
        """Nouns that a relational adjective may come from. Most will not be words."""
        if adjective in self.formation.relational_nouns:
            return [self.formation.relational_nouns[adjective]]
        return [
            adjective.removesuffix(ending) + replacement
            for ending, replacement in self.formation.relational_endings
            if adjective.endswith(ending) and len(adjective) - len(ending) >= 3
        ]

    def adjectives_of(self, noun: str) -> list[str]:
        """Relational adjectives that a noun may give. Most will not be words."""
        irregular = [adjective for adjective, base in self.formation.relational_nouns.items() if base == noun]
        return irregular + list(with_endings(noun, reversed_endings(self.formation.relational_endings)))

    def plain_participle(self, word: str) -> str:
        """The participle without the endings of agreement: "allongées" gives "allongé"."""
        return next(with_endings(word, self.grammar.participles), word)
