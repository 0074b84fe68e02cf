"""Candidates for any word or phrase that a user asks about, added to the current run."""

from typing import Any

from django.db.models import Max

from bilexweb.jobs.models import Job
from bilexweb.jobs.queue import Commit
from bilexweb.projects.services import change_list
from bilexweb.projects.storage import ProjectStore
from bilexweb.runs import inputs, rows
from bilexweb.runs.models import Run
from bilexweb.runs.renewal import renewal_writer
from bilexweb.runs.workspace import workspace_of
from extraction import pipeline
from extraction.formats import dictionaries
from extraction.messages import InputError, Message
from extraction.spelling import squash

MOST_TERMS = 20_000


def look_up(job: Job) -> Commit:
    return _look_up(job, job.payload["terms"])


def read_term_list(job: Job) -> Commit:
    data = ProjectStore(job.owner.pk).read(job.payload["file"])
    return _look_up(job, dictionaries.read_term_list(job.payload["name"], data, job.owner.source_language))


def _look_up(job: Job, texts: list[str]) -> Commit:
    project = job.owner
    if len(texts) > MOST_TERMS:
        raise InputError("A list may hold up to {limit} terms.", limit=MOST_TERMS)
    run = Run.objects.current(project)
    if run is None:

        def keep_for_later() -> dict[str, Any]:
            change_list(project, "requested_terms", texts)
            return {
                "terms": [],
                "absent": [],
                "problems": [Message("The next run will translate these terms.").to_json()],
            }

        return keep_for_later

    workspace = workspace_of(run, inputs.renewed(run.inputs) | inputs.user_inputs(project) | {"requested": texts})
    renew = renewal_writer(run, workspace)
    selection = workspace.selection
    found = {term.text: term for term in selection.requested.values()}
    listed = set(run.terms.filter(text__in=found).values_list("text", flat=True))
    write = rows.term_writer(workspace, run, [term for text, term in found.items() if text not in listed])

    def commit() -> dict[str, Any]:
        change_list(project, "requested_terms", selection.requested)
        stopped = {key for term in found.values() for key in workspace.source_spellings.of(term)}
        change_list(project, "stop_list", remove=[text for text in project.stop_list if squash(text) in stopped])
        terms = run.terms.filter(text__in=found)
        if set(terms.values_list("text", flat=True)) != listed:
            raise InputError("Someone else just asked for the same term. Ask again.")
        renew()
        write((run.terms.aggregate(last=Max("position"))["last"] or 0) + 1)
        terms.update(requested=True)
        absent = [pipeline.absent_term(text, project.source_language).to_json() for text in selection.absent[:200]]
        return {"terms": list(terms.values("id", "text")), "absent": selection.absent, "problems": absent}

    return commit
