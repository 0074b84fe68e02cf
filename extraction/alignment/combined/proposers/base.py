"""What a proposer is: it names candidates, which need not be in the target corpus, and says how it came by them."""

from collections.abc import Iterable, Mapping, Sequence
from typing import ClassVar, NamedTuple

from extraction.alignment.combined.candidates import CandidatePairs
from extraction.alignment.combined.features import Feature, Values
from extraction.alignment.combined.glossary import Glossary
from extraction.alignment.combined.model import Model
from extraction.alignment.task import Task
from extraction.messages import Message
from extraction.terms.phrases import as_term
from extraction.terms.term import Term


class Proposal(NamedTuple):
    """A candidate, with how it came about."""

    term: Term
    values: Mapping[Feature, float] = {}  # 0 for the candidates that were not proposed
    reason: Message | None = None
    parts: Sequence[Term] = ()  # where the corpus lacks the term, what it has of it
    is_suggestion: bool = False  # from outside: it is never left out as a variant, and its reason is always given


class Proposer:
    """Made for one batch of source terms. It declares a `Feature` for each value that it gives to a pair."""

    # Of its reason among a candidate's others. Where two propose one term, the earlier one's spelling is shown.
    order: ClassVar[int] = 100

    def __init__(self, model: Model, sources: Sequence[Term], glossary: Glossary) -> None:
        self.model, self.task, self.sources, self.glossary = model, model.task, sources, glossary

    @staticmethod
    def applies_to(task: Task) -> bool:
        """Whether the task has what the proposer needs."""
        return True

    @staticmethod
    def needs(task: Task, source: Term) -> Iterable[Term]:
        """The source terms that must be in the glossary first. None of them may in turn need `source`."""
        return ()

    def propose(self, source: Term) -> Iterable[Proposal]:
        """The candidates of one of the sources, best first."""
        raise NotImplementedError

    def reconsider(self, pairs: CandidatePairs, values: Values) -> Values:
        """More values, which may depend on those of all the signals and proposals."""
        return {}

    def target(self, text: str, source: Term) -> Term:
        """A text as a candidate. Where nothing tells its word class, it is that of the source term."""
        return as_term(self.task.target, text, self.task.target.morphology.word_class(text, source.word_class))
