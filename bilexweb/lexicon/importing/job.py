"""The job that imports a termbase, or only reports what importing it would do.

It plans without a lock, and stores the plan as batches. Each batch is then a short transaction, so that decisions go on
in between, and a worker that takes over goes on with the batches that are left.
"""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple, NotRequired

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Max, Q

from bilexweb.common.api import Conflict
from bilexweb.common.postgres import Lock, lock
from bilexweb.common.versions import check_version, version_of
from bilexweb.jobs.kinds import Commit, Postponed, Result
from bilexweb.jobs.models import Job
from bilexweb.jobs.uploads import Upload, upload_kind
from bilexweb.lexicon.importing.planning import Kind, Part, Planner
from bilexweb.lexicon.importing.reading import read_entries
from bilexweb.lexicon.importing.report import Planned, add_problems, report_of
from bilexweb.lexicon.languages import lead_with, termbase_of
from bilexweb.lexicon.models import Concept, ImportBatch, Revision
from bilexweb.lexicon.services import ENTRIES_PER_LOCK, Action, store, write
from bilexweb.projects.storage import OwnerStore
from extraction.formats.termbases.entries import Entry
from extraction.formats.termbases.language_tags import UNDETERMINED
from extraction.messages import Message


class LexiconUpload(Upload):
    user: int
    preview: bool  # only report what would happen
    columns: NotRequired[tuple[int, int] | None]  # of the source and the target, from 0
    languages: NotRequired[list[str]]  # to import; all if there are none
    version: NotRequired[int | None]  # of the preview that the user saw
    take: NotRequired[list[int]]  # the conflicts in which the file's value wins


class Step(NamedTuple):
    """What an ImportBatch remembers of the plan for one concept."""

    concept: int | None
    parts: list[Part]
    kind: Kind
    digest: int  # of its outcome


def outdated_preview() -> Conflict:
    """The error of an import that would no longer do what its preview showed."""
    return Conflict("The lexicon has changed since this preview, so nothing was imported. Preview the file again.")


def _say_what_is_left(job: Job, error: Message) -> None:
    """If some batches were taken, the error says so, and its cause becomes the first of the problems."""
    ImportBatch.objects.filter(job=job).delete()
    report = Job.objects.get(pk=job.pk).result
    if report.get("added") or report.get("merged"):
        add_problems(report, [error])
        Job.objects.filter(pk=job.pk).update(result=report)
        partly = Message("Only a part of it was imported. Import it again to bring in the rest.")
        error.template, error.values = partly.template, {"file": job.payload["name"]}


@upload_kind("import_lexicon", _say_what_is_left)
def import_file(job: Job, upload: LexiconUpload) -> Commit:
    into = termbase_of(job.owner)
    imports = Job.objects.filter(Q(termbase=into) | Q(project__termbase=into), kind=job.kind, payload__preview=False)
    if not upload["preview"] and imports.filter(status=Job.Status.PENDING, pk__lt=job.pk).exists():
        raise Postponed  # or both would add the entries that they share
    data = OwnerStore(job.owner.key).read(upload["file"])
    read = read_entries(upload["name"], data, job.owner, upload.get("languages", ()), upload.get("columns"))
    planner = Planner(into, *read, upload["name"])
    if upload["preview"]:
        _, report = _plan(planner, upload)
        return lambda: report
    report = job.result or _start(job, planner, upload)
    user = User.objects.filter(pk=upload["user"]).first()
    taken = set(upload.get("take", ()))
    while _take_batch(job, planner, report, user, taken):
        pass
    return lambda: report


def _plan(planner: Planner, upload: LexiconUpload) -> tuple[list[Planned], Result]:
    """The plan and its report. The report's `version` is of what would change before any conflict is chosen."""
    taken = set(upload.get("take", ()))
    plan, shown = [], []
    for concept, parts in planner.assign():
        number, outcome = concept.pk if concept else None, planner.outcome(concept, parts)
        if outcome.is_visible or outcome.conflicts:
            shown.append((number, outcome.digest))
        if outcome.conflicts and taken:
            outcome = planner.outcome(concept, parts, taken)
        plan.append(Planned(number, parts, outcome))
    return plan, {"preview": upload["preview"], "version": version_of(shown), **report_of(planner, plan)}


