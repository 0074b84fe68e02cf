"""The job that imports a termbase, or only reports what importing it would do."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from typing import NotRequired

from django.contrib.auth.models import User

from bilexweb.common.postgres import Lock, lock
from bilexweb.corpora.reading import MOST_PROBLEMS
from bilexweb.jobs.kinds import Commit, Result
from bilexweb.jobs.models import Job
from bilexweb.jobs.uploads import Upload, upload_kind
from bilexweb.lexicon.content import as_compact, entry_from, normalised
from bilexweb.lexicon.matching import is_identified, match
from bilexweb.lexicon.models import Concept
from bilexweb.lexicon.services import Action, store, write
from bilexweb.lexicon.updating import Difference, Scope, Update, differences
from bilexweb.projects.models import Project
from bilexweb.projects.storage import ProjectStore
from extraction.formats.termbases.entries import LONGEST_TERM, Entry, Termbase, add_field
from extraction.formats.termbases.entry_merging import add_identifier, merge_entry
from extraction.formats.termbases.reading import read_termbase
from extraction.messages import Message

_SAMPLE = 15
_MOST_CHANGED_ENTRIES = 200  # that the report shows
_MOST_DIFFERENCES = 30  # of one entry
_LONGEST_SHOWN = 500


class LexiconUpload(Upload):
    user: int
    preview: bool  # only report what would happen
    columns: NotRequired[tuple[int, int] | None]  # of the source and the target, from 0


@dataclass
class _Plan:
    """What importing a file does."""

    outcomes: list[str]  # for each of its entries: "added", "merged" or "unchanged"
    changes: list[tuple[Concept, Entry]] = field(default_factory=list)
    confirmations: list[tuple[Concept, Entry]] = field(default_factory=list)  # nothing that a reader sees changes
    differences: list[tuple[int, Entry, list[Difference]]] = field(default_factory=list)


@upload_kind("import_lexicon")
def import_file(job: Job, upload: LexiconUpload) -> Commit:
    project = job.owner
    data = ProjectStore(project.pk).read(upload["file"])
    termbase = read_termbase(upload["name"], data, project.languages, upload.get("columns"))
    _clean(termbase, project)

    def commit() -> Result:
        lock(Lock.LEXICON, project.pk)
        plan = _plan(project, termbase, upload["name"])
        if not upload["preview"]:
            write(plan.changes, User.objects.filter(pk=upload["user"]).first(), Action.IMPORTED)
            store(plan.confirmations)
        return {"preview": upload["preview"], **_report(project, termbase, plan)}

    return commit


def _clean(termbase: Termbase, project: Project) -> None:
    """Normalises the entries, and reports those that are left without a term."""
    entries = []
    for entry in termbase.entries:
        for term in [term for term in entry.terms if len(term.text) > LONGEST_TERM]:
            entry.terms.remove(term)
            add_field(entry.language_fields.setdefault(term.tag, {}), "long term", term.text)
            if entry.terms:
                termbase.not_kept.append(
                    Message(
                        "Line {line} has a text that is too long for a term. Only its words are kept.", line=entry.line
                    )
                )
        entry = normalised(entry, project.languages)
        if entry.terms:
            entries.append(entry)
        else:
            termbase.skipped.append(Message("Line {line} was skipped: it has no usable term.", line=entry.line))
    # A file in other languages altogether was surely chosen by mistake.
    if entries and not any(term.language in project.languages for entry in entries for term in entry.terms):
        termbase.skipped += [
            Message("Line {line} was skipped: it has no usable term in this project's languages.", line=entry.line)
            for entry in entries
        ]
        entries = []
    termbase.entries = entries


def _plan(project: Project, termbase: Termbase, name: str) -> _Plan:
    plan = _Plan(["added"] * len(termbase.entries))
    places = defaultdict(list)
    for place, concept in enumerate(match(project, termbase.entries, termbase.lists_pairs)):
        if concept:
            places[concept].append(place)
        else:
            entry = termbase.entries[place]
            plan.changes.append((Concept(project=project, last_import=as_compact(entry), last_import_name=name), entry))
    scope = Scope.of(termbase) if places else Scope()
    for concept, found in places.items():
        given = _as_one(concept, [termbase.entries[place] for place in found])
        own = concept.entry()
        last = entry_from(concept.last_import) if concept.last_import else None
        is_same = is_identified(concept, given.identifier)
        entry = Update(last, is_same, name == concept.last_import_name, scope).applied(own, given)
        if not is_same:
            add_identifier(entry, given.identifier)
        entry = normalised(entry, project.languages)
        changed = differences(own, entry)
        is_known = (given, name, as_compact(entry)) == (last, concept.last_import_name, as_compact(own))
        concept.last_import, concept.last_import_name = as_compact(given), name
        if changed:
            plan.changes.append((concept, entry))
            plan.differences.append((concept.pk, entry, changed))
        elif not is_known:
            plan.confirmations.append((concept, entry))
        for place in found:
            plan.outcomes[place] = "merged" if changed else "unchanged"
    return plan


def _as_one(concept: Concept, entries: list[Entry]) -> Entry:
    """Several rows may be one concept, and so may entries that were merged after an earlier import."""
    if len(entries) == 1:
        return entries[0]
    whole = Entry()
    for entry in sorted(entries, key=lambda entry: not is_identified(concept, entry.identifier)):
        merge_entry(whole, entry)
    return whole


def _report(project: Project, termbase: Termbase, plan: _Plan) -> Result:
    counts = Counter(plan.outcomes)
    sample = zip(plan.outcomes[:_SAMPLE], termbase.entries, strict=False)
    terms = [term for entry in termbase.entries for term in entry.terms]
    fields = Counter(name for entry in termbase.entries for name in entry.fields)
    fields.update(name for term in terms for name in term.fields)
    fields.update(name for entry in termbase.entries for held in entry.language_fields.values() for name in held)
    changes = [
        {
            "entry": number,
            "terms": _sides(project, entry),
            "differences": list(map(_shortened, changed[:_MOST_DIFFERENCES])),
        }
        for number, entry, changed in plan.differences[:_MOST_CHANGED_ENTRIES]
    ]
    problems = termbase.not_kept + termbase.skipped
    return {
        **{name: counts[name] for name in ("added", "merged", "unchanged")},
        "skipped": len(termbase.skipped),
        "deprecated": sum(term.is_deprecated for term in terms),
        "languages": Counter(term.tag for term in terms).most_common(MOST_PROBLEMS),
        "fields": fields.most_common(MOST_PROBLEMS),
        "sample": [[outcome, *_sides(project, entry)] for outcome, entry in sample],
        "changes": changes,
        "more_changes": len(plan.differences) - len(changes),
        "rows": termbase.preview,
        "columns": termbase.columns,
        "problems": [problem.to_json() for problem in problems[:MOST_PROBLEMS]],
        "more_problems": len(problems[MOST_PROBLEMS:]),
    }


def _sides(project: Project, entry: Entry) -> list[str]:
    """The source terms and the target terms."""
    return ["; ".join(term.text for term in entry.terms_in(code)) for code in project.languages]


def _shortened(difference: Difference) -> Difference:
    before, after = (
        text[:_LONGEST_SHOWN] + "…" * (len(text) > _LONGEST_SHOWN)
        for text in (difference["before"], difference["after"])
    )
    return Difference(about=difference["about"], name=difference["name"], before=before, after=after)
