"""What a signal is: it scores pairs, and holds its features and the sentence that explains it."""

from collections.abc import Sequence
from typing import ClassVar, NamedTuple

import numpy as np

from extraction.alignment.combined.candidates import CandidatePairs, log_frequencies
from extraction.alignment.combined.features import Values, features_of
from extraction.alignment.combined.glossary import Glossary
from extraction.alignment.combined.model import Model
from extraction.alignment.task import Task
from extraction.messages import Message
from extraction.terms.term import Term
from extraction.values import Floats


class Search(NamedTuple):
    """A first look at the whole pool. Arrays have shape (sources, pool), or broadcast to it."""

    estimate: Floats  # roughly, what the signal will add to the log-odds
    scores: Values = {}  # the best few of each get on the shortlist; kept in `Pairs.searched`


class Signal:
    """Made for one batch of source terms. It declares a `Feature` for each value that it gives to a pair."""

    order: ClassVar[int] = 100  # of its reason among a candidate's others

    def __init_subclass__(cls) -> None:
        if not features_of(cls):
            raise TypeError(f"The signal {cls.__name__} has no features.")

    def __init__(self, model: Model, sources: Sequence[Term], glossary: Glossary) -> None:
        """`glossary` has the translations of the sources' parts, except while the model is being trained."""
        self.model, self.task, self.sources, self.glossary = model, model.task, sources, glossary

    @staticmethod
    def applies_to(task: Task) -> bool:
        """Whether the task has what the signal needs."""
        return True

    def search(self, rows: slice) -> Search | None:
        """A first look at the pool for these of the sources; None if the signal cannot search."""
        return None

    def evidence(self, rows: slice) -> Floats:
        """What `CandidatePairs.evidence` is for these of the sources and the whole pool."""
        ours = log_frequencies(self.task, self.sources[rows])
        return np.minimum(ours[:, None], self.task.describe_pool(log_frequencies))

    def measure(self, pairs: CandidatePairs) -> Values:
        """The value of each of the signal's features for each pair."""
        raise NotImplementedError

    def explain(self, pairs: CandidatePairs, values: Values) -> Sequence[Message | None]:
        """For each pair, a sentence if the signal is strong enough to be worth a reader's time."""
        return [None] * len(pairs)
