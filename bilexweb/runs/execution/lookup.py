"""Candidates for any word or phrase that a user asks about or corrects, added to the current run.

A run that is under way was planned without them, so it catches up before it is published.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, TypedDict

from django.db.models import Max

from bilexweb.jobs.kinds import Commit, NoPayload, Postponed, Queue, Result, job_kind
from bilexweb.jobs.models import Job
from bilexweb.jobs.uploads import Upload, upload_kind
from bilexweb.projects.models import Project
from bilexweb.projects.services import change_list
from bilexweb.projects.storage import ProjectStore
from bilexweb.runs.execution import lifecycle
from bilexweb.runs.execution.kinds import run_kind
from bilexweb.runs.execution.workspace import ProjectWorkspace, workspace_of
from bilexweb.runs.inputs.gathering import current_feedback
from bilexweb.runs.inputs.stored import Inputs
from bilexweb.runs.models import RankedTerm, Respelling, Run
from bilexweb.runs.results.respellings import Respellings, is_other_term
from bilexweb.runs.results.rows import TermRows
from bilexweb.runs.upkeep.files import hold_files
from bilexweb.runs.upkeep.renewal import renewal_writer
from extraction import pipeline
from extraction.formats.glossaries import dictionaries
from extraction.messages import InputError, Message
from extraction.spelling import squash
from extraction.terms.term import Term

MOST_TERMS = 20_000
_MOST_PROBLEMS = 200


class Lookup(TypedDict):
    terms: list[str]


class Correction(TypedDict):
    term: str  # as it was extracted
    text: str


@job_kind("look_up", Queue.QUICK)
def look_up(job: Job, payload: Lookup) -> Commit:
    return _look_up(job.owning_project, payload["terms"])


@upload_kind("read_term_list")
def read_term_list(job: Job, upload: Upload) -> Commit:
    """Looks up the terms of a file."""
    return _look_up(job.owning_project, _terms_in(job.owning_project, upload))


@upload_kind("read_stop_list")
def read_stop_list(job: Job, upload: Upload) -> Commit:
    """Adds the terms of a file to the stop list."""
    terms = _terms_in(job.owning_project, upload)
    check_length(terms)

    def commit() -> Result:
        before = len(change_list(job.owning_project, "stop_list"))
        return {"added": len(change_list(job.owning_project, "stop_list", terms)) - before}

    return commit


def _terms_in(project: Project, upload: Upload) -> list[str]:
    data = ProjectStore(project.pk).read(upload["file"])
    return dictionaries.read_term_list(upload["name"], data, project.source_language)


def check_length(terms: Sequence[object]) -> None:
    """Raises InputError for a list of terms that is too long."""
    if len(terms) > MOST_TERMS:
        raise InputError("A list may hold up to {limit} terms.", limit=MOST_TERMS)


@job_kind("correct_term", Queue.QUICK)
def correct_term(job: Job, payload: Correction) -> Commit:
    """Another word or phrase of the documents joins the list beside the term. Any other text respells the term."""
    project, text = job.owning_project, payload["text"]
    run = Run.objects.current(project)
    row = RankedTerm.objects.filter(run=run).extracted_as([payload["term"]]).first()
    if run is None or row is None:
        raise _no_longer_listed(payload["term"])
    workspace = _workspace_for(run, [payload["term"]])
    term = workspace.selection.requested.get(payload["term"])
    if term and not is_other_term(workspace.task.source, term, text):
        return _respell(run, workspace, row, text)
    add = _look_up(project, [text])

    def commit() -> Result:
        result = add() or {}
        RankedTerm.objects.filter(pk__in=[one["id"] for one in result["terms"]]).update(position=row.position)
        return result | {"respelled": False}

    return commit


@run_kind(lifecycle.CATCH_UP)
def catch_up(run: Run, payload: NoPayload) -> Commit:
    """Gives a run that is about to be published what was looked up, respelled or withdrawn while it was under way."""
    workspace = _workspace_for(run, run.project.requested_terms)
    writers: list[Callable[[], object]] = [partial(_drop_withdrawn, run, workspace), _term_adder(run, workspace)]
    respellings = Respellings(workspace.task.source, run.project.respellings.all())
    for term in respellings.terms:
        row = RankedTerm.objects.filter(run=run).extracted_as([term.text]).first()
        if row and row.text != respellings.text_of(term):
            writers.append(_row_replacer(run, workspace, row, term))

    def commit() -> None:
        for write in writers:
            write()

    return commit


def _drop_withdrawn(run: Run, workspace: ProjectWorkspace) -> None:
    """Takes out the rows that nobody asks for any more, unless the run would have listed them anyway."""
    selection = workspace.selection
    asked_for = run.terms.filter(requested=True)
    still_asked_for = asked_for.extracted_as([term.text for term in selection.requested.values()])
    withdrawn = asked_for.exclude(pk__in=still_asked_for)
    withdrawn.extracted_as([term.text for term in selection.terms]).update(requested=False)
    withdrawn.delete()


def _workspace_for(run: Run, texts: list[str]) -> ProjectWorkspace:
    """The run's, with today's decisions, and with these texts as the requested terms."""
    feedback = replace(current_feedback(run.project), requested=texts)
    return workspace_of(run, replace(Inputs.of(run).renewed(), feedback=feedback))


def _look_up(project: Project, texts: list[str]) -> Commit:
    check_length(texts)
    run = Run.objects.current(project)
    if run is None:
        return lambda: _keep_for_next_run(project, texts)

    workspace = _workspace_for(run, texts)
    renew = renewal_writer(run, workspace)
    add = _term_adder(run, workspace)
    selection = workspace.selection

    def commit() -> Result:
        _pass_on_to_later_runs(project, run)
        change_list(project, "requested_terms", selection.requested)
        spellings = {key for term in selection.requested.values() for key in workspace.source_spellings.of(term)}
        change_list(project, "stop_list", remove=[text for text in project.stop_list if squash(text) in spellings])
        renew()
        problems = [pipeline.absent_term(text, project.source_language) for text in selection.absent[:_MOST_PROBLEMS]]
        return {"terms": add(), "absent": selection.absent, "problems": [problem.to_json() for problem in problems]}

    return commit


def _term_adder(run: Run, workspace: ProjectWorkspace) -> Callable[[], list[Any]]:
    """A function that puts the workspace's requested terms in the run's list, and gives the id and text of each."""
    found = {term.text: term for term in workspace.selection.requested.values()}
    terms = RankedTerm.objects.filter(run=run).extracted_as(found).only("text", "original")
    listed = {row.extracted_text for row in terms.all()}
    unlisted = [term for text, term in found.items() if text not in listed]
    rows = TermRows(workspace, run, unlisted)

    def add() -> list[Any]:
        if {row.extracted_text for row in terms.all()} != listed:
            raise InputError("Someone else just asked for the same term. Ask again.")
        start = 1 + (run.terms.aggregate(last=Max("position"))["last"] or 0)
        rows.write(range(start, start + len(unlisted)))
        terms.update(requested=True)
        hold_files(run, workspace.store.used)
        return list(terms.values("id", "text"))

    return add


def _respell(run: Run, workspace: ProjectWorkspace, row: RankedTerm, text: str) -> Commit:
    respelling = Respelling(project=run.project, original=row.extracted_text, text=text)
    renew = renewal_writer(run, workspace)
    replace_row = _row_replacer(run, workspace, row, workspace.selection.requested[row.extracted_text], [respelling])

    def commit() -> Result:
        _pass_on_to_later_runs(run.project, run)
        if run.terms.filter(spellings__contains=[squash(text)]).exclude(pk=row.pk).exists():
            raise InputError("“{term}” is already in the list.", term=text)
        respelling.save()
        renew()
        replace_row()
        return {"terms": [{"id": row.pk, "text": text}], "absent": [], "respelled": True}

    return commit


def _row_replacer(
    run: Run, workspace: ProjectWorkspace, row: RankedTerm, term: Term, unsaved: Sequence[Respelling] = ()
) -> Callable[[], None]:
    """A function that writes the term's row again, ranked under its latest spelling. It keeps its id and its place."""
    rows = TermRows(workspace, run, [term], unsaved)

    def write() -> None:
        stored = run.terms.filter(pk=row.pk)
        kept = stored.values("requested", "variant_of").first()
        if kept is None:
            raise _no_longer_listed(row.text)
        stored.delete()
        rows.write([row.position], ids=[row.pk])
        stored.update(**kept)
        run.terms.filter(variant_of=row.text).update(variant_of=stored.get().text)
        hold_files(run, workspace.store.used)

    return write


def _pass_on_to_later_runs(project: Project, run: Run | None) -> None:
    """Sees to it that a change to this run does not vanish with it. Call it first in the change's commit."""
    if Run.objects.current(project) != run:
        raise Postponed  # another run was published while the job worked, so it is done again for that one
    lifecycle.ask_to_catch_up(project)


def _no_longer_listed(text: str) -> InputError:
    return InputError("“{term}” is no longer in the list. Reload the page.", term=text)


def _keep_for_next_run(project: Project, texts: list[str]) -> Result:
    _pass_on_to_later_runs(project, None)
    change_list(project, "requested_terms", texts)
    return {"terms": [], "absent": [], "problems": [Message("The next run will translate these terms.").to_json()]}
