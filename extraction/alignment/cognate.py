"""Translations that are spelled alike, within a script or across two."""

from collections.abc import Iterable, Sequence

import numpy as np
from rapidfuzz import process
from rapidfuzz.distance import Indel, Levenshtein

from extraction.alignment.method import ScoringMethod
from extraction.alignment.pairs import Link
from extraction.alignment.spellings import similarities
from extraction.messages import Message
from extraction.similarity import blocks
from extraction.terms.term import Term
from extraction.values import Floats

_CLOSE = 0.8
_SHORTEST_CLOSE = 5


class Cognate(ScoringMethod):
    """Ranks the pool by the letters that it shares with the source term."""

    def scores(self, sources: Sequence[Term]) -> Floats:
        return similarities(self.task.spellings.of_sources(sources), self.task.pool_spellings)

    def explain(self, sources: Sequence[Term], columns: list[list[int]]) -> Iterable[list[list[Message]]]:
        task = self.task
        for spelling, chosen in zip(task.spellings.of_sources(sources), columns, strict=True):
            alike = [Indel.normalized_similarity(spelling, task.pool_spellings[column]) for column in chosen]
            yield [[task.spellings.reason(similarity)] for similarity in alike]

    def close_links(self) -> set[Link]:
        """Repeated words that are all but spelled the same, each with its closest."""
        task = self.task
        words = np.flatnonzero((task.source.length == 1) & (task.source.frequency > 1))
        columns = np.flatnonzero(task.target.length[task.pool] == 1)
        targets = [task.pool_spellings[column] for column in columns]
        links: set[Link] = set()
        for rows in blocks(len(words), len(targets)) if targets else ():
            spellings = task.spellings.of_sources(task.source.terms(words[rows]))
            scorer = Levenshtein.normalized_similarity
            scores = process.cdist(spellings, targets, scorer=scorer, dtype=np.float32, score_cutoff=_CLOSE - 0.01)
            is_long = np.array([len(spelling) >= _SHORTEST_CLOSE for spelling in spellings])
            is_close = is_long & (scores.max(axis=1) >= _CLOSE)
            closest = task.pool[columns[scores.argmax(axis=1)]]
            links.update(zip(words[rows][is_close].tolist(), closest[is_close].tolist(), strict=True))
        return links
