"""A run's first job: it fixes the inputs, and schedules every stage but the ranking."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from bilexweb.corpora.files import token_namer
from bilexweb.jobs.kinds import Commit, NoPayload
from bilexweb.projects.storage import ProjectStore
from bilexweb.runs.execution import stages
from bilexweb.runs.execution.asking import ask
from bilexweb.runs.execution.kinds import run_kind
from bilexweb.runs.execution.lifecycle import PLAN, Stage, Step, schedule, step
from bilexweb.runs.execution.workspace import texts_of
from bilexweb.runs.inputs.encoder import todays_encoder
from bilexweb.runs.inputs.gathering import current_feedback, gather
from bilexweb.runs.inputs.stored import QUICK, Inputs, SideInput, options_of
from bilexweb.runs.models import Run
from bilexweb.suggestions.services import consent_of
from extraction.alignment.combined import precompute, training
from extraction.alignment.options import Options
from extraction.models.encodings import SHARDS
from extraction.terms.spotting.pieces import PIECE_CHARACTERS, in_pieces
from extraction.tokens import corpus_chunks

_WORDS_PER_JOB = 12_000
_SURELY_ONE_PIECE = PIECE_CHARACTERS // 10  # words


@run_kind(PLAN)
def plan(run: Run, payload: NoPayload) -> Commit:
    base = Run.objects.current(run.project) if run.kind == Run.Kind.UPDATE else None
    if base:
        inputs, fields = _carried_over(base)
    else:
        inputs = gather(run)
        fields = {"files": inputs.files()}
    options = options_of(base or run)

    store = ProjectStore(run.project_id)
    tagging: list[Step] = []
    reading: list[Step] = []
    extracting = []
    for number, side in enumerate(inputs.sides):
        if not store.has(side["index"]):
            tagging += _tagging_steps(side, store)
            reading += _piece_steps(number, side, store)
            extracting.append(step(stages.extract, stages.OneSide(side=number)))

    is_prepared = bool(fields.get("source_side"))  # by the run that this one updates
    preparing = [] if is_prepared else _preparing_steps(run, options, inputs)
    trains = options.method == "combined" and run.kind != Run.Kind.EVALUATION and not is_prepared
    passes = [_training_steps(number) for number in range(training.PASSES)] if trains else []
    # For the other methods, a decision bears on every context.
    may_keep = is_prepared and run.inputs.get(QUICK) and options.method == "combined"
    kept_from = base.pk if base and may_keep else None
    selecting = [step(stages.select, stages.Selecting(base=kept_from))]

    may_ask = run.kind == Run.Kind.FULL and options.method == "combined"
    asking = [step(ask, NoPayload())] if may_ask and consent_of(run.project) else []

    def commit() -> None:
        Run.objects.filter(pk=run.pk).update(inputs=inputs.to_json(), **fields)
        schedule(run, Stage.TAGGING, tagging)
        schedule(run, Stage.EXTRACTING, reading, extracting)
        schedule(run, Stage.PAIRING, preparing)
        if passes:  # which do not wait for the selection
            schedule(run, Stage.LEARNING, selecting + passes[0], *passes[1:])
        else:
            schedule(run, Stage.SELECTING, selecting)
        schedule(run, Stage.ASKING, asking)

    return commit


def _carried_over(base: Run) -> tuple[Inputs, dict[str, Any]]:
    """The inputs and fields of an update: the base run's corpora and resources, with today's feedback."""
    stored = Inputs.of(base)
    encoder = todays_encoder(options_of(base))
    inputs = replace(stored.renewed(), feedback=current_feedback(base.project), encoder=encoder)
    fields = {"options": base.options, "discourse": base.discourse, "figures": base.figures}
    if inputs.sides != stored.sides or encoder != stored.encoder:  # which outdates all that was computed
        return inputs, fields | {"files": inputs.files()}
    computed = ("files", "source_side", "target_side", "document_pairs")
    return inputs, fields | {name: getattr(base, name) for name in computed}


def _preparing_steps(run: Run, options: Options, inputs: Inputs) -> list[Step]:
    """Those that need nothing but the indexes. The longest come first, so that the workers finish together."""
    steps = [step(stages.pair, NoPayload())]
    if run.kind != Run.Kind.EVALUATION:
        steps += [step(stages.store_side, stages.OneSide(side=number)) for number in (0, 1)]
        if options.method == "combined":
            steps += [step(stages.precompute_step, stages.Precomputation(step=name)) for name in precompute.STEPS]
    if inputs.encoder:
        steps += [step(stages.encode, stages.Shard(shard=number)) for number in range(SHARDS)]
    return steps


def _training_steps(number: int) -> list[Step]:
    return [step(stages.train, stages.TrainingPart(number=number, part=part)) for part in range(training.PARTS)]


def _piece_steps(number: int, side: SideInput, store: ProjectStore) -> list[Step]:
    """For a side of several pieces. A smaller one is not even read here: the job that merges does what is left."""
    if sum(document["words"] for document in side["documents"]) < _SURELY_ONE_PIECE:
        return []
    starts = [piece[0][:2] for piece in in_pieces(corpus_chunks(texts_of(side, store)))]
    payloads = [stages.OnePiece(side=number, document=document, offset=offset) for document, offset in starts]
    return [step(stages.read_piece, payload) for payload in payloads if len(starts) > 1]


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
