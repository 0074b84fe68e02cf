"""The stage that asks the connected model about a run's terms. Its failure never fails the run."""

import time
from collections.abc import Sequence
from dataclasses import asdict
from functools import partial

from django.db import transaction

from bilexweb.jobs.kinds import Commit, NoPayload, Postponed
from bilexweb.runs.execution import lifecycle
from bilexweb.runs.execution.kinds import run_kind
from bilexweb.runs.execution.workspace import ProjectWorkspace, workspace_of
from bilexweb.runs.models import Run
from bilexweb.suggestions import services
from bilexweb.suggestions.models import Consent
from extraction.messages import Message
from extraction.suggestions.asking import Answer, Asker, GivenUp, Progress, unanswered_warning
from extraction.suggestions.prompts import Topic
from extraction.terms.term import Term

_TERMS_AT_ONCE = 200  # whose questions are prepared together
# In seconds. After so long at work, or before so long a pause, other projects' jobs get the worker.
_TURN, _LONGEST_PAUSE = 60, 5


class _Cancelled(Exception):
    pass


@run_kind("ask")
def ask(run: Run, payload: NoPayload) -> Commit | None:
    """Unlike other jobs, it writes as it goes: what was paid for must survive a crash or a cancellation."""
    consent, server = services.consent_of(run.project), services.connected_server()
    if not (consent and server and services.holds(consent)):
        return partial(_finish, run, [_not_allowed(consent)])
    asker = Asker(server, Topic(run.project.languages, consent.subject), Progress(**run.asking or {}))
    if asker.progress.resume_at > time.time() + _LONGEST_PAUSE:
        raise Postponed
    workspace = workspace_of(run)
    try:
        _ask_in_turn(run, workspace, consent, asker)
    except _Cancelled:
        return None
    except GivenUp as error:
        _record(run, asker, [])
        return partial(_finish, run, [error.cause, unanswered_warning(len(_unanswered(run, workspace, server.model)))])
    _record(run, asker, [])
    return partial(_finish, run, [])


def _ask_in_turn(run: Run, workspace: ProjectWorkspace, consent: Consent, asker: Asker) -> None:
    terms = _unanswered(run, workspace, asker.server.model)
    left = len(terms)
    turn_ends = None

    def wait(seconds: float) -> None:
        nonlocal turn_ends
        turn_ends = turn_ends or time.monotonic() + _TURN
        if seconds > _LONGEST_PAUSE or time.monotonic() > turn_ends:
            raise Postponed
        time.sleep(seconds)
        if not Run.objects.filter(pk=run.pk).active().exists():
            raise _Cancelled
        if not Consent.objects.filter(pk=consent.pk, given=consent.given).exists():
            raise Postponed  # and starts again from what the owner allows now

    for start in range(0, len(terms), _TERMS_AT_ONCE):
        questions = workspace.questions(terms[start : start + _TERMS_AT_ONCE], consent.sends_context)
        for answers in asker.ask(questions, wait):
            left -= len(answers)
            _record(run, asker, answers)
            lifecycle.report_progress(run, 1 - left / len(workspace.selection.terms))


def _unanswered(run: Run, workspace: ProjectWorkspace, model: str) -> list[Term]:
    """Those that users asked for, and then the best first."""
    answered = services.answered_terms(run.project, model)
    # With other documents, a term may be shown in another of its inflections.
    units = {workspace.task.source.find(text, loosely=False) for text in answered} - {None}
    terms = dict.fromkeys([*workspace.selection.requested.values(), *workspace.selection.terms])
    return [term for term in terms if term.text not in answered and term.unit not in units]


@transaction.atomic
def _record(run: Run, asker: Asker, answers: Sequence[Answer]) -> None:
    services.store_answers(run.project, asker.server.model, answers)
    Run.objects.filter(pk=run.pk).update(asking=asdict(asker.progress))


def _not_allowed(consent: Consent | None) -> Message:
    if consent is None:
        return Message("The model was turned off during the run.")
    return Message(
        "The model was not asked: it was turned on for {host}, which is no longer connected.", host=consent.host
    )


def _finish(run: Run, warnings: list[Message]) -> None:
    """Gives the later stages the answers."""
    Run.objects.filter(pk=run.pk).update(last_answer=services.last_answer(run.project))
    lifecycle.lead_notes(run, warnings)