def _start(job: Job, planner: Planner, upload: LexiconUpload) -> Result:
    """Stores the batches, and gives the report. Its counts grow as they are taken, and `waiting` falls to 0."""
    last_revision = Revision.objects.aggregate(last=Max("id", default=0))["last"]
    plan, report = _plan(planner, upload)
    check_version(upload.get("version"), report["version"], outdated_preview())
    steps = [Step(number, parts, outcome.kind, outcome.digest) for number, parts, outcome in plan if outcome.attributes]
    for step in steps:
        report[step.kind] -= len(step.parts)
    report["waiting"] = sum(len(step.parts) for step in steps)
    if kept := sum(not conflict["taken"] for conflict in report["conflicts"]):
        add_problems(report, [Message("Conflicts in which the lexicon’s value was kept: {number}.", number=kept)])
    batches = (
        ImportBatch(job=job, steps=steps[start : start + ENTRIES_PER_LOCK], last_revision=last_revision)
        for start in range(0, len(steps), ENTRIES_PER_LOCK)
    )
    with transaction.atomic():
        ImportBatch.objects.bulk_create(batches, 100)
        Job.objects.filter(pk=job.pk).update(result=report)
    return report


@contextmanager
def _without_collection() -> Iterator[None]:
    """Puts off garbage collection. With a large file in memory, a full one would hold the lock longer than a batch."""
    gc.disable()
    try:
        yield
    finally:
        gc.enable()


@_without_collection()
@transaction.atomic
def _take_batch(job: Job, planner: Planner, report: Result, user: User | None, taken: set[int]) -> bool:
    """Takes the job's next batch, and says whether there was one.

    Each step is worked out again on its entry as it is now, and is left out unless it still does what was planned.
    """
    lock(Lock.LEXICON, planner.into.pk)
    batch = ImportBatch.objects.filter(job=job).first()
    if batch is None:
        return False
    steps = [
        Step(number, [Part(place, tuple(rows)) for place, rows in parts], *rest) for number, parts, *rest in batch.steps
    ]
    concepts = planner.concepts.prefetch_related("terms").in_bulk([step.concept for step in steps if step.concept])
    no_longer_new = _entered_since(batch.last_revision, planner, [step.parts[0] for step in steps if not step.concept])
    visible: list[tuple[Concept, Entry]] = []
    unseen: list[tuple[Concept, Entry]] = []
    for step in steps:
        concept = concepts.get(step.concept) if step.concept else None
        outcome = planner.outcome(concept, step.parts, taken)
        is_deleted = concept and concept.deleted and not outcome.conflicts
        report["waiting"] -= len(step.parts)
        if outcome.digest != step.digest or is_deleted or step.parts[0] in no_longer_new:
            report["skipped"] += len(step.parts)
            add_problems(report, [_changed_meanwhile(planner.entry_of(part).line) for part in step.parts])
            continue
        report[step.kind] += len(step.parts)
        concept = concept or Concept(termbase=planner.into)
        for name, value in outcome.attributes.items():
            setattr(concept, name, value)
        (visible if outcome.is_visible else unseen).append((concept, outcome.entry))
    lead_with(planner.into, [code for code in planner.languages if code != UNDETERMINED])
    write(visible, user, Action.IMPORTED)
    store(unseen)
    batch.delete()
    Job.objects.filter(pk=job.pk).update(result=report)
    return True


def _entered_since(last_revision: int, planner: Planner, parts: list[Part]) -> set[Part]:
    """Those of the parts that someone has entered in the lexicon after that revision."""
    later = Revision.objects.filter(pk__gt=last_revision).exclude(action__in=(Action.IMPORTED, Action.FILLED))
    found = planner.match(parts, pk__in=set(later.values_list("concept", flat=True)))
    return {part for part, concept in zip(parts, found, strict=True) if concept}


def _changed_meanwhile(line: int) -> Message:
    return Message("Line {line} was skipped: someone changed its entry during the import. Import it again.", line=line)
