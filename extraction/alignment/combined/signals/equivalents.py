"""The termbase's other languages as evidence: "aerogenerador" is far more like "aérogénérateur" than "wind turbine"."""

from collections.abc import Sequence

import numpy as np
from rapidfuzz import process
from rapidfuzz.distance import LCSseq

from extraction.alignment.combined.candidates import CandidatePairs
from extraction.alignment.combined.features import Values, set_to
from extraction.alignment.combined.glossary import Glossary
from extraction.alignment.combined.model import Model
from extraction.alignment.combined.signals.base import Search, Signal
from extraction.alignment.pairs import ListedTranslation
from extraction.alignment.spellings import comparable
from extraction.languages import all_languages
from extraction.messages import Message
from extraction.similarity import unit_length
from extraction.terms.term import Term
from extraction.values import Floats

_UNFITTED = "the fit has no termbase; a second wording of the term is worth about as much as the term's own"
_MOST_EQUIVALENTS = 8  # of one term
# Unrelated terms reach these likenesses, so only what lies above them counts.
_LETTERS_BY_CHANCE, _MEANING_BY_CHANCE = 0.5, 0.6
_WORTH_SHOWING = 0.5


def _above(likeness: Floats, chance: float) -> Floats:
    """The likeness, spread so that `chance` is 0 and the top stays 1."""
    return np.maximum(likeness - chance, 0) / (1 - chance)


def _shared_letters(ours: Sequence[str], theirs: Sequence[str]) -> Floats:
    """Shape (ours, theirs). It is a share of the longer text, so that "rotor" is not much like "Rotorblatt"."""
    return process.cdist(ours, theirs, scorer=LCSseq.normalized_similarity, dtype=np.float32)


class Equivalents(Signal):
    """Measures how much a candidate resembles the likest of its term's equivalents in other languages."""

    spelled_like_equivalent = set_to(4, because=_UNFITTED)
    means_equivalent = set_to(2, because=_UNFITTED)
    order = 42

    def __init__(self, model: Model, sources: Sequence[Term], glossary: Glossary) -> None:
        super().__init__(model, sources, glossary)
        # The origin of each is its language. One that Bilex does not have cannot be split into words.
        self.equivalents = [
            [one for one in model.verdicts.equivalents.of(source) if one.origin in all_languages()][:_MOST_EQUIVALENTS]
            for source in sources
        ]

    def search(self, rows: slice) -> Search | None:
        if not any(self.equivalents[rows]):
            return None
        alike = np.zeros((len(self.equivalents[rows]), len(self.task.pool)), np.float32)
        for row, equivalents in enumerate(self.equivalents[rows]):
            if equivalents:
                alike[row] = self._by_spelling(equivalents, self.task.pool_spellings).max(axis=0)
        return Search(self.model.weights[self.spelled_like_equivalent] * alike)

    def measure(self, pairs: CandidatePairs) -> Values:
        spelling, meaning = np.zeros((2, len(pairs)), np.float32)
        for equivalents, places in zip(self.equivalents, pairs.by_source, strict=True):
            if equivalents:
                targets = [pairs.targets[column] for column in pairs.column[places].tolist()]
                spelling[places] = self._by_spelling(equivalents, self.task.spellings.of_targets(targets)).max(axis=0)
                meaning[places] = self._by_meaning(equivalents, targets)
        return {self.spelled_like_equivalent: spelling, self.means_equivalent: meaning}

    def explain(self, pairs: CandidatePairs, values: Values) -> Sequence[Message | None]:
        reasons: list[Message | None] = [None] * len(pairs)
        for place in np.flatnonzero(values[self.spelled_like_equivalent] > _WORTH_SHOWING).tolist():
            equivalents = self.equivalents[pairs.row[place]]
            spelling = self.task.spellings.of_targets([pairs.targets[pairs.column[place]]])
            likest = equivalents[int(self._by_spelling(equivalents, spelling).argmax())]
            language = all_languages()[likest.origin].name
            reasons[place] = Message(
                "Resembles the termbase’s “{text}” ({language})", text=likest.text, language=language
            )
        return reasons

    def _by_spelling(self, equivalents: Sequence[ListedTranslation], targets: Sequence[str]) -> Floats:
        """Shape (equivalents, targets). Languages put the head first or last, so both orders of the words are tried."""
        spelled = [
            [comparable(word, all_languages()[one.origin], self.task.spellings.by_sound) for word in _words(one)]
            for one in equivalents
        ]
        forwards, backwards = (
            _shared_letters(["".join(words[::step]) for words in spelled], targets) for step in (1, -1)
        )
        return _above(np.maximum(forwards, backwards), _LETTERS_BY_CHANCE)

    def _by_meaning(self, equivalents: Sequence[ListedTranslation], targets: Sequence[Term]) -> Floats:
        """For each target, from 0 to 1: how close the encoder puts its words to those of an equivalent."""
        encoder = self.task.encoder
        known = [_words(one) for one in equivalents if encoder and one.origin in encoder.languages]
        if not known:
            return np.zeros(len(targets), np.float32)
        cosines = self._vectors(known) @ self._vectors([target.lemmas for target in targets]).T
        return _above(cosines.max(axis=0), _MEANING_BY_CHANCE)

    def _vectors(self, phrases: Sequence[Sequence[str]]) -> Floats:
        """For each phrase, the sum of its words' vectors at length 1. The run has stored those of the pool's words."""
        vectors = self.task.encode([word for words in phrases for word in words])
        starts = np.cumsum([0, *map(len, phrases[:-1])])
        return unit_length(np.add.reduceat(vectors, starts))


def _words(equivalent: ListedTranslation) -> list[str]:
    """Its content words."""
    language = all_languages()[equivalent.origin]
    return [word for word in language.split(equivalent.text) if word not in language.function_words] or [
        equivalent.text
    ]
