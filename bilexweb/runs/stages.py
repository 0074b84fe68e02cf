"""The jobs of a run. Each calls the pipeline, and leaves its result in the storage or the database."""

import json
from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import Any

from django.db import connection

from bilexweb.jobs.models import Job
from bilexweb.jobs.queue import Commit
from bilexweb.projects.storage import ProjectStore
from bilexweb.runs import inputs, lifecycle, pruning, rows
from bilexweb.runs.lifecycle import Stage, Step
from bilexweb.runs.models import Candidate, Passage, Run, Side, Term, Unit
from bilexweb.runs.workspace import Workspace, load_index
from extraction import pipeline
from extraction.alignment import encoder
from extraction.alignment.combined import groundwork
from extraction.alignment.task import prominent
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


def _keep_lessons(run: Run, workspace: Workspace) -> dict[str, Any]:
    files = Run.objects.values_list("files", flat=True).get(pk=run.pk)  # other jobs may have added theirs
    return _update(run, files=sorted({*files, *workspace.store.lessons}))


def plan(job: Job) -> Commit:
    run = _run(job)
    base = Run.objects.current(run.project) if run.kind == Run.Kind.UPDATE else None
    if base:  # the same corpora and dictionaries, with today's decisions
        given = {name: value for name, value in base.inputs.items() if not name.startswith("steps:")}
        carried = {name: getattr(base, name) for name in ("options", "discourse", "figures", "files", *_SIDE_FIELDS)}
    else:
        given = inputs.corpus_inputs(run)
        carried = {"files": inputs.files_of(given)}
    given |= inputs.user_inputs(run.project)
    store = ProjectStore(run.project_id)
    if not base:
        inputs.check(run, given)
    unindexed = [number for number, side in enumerate(given["sides"]) if not store.has(side["index"])]
    tagging = [step for number in unindexed for step in _tagging_steps(given["sides"][number], store)]
    learns = run.kind == Run.Kind.FULL and inputs.options_of(run).method == "combined"
    chores = groundwork.CHORES if learns else ()

    def commit() -> dict[str, Any]:
        _update(run, inputs=given, **carried)
        lifecycle.plan(run, Stage.TAGGING, tagging)
        lifecycle.plan(run, Stage.EXTRACTING, (("extract", {"side": number}) for number in unindexed))
        lifecycle.plan(run, Stage.SELECTING, [("select", {}), *(("prepare", {"chore": name}) for name in chores)])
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
    workspace = Workspace.of(run)
    task, selection = workspace.task, workspace.selection
    notes = pipeline.check_dictionaries(task) + [
        pipeline.absent_term(text, task.source.code) for text in selection.absent
    ]
    batches = [] if run.kind == Run.Kind.UPDATE else pipeline.texts_to_encode(task, selection.units)
    figures = run.figures or corpus_figures(task)

    def commit() -> dict[str, Any]:
        lifecycle.plan(run, Stage.ENCODING, (("encode", {"texts": batch}) for batch in batches))
        if run.kind == Run.Kind.EVALUATION:
            lifecycle.plan(run, Stage.EVALUATING, [("evaluate", {})])
        else:
            starts = range(0, len(selection.units), _TERMS_A_JOB)
            lifecycle.plan(run, Stage.RANKING, (("rank", {"start": start}) for start in starts))
        if run.kind == Run.Kind.FULL:
            sides = (("store_side", {"side": number}) for number in (0, 1))
            lifecycle.plan(run, Stage.LEARNING, [("learn", {}), *sides])
        return _update(run, notes=[note.to_json() for note in notes[:200]], figures=figures)

    return commit


def prepare(job: Job) -> Commit:
    """Takes work off `learn`, which only one worker can do."""
    run = _run(job)
    workspace = Workspace.of(run)
    groundwork.CHORES[job.payload["chore"]](workspace.task)
    return lambda: _keep_lessons(run, workspace)


def encode(job: Job) -> Commit:
    encoder.encode(job.payload["texts"], ProjectStore(job.owner.pk))
    return dict


def learn(job: Job) -> Commit:
    """Builds the method once, so that what it keeps in the storage is there for every block."""
    run = _run(job)
    workspace = Workspace.of(run)
    _ = workspace.method
    return lambda: _keep_lessons(run, workspace)


def store_side(job: Job) -> Commit:
    run, number = _run(job), job.payload["side"]
    side, store = run.inputs["sides"][number], ProjectStore(run.project_id)
    write = None
    if not Side.objects.filter(project=run.project, name=side["index"]).exists():
        task = Workspace.of(run).task  # which this worker will rank with
        index = (task.source, task.target)[number]
        documents = ((document["name"], store.read(document["file"]).decode()) for document in side["documents"])
        write = rows.side_writer(index, prominent(index).tolist(), documents)

    def commit() -> dict[str, Any]:
        stored, is_new = Side.objects.get_or_create(project=run.project, name=side["index"])
        if is_new:
            assert write is not None  # pruning spares the sides that an active run names
            write(stored.pk)
            _analyse(Unit, Passage)
        return _update(run, **{_SIDE_FIELDS[number]: stored})

    return commit


def rank(job: Job) -> Commit:
    run, start = _run(job), job.payload["start"]
    workspace = Workspace.of(run)
    write = rows.term_writer(workspace, run, workspace.selection.units[start : start + _TERMS_A_JOB])

    def commit() -> dict[str, Any]:
        count = len(write(start))
        if start == 0 and run.kind == Run.Kind.FULL:
            _analyse(Term, Candidate)
        return {"terms": count}

    return commit


def evaluate(job: Job) -> Commit:
    run = _run(job)
    workspace = Workspace.of(run)
    files = run.inputs["reference"]
    reference = json.loads(workspace.store.read(files[0])) if files else run.inputs["accepted"]
    try:
        measures = score(workspace.task, inputs.as_pairs(reference))
    finally:
        Workspace.forget()  # scoring may add the reference's phrases to the index
    return lambda: _update(run, measures=measures) | _keep_lessons(run, workspace)


def _analyse(*models: Any) -> None:
    """Until Postgres has looked at freshly loaded tables, it plans queries as if they were empty."""
    with connection.cursor() as cursor:
        cursor.execute(f"ANALYZE (SKIP_LOCKED) {', '.join(model._meta.db_table for model in models)}")


HANDLERS: dict[str, Callable[[Job], Commit]] = {
    handler.__name__: handler
    for handler in (plan, tag, extract, select, prepare, encode, learn, store_side, rank, evaluate, pruning.prune)
}
