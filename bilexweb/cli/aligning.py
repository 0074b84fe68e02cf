"""The command's executor of a run's plan, once both sides are indexed. Each of its processes has its own Alignment."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from bilexweb.cli.corpus import with_progress
from bilexweb.cli.forking import Workers
from bilexweb.cli.reading import report
from extraction.alignment.method import Candidate
from extraction.languages import get_language
from extraction.languages.pair import LanguagePair
from extraction.messages import Message
from extraction.pipeline.plan import Round, Stage, alignment_rounds, ranking_round
from extraction.pipeline.workspace import Workspace
from extraction.suggestions.lists import SuggestionList
from extraction.suggestions.stored import StoredAnswers
from extraction.terms.term import Term

Row = tuple[int, str, str, str, str, str]  # a candidate's columns in the output


@dataclass(frozen=True, eq=False)
class Alignment(Workspace):
    """A workspace whose steps report their notes, and whose ranking gives rows for the output."""

    lists: Sequence[SuggestionList]
    answers: StoredAnswers | None  # of the model, if one is asked

    @cached_property
    def suggestions(self) -> list[SuggestionList]:
        if self.answers is None:
            return list(self.lists)
        answers = filter(None, (self.answers.get(term.text) for term in self.selection.terms))
        return [*self.lists, SuggestionList.of_answers(self.answers.model, answers)]

    def pair(self) -> None:
        super().pair()
        pairs = self.task.sentence_pairs
        source, target = (
            {one["file_id"] or one["digest"]: one["name"] for one in files.side["documents"]}
            for files in self.corpora.sides
        )
        for pair in pairs.documents:
            if pair.origin != "file":
                report(f"Paired {source[pair.source]} with {target[pair.target]}")
        if pairs:
            report(f"Sentence pairs: {len(pairs)}")

    def select(self) -> list[Message]:
        notes = super().select()
        for note in notes:
            report(note)
        return notes

    def rank(self, places: list[int], is_first: bool) -> list[tuple[int, list[Row]]]:
        """Each of these places in the selection, with the rows of its term's candidates."""
        for note in self.suggestion_notes() if is_first else ():
            report(note)
        ranked = self.method.rank([self.selection.terms[place] for place in places])
        rows = ([_row(rank, one) for rank, one in enumerate(candidates, 1)] for candidates in ranked)
        return list(zip(places, rows, strict=True))


def _row(rank: int, one: Candidate) -> Row:
    confidence = "" if one.confidence is None else f"{one.confidence:.3f}"
    evidence = "; ".join(map(str, one.reasons))
    return rank, one.text, f"{one.score:.4g}", confidence, evidence, "yes" if one.is_attested else "no"


def load_models(languages: LanguagePair) -> None:
    """Loads what a run will need whatever its documents, for a process that has time now, or is about to fork."""
    for code in languages:
        _ = get_language(code).general_frequencies


def align(alignment: Alignment, ask: Callable[[], None] | None) -> dict[Term, list[Row]]:
    """The rows of each selected term. `ask` leaves a model's answers in the store, before the ranking reads them."""
    with Workers(alignment) as workers:

        def execute(one: Round) -> list[Any]:
            return with_progress(
                Stage(one.stage).name.capitalize(), workers.run(step.do for step in one.steps), len(one.steps)
            )

        for one in alignment_rounds(alignment.corpora):
            execute(one)
        if ask:
            ask()
        terms = alignment.selection.terms
        return {terms[place]: rows for block in execute(ranking_round(terms)) for place, rows in block}
