"""The jobs of a run. Each calls the pipeline, and leaves its result in the storage or the database."""

import json
from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import Any

from bilexweb.config.postgres import analyse
from bilexweb.jobs.models import Job
from bilexweb.jobs.queue import Commit
from bilexweb.projects.storage import ProjectStore
from bilexweb.runs import inputs, lifecycle, pruning, rows
from bilexweb.runs.lifecycle import Stage, Step
from bilexweb.runs.models import Candidate, Run, Term
from bilexweb.runs.sides import side_writer
from bilexweb.runs.workspace import Workspace, load_index, workspace_of
from extraction import pipeline
from extraction.alignment import encoder
from extraction.alignment.combined import precompute
from extraction.comparability import corpus_figures
from extraction.evaluation import evaluate as score
from extraction.languages import get_language
from extraction.tokens import chunk_name, chunks

_WORDS_A_JOB = 12_000
_TERMS_A_JOB = 500
_SIDE_FIELDS = ("source_side", "target_side")


def _run(job: Job) -> Run:
    assert job.run is not None
    return job.run


def _update(run: Run, **fields: Any) -> dict[str, Any]:
    Run.objects.filter(pk=run.pk).update(**fields)
    return {}


def _keep_models(run: Run, workspace: Workspace) -> dict[str, Any]:
    files = Run.objects.values_list("files", flat=True).get(pk=run.pk)  # other jobs may have added theirs
    return _update(run, files=sorted({*files, *workspace.store.models}))


def plan(job: Job) -> Commit:
    run = _run(job)
    base = Run.objects.current(run.project) if run.kind == Run.Kind.UPDATE else None
    if base:  # the same corpora and dictionaries, with today's decisions
        given = {name: value for name, value in inputs.renewed(base.inputs).items() if not name.startswith("steps:")}
        carried = {name: getattr(base, name) for name in ("options", "discourse", "figures", "files", *_SIDE_FIELDS)}
        if given["sides"] != base.inputs["sides"]:  # an upgrade outdated the indexes, and all that came from them
            carried |= {"files": inputs.files_of(given), **dict.fromkeys(_SIDE_FIELDS)}
    else:
        given = inputs.corpus_inputs(run)
        carried = {"files": inputs.files_of(given)}
    given |= inputs.user_inputs(run.project)
    store = ProjectStore(run.project_id)
    if not base:
        inputs.check(run, given)
    unindexed = [number for number, side in enumerate(given["sides"]) if not store.has(side["index"])]
    tagging = [step for number in unindexed for step in _tagging_steps(given["sides"][number], store)]
    trains = run.kind != Run.Kind.EVALUATION and not carried.get("source_side")
    steps = precompute.STEPS if trains and inputs.options_of(run).method == "combined" else ()

    def commit() -> dict[str, Any]:
        _update(run, inputs=given, **carried)
        lifecycle.plan(run, Stage.TAGGING, tagging)
        lifecycle.plan(run, Stage.EXTRACTING, (("extract", {"side": number}) for number in unindexed))
        lifecycle.plan(run, Stage.SELECTING, [("select", {}), *(("prepare", {"chore": name}) for name in steps)])
        return {}

    return commit


def _tagging_steps(side: dict[str, Any], store: ProjectStore) -> Iterator[Step]:
    """A large document is spread over jobs, and small ones share a job."""
    language = get_language(side["language"])
    parts, words = [], 0.0
    for document in side["documents"]:
        for number, digest in enumerate(document["chunks"]):
            if not store.has(chunk_name(digest, language)):
                parts.append([document["file"], number])
                words += document["words"] / len(document["chunks"])
            if words >= _WORDS_A_JOB:
                yield "tag", {"language": language.code, "parts": parts}
                parts, words = [], 0
    if parts:
        yield "tag", {"language": language.code, "parts": parts}


