"""A run's corpora and method in a worker's memory, kept from one job to the next."""

import gc
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from bilexweb.corpora.models import Resource
from bilexweb.projects.storage import ProjectStore
from bilexweb.runs.inputs.encoder import encoder_of
from bilexweb.runs.inputs.knowledge import load_knowledge, load_suggestions
from bilexweb.runs.inputs.stored import Feedback, Inputs, ResourceInput, SideInput, options_of
from bilexweb.runs.inputs.translated import with_sentence_pairs
from bilexweb.runs.models import Run
from bilexweb.runs.results import families
from bilexweb.runs.results.sides import CorpusRows
from bilexweb.runs.results.spellings import Spellings
from bilexweb.runs.upkeep.files import TrackingStore
from extraction import indexing, pipeline
from extraction.alignment import methods
from extraction.alignment.combined.translatable import with_translations
from extraction.alignment.method import Method
from extraction.alignment.options import Options
from extraction.alignment.pairs import Decisions
from extraction.alignment.task import Task
from extraction.models.encoder import Encoder
from extraction.models.encodings import encodings_in
from extraction.suggestions.lists import SuggestionList
from extraction.terms.index import TermIndex
from extraction.terms.term import Term
from extraction.terms.termhood.subject import termhood_of
from extraction.values import Floats


class TaskKey(NamedTuple):
    """All that a task is made from. Jobs with the same key can share one."""

    project_id: int
    options: Options
    sides: list[SideInput]
    resources: dict[str, list[ResourceInput]]
    paired: list[list[str]]
    unpaired: list[list[str]]
    encoder: Encoder | None


class Corpora:
    """A run's two sides with its resources. Sentence pairs may take long to find, so they wait until needed."""

    def __init__(self, key: TaskKey, inputs: Inputs) -> None:
        self.key, self._inputs = key, inputs
        self.store = TrackingStore(key.project_id)
        source, target = (load_index(side, self.store) for side in inputs.sides)
        encodings = encodings_in(self.store, key.encoder)
        knowledge = load_knowledge(inputs, self.store, key.options)
        self.unpaired = Task(source, target, knowledge, key.options, self.store, encodings)
        self.rows = CorpusRows(key.project_id, source), CorpusRows(key.project_id, target)

    @cached_property
    def task(self) -> Task:
        return with_sentence_pairs(self.unpaired, self._inputs, self.store)

    @cached_property
    def texts_to_encode(self) -> set[str]:
        return pipeline.texts_to_encode(self.unpaired)

    @cached_property
    def termhood(self) -> Floats:
        """Of each source unit, by its own side. It chooses the terms, before anything is trained."""
        return termhood_of(self.unpaired.source, self.store, self.unpaired.encodings)

    @cached_property
    def listed_termhood(self) -> Floats:
        """The same as the list shows and orders it. Only for the jobs that rank, as it needs the trained model."""
        is_trained = self.key.options.method == "combined"
        return with_translations(self.task, self.termhood) if is_trained else self.termhood


@dataclass(frozen=True, eq=False)
class Workspace:
    """Corpora, with what users had decided and asked for. Other feedback makes another workspace."""

    corpora: Corpora
    feedback: Feedback

    @property
    def task(self) -> Task:
        return self.corpora.task

    @property
    def store(self) -> TrackingStore:
        return self.corpora.store

    @cached_property
    def decisions(self) -> Decisions:
        return self.feedback.decisions()

    @cached_property
    def selection(self) -> pipeline.Selection:
        count = self.task.options.term_count
        requested, stop = self.feedback.requested, self.feedback.stop
        return pipeline.select_terms(self.task.source, count, requested, stop, self.corpora.termhood)

    def termhood(self, term: Term) -> float:
        """As the list shows it."""
        return 0.0 if term.unit is None else float(self.corpora.listed_termhood[term.unit])

    @cached_property
    def bases(self) -> dict[Term, Term]:
        return families.base_terms(self.task.source, self.selection.terms)

    @cached_property
    def positions(self) -> dict[Term, int]:
        """Of each selected term in the list. Those that were only asked for come last."""
        selected, count = self.selection.terms, self.task.options.term_count
        listed = [*sorted(selected[:count], key=lambda term: -self.termhood(term)), *selected[count:]]
        return dict(zip(listed, families.positions(listed, self.bases), strict=True))

    @cached_property
    def suggestions(self) -> list[SuggestionList]:
        key = self.corpora.key
        return load_suggestions(key.project_id, key.resources[Resource.Kind.SUGGESTIONS], self.feedback.last_answer)

    @cached_property
    def method(self) -> Method:
        return methods.build(self.task, self.decisions, self.suggestions)

    @cached_property
    def source_spellings(self) -> Spellings:
        decided = [source for source, _ in self.decisions.accepted + self.decisions.rejected]
        return Spellings(self.task.source, [*decided, *self.feedback.noted])

    @cached_property
    def target_spellings(self) -> Spellings:
        decided = [target for _, target in self.decisions.accepted + self.decisions.rejected]
        return Spellings(self.task.target, decided)


_latest: Workspace | None = None  # one only, as it may be large


def workspace_of(run: Run, inputs: Inputs | None = None) -> Workspace:
    """The workspace for the run's own inputs, or these. The corpora are only loaded if they are not the last job's."""
    global _latest
    inputs = inputs or Inputs.of(run)
    options, encoder = options_of(run), encoder_of(run, inputs)
    key = TaskKey(run.project_id, options, inputs.sides, inputs.resources, inputs.paired, inputs.unpaired, encoder)
    if _latest is None or _latest.corpora.key != key:
        forget_workspace()
        _latest = Workspace(Corpora(key, inputs), inputs.feedback)
    elif _latest.feedback != inputs.feedback:
        _latest = replace(_latest, feedback=inputs.feedback)
    return _latest


def forget_workspace() -> None:
    """Frees the memory of the last job's workspace."""
    global _latest
    if _latest is not None:
        _latest = None
        gc.collect()  # a task and what is kept with it refer to each other


def texts_of(side: SideInput, store: ProjectStore) -> Sequence[str]:
    return indexing.Texts([document["file"] for document in side["documents"]], store.read)


def load_index(side: SideInput, store: ProjectStore) -> TermIndex:
    """The side's index from the storage, or made from its documents if it is not there."""
    return indexing.index_corpus(side["index"], texts_of(side, store), side["language"], store)
