"""A run's corpora and method in a worker's memory, kept from one job to the next."""

import gc
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from bilexweb.corpora.models import Resource
from bilexweb.projects.storage import ProjectStore
from bilexweb.runs.files import TrackingStore
from bilexweb.runs.inputs import Feedback, Inputs, ResourceInput, SideInput, options_of
from bilexweb.runs.knowledge import load_knowledge, load_suggestions
from bilexweb.runs.models import Run
from bilexweb.runs.spellings import Spellings
from bilexweb.runs.translated import with_sentence_pairs
from extraction import pipeline
from extraction.alignment import methods
from extraction.alignment.combined.translatable import with_translations
from extraction.alignment.method import Method
from extraction.alignment.options import Options
from extraction.alignment.pairs import Decisions
from extraction.alignment.task import Task
from extraction.suggestions.lists import SuggestionList
from extraction.terms.index import Floats, TermIndex


class TaskKey(NamedTuple):
    """All that a task is made from. Jobs with the same key can share one."""

    project_id: int
    options: Options
    sides: list[SideInput]
    resources: dict[str, list[ResourceInput]]
    paired: list[list[str]]
    unpaired: list[list[str]]


@dataclass(frozen=True, eq=False)
class Workspace:
    """A task, with what users had decided and asked for. Other feedback makes another workspace."""

    key: TaskKey
    task: Task
    store: TrackingStore
    feedback: Feedback

    @cached_property
    def decisions(self) -> Decisions:
        return self.feedback.decisions()

    @cached_property
    def termhood(self) -> Floats:
        """Of each source unit, by its own side. It chooses the terms, before anything is trained."""
        return pipeline.termhood_of(self.task.source, self.store, self.task.options.encoder)

    @cached_property
    def listed_termhood(self) -> Floats:
        """The same as the list shows and orders it. Only for the jobs that rank, as it needs the trained model."""
        is_trained = self.task.options.method == "combined"
        return with_translations(self.task, self.termhood) if is_trained else self.termhood

    @cached_property
    def selection(self) -> pipeline.Selection:
        count = self.task.options.term_count
        requested, stop = self.feedback.requested, self.feedback.stop
        return pipeline.select_terms(self.task.source, count, requested, stop, self.termhood)

    @cached_property
    def suggestions(self) -> list[SuggestionList]:
        uploaded = self.key.resources[Resource.Kind.SUGGESTIONS]
        return load_suggestions(self.key.project_id, uploaded, self.feedback.last_answer)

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
    key = TaskKey(run.project_id, options_of(run), inputs.sides, inputs.resources, inputs.paired, inputs.unpaired)
    if _latest is None or _latest.key != key:
        forget_workspace()
        _latest = _load(key, inputs)
    elif _latest.feedback != inputs.feedback:
        _latest = replace(_latest, feedback=inputs.feedback)
    return _latest


def forget_workspace() -> None:
    """Frees the memory of the last job's workspace."""
    global _latest
    if _latest is not None:
        _latest = None
        gc.collect()  # a task and what is kept with it refer to each other


def load_index(side: SideInput, store: ProjectStore) -> TermIndex:
    """The side's index from the storage, or made from its documents if it is not there."""
    texts = (store.read(document["file"]).decode() for document in side["documents"])
    return pipeline.index_corpus(side["index"], texts, side["language"], store)


def _load(key: TaskKey, inputs: Inputs) -> Workspace:
    store = TrackingStore(key.project_id)
    source, target = (load_index(side, store) for side in inputs.sides)
    knowledge = load_knowledge(inputs, store, key.options)
    task = with_sentence_pairs(Task(source, target, knowledge, key.options, store), inputs, store)
    return Workspace(key, task, store, inputs.feedback)
