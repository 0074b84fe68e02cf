"""Translations that are spelled alike, within a script or across two."""

import re
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache

import numpy as np
from rapidfuzz import process
from rapidfuzz.distance import Indel, Levenshtein

from extraction.alignment.method import ScoringMethod
from extraction.alignment.similarity import blocks
from extraction.alignment.task import Link, Task
from extraction.languages.base import Language, pairs
from extraction.messages import Message
from extraction.spelling import lower, unaccented
from extraction.terms.index import Floats, TermIndex
from extraction.tokens import Integers

_CLOSE = 0.8
_SHORTEST_CLOSE = 5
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
    """`by_sound` is for a pair of languages in different scripts."""
    text = re.sub(r"[\W_]", "", language.romanise(unaccented(lower(text))))
    for pattern, replacement in _SPELLINGS + (_SOUNDS if by_sound else []):
        text = pattern.sub(replacement, text)
    return text


def similarities(sources: Sequence[str], targets: Sequence[str]) -> Floats:
    """Shape (sources, targets), from 0 to 1: the share of letters in the longest common subsequence."""
    return process.cdist(sources, targets, scorer=Indel.normalized_similarity, dtype=np.float32)


class Cognate(ScoringMethod):
    def __init__(self, task: Task) -> None:
        super().__init__(task)
        self.by_sound = task.across_scripts
        self.targets = self.spell(task.target, task.pool)

    def spell(self, index: TermIndex, units: Integers, rewritten: Mapping[int, str] | None = None) -> list[str]:
        """Content words only, in the target language's order of head and modifiers."""
        language = index.language
        reverse = language.head_first != self.task.target.language.head_first
        rewritten = rewritten or {}

        def spelling(word: int) -> str:
            return rewritten.get(word) or comparable(index.texts[word], language, self.by_sound)

        return ["".join(map(spelling, index.words[unit][:: -1 if reverse else 1])) for unit in units.tolist()]

    def scores(self, sources: Integers) -> Floats:
        return similarities(self.spell(self.task.source, sources), self.targets)

    def explain(self, sources: Integers, targets: list[list[int]]) -> Iterable[list[list[Message]]]:
        for spelling, units in zip(self.spell(self.task.source, sources), targets, strict=True):
            others = (self.targets[column] for column in self.task.column[units])
            yield [[self.reason(Indel.normalized_similarity(spelling, other))] for other in others]

    def reason(self, similarity: float) -> Message:
        if self.by_sound:
            return Message("Sounds alike ({percent}%)", percent=round(100 * similarity))
        return Message("Spelled alike ({percent}%)", percent=round(100 * similarity))

    def close_links(self) -> set[Link]:
        """Repeated words that are all but spelled the same, each with its closest."""
        task = self.task
        words = np.flatnonzero((task.source.length == 1) & (task.source.frequency > 1))
        columns = np.flatnonzero(task.target.length[task.pool] == 1)
        targets = [self.targets[column] for column in columns]
        links: set[Link] = set()
        for block in blocks(words, len(targets)) if targets else ():
            spellings = self.spell(task.source, block)
            scores = process.cdist(spellings, targets, scorer=Levenshtein.normalized_similarity, dtype=np.float32)
            close = (scores.max(axis=1) >= _CLOSE) & [len(spelling) >= _SHORTEST_CLOSE for spelling in spellings]
            links.update(
                zip(block[close].tolist(), task.pool[columns[scores.argmax(axis=1)[close]]].tolist(), strict=True)
            )
        return links
