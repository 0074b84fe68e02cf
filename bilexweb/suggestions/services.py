"""Consent, and the model's stored answers."""

from collections.abc import Iterable
from typing import Any

from django.conf import settings
from django.contrib.auth.models import User
from django.db.models import Max

from bilexweb.common.api import Conflict
from bilexweb.projects.models import Project
from bilexweb.suggestions.models import Answer, Consent
from extraction.messages import InputError
from extraction.suggestions import asking
from extraction.suggestions.lists import SuggestionList
from extraction.suggestions.prompts import LONGEST_SUBJECT
from extraction.suggestions.server import Server


def connected_server() -> Server | None:
    return settings.MODEL_SERVER


def consent_of(project: Project) -> Consent | None:
    """As it stands in the database now. It may have lapsed: see `holds`."""
    return Consent.objects.filter(project=project).first()


def holds(consent: Consent | None) -> bool:
    """Whether the consent is for the host that this process would ask."""
    server = connected_server()
    return bool(consent and server and consent.host == server.host)


def give_consent(project: Project, user: User, host: str, subject: str, sends_context: bool) -> None:
    """`host` is the one that the owner was shown."""
    server = connected_server()
    if server is None:
        raise InputError("No language model is connected. An administrator can name one.")
    if host != server.host:
        raise Conflict(
            "The model is now at {host}. Load the page again, and check where the terms go.", host=server.host
        )
    choices = {"host": host, "subject": subject, "sends_context": sends_context, "user": user}
    Consent.objects.update_or_create(project=project, defaults=choices)


def model_state(project: Project) -> dict[str, Any]:
    """What the page and the API show. Of the settings, only the host, the model's name and the caps."""
    server, consent = connected_server(), consent_of(project)
    return {
        "host": server and server.host,
        "model": server and server.model,
        "most_requests": server and server.most_requests,
        "most_tokens": server and server.most_tokens,
        "enabled": holds(consent),
        "lapsed_host": consent.host if consent and not holds(consent) else None,
        "subject": consent.subject if consent else project.name[:LONGEST_SUBJECT],
        "sends_context": bool(consent and holds(consent) and consent.sends_context),
        "answers": Answer.objects.filter(project=project).count(),
    }


def store_answers(project: Project, model: str, answers: Iterable[asking.Answer]) -> None:
    rows = [
        Answer(project=project, model=model, term=term, translations=list(translations), shown=list(shown))
        for term, translations, shown in answers
    ]
    Answer.objects.bulk_create(rows, ignore_conflicts=True)


def answered_terms(project: Project, model: str) -> set[str]:
    return set(Answer.objects.filter(project=project, model=model).values_list("term", flat=True))


def last_answer(project: Project) -> int:
    """An id that stands for all the answers so far, since they are only ever added, or all deleted. 0 for none."""
    return Answer.objects.filter(project=project).aggregate(last=Max("id"))["last"] or 0


def answer_lists(project_id: int, last: int) -> list[SuggestionList]:
    """A list for each model, of the answers up to this id."""
    answers = Answer.objects.filter(project=project_id, id__lte=last).order_by("id")
    by_model: dict[str, list[asking.Answer]] = {}
    for model, *answer in answers.values_list("model", "term", "translations", "shown"):
        by_model.setdefault(model, []).append(asking.Answer._make(answer))
    return [SuggestionList.of_answers(model, given) for model, given in by_model.items()]
