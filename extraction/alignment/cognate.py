"""Translations that are spelled alike, within a script or across two."""

import re
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache

import numpy as np
from rapidfuzz import process
from rapidfuzz.distance import Indel, Levenshtein

from extraction.alignment.method import ScoringMethod
from extraction.alignment.pairs import Link
from extraction.alignment.task import Task
from extraction.languages.base import Language, pairs
from extraction.messages import Message
from extraction.similarity import blocks
from extraction.spelling import lower, unaccented
from extraction.terms.term import Term
from extraction.values import Floats, once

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
    """A spelling without what European spellings differ in. `by_sound` is for words borrowed into kana."""
    text = re.sub(r"[\W_]", "", language.romanise(unaccented(lower(text))))
    for pattern, replacement in _SPELLINGS + (_SOUNDS if by_sound else []):
        text = pattern.sub(replacement, text)
    return text


def similarities(sources: Sequence[str], targets: Sequence[str]) -> Floats:
    """Shape (sources, targets), from 0 to 1: the share of letters in the longest common subsequence."""
    return process.cdist(sources, targets, scorer=Indel.normalized_similarity, dtype=np.float32)


def spelling_reason(similarity: float, by_sound: bool) -> Message:
    if by_sound:
        return Message("Sounds alike ({percent}%)", percent=round(100 * similarity))
    return Message("Spelled alike ({percent}%)", percent=round(100 * similarity))


def source_spellings(task: Task, terms: Sequence[Term], rewritten: Mapping[str, str] | None = None) -> list[str]:
    """Each term's content words as one comparable string, in the target language's order of head and modifiers.

    `rewritten` has other spellings to take for some words.
    """
    language, by_sound = task.source.language, task.by_sound
    rewritten = rewritten or {}
    spellings = []
    for term in terms:
        step = 1 if language.puts_head_first(term.tags) == task.target.language.puts_head_first(term.tags) else -1
        spelled = [rewritten.get(lemma) or comparable(lemma, language, by_sound) for lemma in term.lemmas]
        spellings.append("".join(spelled[::step]))
    return spellings


def target_spellings(task: Task, terms: Sequence[Term]) -> list[str]:
    """Each term's content words as one comparable string."""
    language, by_sound = task.target.language, task.by_sound
    return ["".join(comparable(lemma, language, by_sound) for lemma in term.lemmas) for term in terms]


@once
def pool_spellings(task: Task) -> list[str]:
    return target_spellings(task, task.pool_terms)


class Cognate(ScoringMethod):
    def scores(self, sources: Sequence[Term]) -> Floats:
        return similarities(source_spellings(self.task, sources), pool_spellings(self.task))

    def explain(self, sources: Sequence[Term], columns: list[list[int]]) -> Iterable[list[list[Message]]]:
        task = self.task
        for spelling, chosen in zip(source_spellings(task, sources), columns, strict=True):
            alike = [Indel.normalized_similarity(spelling, pool_spellings(task)[column]) for column in chosen]
            yield [[spelling_reason(similarity, task.by_sound)] for similarity in alike]

    def close_links(self) -> set[Link]:
        """Repeated words that are all but spelled the same, each with its closest."""
        task = self.task
        words = np.flatnonzero((task.source.length == 1) & (task.source.frequency > 1))
        columns = np.flatnonzero(task.target.length[task.pool] == 1)
        targets = [pool_spellings(task)[column] for column in columns]
        links: set[Link] = set()
        for rows in blocks(len(words), len(targets)) if targets else ():
            spellings = source_spellings(task, task.source.terms(words[rows]))
            scorer = Levenshtein.normalized_similarity
            scores = process.cdist(spellings, targets, scorer=scorer, dtype=np.float32, score_cutoff=_CLOSE - 0.01)
            is_long = np.array([len(spelling) >= _SHORTEST_CLOSE for spelling in spellings])
            is_close = is_long & (scores.max(axis=1) >= _CLOSE)
            closest = task.pool[columns[scores.argmax(axis=1)]]
            links.update(zip(words[rows][is_close].tolist(), closest[is_close].tolist(), strict=True))
        return links
