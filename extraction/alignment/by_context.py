"""What the methods that compare contexts have in common."""

from abc import abstractmethod
from functools import cached_property

import numpy as np
from scipy import sparse

from extraction.alignment.cognate import Cognate
from extraction.alignment.compositional import Compositional
from extraction.alignment.contexts import Contexts
from extraction.alignment.method import ScoringMethod
from extraction.alignment.task import Link, Task
from extraction.terms.index import Floats
from extraction.tokens import Integers


def seed_links(task: Task) -> set[Link]:
    """The dictionary that carries contexts across, with the additions that the options ask for."""
    links = set(task.known)
    if task.options.add_cognates:
        links |= Cognate(task).close_links()
    if task.options.add_compositional:
        links |= Compositional(task).new_links()
    return links - task.rejected


class ContextMethod(ScoringMethod):
    """The spans limit a side to part of its tokens; see unbalanced.py."""

    def __init__(
        self, task: Task, links: set[Link], source_span: range | None = None, target_span: range | None = None
    ) -> None:
        super().__init__(task)
        options = task.options
        self.links, self.spans = links, (source_span, target_span)
        window = options.window if options.context == "words" else None
        self.source = Contexts(task.source, options.source_association, window, {s for s, _ in links}, source_span)
        self.target = Contexts(task.target, options.target_association, window, {t for _, t in links}, target_span)

    @cached_property
    def pool_vectors(self) -> sparse.csr_array:
        return self.target.vectors(self.task.pool)

    @abstractmethod
    def context_scores(self, sources: Integers) -> Floats:
        """As `scores`, before candidates of another kind are left out."""

    def scores(self, sources: Integers) -> Floats:
        task = self.task
        scores = self.context_scores(sources)
        if task.options.same_kind:
            is_phrase = task.target.length[task.pool] > 1
            # A compound, or anything in a language without spaces, may be either in the other language.
            is_free = np.array([task.source.length[unit] < len(task.source.pieces[unit]) for unit in sources])
            fits = (task.source.length[sources] > 1)[:, None] == is_phrase
            scores *= fits | is_free[:, None] | (task.source.language.spaced != task.target.language.spaced)
        return scores
