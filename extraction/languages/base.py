"""What a language module declares. docs/development.md says how to add one."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property, lru_cache
from importlib import metadata
from typing import NamedTuple

from extraction.languages import tags
from extraction.languages.grammar import Grammar, reversed_endings, with_endings
from extraction.languages.segmenter import is_word
from extraction.messages import InputError
from extraction.spelling import lower, squash, unaccented

LATIN = "A-Za-zÀ-ɏ"
_WORD = re.compile(r"[^\s']+'?")


class Token(NamedTuple):
    start: int
    end: int
    lemma: str
    tag: str


Tagger = Callable[[str], Iterable[list[Token]]]  # a text to its sentences


class Level(StrEnum):
    """How well a language is analysed."""

    FULL = "full"  # a tagger, and rules written for the language
    TAGGED = "tagged"  # a basic language whose spaCy model is installed
    BASIC = "basic"  # word classes are guessed


class VariantRule(NamedTuple):
    """A term whose tags match `pattern` varies the term made of these groups, in this order."""

    kind: str
    pattern: str
    groups: tuple[int, ...]


def words(text: str) -> frozenset[str]:
    return frozenset(text.split())


def pairs(text: str) -> tuple[tuple[str, str], ...]:
    """ "a>b c>" as (("a", "b"), ("c", ""))."""
    return tuple((old, new) for old, new in (pair.split(">") for pair in text.split()))


def senses(text: str) -> dict[str, tuple[str, ...]]:
    """ "high: hyper- haut; low: …" as a mapping from each sense to the forms that express it."""
    entries = (entry.split(":") for entry in text.split(";") if entry.strip())
    return {sense.strip(): tuple(forms.split()) for sense, forms in entries}


@dataclass(frozen=True, eq=False)
class Language:
    code: str
    name: str
    aliases: frozenset[str]  # lower-case names and three-letter codes, as in column headers
    # Distributions that the tagger needs; any one of an inner tuple will do, best first.
    requires: tuple[tuple[str, ...], ...]
    patterns: tuple[str, ...]  # regular expressions over the one-letter tags of tags.py: NPD?N is N Prep (Art) N
    variant_rules: tuple[VariantRule, ...]
    function_words: frozenset[str]  # left out of contexts
    # It imports the tagger itself, so that Bilex starts without it.
    load_tagger: Callable[[], Tagger] | None = None  # None where a subclass has its own `tagger`
    other_codes: frozenset[str] = frozenset()  # that name the language only where a code is expected
    grammar: Grammar = field(default_factory=Grammar)
    articles: frozenset[str] = frozenset()  # these and the links may stand inside a term
    links: Mapping[str, str] = field(default_factory=dict)  # each link word to its plain form
    head_first: bool = False
    adjectives_first: bool = False  # even if the head comes before its other modifiers
    spaced: bool = True
    capitalises_nouns: bool = False
    # Inflection by rule: the first ending that fits is replaced. Without `keyed_by_lemma` this alone
    # decides which phrases merge, so that a tagger's slip cannot split a term in two.
    inflections: tuple[tuple[str, str], ...] = ()
    shortest_inflected: int = 4
    invariants: frozenset[str] = frozenset()
    irregulars: Mapping[str, str] = field(default_factory=dict)
    keyed_by_lemma: bool = False
    spellings: tuple[tuple[str, str], ...] = ()  # regular expression, replacement
    citation_ending: str = ""  # of the adjectives in a phrase's dictionary form
    numbered_nouns: frozenset[str] = frozenset()  # "type" in "type 2 diabetes"
    prefixes: tuple[str, ...] = ()  # this and the next three serve variants and composition
    relational_endings: tuple[tuple[str, str], ...] = ()  # adjective ending, noun ending
    relational_nouns: Mapping[str, str] = field(default_factory=dict)
    combining_forms: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    compound_links: tuple[str, ...] | None = None  # None: words are not written as one
    short_parts: str = ""  # regular expression for the words of three letters that may be part of a compound
    compound_boundary: str = ""  # regular expression: group 1 ends a part, the match ends its link
    reference_headings: frozenset[str] = frozenset()
    script: str = LATIN
    letters: str = ""  # beyond ASCII, to tell its `code_pages` from others
    code_pages: tuple[str, ...] = ()
    frequency_code: str = ""  # in wordfreq, if it is not `code`
    lower_case: Callable[[str], str] = str.lower
    romanise: Callable[[str], str] = unaccented  # to compare spellings across scripts
    entry_noise: str = ""  # regular expression for what dictionaries put around a headword

    @property
    def level(self) -> Level:
        return Level.FULL

    @property
    def adjectives_follow(self) -> bool:
        return self.head_first and not self.adjectives_first

    def puts_head_first(self, letters: str) -> bool:
        """Whether it would, in a phrase whose words have these classes."""
        has_adjective = tags.ADJECTIVE in letters or tags.PARTICIPLE in letters
        return self.adjectives_follow if has_adjective else self.head_first

    def tagger_version(self) -> str:
        """Also the check that the tagger is installed."""
        return self._tagger_version

    @cached_property
    def _tagger_version(self) -> str:
        found = [installed(choices) for choices in self.requires]
        if None in found:
            raise InputError(
                '{language} is not installed. In the Bilex folder, run: pip install ".[{code}]"',
                language=self.name,
                code=self.code,
            )
        return " ".join(f"{name}=={metadata.version(name)}" for name in found if name)

    @cached_property
    def tagger(self) -> Tagger:
        self.tagger_version()
        assert self.load_tagger
        return self.load_tagger()

    @cached_property
    def general_frequencies(self) -> Mapping[str, float]:
        """Each lower-case word's share of general text."""
        import wordfreq

        return wordfreq.get_frequency_dict(self.code, "large")

    @cached_property
    def stem(self) -> Callable[[str], str]:
        """The same for a word's inflections and spellings, with no context and no tagger."""
        spellings = [(re.compile(pattern), new) for pattern, new in self.spellings]

        def stem_part(word: str) -> str:
            word = self.uninflected(squash(word))
            for pattern, new in spellings:
                word = pattern.sub(new, word)
            # Capitals often lose their accent; elsewhere an accent tells words apart.
            return unaccented(word[:1]) + word[1:]

        return lru_cache(1 << 18)(lambda word: "".join(map(stem_part, word.split("-"))))

    def closed_class(self, word: str, conjunctions: tuple[str, str]) -> str | None:
        """The tag of a lower-case token that is no content word, whatever a tagger says."""
        if word in self.articles:
            return tags.ARTICLE
        if word in self.links:
            return tags.LINK
        if word in conjunctions:
            return tags.AND
        if word in self.function_words:
            return tags.FUNCTION
        if not is_word(word):
            return tags.NUMBER if word[0].isdigit() else tags.BREAK
        return None

    def uninflected(self, word: str) -> str:
        if word in self.irregulars:
            return self.irregulars[word]
        if word.endswith(self._endings) and len(word) >= self.shortest_inflected and word not in self.invariants:
            for ending, replacement in self.inflections:
                if word.endswith(ending):
                    return word.removesuffix(ending) + replacement
        return word

    @cached_property
    def _endings(self) -> tuple[str, ...]:
        return tuple(ending for ending, _ in self.inflections)

    def split(self, phrase: str) -> list[str]:
        """The lower-case words of a phrase, without its articles."""
        found = _WORD.findall(lower(phrase))
        return [word for word in found if word not in self.articles] or found

    def head_place(self, letters: str) -> int:
        """Which token is the head of a phrase with these tags."""
        before_link = letters.partition(tags.LINK)[0] or letters
        return max(before_link.find(tags.NOUN), 0) if self.head_first else len(before_link) - 1

    def word_key(self, word: str) -> str:
        return self.links.get(word) or self.stem(word)

    @cached_property
    def phrase_key(self) -> Callable[[str], str]:
        """The same for all inflections and spellings of a phrase."""
        return lru_cache(1 << 16)(lambda phrase: unaccented("".join(map(self.word_key, self.split(phrase)))))

    def nouns_of(self, adjective: str) -> list[str]:
        """Nouns that a relational adjective may come from. Most will not be words."""
        if adjective in self.relational_nouns:
            return [self.relational_nouns[adjective]]
        return [
            adjective.removesuffix(ending) + replacement
            for ending, replacement in self.relational_endings
            if adjective.endswith(ending) and len(adjective) - len(ending) >= 3
        ]

    def adjectives_of(self, noun: str) -> list[str]:
        """Relational adjectives that a noun may give. Most will not be words."""
        irregular = [adjective for adjective, base in self.relational_nouns.items() if base == noun]
        return irregular + list(with_endings(noun, reversed_endings(self.relational_endings)))

    def plain_participle(self, word: str) -> str:
        """Without the endings of agreement: "allongées" gives "allongé"."""
        return next(with_endings(word, self.grammar.participles), word)


def installed(distributions: Iterable[str]) -> str | None:
    """The first of these distributions that is installed."""
    for name in distributions:
        try:
            metadata.version(name)
        except metadata.PackageNotFoundError:
            continue
        return name
    return None
