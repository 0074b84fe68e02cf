"""A run's first job: it fixes the inputs, and schedules the pipeline's plan with the server's own steps."""

from dataclasses import replace
from typing import Any

from bilexweb.jobs.kinds import Commit, NoPayload
from bilexweb.runs.execution import stages
from bilexweb.runs.execution.asking import ask
from bilexweb.runs.execution.kinds import run_kind
from bilexweb.runs.execution.lifecycle import PLAN, Stage, schedule
from bilexweb.runs.execution.workspace import workspace_of
from bilexweb.runs.inputs.encoder import todays_encoder
from bilexweb.runs.inputs.gathering import current_feedback, gather
from bilexweb.runs.inputs.stored import QUICK, Inputs, options_of
from bilexweb.runs.models import Run
from bilexweb.runs.upkeep.renewal import has_sides
from bilexweb.suggestions.services import consent_of
from extraction.pipeline.plan import Round, alignment_rounds, indexing_rounds, selecting_round, step
from extraction.pipeline.workspace import Corpora

_COMPUTED = ("files", "source_side", "target_side", "document_pairs")  # the fields that an update may take over


@run_kind(PLAN)
def plan(run: Run, payload: NoPayload) -> Commit:
    """Schedules every round but the ranking, which depends on the terms that are selected."""
    base = Run.objects.current(run.project) if run.kind == Run.Kind.UPDATE else None
    fields: dict[str, Any] = {}
    if base:
        run.options = base.options
        fields = {"options": base.options, "discourse": base.discourse, "figures": base.figures}
        # The base run's corpora and resources, with today's feedback.
        feedback, encoder = current_feedback(run.project), todays_encoder(options_of(base))
        inputs = replace(Inputs.of(base).renewed(), feedback=feedback, encoder=encoder, kept_from=None)
    else:
        inputs = gather(run)
    corpora = workspace_of(run, inputs).corpora
    rounds = _indexing_rounds(corpora)

    # Another format, tagger or encoder outdates all that the base run computed.
    if base and has_sides(base, inputs) and inputs.encoder == Inputs.of(base).encoder:
        fields |= {name: getattr(base, name) for name in _COMPUTED}
        rounds.append(selecting_round())
        # For the other methods, a decision bears on every context.
        if run.inputs.get(QUICK) and corpora.is_trained:
            inputs = replace(inputs, kept_from=base.pk)
    else:
        fields["files"] = inputs.files()
        rounds += _alignment_rounds(run, corpora)

    def commit() -> None:
        Run.objects.filter(pk=run.pk).update(inputs=inputs.to_json(), **fields)
        schedule(run, *rounds)

    return commit


def _indexing_rounds(corpora: Corpora) -> list[Round]:
    """The two sides' rounds, side by side. Each step is told which side it is for."""
    rounds = []
    for both in zip(*map(indexing_rounds, corpora.sides), strict=True):
        steps = [step(name, side=side, **arguments) for side in (0, 1) for name, arguments in both[side].steps]
        rounds.append(Round(both[0].stage, steps))
    return rounds


def _alignment_rounds(run: Run, corpora: Corpora) -> list[Round]:
    """The pipeline's rounds, with the steps that write the sides to the database and ask the connected model."""
    if run.kind == Run.Kind.EVALUATION:
        return alignment_rounds(corpora, learns=False)
    rounds = alignment_rounds(corpora)
    rounds[0].steps[1:1] = [step(stages.store_side.name, side=side) for side in (0, 1)]  # the longest, after pairing
    takes_suggestions = corpora.options.method == "combined" and run.project.target_language
    if run.kind == Run.Kind.FULL and takes_suggestions and consent_of(run.project):
        rounds.append(Round(Stage.ASKING, [step(ask.name)]))
    return rounds
