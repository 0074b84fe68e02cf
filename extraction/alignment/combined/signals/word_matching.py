"""The words of the two terms, matched one to one by how the corpora use them.

The vector of a whole phrase hides the one word that is wrong. And an encoder puts opposites close together, but
"gauche" is closer still to "left" than to "right": so a word counts against a match if another word has a better claim.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse

from extraction.alignment.combined.candidates import CandidatePairs
from extraction.alignment.combined.features import AGAINST, FOR, UNSCORED, Feature, Values, set_to
from extraction.alignment.combined.glossary import Glossary
from extraction.alignment.combined.model import Model
from extraction.alignment.combined.precompute import precomputed
from extraction.alignment.combined.shared_space import Crowding
from extraction.alignment.combined.signals.base import Search, Signal
from extraction.alignment.encoder import meaning_reason
from extraction.alignment.task import Task
from extraction.languages import tags
from extraction.messages import Message
from extraction.similarity import row_shares, unit_length
from extraction.terms.index import TermIndex
from extraction.terms.term import NO_UNIT, Term
from extraction.terms.word_vectors import words_of
from extraction.values import Floats, Integers, once

_MOST_WORDS = 5  # of a term
_NO_WORD = -1
_RELATED = 0.4  # the cosine from which an accepted pair has an influence
_PULL = 0.7
_CLOSE = 0.6  # words of one subject come this near; translations come nearer
_WORTH_SHOWING = 0.75


class _Words(NamedTuple):
    """The words of some terms."""

    texts: list[str]  # each once
    places: Integers  # shape (terms, _MOST_WORDS): the place of each word in `texts`, then _NO_WORD
    heads: Integers  # which of each term's words is its head

    @classmethod
    def of(cls, index: TermIndex, terms: Sequence[Term]) -> "_Words":
        numbers: dict[str, int] = {}
        places = np.full((len(terms), _MOST_WORDS), _NO_WORD)
        for row, term in enumerate(terms):
            words = words_of(index, term)[:_MOST_WORDS]
            places[row, : len(words)] = [numbers.setdefault(word, len(numbers)) for word in words]
        heads = [
            sum(tag in tags.CONTENT for tag in term.tags[: index.language.head_place(term.tags)]) for term in terms
        ]
        return cls(list(numbers), places, np.minimum(np.array(heads, np.int64), _MOST_WORDS - 1))

    def sums(self, vectors: Floats) -> Floats:
        """For each term, the sum of its words' `vectors`, as long as they are on average."""
        rows, positions = np.nonzero(self.places != _NO_WORD)
        shape = len(self.places), len(self.texts)
        counts = sparse.csr_array((np.ones(len(rows), np.float32), (rows, self.places[rows, positions])), shape)
        lengths = row_shares(counts) @ np.linalg.norm(vectors, axis=1, keepdims=True)
        return lengths * unit_length(counts @ vectors)


@once
def _pool(task: Task) -> tuple[Floats, Crowding]:
    """The sums of the pool's word vectors, and their crowding."""
    words = _Words.of(task.target, task.pool_terms)
    sums = words.sums(precomputed(task).word_space.of_targets(words.texts))
    return sums, precomputed(task).word_space.crowding(sums)


def _have_unseen_words(task: Task, targets: Sequence[Term]) -> np.ndarray:
    return np.array([NO_UNIT in term.words for term in targets])


def shifted(vectors: Floats, examples: Floats, offsets: Floats, allowed: np.ndarray) -> Floats:
    """The unit vectors, each moved by the offsets of the examples near it. `allowed` has shape (vectors, examples)."""
    influence = np.maximum(vectors @ examples.T - _RELATED, 0) / (1 - _RELATED) * allowed
    moved = vectors + _PULL * (influence @ offsets) / np.maximum(influence.sum(axis=1, keepdims=True), 1)
    return unit_length(moved)


def match(similarities: Floats) -> Integers:
    """For each of some tables, the column that each row is matched with, or _NO_WORD. The best pairs go first.

    `similarities` has shape (tables, rows, columns), with minus infinity where a table has no such row or column.
    """
    left = similarities.copy()
    count, height, width = left.shape
    matches = np.full((count, height), _NO_WORD)
    for _ in range(min(height, width)):
        row, column = np.divmod(left.reshape(count, height * width).argmax(axis=1), width)
        table = np.flatnonzero(np.isfinite(left[np.arange(count), row, column]))
        matches[table, row[table]] = column[table]
        left[table, row[table], :] = -np.inf
        left[table, :, column[table]] = -np.inf
    return matches


