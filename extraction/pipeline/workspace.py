"""What a process keeps of a run from one step to the next, and the steps that need both sides.

Everything is loaded when it is first used. What a step has left in the store is then read, and not computed again.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from extraction.alignment import methods
from extraction.alignment.combined import precompute, training
from extraction.alignment.method import Method
from extraction.alignment.options import Options
from extraction.alignment.pairs import Decisions
from extraction.alignment.task import Knowledge, Task
from extraction.messages import Message
from extraction.models.encoder import Encoder
from extraction.models.encodings import encodings_in
from extraction.pipeline import notes
from extraction.pipeline.corpus import CorpusFiles
from extraction.pipeline.pairing import with_sentence_pairs
from extraction.pipeline.ranking import attested_candidates
from extraction.pipeline.selection import Selection, select_terms
from extraction.store import Store
from extraction.suggestions.lists import SuggestionList
from extraction.suggestions.prompts import Question
from extraction.suggestions.questions import bare_questions, questions_in_context
from extraction.terms.term import Term
from extraction.terms.termhood.subject import termhood_of
from extraction.translated.sentence_pairs import Corrections
from extraction.values import Floats, PickledByFields


@dataclass(frozen=True, eq=False)
class Corpora(PickledByFields):
    """A run's two sides with its resources and settings: all that does not change with users' decisions."""

    sides: Sequence[CorpusFiles]  # source and target
    knowledge: Knowledge
    options: Options
    encoder: Encoder | None
    store: Store
    corrections: Corrections | None  # to the pairs of documents; None to look for no sentence pairs
    chooses_terms: bool  # or else only the requested terms are translated

    @property
    def has_target_documents(self) -> bool:
        """If not, the run lists the source terms, with only the candidates that lists give."""
        return bool(self.sides[1].side["documents"])

    @property
    def is_paired(self) -> bool:
        """Whether the run looks for sentence pairs."""
        return self.has_target_documents and self.corrections is not None

    @property
    def is_trained(self) -> bool:
        """Whether the run ranks with the combined method's model."""
        return self.has_target_documents and self.options.method == "combined"

    @cached_property
    def unpaired(self) -> Task:
        """The task without sentence pairs, which may take long to find."""
        source, target = (side.index for side in self.sides)
        return Task(source, target, self.knowledge, self.options, self.store, encodings_in(self.store, self.encoder))

    @cached_property
    def task(self) -> Task:
        """The task with its sentence pairs."""
        if self.corrections is None or not self.has_target_documents:
            return self.unpaired
        source, target = (side.infos() for side in self.sides)
        return with_sentence_pairs(self.unpaired, source, target, self.corrections)

    @cached_property
    def texts_to_encode(self) -> set[str]:
        """The texts that the run is sure to ask of the encoder."""
        return texts_to_encode(self.unpaired)

    @cached_property
    def termhood(self) -> Floats:
        """Each source unit's termhood, by its own side alone. It chooses the terms, before anything is trained."""
        return termhood_of(self.sides[0].index, self.store, self.unpaired.encodings if self.chooses_terms else None)


@dataclass(frozen=True, eq=False)
class Workspace(PickledByFields):
    """Corpora, with what users have decided and asked for. Each executor extends it with its way to `rank`."""

    corpora: Corpora
    decisions: Decisions
    requested: Sequence[str]
    stop: Sequence[str]

    @property
    def task(self) -> Task:
        """The task with its sentence pairs."""
        return self.corpora.task

    @cached_property
    def selection(self) -> Selection:
        """The terms to translate."""
        corpora = self.corpora
        count = corpora.options.term_count if corpora.chooses_terms else 0
        return select_terms(corpora.sides[0].index, count, self.requested, self.stop, corpora.termhood)

    @cached_property
    def suggestions(self) -> list[SuggestionList]:
        """The lists of suggested translations. Only the ranking reads them, so they may hold a model's answers."""
        return []

    @cached_property
    def method(self) -> Method:
        """The run's method, ready to rank."""
        return methods.build(self.task, self.decisions, self.suggestions)

    def questions(self, terms: Sequence[Term], with_context: bool) -> list[Question]:
        """What to ask a model about these terms. The candidates that it is shown know of no decision or suggestion."""
        if not (with_context and terms):
            return bare_questions(terms)
        candidates_of = partial(attested_candidates, methods.build(self.task))
        return questions_in_context(self.task.source, terms, self.corpora.sides[0].texts, candidates_of)

    def suggestion_notes(self) -> list[Message]:
        """A note for each list of suggestions, on how far it was used."""
        lists = self.suggestions if self.corpora.has_target_documents else []
        return notes.describe_suggestions(self.method, lists, self.selection.terms) if lists else []

    # The steps, which plan.py names.

    def pair(self) -> None:
        """Stores the sentence pairs."""
        _ = self.corpora.task

    def prepare(self, step: str) -> None:
        """Stores one of the things that the combined method needs before it is trained."""
        precompute.STEPS[step](self.corpora.unpaired)

    def encode(self, shard: int) -> None:
        """Stores one shard of the encoder's vectors."""
        if encodings := self.corpora.unpaired.encodings:
            encodings.store_shard(shard, self.corpora.texts_to_encode)

    def learn(self, number: int, part: int) -> None:
        """Stores one part of the training pass with this number."""
        training.train_part(self.task, number, part)

    def select(self) -> list[Message]:
        """Notes on the dictionaries that match nothing, and on the requested terms that the selection lacks."""
        absent = [notes.absent_term(text, self.task.source.code) for text in self.selection.absent]
        if not self.corpora.has_target_documents:
            return notes.describe_empty_target(self.task) + absent
        return notes.check_dictionaries(self.task, self.decisions) + absent


def texts_to_encode(task: Task) -> set[str]:
    """The texts that a run is sure to ask of the encoder."""
    if task.options.method == "encoder":
        return {term.text for term in task.pool_terms}
    if task.options.method != "combined" or not task.encoder or not len(task.target):
        return set()
    main = task.source.terms(np.concatenate(precompute.main_terms(task.source)))
    return {text for term in (*main, *task.pool_terms) for text in (term.text, *term.lemmas)}
