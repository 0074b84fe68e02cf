"""The jobs of a planned run. Each calls the pipeline, and leaves its result in the storage or the database."""

import json
from functools import lru_cache
from typing import Any, TypedDict

from bilexweb.common.postgres import analyse
from bilexweb.jobs.kinds import Commit, NoPayload
from bilexweb.projects.storage import ProjectStore
from bilexweb.runs.execution import updating
from bilexweb.runs.execution.kinds import run_kind
from bilexweb.runs.execution.lifecycle import Stage, Step, lead_notes, schedule, step
from bilexweb.runs.execution.workspace import Workspace, texts_of, workspace_of
from bilexweb.runs.inputs.encoder import encoder_notes
from bilexweb.runs.inputs.stored import Inputs, as_pairs
from bilexweb.runs.models import Candidate, RankedTerm, Run
from bilexweb.runs.results import rows
from bilexweb.runs.upkeep.files import hold_files
from extraction import evaluation, indexing, pipeline
from extraction.alignment.combined import precompute, training
from extraction.comparability import corpus_figures
from extraction.terms.spotting.pieces import piece_at
from extraction.tokens import chunks

_MOST_NOTES = 200
_SIDE_FIELDS = ("source_side", "target_side")


class Chunks(TypedDict):
    language: str
    parts: list[tuple[str, int]]  # a document's file, and the number of a chunk in it


class OneSide(TypedDict):
    side: int  # 0 for the source, 1 for the target


class OnePiece(OneSide):
    document: int  # where it starts
    offset: int


class Precomputation(TypedDict):
    step: str  # a key of precompute.STEPS


class Shard(TypedDict):
    shard: int


class TrainingPart(TypedDict):
    number: int  # of the pass
    part: int


class Selecting(TypedDict):
    base: int | None  # the run whose lists an update may keep


class Block(TypedDict):
    places: list[int]  # of its terms in the selection
    is_first: bool


class Kept(TypedDict):
    rows: list[tuple[int, int]]  # a term's place in the selection, and the id of its row in the base run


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
        indexing.tag_chunk(chunk, payload["language"], store)


@run_kind("read_piece")
def read_piece(run: Run, payload: OnePiece) -> None:
    store, side = ProjectStore(run.project_id), Inputs.of(run).sides[payload["side"]]
    start = payload["document"], payload["offset"]
    indexing.store_piece(piece_at(texts_of(side, store), *start), side["language"], store)


@run_kind("extract")
def extract(run: Run, payload: OneSide) -> None:
    """Leaves a side's index in the storage."""
    store, side = ProjectStore(run.project_id), Inputs.of(run).sides[payload["side"]]
    indexing.store_index(side["index"], texts_of(side, store), side["language"], store)


@run_kind("pair")
def pair(run: Run, payload: NoPayload) -> Commit:
    """Leaves the sentence pairs in the storage, so that the later jobs only load them."""
    workspace = workspace_of(run)
    documents = workspace.task.sentence_pairs.documents
    return lambda: _save(run, workspace, document_pairs=documents)


@run_kind("store_side")
def store_side(run: Run, payload: OneSide) -> Commit:
    """Writes a side's sentences and units to the database, for the concordances."""
    number = payload["side"]
    workspace = workspace_of(run)  # which this worker will rank with
    write = workspace.corpora.rows[number].side_writer(Inputs.of(run).sides[number]["documents"])
    return lambda: _save(run, workspace, **{_SIDE_FIELDS[number]: write()})


@run_kind("prepare")
def precompute_step(run: Run, payload: Precomputation) -> Commit:
    workspace = workspace_of(run)
    precompute.STEPS[payload["step"]](workspace.corpora.unpaired)
    return lambda: _save(run, workspace)


@run_kind("encode")
def encode(run: Run, payload: Shard) -> Commit:
    workspace = workspace_of(run)
    if encodings := workspace.corpora.unpaired.encodings:
        encodings.store_shard(payload["shard"], workspace.corpora.texts_to_encode)
    return lambda: _save(run, workspace)


@run_kind("select")
def select(run: Run, payload: Selecting) -> Commit:
    """Chooses the terms to translate, and schedules the last stage."""
    workspace = workspace_of(run)
    task, selection = workspace.task, workspace.selection
    notes = encoder_notes(run) + pipeline.check_dictionaries(task, workspace.decisions)
    notes += [pipeline.absent_term(text, task.source.code) for text in selection.absent]
    figures = run.figures or corpus_figures(task, workspace.decisions)
    if run.kind == Run.Kind.EVALUATION:
        stage, steps = Stage.EVALUATING, [step(evaluate, NoPayload())]
    else:
        stage, steps = Stage.RANKING, _ranking_steps(workspace, payload["base"])

    def commit() -> None:
        schedule(run, stage, steps)
        _save(run, workspace, notes=[note.to_json() for note in notes[:_MOST_NOTES]], figures=figures)

    return commit


def _ranking_steps(workspace: Workspace, base: int | None) -> list[Step]:
    place = {term: number for number, term in enumerate(workspace.selection.terms)}
    kept = updating.terms_to_keep(workspace, Run.objects.get(pk=base)) if base else {}
    blocks = pipeline.in_blocks([term for term in place if term not in kept]) or [[]]
    steps = [step(rank, Block(places=[place[term] for term in block], is_first=block is blocks[0])) for block in blocks]
    if kept:
        steps.insert(1, step(keep, Kept(rows=[(place[term], row) for term, row in kept.items()])))
    return steps


@run_kind("learn")
def train(run: Run, payload: TrainingPart) -> Commit:
    workspace = workspace_of(run)
    training.train_part(workspace.task, payload["number"], payload["part"])
    return lambda: _save(run, workspace)


@run_kind("rank")
def rank(run: Run, payload: Block) -> Commit:
    """Writes one block of terms with their candidates."""
    workspace = workspace_of(run)
    selected = workspace.selection.terms
    write = rows.term_writer(workspace, run, [selected[place] for place in payload["places"]])
    lists = workspace.suggestions if payload["is_first"] else []
    notes = pipeline.describe_suggestions(workspace.method, lists, selected) if lists else []

    def commit() -> None:
        lead_notes(run, notes)
        write()
        if payload["is_first"] and run.kind == Run.Kind.FULL:
            analyse(RankedTerm, Candidate)
        _save(run, workspace)

    return commit


@run_kind("keep")
def keep(run: Run, payload: Kept) -> Commit:
    """Copies the lists that an update leaves as they are."""
    workspace = workspace_of(run)
    selected = workspace.selection.terms
    return updating.copy_writer(workspace, run, {selected[place]: row for place, row in payload["rows"]})


@run_kind("evaluate")
def evaluate(run: Run, payload: NoPayload) -> Commit:
    """Scores the method against the reference list, or else against the accepted pairs."""
    workspace = workspace_of(run)
    files = Inputs.of(run).reference
    reference = json.loads(workspace.store.read(files[0])) if files else workspace.feedback.accepted
    measures = evaluation.evaluate(workspace.task, as_pairs(reference), workspace.decisions, workspace.suggestions)
    return lambda: _save(run, workspace, measures=measures)
