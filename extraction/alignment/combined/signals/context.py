"""The direct method: the words around the source term, carried across, against those around the candidate."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse

from extraction.alignment.combined.candidates import CandidatePairs
from extraction.alignment.combined.features import FOR, Feature, Values
from extraction.alignment.combined.glossary import Glossary
from extraction.alignment.combined.model import Model
from extraction.alignment.combined.precompute import precomputed
from extraction.alignment.combined.signals.base import Search, Signal
from extraction.alignment.published.direct import only_columns, shared_contexts
from extraction.messages import Message
from extraction.similarity import unit_rows
from extraction.terms.term import Term
from extraction.values import Integers


def contexts_of(pairs: CandidatePairs, columns: Integers) -> sparse.csr_array:
    """The context vectors of the candidates with these columns, which ascend."""
    task, size = pairs.task, len(pairs.task.pool)
    outside = [pairs.targets[column] for column in columns[columns >= size].tolist()]
    if any(term.frequency for term in outside):
        of_outside = precomputed(task).target_contexts.vectors(outside)
    else:
        of_outside = sparse.csr_array((len(outside), len(task.target)), dtype=np.float32)
    return sparse.vstack([precomputed(task).pool_contexts[columns[columns < size]], of_outside], format="csr")


class Context(Signal):
    """Compares the words around two terms."""

    context = Feature(FOR)
    order = 60

    def __init__(self, model: Model, sources: Sequence[Term], glossary: Glossary) -> None:
        super().__init__(model, sources, glossary)
        self.carried = (precomputed(self.task).source_contexts.vectors(sources) @ model.transfer).log1p()
        self.compare = model.context_comparer

    def search(self, rows: slice) -> Search:
        cosines = self.compare(self.carried[rows])
        return Search(self.model.weights[self.context] * self.evidence(rows) * cosines, {self.context: cosines})

    def measure(self, pairs: CandidatePairs) -> Values:
        cosines = pairs.searched[self.context].copy()
        places = np.flatnonzero(pairs.is_outside & pairs.is_attested)
        if len(places):
            columns, row = np.unique(pairs.column[places], return_inverse=True)
            theirs = unit_rows(only_columns(contexts_of(pairs, columns), self.model.transfer.indices))[row]
            cosines[places] = unit_rows(self.carried)[pairs.row[places]].multiply(theirs).sum(axis=1)
        return {self.context: cosines * pairs.evidence}

    def explain(self, pairs: CandidatePairs, values: Values) -> Sequence[Message | None]:
        columns, row = np.unique(pairs.column, return_inverse=True)
        vectors = contexts_of(pairs, columns)
        chosen = [row[places].tolist() for places in pairs.by_source]
        explained = shared_contexts(self.task, self.carried, vectors, chosen)
        return [reasons[0] if reasons else None for of_source in explained for reasons in of_source]