class WordMatching(Signal):
    """Measures how well each word of a term finds its own word in a candidate."""

    usage = Feature(FOR)  # the similarity of the two terms' words taken together, if the corpus has the candidate
    usage_of_word = Feature(FOR)
    usage_close = Feature(FOR)
    usage_unseen = Feature(FOR)  # the same if the corpus lacks a word, whose mere spelling then sways the encoder
    usage_hub = Feature(AGAINST)
    worst_match = Feature(FOR)
    # how much better another source word would match one of the candidate's
    rival_match = set_to(-1.2, because=UNSCORED)
    # "vent de vitesse" has the words of "wind speed"
    other_head = set_to(-1.5, because=UNSCORED)
    target_left_over = Feature(AGAINST)
    order = 45

    def __init__(self, model: Model, sources: Sequence[Term], glossary: Glossary) -> None:
        super().__init__(model, sources, glossary)
        self.space = model.precomputed.word_space
        self.words = _Words.of(self.task.source, sources)
        self.vectors = self._with_analogies(model.precomputed.word_space.of_sources(self.words.texts))
        self.sums = self.words.sums(self.vectors)
        self.is_word = np.array([term.length == 1 for term in sources], np.float32)

    @staticmethod
    def applies_to(task: Task) -> bool:
        return task.encoder is not None

    def _with_analogies(self, vectors: Floats) -> Floats:
        """The vectors, moved as their neighbours were: if "jument" was accepted as "mare", "poulain" moves too."""
        source, target = self.task.source, self.task.target
        links = sorted(self.model.verdicts.accepted_links | self.model.implied_links)
        links = [(ours, theirs) for ours, theirs in links if source.length[ours] == target.length[theirs] == 1]
        if not links:
            return vectors
        accepted = [source.texts[ours] for ours, _ in links]
        examples = unit_length(self.space.of_sources(accepted))
        offsets = unit_length(self.space.of_targets([target.texts[theirs] for _, theirs in links])) - examples
        is_another_word = np.array(self.words.texts)[:, None] != np.array(accepted)
        lengths = np.linalg.norm(vectors, axis=1, keepdims=True)
        return lengths * shifted(unit_length(vectors), examples, offsets, is_another_word)

    def search(self, rows: slice) -> Search:
        weights = self.model.weights
        pool, crowding = _pool(self.task)
        similarities = self.sums[rows] @ pool.T
        slope = (
            weights[self.usage] + weights[self.usage_close] / 2 + weights[self.usage_of_word] * self.is_word[rows, None]
        )
        return Search(slope * similarities + weights[self.usage_hub] * crowding.usual, {self.usage: similarities})

    def measure(self, pairs: CandidatePairs) -> Values:
        columns, candidate = np.unique(pairs.column, return_inverse=True)
        words = _Words.of(self.task.target, [pairs.targets[column] for column in columns.tolist()])
        vectors = self.space.of_targets(words.texts)
        crowding = self.space.crowding(vectors)
        sums = words.sums(vectors)
        usage = np.concatenate([sums[candidate[places]] @ self.sums[row] for row, places in enumerate(pairs.by_source)])

        ours, theirs = self.words.places[pairs.row], words.places[candidate]
        has_ours, has_theirs = ours != _NO_WORD, theirs != _NO_WORD
        tables = (self.vectors @ vectors.T)[ours[:, :, None], theirs[:, None, :]]
        matches = match(np.where(has_ours[:, :, None] & has_theirs[:, None, :], tables, -np.inf))
        is_matched = matches != _NO_WORD
        alike = np.take_along_axis(tables, matches[:, :, None], axis=2)[:, :, 0]
        claim = crowding.best[np.take_along_axis(theirs, matches, axis=1)]
        head = np.arange(len(pairs)), self.words.heads[pairs.row]
        has_unseen = pairs.of_targets(_have_unseen_words)
        their_count = has_theirs.sum(axis=1)
        # Otherwise one word stands for two, and need not be close to either.
        is_word_for_word = has_ours.sum(axis=1) == their_count
        # Two nouns that share a translation are mostly synonyms. Two adjectives, or two modifiers, are often opposites.
        may_be_reversed = np.array([one.length > 1 or one.word_class == tags.ADJECTIVE for one in self.sources])[
            pairs.row
        ]
        piece_count = np.array([len(term.pieces) for term in self.sources])[pairs.row]
        return {
            self.usage: usage * pairs.is_attested,
            self.usage_close: np.maximum(usage - _CLOSE, 0) * ~has_unseen,
            self.usage_unseen: np.maximum(usage - _CLOSE, 0) * has_unseen,
            self.usage_of_word: usage * self.is_word[pairs.row],
            self.usage_hub: (crowding.usual[theirs] * has_theirs).sum(axis=1) / their_count,
            self.worst_match: alike.min(axis=1, where=is_matched, initial=np.inf),
            self.rival_match: (claim - alike).max(axis=1, where=is_matched, initial=0)
            * is_word_for_word
            * may_be_reversed,
            self.other_head: (is_word_for_word & (matches[head] != words.heads[candidate]))
            * np.maximum(alike[head], 0),
            self.target_left_over: np.maximum(their_count - piece_count, 0),
        }

    def explain(self, pairs: CandidatePairs, values: Values) -> Sequence[Message | None]:
        similarities = np.minimum(
            values[self.worst_match], values[self.usage_close] + values[self.usage_unseen] + _CLOSE
        ).tolist()
        return [meaning_reason(min(one, 1)) if one > _WORTH_SHOWING else None for one in similarities]
