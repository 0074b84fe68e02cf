"""A run's corpora and method in a worker's memory, kept from one job to the next."""

import gc
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from bilexweb.projects.storage import ProjectStore
from bilexweb.runs.inputs import Inputs, decisions_of, load_knowledge, options_of
from bilexweb.runs.models import Run
from bilexweb.runs.spellings import Spellings
from extraction import pipeline
from extraction.alignment import methods
from extraction.alignment.method import Method
from extraction.alignment.pairs import Decisions
from extraction.alignment.task import Task
from extraction.terms.index import TermIndex


class NotingStore(ProjectStore):
    """Remembers which models a method stored, so that they can be removed with the run."""

    def __init__(self, project_id: int) -> None:
        super().__init__(project_id)
        self.models: set[str] = set()

    def get(self, name: str) -> bytes | None:
        if name.startswith("models/"):
            self.models.add(name)
        return super().get(name)


@dataclass(frozen=True, eq=False)
class Workspace:
    """A task, with what users had decided and asked for. Other decisions make another workspace."""

    task: Task
    store: NotingStore
    decisions: Decisions
    noted: tuple[str, ...]  # source terms with a verdict of their own
    requested: tuple[str, ...]
    stop: tuple[str, ...]

    @cached_property
    def selection(self) -> pipeline.Selection:
        return pipeline.select_terms(self.task.source, self.task.options.term_count, self.requested, self.stop)

    @cached_property
    def method(self) -> Method:
        return methods.build(self.task, self.decisions)

    @cached_property
    def source_spellings(self) -> Spellings:
        decided = [source for source, _ in self.decisions.accepted + self.decisions.rejected]
        return Spellings(self.task.source, [*decided, *self.noted])

    @cached_property
    def target_spellings(self) -> Spellings:
        return Spellings(self.task.target, [target for _, target in self.decisions.accepted + self.decisions.rejected])


# One workspace only, as it may be large, with what its task was made from and what users had given.
_latest: list[tuple[object, object, Workspace]] = []


def workspace_of(run: Run, inputs: Inputs | None = None) -> Workspace:
    """For the run's own inputs, or these. The corpora are only loaded if they are not the last job's."""
    inputs = inputs or run.inputs
    indexes = [side["index"] for side in inputs["sides"]]
    made_from = run.project_id, run.options, indexes, inputs["dictionary"], inputs["thesaurus"]
    given = decisions_of(inputs), tuple(inputs["noted"]), tuple(inputs["requested"]), tuple(inputs["stop"])
    if not _latest or _latest[0][0] != made_from:
        forget_workspace()
        store = NotingStore(run.project_id)
        workspace = Workspace(_load_task(run, inputs, store), store, *given)
    elif _latest[0][1] != given:
        workspace = Workspace(_latest[0][2].task, _latest[0][2].store, *given)
    else:
        workspace = _latest[0][2]
    _latest[:] = [(made_from, given, workspace)]
    return workspace


def forget_workspace() -> None:
    if _latest:
        _latest.clear()
        gc.collect()  # a task and what is kept with it refer to each other


def load_index(side: dict[str, Any], store: ProjectStore) -> TermIndex:
    """From the storage, or made from the side's documents if it is not there."""
    texts = (store.read(document["file"]).decode() for document in side["documents"])
    return pipeline.index_corpus(side["index"], texts, side["language"], store)


def _load_task(run: Run, inputs: Inputs, store: ProjectStore) -> Task:
    options = options_of(run)
    source, target = (load_index(side, store) for side in inputs["sides"])
    return Task(source, target, load_knowledge(inputs, store, options), options, store)
