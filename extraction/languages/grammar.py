"""What a language module declares about inflection, word formation and the building of phrases."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

Endings = tuple[tuple[str, str], ...]  # an ending, and what replaces it
DERIVATIONS = ("action", "participle", "active", "agent", "adverb", "quality")


class Construction(NamedTuple):
    """One way to join a modifier to a head.

    The template has {head} and {modifier}, and may have {the} for the modifier's article, {modifiers} for its
    plural, and {+} for the joint of a compound. An adjective is made to agree with its head. {genitive} is the
    modifier in that case, and {possessed} the head with the ending that Turkish and Hungarian give it.
    """

    modifier: str  # its word class, as a tag
    template: str
    share: float  # among the constructions for that class, before the corpus has voted
    head: str = "N"


@dataclass(frozen=True, eq=False)
class Grammar:
    """A language's rules for inflecting words and building phrases. Each may be left out."""

    constructions: tuple[Construction, ...] = ()
    # Prepositions and conjunctions by their sense, the usual one first. Senses are named in English.
    joints: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    joint_template: str = "{head} {joint} {modifier}"
    head_before_link: bool = True  # "angle of attack", as against Japanese 攻撃の角度
    leading_adjectives: frozenset[str] = frozenset()  # that go before the noun, where the others follow it
    contractions: tuple[tuple[str, str], ...] = ()  # regular expression, replacement
    compound_joints: Endings = ()  # of a compound's first part, where the corpus has no example
    clashing_letters: str = "(?!)"  # regular expression: two letters that need a hyphen where a compound's parts meet

    gender_markers: Mapping[str, str] = field(default_factory=dict)  # a determiner, and the genders that it allows
    gender_endings: tuple[tuple[str, str], ...] = ()  # ending, gender; the first that fits
    definite_articles: Mapping[str, str] = field(default_factory=dict)  # by gender, and "plural" or "f plural"
    plurals: Endings = ()
    genitives: Endings = ()
    possessives: Endings = ()
    agreement: Mapping[str, Endings] = field(default_factory=dict)  # of adjectives, by gender
    adjectives_take_plural: bool = False
    participles: Endings = ()  # from an inflected participle to its plain form
    class_endings: tuple[tuple[str, str], ...] = ()  # ending, tag: for the words that the corpus lacks

    verbs_serve_as_nouns: bool = False  # as "control" does
    # Greek and Latin endings by their sense, beyond the language's `combining_forms`; no word is split at these.
    learned_endings: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    # From a word to one derived from it, for some of the DERIVATIONS.
    derivations: Mapping[str, Endings] = field(default_factory=dict)


def with_endings(word: str, endings: Endings) -> Iterator[str]:
    """The word with its ending replaced, for each of the endings that fits."""
    return (word.removesuffix(old) + new for old, new in endings if word.endswith(old))


def reversed_endings(endings: Endings) -> Endings:
    """The rules that undo these."""
    return tuple((new, old) for old, new in endings)
