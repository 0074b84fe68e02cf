"""Adding a target language. A project has at most one, so a second makes a project that starts where this one is."""

import uuid
from typing import TypedDict

from django.contrib.auth.models import User
from django.db import transaction

from bilexweb.common.postgres import Lock, lock
from bilexweb.corpora.copying import copy_source_documents
from bilexweb.jobs.kinds import Commit, Queue, Result, job_kind
from bilexweb.jobs.models import Job
from bilexweb.jobs.queue import enqueue
from bilexweb.projects.models import Membership, Project
from bilexweb.projects.services import create_project, lock_termbase, set_target_language
from bilexweb.projects.storage import ProjectStore
from bilexweb.review.models import Change, Decision, Verdict
from bilexweb.runs.execution import lifecycle
from bilexweb.runs.inputs.stored import Inputs
from bilexweb.runs.models import Respelling, Run
from extraction.messages import InputError

_VECTORS = "encoder/"  # the folder of the encoder's vectors, which belong to no language pair


class Addition(TypedDict):
    origin: int  # the project that the language was added to
    user: int


@transaction.atomic
def add_target_language(origin: Project, user: User, language: str, name: str) -> Job:
    """Gives the project this language if it has none, or else makes a project for it. The job brings the terms."""
    lock(Lock.PROJECT, origin.pk)
    lock_termbase(origin)
    origin.refresh_from_db(fields=["target_language", "stop_list", "requested_terms"])
    if language in origin.codes:
        raise InputError("The project has this language already. Choose another.")
    if origin.target_language:
        project = _project_beside(origin, language, name)
    else:
        project = origin
        set_target_language(project, language)
    return enqueue(take_along, project, Addition(origin=origin.pk, user=user.pk))


def _project_beside(origin: Project, language: str, name: str) -> Project:
    """A new project with the origin's termbase, members, lists, respellings and "not a term" verdicts."""
    inherited = {
        key: getattr(origin, key) for key in ("description", "source_language", "stop_list", "requested_terms")
    }
    name = name or f"{origin.name[:190]} ({language})"
    project = create_project([], origin.termbase, name=name, target_language=language, **inherited)
    Membership.objects.bulk_create(
        Membership(project=project, user_id=member.user_id, role=member.role) for member in origin.memberships.all()
    )
    Respelling.objects.bulk_create(
        Respelling(project=project, original=one.original, text=one.text) for one in origin.respellings.all()
    )
    decisions = Decision.objects.bulk_create(
        Decision(project=project, verdict=Verdict.NOT_A_TERM, **row)
        for row in origin.decisions.filter(verdict=Verdict.NOT_A_TERM).values("source", "source_key", "user_id", "time")
    )
    Change.objects.bulk_create(
        Change(
            decision=one, batch=uuid.uuid4(), source=one.source, after=one.verdict, user_id=one.user_id, time=one.time
        )
        for one in decisions
    )
    return project


@job_kind("take_along", Queue.QUICK)
def take_along(job: Job, payload: Addition) -> Commit:
    """Copies the origin's source documents with their analysis, and starts a run like the origin's current one."""
    project, origin = job.owning_project, Project.objects.filter(pk=payload["origin"]).first()
    if origin is None:
        raise InputError("The project that this one starts from has been deleted.")
    run = Run.objects.current(origin)
    add_documents = None
    if origin != project:
        computed = ProjectStore(origin.pk).names(_VECTORS)
        computed += [Inputs.of(run).sides[0]["index"]] if run else []
        add_documents = copy_source_documents(origin, project, computed)

    def commit() -> Result:
        if add_documents:
            add_documents()
        problems = []
        if run:
            user = User.objects.get(pk=payload["user"])
            try:
                lifecycle.start(project, user, options=run.options, discourse=run.discourse)
            except InputError as error:  # as when the documents were deleted after the origin's run
                problems.append(error.message.to_json())
        return {"project": project.pk, "problems": problems}

    return commit
