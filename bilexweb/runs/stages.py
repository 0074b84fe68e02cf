"""The jobs of a planned run. Each calls the pipeline, and leaves its result in the storage or the database."""

import json
from functools import lru_cache
from typing import Any, TypedDict

from bilexweb.common.postgres import analyse
from bilexweb.jobs.kinds import Commit, NoPayload
from bilexweb.projects.storage import ProjectStore
from bilexweb.runs import rows
from bilexweb.runs.files import hold_files
from bilexweb.runs.inputs import Inputs, as_pairs
from bilexweb.runs.kinds import run_kind
from bilexweb.runs.lifecycle import Stage, lead_notes, schedule, step
from bilexweb.runs.models import Candidate, Run, Term
from bilexweb.runs.sides import side_writer
from bilexweb.runs.workspace import Workspace, load_index, workspace_of
from extraction import evaluation, pipeline
from extraction.alignment import encoder
from extraction.alignment.combined import precompute
from extraction.comparability import corpus_figures
from extraction.tokens import chunks

_TERMS_PER_JOB = 500
_MOST_NOTES = 200
_SIDE_FIELDS = ("source_side", "target_side")


class Chunks(TypedDict):
    language: str
    parts: list[tuple[str, int]]  # a document's file, and the number of a chunk in it


class OneSide(TypedDict):
    side: int  # 0 for the source, 1 for the target


class Precomputation(TypedDict):
    step: str  # a key of precompute.STEPS


class Texts(TypedDict):
    texts: list[str]


class Block(TypedDict):
    start: int  # the place of its first term in the selection


def _save(run: Run, workspace: Workspace, **fields: Any) -> None:
    """Sets these fields of the run, and has it hold the computed files that the job used."""
    if fields:
        Run.objects.filter(pk=run.pk).update(**fields)
    hold_files(run, workspace.store.used)


@lru_cache(1)
def _chunks_of(project_id: int, file: str) -> list[str]:
    text = ProjectStore(project_id).read(file).decode()
    return [chunk for _, chunk in chunks(text)]


@run_kind("tag")
def tag(run: Run, payload: Chunks) -> None:
    store = ProjectStore(run.project_id)
    for file, number in payload["parts"]:
        chunk = _chunks_of(run.project_id, file)[number]
        pipeline.tag_chunk(chunk, payload["language"], store)


@run_kind("extract")
def extract(run: Run, payload: OneSide) -> None:
    """Leaves a side's index in the storage."""
    side = Inputs.of(run).sides[payload["side"]]
    load_index(side, ProjectStore(run.project_id))


@run_kind("pair")
def pair(run: Run, payload: NoPayload) -> Commit:
    """Leaves the sentence pairs in the storage, so that the later jobs only load them."""
    workspace = workspace_of(run)
    return lambda: _save(run, workspace, document_pairs=workspace.task.sentence_pairs.documents)


@run_kind("select")
def select(run: Run, payload: NoPayload) -> Commit:
    """Chooses the terms to translate, and schedules the remaining stages."""
    workspace = workspace_of(run)
    task, selection = workspace.task, workspace.selection
    notes = pipeline.check_dictionaries(task, workspace.decisions)
    notes += [pipeline.absent_term(text, task.source.code) for text in selection.absent]
    is_trained = run.source_side_id is not None  # by the run that this one updates
    batches = [] if is_trained else pipeline.texts_to_encode(task, selection.terms)
    figures = run.figures or corpus_figures(task, workspace.decisions)

    def commit() -> None:
        schedule(run, Stage.ENCODING, [step(encode, Texts(texts=batch)) for batch in batches])
        if run.kind == Run.Kind.EVALUATION:
            schedule(run, Stage.EVALUATING, [step(evaluate, NoPayload())])
        else:
            if not is_trained:
                sides = [step(store_side, OneSide(side=number)) for number in (0, 1)]
                schedule(run, Stage.LEARNING, [step(train, NoPayload()), *sides])
            starts = range(0, len(selection.terms), _TERMS_PER_JOB)
            schedule(run, Stage.RANKING, [step(rank, Block(start=start)) for start in starts])
        _save(run, workspace, notes=[note.to_json() for note in notes[:_MOST_NOTES]], figures=figures)

    return commit


@run_kind("prepare")
def precompute_step(run: Run, payload: Precomputation) -> Commit:
    """Takes work off `train`, which only one worker can do."""
    workspace = workspace_of(run)
    precompute.STEPS[payload["step"]](workspace.task)
    return lambda: _save(run, workspace)


@run_kind("encode")
def encode(run: Run, payload: Texts) -> None:
    encoder.encode(payload["texts"], ProjectStore(run.project_id))


@run_kind("learn")
def train(run: Run, payload: NoPayload) -> Commit:
    """Builds the method once, so that what it keeps in the storage is there for every block."""
    workspace = workspace_of(run)
    _ = workspace.method
    return lambda: _save(run, workspace)


@run_kind("store_side")
def store_side(run: Run, payload: OneSide) -> Commit:
    """Writes a side's sentences and units to the database, for the concordances."""
    number = payload["side"]
    workspace = workspace_of(run)  # which this worker will rank with
    index = (workspace.task.source, workspace.task.target)[number]
    write = side_writer(run.project, index, Inputs.of(run).sides[number]["documents"])
    return lambda: _save(run, workspace, **{_SIDE_FIELDS[number]: write()})


@run_kind("rank")
def rank(run: Run, payload: Block) -> Commit:
    """Writes one block of terms with their candidates."""
    start = payload["start"]
    workspace = workspace_of(run)
    terms = workspace.selection.terms[start : start + _TERMS_PER_JOB]
    write = rows.term_writer(workspace, run, terms)
    lists = workspace.suggestions if start == 0 else []
    notes = pipeline.describe_suggestions(workspace.method, lists, workspace.selection.terms) if lists else []

    def commit() -> None:
        lead_notes(run, notes)
        write()
        if start == 0 and run.kind == Run.Kind.FULL:
            analyse(Term, Candidate)
        _save(run, workspace)

    return commit


@run_kind("evaluate")
def evaluate(run: Run, payload: NoPayload) -> Commit:
    """Scores the method against the reference list, or else against the accepted pairs."""
    workspace = workspace_of(run)
    files = Inputs.of(run).reference
    reference = json.loads(workspace.store.read(files[0])) if files else workspace.feedback.accepted
    measures = evaluation.evaluate(workspace.task, as_pairs(reference), workspace.decisions, workspace.suggestions)
    return lambda: _save(run, workspace, measures=measures)
