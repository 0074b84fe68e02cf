"""A run's first job: it fixes the inputs, and schedules the stages up to the selection of terms."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from bilexweb.corpora.files import token_namer
from bilexweb.jobs.kinds import Commit, NoPayload
from bilexweb.projects.storage import ProjectStore
from bilexweb.runs import stages
from bilexweb.runs.asking import ask
from bilexweb.runs.gathering import current_feedback, gather
from bilexweb.runs.inputs import Inputs, SideInput, options_of
from bilexweb.runs.kinds import run_kind
from bilexweb.runs.lifecycle import PLAN, Stage, Step, schedule, step
from bilexweb.runs.models import Run
from bilexweb.suggestions.services import consent_of
from extraction.alignment.combined import precompute

_WORDS_PER_JOB = 12_000


@run_kind(PLAN)
def plan(run: Run, payload: NoPayload) -> Commit:
    base = Run.objects.current(run.project) if run.kind == Run.Kind.UPDATE else None
    if base:
        inputs, fields = _carried_over(base)
    else:
        inputs = gather(run)
        fields = {"files": inputs.files()}

    store = ProjectStore(run.project_id)
    tagging: list[Step] = []
    extracting = []
    for number, side in enumerate(inputs.sides):
        if not store.has(side["index"]):
            tagging += _tagging_steps(side, store)
            extracting.append(step(stages.extract, stages.OneSide(side=number)))

    is_trained = bool(fields.get("source_side"))  # by the run that this one updates
    pairing = [] if is_trained else [step(stages.pair, NoPayload())]
    selecting = [step(stages.select, NoPayload())]
    trains = run.kind != Run.Kind.EVALUATION and not is_trained
    if trains and options_of(run).method == "combined":
        selecting += [step(stages.precompute_step, stages.Precomputation(step=name)) for name in precompute.STEPS]

    may_ask = run.kind == Run.Kind.FULL and options_of(run).method == "combined"
    asking = [step(ask, NoPayload())] if may_ask and consent_of(run.project) else []

    def commit() -> None:
        Run.objects.filter(pk=run.pk).update(inputs=inputs.to_json(), **fields)
        schedule(run, Stage.TAGGING, tagging)
        schedule(run, Stage.EXTRACTING, extracting)
        schedule(run, Stage.PAIRING, pairing)
        schedule(run, Stage.SELECTING, selecting)
        schedule(run, Stage.ASKING, asking)

    return commit


def _carried_over(base: Run) -> tuple[Inputs, dict[str, Any]]:
    """The inputs and fields of an update: the base run's corpora and resources, with today's feedback."""
    stored = Inputs.of(base)
    inputs = replace(stored.renewed(), feedback=current_feedback(base.project))
    fields = {"options": base.options, "discourse": base.discourse, "figures": base.figures}
    if inputs.sides != stored.sides:  # an upgrade outdated the indexes, and all that came from them
        return inputs, fields | {"files": inputs.files()}
    computed = ("files", "source_side", "target_side", "document_pairs")
    return inputs, fields | {name: getattr(base, name) for name in computed}


def _tagging_steps(side: SideInput, store: ProjectStore) -> Iterator[Step]:
    """For the chunks that are not tagged yet. A large document is spread over jobs, and small ones share a job."""
    code = side["language"]
    token_name = token_namer(code)
    parts: list[tuple[str, int]] = []
    words = 0.0
    for document in side["documents"]:
        for number, digest in enumerate(document["chunks"]):
            if not store.has(token_name(digest)):
                parts.append((document["file"], number))
                words += document["words"] / len(document["chunks"])
            if words >= _WORDS_PER_JOB:
                yield step(stages.tag, stages.Chunks(language=code, parts=parts))
                parts, words = [], 0
    if parts:
        yield step(stages.tag, stages.Chunks(language=code, parts=parts))
