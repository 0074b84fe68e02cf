"""Candidates without target documents: what the termbase, the dictionaries and the suggestion lists give."""

from collections.abc import Iterator, Sequence

from extraction.alignment.combined.suggestions import LocatedList
from extraction.alignment.method import Candidate, Method
from extraction.alignment.pairs import Decisions
from extraction.alignment.published.compositional import accepted_reason, listed_reason
from extraction.alignment.task import Task
from extraction.messages import Message
from extraction.suggestions.lists import SuggestionList
from extraction.terms.phrases import as_term, phrase_key
from extraction.terms.term import Term

_ACCEPTED = 10.0  # a vote that outweighs all the lists
Vote = tuple[str, float, Message]  # a translation, what it counts for, and who gives it


class Listed(Method):
    """Ranks translations by how many lists have them, and how early. Nothing confirms one, so none has a confidence."""

    def __init__(self, task: Task, decisions: Decisions, suggestions: Sequence[SuggestionList]) -> None:
        super().__init__(task)
        self.verdicts = task.verdicts(decisions)
        self.suggestions = [LocatedList(task, listed) for listed in suggestions]

    def rank(self, sources: Sequence[Term]) -> Iterator[list[Candidate]]:
        return map(self._candidates, sources)

    def _candidates(self, source: Term) -> list[Candidate]:
        target = self.task.target
        by_key: dict[str, list[Vote]] = {}
        for vote in self._votes(source):
            by_key.setdefault(phrase_key(target.language, vote[0]), []).append(vote)
        rejected = {phrase_key(target.language, entry.text) for entry in self.verdicts.rejected.of(source)}
        candidates = []
        for key, votes in by_key.items():
            texts, weights, reasons = zip(*votes, strict=True)
            distinct = [reason for place, reason in enumerate(reasons) if reason not in reasons[:place]]
            score = 0.0 if key in rejected else sum(weights)
            candidates.append(Candidate(as_term(target, texts[0], source.word_class), score, distinct))
        return sorted(candidates, key=lambda one: -one.score)[: self.task.options.top]

    def _votes(self, source: Term) -> Iterator[Vote]:
        for entry in self.verdicts.accepted.of(source):
            yield entry.text, _ACCEPTED, accepted_reason()
        for located in self.suggestions:
            for place, term in enumerate(located.of(source), 1):
                yield term.text, 1 / place, Message("Suggested by {origin}", origin=located.listed.name)
        listed = self.task.listed.of(source)
        for entry in listed:  # whose order says nothing, but one sense of few is likelier than one of many
            yield entry.text, len(listed) ** -0.5, listed_reason(entry.origin)
        for entry in self.task.labelled.of(source):
            yield entry.text, 1, Message("A label of the same concept in the thesaurus")
