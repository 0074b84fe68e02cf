"""What a language may declare for writing entries: its citation forms, and how its texts define a term.

Each is a module in the language's folder, found by its name. A language may lack either.
"""

import importlib
import importlib.util
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from extraction.languages import get_language

NEVER = "(?!)"


@dataclass(frozen=True, eq=False)
class CitationRules:
    """How a language's terms are put in their citation forms.

    Texts are regular expressions, searched in a lower-case word unless marked otherwise.
    """

    plural_nouns: str = NEVER  # that have a sense of their own in the plural
    invariable: str = NEVER  # singular words that look plural
    singular_markers: frozenset[str] = frozenset()  # words that only stand before a singular
    infinitive: str = NEVER
    # Where adjectives are declined: their endings, and the nominative's by gender and "plural".
    adjective_endings: str = ""
    nominative_endings: Mapping[str, str] = field(default_factory=dict)
    noun_endings: str = ""  # of number and case; with them, the tagger's lemma is the singular
    genitive: str = NEVER  # those of the endings that need not be a plural's
    # Instead, the head is its lemma, and its adjectives are made to agree by the language's `Grammar`.
    from_lemmas: bool = False
    longest_cited: int = 9  # tokens; a longer term is shown as written
    corrections: tuple[tuple[str, str], ...] = ()  # regular expression and replacement, for a whole new text

    plural_markers: frozenset[str] = (
        frozenset()
    )  # those of `Grammar.gender_markers` that may also stand before a plural
    same_in_plural: str = NEVER
    sure_gender: str = NEVER  # nouns whose ending tells their gender, by `Grammar.gender_endings`


@cache
def citation_rules(code: str) -> CitationRules | None:
    """The language's rules of citation, or None if its terms are shown as the corpus spells them."""
    return getattr(get_language(code), "citation_rules", None) or _declared(code, "citation", "RULES")


def _declared(code: str, module: str, name: str) -> Any:
    try:
        found = importlib.util.find_spec(f"{__package__}.{code}.{module}")
    except ModuleNotFoundError:  # the language has no folder of its own
        return None
    return found and getattr(importlib.import_module(found.name), name)


@dataclass(frozen=True, eq=False)
class DefinitionRules:
    """How a language's texts define a term, as regular expressions over a sentence in lower case."""

    patterns: tuple[str, ...] = ()  # the surest first; each has {term} once, between what precedes and what follows it
    cue: str = NEVER  # in every sentence that a pattern can match; it only saves time
    dependent: str = NEVER  # in a sentence that cannot be understood without its document


@cache
def definition_rules(code: str) -> DefinitionRules:
    """The language's patterns of definitions, which may be none."""
    return _declared(code, "definitions", "RULES") or DefinitionRules()