@lru_cache(1)
def _chunks_of(project_id: int, file: str) -> list[str]:
    return [chunk for _, chunk in chunks(ProjectStore(project_id).read(file).decode())]


def tag(job: Job) -> Commit:
    project_id = job.owner.pk
    for file, number in job.payload["parts"]:
        pipeline.tag_chunk(_chunks_of(project_id, file)[number], job.payload["language"], ProjectStore(project_id))
    return dict


def extract(job: Job) -> Commit:
    load_index(_run(job).inputs["sides"][job.payload["side"]], ProjectStore(job.owner.pk))
    return dict


def select(job: Job) -> Commit:
    run = _run(job)
    workspace = workspace_of(run)
    task, selection = workspace.task, workspace.selection
    notes = pipeline.check_dictionaries(task, workspace.decisions)
    notes += [pipeline.absent_term(text, task.source.code) for text in selection.absent]
    is_trained = run.source_side_id is not None  # by the run that this one updates
    batches = [] if is_trained else pipeline.texts_to_encode(task, selection.terms)
    figures = run.figures or corpus_figures(task, workspace.decisions)

    def commit() -> dict[str, Any]:
        lifecycle.plan(run, Stage.ENCODING, (("encode", {"texts": batch}) for batch in batches))
        if run.kind == Run.Kind.EVALUATION:
            lifecycle.plan(run, Stage.EVALUATING, [("evaluate", {})])
        else:
            starts = range(0, len(selection.terms), _TERMS_A_JOB)
            lifecycle.plan(run, Stage.RANKING, (("rank", {"start": start}) for start in starts))
        if run.kind != Run.Kind.EVALUATION and not is_trained:
            sides = (("store_side", {"side": number}) for number in (0, 1))
            lifecycle.plan(run, Stage.LEARNING, [("learn", {}), *sides])
        return _update(run, notes=[note.to_json() for note in notes[:200]], figures=figures)

    return commit


def prepare(job: Job) -> Commit:
    """Takes work off `learn`, which only one worker can do."""
    run = _run(job)
    workspace = workspace_of(run)
    precompute.STEPS[job.payload["chore"]](workspace.task)
    return lambda: _keep_models(run, workspace)


def encode(job: Job) -> Commit:
    encoder.encode(job.payload["texts"], ProjectStore(job.owner.pk))
    return dict


def learn(job: Job) -> Commit:
    """Builds the method once, so that what it keeps in the storage is there for every block."""
    run = _run(job)
    workspace = workspace_of(run)
    _ = workspace.method
    return lambda: _keep_models(run, workspace)


def store_side(job: Job) -> Commit:
    run, number = _run(job), job.payload["side"]
    task = workspace_of(run).task  # which this worker will rank with
    write = side_writer(run.project, (task.source, task.target)[number], run.inputs["sides"][number]["documents"])
    return lambda: _update(run, **{_SIDE_FIELDS[number]: write()})


def rank(job: Job) -> Commit:
    run, start = _run(job), job.payload["start"]
    workspace = workspace_of(run)
    write = rows.term_writer(workspace, run, workspace.selection.terms[start : start + _TERMS_A_JOB])

    def commit() -> dict[str, Any]:
        count = len(write(start))
        if start == 0 and run.kind == Run.Kind.FULL:
            analyse(Term, Candidate)
        return {"terms": count}

    return commit


def evaluate(job: Job) -> Commit:
    run = _run(job)
    workspace = workspace_of(run)
    files = run.inputs["reference"]
    reference = json.loads(workspace.store.read(files[0])) if files else run.inputs["accepted"]
    measures = score(workspace.task, inputs.as_pairs(reference), workspace.decisions)
    return lambda: _update(run, measures=measures) | _keep_models(run, workspace)


HANDLERS: dict[str, Callable[[Job], Commit]] = {
    handler.__name__: handler
    for handler in (plan, tag, extract, select, prepare, encode, learn, store_side, rank, evaluate, pruning.prune)
}
