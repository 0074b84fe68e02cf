"""Choosing a run's inputs from the project as it is now, and checking them."""

from collections.abc import Callable
from dataclasses import replace
from typing import cast

from bilexweb.corpora.models import Resource
from bilexweb.lexicon.usage import entered_pairs, equivalents, without_deprecated
from bilexweb.projects.models import Project
from bilexweb.projects.storage import ProjectStore
from bilexweb.runs.inputs.encoder import todays_encoder
from bilexweb.runs.inputs.knowledge import load_knowledge
from bilexweb.runs.inputs.stored import (
    RESOURCE_KINDS,
    Feedback,
    Inputs,
    ResourceInput,
    as_pairs,
    options_of,
    side_input,
)
from bilexweb.runs.models import Run
from bilexweb.suggestions.services import last_answer
from extraction import store
from extraction.alignment import methods
from extraction.languages import get_language
from extraction.messages import InputError
from extraction.models.choice import chosen_encoder
from extraction.pipeline.corpus import DocumentInput, SideInput

FeedbackSource = Callable[[Project], Feedback]

_feedback_sources: list[FeedbackSource] = []


def register_feedback(source: FeedbackSource) -> None:
    """How an app above this one gives runs and lookups what its users have decided."""
    _feedback_sources.append(source)


def current_feedback(project: Project) -> Feedback:
    """What the registered sources give, with the project's two lists, and the termbase's pairs as accepted."""
    feedback = Feedback(requested=project.requested_terms, stop=project.stop_list, last_answer=last_answer(project))
    for source in _feedback_sources:
        feedback += source(project)
    rejected = set(map(tuple, feedback.rejected))
    entered = [list(pair) for pair in entered_pairs(project, set(as_pairs(feedback.accepted))) if pair not in rejected]
    accepted = without_deprecated(project, feedback.accepted) + entered
    return replace(feedback, accepted=accepted, equivalents=list(equivalents(project)))


def gather(run: Run) -> Inputs:
    """The inputs of a full run or an evaluation. Raises InputError if it could not succeed with them."""
    project = run.project
    inputs = Inputs(
        sides=[_side(project, project.source_language, run.discourse), _target_side(run)],
        resources={kind: _resources(project, kind) for kind in RESOURCE_KINDS},
        reference=_reference(run),
        paired=_corrections(project, is_paired=True),
        unpaired=_corrections(project, is_paired=False),
        feedback=current_feedback(project),
        format_version=store.FORMAT_VERSION,
        encoder=todays_encoder(options_of(run)),
    )
    _check(run, inputs)
    return inputs


def _target_side(run: Run) -> SideInput:
    """It is empty if the project has no target documents. Only an evaluation cannot do without them."""
    project, code = run.project, run.project.target_language
    if run.kind == Run.Kind.EVALUATION:
        project.check_target_language()
    elif not project.documents.filter(language=code).exists():
        return side_input(code or project.source_language, [])
    return _side(project, code, run.discourse)


def _side(project: Project, code: str, discourse: str) -> SideInput:
    documents = project.documents.filter(language=code, suspected_language="").order_by("name", "digest", "file_id")
    if discourse:
        documents = documents.filter(discourse=discourse)
    rows = documents.values("name", "file", "chunks", "words", "digest", "file_id", "segments")
    chosen = cast(list[DocumentInput], list(rows))
    if not chosen:
        raise _why_empty(project, code, discourse)
    return side_input(code, chosen)


def _why_empty(project: Project, code: str, discourse: str) -> InputError:
    language = get_language(code).name
    documents = project.documents.filter(language=code)
    if not documents.exists():
        return InputError("There are no {language} documents. Add some on the corpus page.", language=language)
    if discourse and documents.filter(suspected_language="").exists():
        return InputError("No {language} document has the chosen discourse type.", language=language)
    return InputError(
        "Every {language} document seems to be in another language. See the corpus page.", language=language
    )


def _corrections(project: Project, is_paired: bool) -> list[list[str]]:
    return [list(keys) for keys in project.pair_corrections.filter(is_paired=is_paired).values_list("source", "target")]


def _resources(project: Project, kind: str) -> list[ResourceInput]:
    return list(project.resources.filter(kind=kind).values("id", "name", "file"))


def _reference(run: Run) -> list[str]:
    if not run.reference:
        return []
    chosen = run.project.resources.filter(kind=Resource.Kind.REFERENCE, pk=run.reference)
    files = list(chosen.values_list("file", flat=True))
    if not files:
        raise InputError("The reference list is no longer in the project.")
    return files


def _check(run: Run, inputs: Inputs) -> None:
    options = options_of(run)
    if run.kind == Run.Kind.EVALUATION and not inputs.reference and not inputs.feedback.accepted:
        raise InputError("There are no accepted pairs to score against. Accept some, or add a reference list.")
    if options.method != "combined" and inputs.sides[1]["documents"]:  # the other runs need nothing
        knowledge = load_knowledge(inputs, ProjectStore(run.project_id), options)
        methods.check_needs(options, knowledge, run.project.languages, chosen_encoder(), inputs.feedback.decisions())
