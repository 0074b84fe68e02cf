"""The jobs of a planned run. Each does a step of the pipeline, and writes to the database what belongs there."""

import json
from functools import partial
from typing import Any, TypedDict

from bilexweb.common.postgres import analyse
from bilexweb.jobs.kinds import Commit, NoPayload
from bilexweb.runs.execution import updating
from bilexweb.runs.execution.kinds import run_kind
from bilexweb.runs.execution.lifecycle import Stage, lead_notes, schedule
from bilexweb.runs.execution.workspace import ProjectWorkspace, workspace_of
from bilexweb.runs.inputs.encoder import encoder_notes
from bilexweb.runs.inputs.stored import Inputs, as_pairs
from bilexweb.runs.models import Candidate, RankedTerm, Run
from bilexweb.runs.results import rows
from bilexweb.runs.upkeep.files import hold_files
from extraction.pipeline import evaluation
from extraction.pipeline.comparability import corpus_figures
from extraction.pipeline.plan import Round, Step, ranking_round, step

_MOST_NOTES = 200
_SIDE_FIELDS = ("source_side", "target_side")


class OneSide(TypedDict):
    side: int  # 0 for the source, 1 for the target


class Block(TypedDict):
    places: list[int]  # of its terms in the selection
    is_first: bool


class Kept(TypedDict):
    rows: list[tuple[int, int]]  # a term's place in the selection, and the id of its row in the base run


def _save(run: Run, workspace: ProjectWorkspace, **fields: Any) -> None:
    """Sets these fields of the run, and has it hold the computed files that the job used."""
    if fields:
        Run.objects.filter(pk=run.pk).update(**fields)
    hold_files(run, workspace.store.used)


def _do_for_side(name: str, run: Run, payload: dict[str, Any]) -> None:
    arguments = dict(payload)
    files = workspace_of(run).corpora.sides[arguments.pop("side")]
    Step(name, arguments).do(files)


def _do_for_both(name: str, run: Run, payload: dict[str, Any]) -> Commit:
    workspace = workspace_of(run)
    Step(name, payload).do(workspace)
    return lambda: _save(run, workspace)


# These steps only leave their results in the storage.
for _name in ("tag", "read_piece", "extract"):
    run_kind(_name)(partial(_do_for_side, _name))
for _name in ("prepare", "encode", "learn"):
    run_kind(_name)(partial(_do_for_both, _name))


@run_kind("pair")
def pair(run: Run, payload: NoPayload) -> Commit:
    """Finds the sentence pairs, and records the pairs of documents for the corpus page."""
    workspace = workspace_of(run)
    workspace.pair()
    return lambda: _save(run, workspace, document_pairs=workspace.task.sentence_pairs.documents)


@run_kind("store_side")
def store_side(run: Run, payload: OneSide) -> Commit:
    """Writes a side's sentences and units to the database, for the concordances."""
    number = payload["side"]
    workspace = workspace_of(run)
    write = workspace.corpora.rows[number].side_writer(Inputs.of(run).sides[number]["documents"])
    return lambda: _save(run, workspace, **{_SIDE_FIELDS[number]: write()})


@run_kind("select")
def select(run: Run, payload: NoPayload) -> Commit:
    """Chooses the terms to translate, and schedules the round that ranks or scores them."""
    workspace = workspace_of(run)
    notes = encoder_notes(run) + workspace.select()
    figures = run.figures or corpus_figures(workspace.task, workspace.decisions)
    is_evaluation = run.kind == Run.Kind.EVALUATION
    last = Round(Stage.EVALUATING, [step(evaluate.name)]) if is_evaluation else _ranking_round(run, workspace)

    def commit() -> None:
        schedule(run, last)
        _save(run, workspace, notes=[note.to_json() for note in notes[:_MOST_NOTES]], figures=figures)

    return commit


def _ranking_round(run: Run, workspace: ProjectWorkspace) -> Round:
    """The pipeline's round, with a step that copies the lists which a quick update keeps."""
    terms, base = workspace.selection.terms, Inputs.of(run).kept_from
    kept = updating.terms_to_keep(workspace, Run.objects.get(pk=base)) if base else {}
    ranking = ranking_round(terms, kept)
    if kept:
        copied = [(place, kept[term]) for place, term in enumerate(terms) if term in kept]
        ranking.steps.insert(1, step(keep.name, rows=copied))
    return ranking


@run_kind("rank")
def rank(run: Run, payload: Block) -> Commit:
    """Writes one block of terms with their candidates."""
    workspace = workspace_of(run)
    selected = workspace.selection.terms
    write = rows.term_writer(workspace, run, [selected[place] for place in payload["places"]])
    notes = workspace.suggestion_notes() if payload["is_first"] else []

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
