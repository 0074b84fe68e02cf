"""What the methods that compare contexts have in common."""

from abc import abstractmethod
from collections.abc import Sequence, Set
from functools import cached_property

import numpy as np
from scipy import sparse

from extraction.alignment.cognate import Cognate
from extraction.alignment.contexts import Contexts
from extraction.alignment.method import ScoringMethod
from extraction.alignment.pairs import Decisions, Link
from extraction.alignment.published.compositional import Compositional
from extraction.alignment.task import Task
from extraction.terms.index import TermIndex
from extraction.terms.term import Term
from extraction.values import Floats


def seed_links(task: Task, decisions: Decisions) -> frozenset[Link]:
    """The dictionary that carries contexts across, with the additions that the options ask for."""
    links = set(task.listed.links)
    if task.options.add_cognates:
        links |= Cognate(task).close_links()
    if task.options.add_compositional:
        links |= Compositional(task, decisions).new_links()
    return task.verdicts(decisions).applied_to(links)


class ContextMethod(ScoringMethod):
    """A method that compares context vectors.

    The spans limit a side to part of its tokens; see unbalanced.py.
    """

    default_association = "log-likelihood"

    def __init__(
        self, task: Task, links: Set[Link], source_span: range | None = None, target_span: range | None = None
    ) -> None:
        super().__init__(task)
        options = task.options
        self.links, self.spans = links, (source_span, target_span)
        sources, targets = {source for source, _ in links}, {target for _, target in links}
        self.source = self._contexts(task.source, options.source_association, sources, source_span)
        self.target = self._contexts(task.target, options.target_association, targets, target_span)

    def _contexts(self, index: TermIndex, association: str, phrases: Set[int], span: range | None) -> Contexts:
        options = self.task.options
        measure = self.default_association if association == "auto" else association
        window = options.window if options.context == "words" else None
        return Contexts(index, measure, window, phrases, span, options.damp)

    @cached_property
    def pool_vectors(self) -> sparse.csr_array:
        """The context vector of each term of the pool."""
        return self.target.vectors(self.task.pool_terms)

    @abstractmethod
    def context_scores(self, sources: Sequence[Term]) -> Floats:
        """The scores, before candidates of another kind are left out."""

    def scores(self, sources: Sequence[Term]) -> Floats:
        task = self.task
        scores = self.context_scores(sources)
        if task.options.same_kind:
            is_phrase = task.target.length[task.pool] > 1
            # A compound, or anything in a language without spaces, may be either in the other language.
            is_free = np.array([term.length < len(term.pieces) for term in sources])
            fits = np.array([term.length > 1 for term in sources])[:, None] == is_phrase
            scores *= fits | is_free[:, None] | (task.source.language.spaced != task.target.language.spaced)
        return scores
