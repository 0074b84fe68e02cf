"""The words that two words make phrases with: "haute tension" and "high voltage" speak for "voltage"."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse

from extraction.alignment.combined.candidates import CandidatePairs
from extraction.alignment.combined.features import FOR, Feature, Values
from extraction.alignment.combined.glossary import Glossary
from extraction.alignment.combined.model import Model
from extraction.alignment.combined.signals.base import Search, Signal
from extraction.alignment.task import Task
from extraction.languages import tags
from extraction.similarity import unit_rows
from extraction.terms.index import TermIndex, units_of
from extraction.terms.term import Term
from extraction.values import once


@once
def _collocates(index: TermIndex) -> sparse.csr_array:
    """Shape (units + 1, 2 * units): each word's modifiers, and then the heads that it modifies, with weights."""
    language, size = index.language, len(index)
    phrases = [unit for unit, pieces in enumerate(index.pieces) if len(pieces) == 2]
    phrases = [unit for unit in phrases if tags.AND not in index.tags[unit]]
    pairs = np.array([index.pieces[unit] for unit in phrases], np.int64).reshape(-1, 2)
    is_linked = np.array([tags.LINK in index.tags[unit] for unit in phrases], bool)
    starts_with_noun = np.array([index.tags[unit][0] != tags.ADJECTIVE for unit in phrases], bool)
    head_is_first = np.where(is_linked, language.grammar.head_before_link, language.head_first & starts_with_noun)
    head, modifier = np.where(head_is_first[:, None], pairs, pairs[:, ::-1]).T
    counts = np.tile(index.frequency[phrases], 2).astype(np.float32)
    places = np.concatenate([head, modifier]), np.concatenate([modifier, head + size])
    vectors = sparse.csr_array((counts, places), shape=(size + 1, 2 * size)).log1p()
    # A word that goes with anything says little.
    vectors.data /= np.log(2 + np.bincount(vectors.indices)[vectors.indices]).astype(np.float32)
    return vectors


def _transfer(model: Model) -> sparse.csr_array:
    table = model.part_table[: len(model.task.source), : len(model.task.target)].power(2)
    return sparse.block_diag([table, table], format="csr")


@once
def _of_pool(task: Task) -> sparse.csr_array:
    """One column of length 1 for each unit of the pool."""
    return unit_rows(_collocates(task.target)[task.pool]).T.tocsr()


class Collocates(Signal):
    """Compares the heads and modifiers that two words go with."""

    collocates = Feature(FOR)

    def __init__(self, model: Model, sources: Sequence[Term], glossary: Glossary) -> None:
        super().__init__(model, sources, glossary)
        self.carried = unit_rows(_collocates(self.task.source)[units_of(sources)] @ _transfer(model))

    def search(self, rows: slice) -> Search:
        cosines = (self.carried[rows] @ _of_pool(self.task)).toarray()
        return Search(self.model.weights[self.collocates] * self.evidence(rows) * cosines, {self.collocates: cosines})

    def measure(self, pairs: CandidatePairs) -> Values:
        return {self.collocates: pairs.searched[self.collocates] * pairs.evidence}
