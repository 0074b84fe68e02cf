"""Candidates for any word or phrase that a user asks about, added to the current run."""

from dataclasses import replace
from typing import TypedDict

from django.db.models import Max

from bilexweb.jobs.kinds import Commit, Queue, Result, job_kind
from bilexweb.jobs.models import Job
from bilexweb.jobs.uploads import Upload, upload_kind
from bilexweb.projects.models import Project
from bilexweb.projects.services import change_list
from bilexweb.projects.storage import ProjectStore
from bilexweb.runs import rows
from bilexweb.runs.files import hold_files
from bilexweb.runs.gathering import current_feedback
from bilexweb.runs.inputs import Inputs
from bilexweb.runs.models import Run
from bilexweb.runs.renewal import renewal_writer
from bilexweb.runs.workspace import workspace_of
from extraction import pipeline
from extraction.formats import dictionaries
from extraction.messages import InputError, Message
from extraction.spelling import squash

MOST_TERMS = 20_000
_MOST_PROBLEMS = 200


class Lookup(TypedDict):
    terms: list[str]


@job_kind("look_up", Queue.QUICK)
def look_up(job: Job, payload: Lookup) -> Commit:
    return _look_up(job.owner, payload["terms"])


@upload_kind("read_term_list")
def read_term_list(job: Job, upload: Upload) -> Commit:
    """Looks up the terms of a file."""
    project = job.owner
    data = ProjectStore(project.pk).read(upload["file"])
    return _look_up(project, dictionaries.read_term_list(upload["name"], data, project.source_language))


def has_pending_lookups(project: Project) -> bool:
    return project.jobs.filter(kind__in=[look_up.name, read_term_list.name], status=Job.Status.PENDING).exists()


def _look_up(project: Project, texts: list[str]) -> Commit:
    if len(texts) > MOST_TERMS:
        raise InputError("A list may hold up to {limit} terms.", limit=MOST_TERMS)
    run = Run.objects.current(project)
    if run is None:
        return lambda: _keep_for_next_run(project, texts)

    feedback = replace(current_feedback(project), requested=texts)
    workspace = workspace_of(run, replace(Inputs.of(run).renewed(), feedback=feedback))
    renew = renewal_writer(run, workspace)
    selection = workspace.selection
    found = {term.text: term for term in selection.requested.values()}
    listed = set(run.terms.filter(text__in=found).values_list("text", flat=True))
    unlisted = [term for text, term in found.items() if text not in listed]
    write = rows.term_writer(workspace, run, unlisted)

    def commit() -> Result:
        change_list(project, "requested_terms", selection.requested)
        spellings = {key for term in found.values() for key in workspace.source_spellings.of(term)}
        change_list(project, "stop_list", remove=[text for text in project.stop_list if squash(text) in spellings])
        terms = run.terms.filter(text__in=found)
        if set(terms.values_list("text", flat=True)) != listed:
            raise InputError("Someone else just asked for the same term. Ask again.")
        renew()
        last_position = run.terms.aggregate(last=Max("position"))["last"] or 0
        write(last_position + 1)
        terms.update(requested=True)
        hold_files(run, workspace.store.used)
        problems = [pipeline.absent_term(text, project.source_language) for text in selection.absent[:_MOST_PROBLEMS]]
        return {
            "terms": list(terms.values("id", "text")),
            "absent": selection.absent,
            "problems": [problem.to_json() for problem in problems],
        }

    return commit


def _keep_for_next_run(project: Project, texts: list[str]) -> Result:
    change_list(project, "requested_terms", texts)
    return {"terms": [], "absent": [], "problems": [Message("The next run will translate these terms.").to_json()]}
