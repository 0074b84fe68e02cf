"""Spellings that can be compared, within a script or across two."""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache

import numpy as np
from rapidfuzz import process
from rapidfuzz.distance import Indel

from extraction.languages.base import Language, pairs
from extraction.messages import Message
from extraction.spelling import lower, unaccented
from extraction.terms.term import Term
from extraction.values import Floats

# Letters that European spellings trade for one another.
_SPELLINGS = [
    (re.compile(old), new) for old, new in (("ph", "f"), ("th", "t"), ("qu|ck|k", "c"), ("y", "i"), (r"(\w)\1", r"\1"))
]
# What is left of a word when it is borrowed into kana and read back.
_SOUNDS = [
    (re.compile(old), new)
    for old, new in pairs(r"""
        tion|sion>shon x>cs c(?=[ei])>s g(?=[ei])>j [cs]h>s z>s l>r v>b m(?=[bp])>n
        (?<=[^aeiou])[uo](?=[^aeiou]|$)|e$> [ao]>a [ei]>i (\w)\1>\1
    """)
]


@lru_cache(1 << 17)
def comparable(text: str, language: Language, by_sound: bool) -> str:
    """A spelling without what European spellings differ in. `by_sound` is for words borrowed into kana."""
    text = re.sub(r"[\W_]", "", language.romanise(unaccented(lower(text))))
    for pattern, replacement in _SPELLINGS + (_SOUNDS if by_sound else []):
        text = pattern.sub(replacement, text)
    return text


def similarities(sources: Sequence[str], targets: Sequence[str]) -> Floats:
    """Shape (sources, targets), from 0 to 1: the share of letters in the longest common subsequence."""
    return process.cdist(sources, targets, scorer=Indel.normalized_similarity, dtype=np.float32)


class Spellings:
    """Writes the terms of two languages so that cognates and loan words look alike."""

    def __init__(self, source: Language, target: Language) -> None:
        self._source, self._target = source, target
        self.across_scripts = source.script != target.script
        # Loan words keep only their sound in kana. Cyrillic and Greek keep their letters.
        self.by_sound = source.spaced != target.spaced

    def of_sources(self, terms: Sequence[Term], rewritten: Mapping[str, str] | None = None) -> list[str]:
        """Each term's content words as one string, in the target language's order of head and modifiers.

        `rewritten` has other spellings to take for some words.
        """
        rewritten = rewritten or {}
        spellings = []
        for term in terms:
            step = 1 if self._source.puts_head_first(term.tags) == self._target.puts_head_first(term.tags) else -1
            spelled = [rewritten.get(lemma) or comparable(lemma, self._source, self.by_sound) for lemma in term.lemmas]
            spellings.append("".join(spelled[::step]))
        return spellings

    def of_targets(self, terms: Sequence[Term]) -> list[str]:
        """Each term's content words as one string."""
        return ["".join(comparable(lemma, self._target, self.by_sound) for lemma in term.lemmas) for term in terms]

    def reason(self, similarity: float) -> Message:
        """The sentence that explains a similarity to a reviewer."""
        if self.by_sound:
            return Message("Sounds alike ({percent}%)", percent=round(100 * similarity))
        return Message("Spelled alike ({percent}%)", percent=round(100 * similarity))
