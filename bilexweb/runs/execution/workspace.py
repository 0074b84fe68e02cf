"""A run's workspace in a worker's memory, kept from one job to the next."""

import gc
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from bilexweb.corpora.models import Resource
from bilexweb.runs.inputs.encoder import encoder_of
from bilexweb.runs.inputs.knowledge import load_knowledge, load_suggestions
from bilexweb.runs.inputs.stored import Feedback, Inputs, ResourceInput, as_pairs, options_of
from bilexweb.runs.models import Run
from bilexweb.runs.results import families
from bilexweb.runs.results.sides import CorpusRows
from bilexweb.runs.results.spellings import Spellings
from bilexweb.runs.upkeep.files import TrackingStore
from extraction.alignment.combined.translatable import with_translations
from extraction.alignment.options import Options
from extraction.models.encoder import Encoder
from extraction.pipeline.corpus import CorpusFiles, SideInput
from extraction.pipeline.workspace import Corpora, Workspace
from extraction.suggestions.lists import SuggestionList
from extraction.terms.term import Term
from extraction.translated.sentence_pairs import Corrections
from extraction.values import Floats


class CorporaKey(NamedTuple):
    """All that a run's corpora are made from. Jobs with the same key can share them."""

    project_id: int
    options: Options
    sides: list[SideInput]
    resources: dict[str, list[ResourceInput]]
    corrections: Corrections
    encoder: Encoder | None


@dataclass(frozen=True, eq=False)
class ProjectCorpora(Corpora):
    """Corpora, with what their rows in the database need."""

    store: TrackingStore
    key: CorporaKey

    @cached_property
    def rows(self) -> list[CorpusRows]:
        """What prepares the rows of the source side, and of the target side."""
        return [CorpusRows(self.key.project_id, side.index) for side in self.sides]

    @cached_property
    def listed_termhood(self) -> Floats:
        """The termhood as the list shows and orders it. Only for the jobs that rank, as it needs the trained model."""
        return with_translations(self.task, self.termhood) if self.is_trained else self.termhood


@dataclass(frozen=True, eq=False)
class ProjectWorkspace(Workspace):
    """A workspace, with what the rows of its terms need. Other feedback makes another one."""

    corpora: ProjectCorpora
    feedback: Feedback

    @property
    def store(self) -> TrackingStore:
        return self.corpora.store

    @cached_property
    def suggestions(self) -> list[SuggestionList]:
        key = self.corpora.key
        return load_suggestions(key.project_id, key.resources[Resource.Kind.SUGGESTIONS], self.feedback.last_answer)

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
        termhood = {term: self.termhood(term) for term in selected[:count]}
        return families.positions(termhood, selected[count:], self.bases)

    @cached_property
    def source_spellings(self) -> Spellings:
        decided = [source for source, _ in self.decisions.accepted + self.decisions.rejected]
        decided += [one.source for one in self.decisions.equivalents]
        return Spellings(self.task.source, [*decided, *self.feedback.noted])

    @cached_property
    def target_spellings(self) -> Spellings:
        decided = [target for _, target in self.decisions.accepted + self.decisions.rejected]
        return Spellings(self.task.target, decided)


_latest: ProjectWorkspace | None = None  # one only, as it may be large


def workspace_of(run: Run, inputs: Inputs | None = None) -> ProjectWorkspace:
    """The workspace for the run's own inputs, or these. It has the last job's corpora if they are the same."""
    global _latest
    inputs = inputs or Inputs.of(run)
    feedback = replace(inputs.feedback, last_answer=max(inputs.feedback.last_answer, run.last_answer))
    corrections = Corrections(forced=as_pairs(inputs.paired), forbidden=as_pairs(inputs.unpaired))
    key = CorporaKey(
        run.project_id, options_of(run), inputs.sides, inputs.resources, corrections, encoder_of(run, inputs)
    )
    if _latest and _latest.corpora.key != key:
        forget_workspace()
    if _latest is None or _latest.feedback != feedback:
        corpora = _latest.corpora if _latest else _corpora(key, inputs)
        _latest = ProjectWorkspace(corpora, feedback.decisions(), feedback.requested, feedback.stop, feedback)
    return _latest


def _corpora(key: CorporaKey, inputs: Inputs) -> ProjectCorpora:
    store = TrackingStore(key.project_id)
    sides = [CorpusFiles(side, store.read, store) for side in key.sides]
    knowledge = load_knowledge(inputs, store, key.options)
    return ProjectCorpora(
        sides, knowledge, key.options, key.encoder, store, key.corrections, chooses_terms=True, key=key
    )


def forget_workspace() -> None:
    """Frees the memory of the last job's workspace."""
    global _latest
    if _latest is not None:
        _latest = None
        gc.collect()  # a task and what is kept with it refer to each other
