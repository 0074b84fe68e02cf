"""The job that imports a termbase, or only reports what importing it would do."""

from collections import Counter, defaultdict
from copy import deepcopy
from typing import NotRequired

from django.contrib.auth.models import User

from bilexweb.common.postgres import Lock, lock
from bilexweb.corpora.reading import MOST_PROBLEMS
from bilexweb.jobs.kinds import Commit, Result
from bilexweb.jobs.models import Job
from bilexweb.jobs.uploads import Upload, upload_kind
from bilexweb.lexicon.models import Concept
from bilexweb.lexicon.services import Action, Key, key_of, merge_entry, normalised, write
from bilexweb.projects.models import Project
from bilexweb.projects.storage import ProjectStore
from extraction.formats.dictionaries import LONGEST_TERM
from extraction.formats.entries import Entry, Termbase
from extraction.formats.entry_tables import read_entry_table
from extraction.formats.tbx import read_tbx
from extraction.formats.xml import looks_like_xml
from extraction.messages import Message

_SAMPLE = 15


class LexiconUpload(Upload):
    user: int
    preview: bool  # only report what would happen
    columns: NotRequired[tuple[int, int] | None]  # of the source and the target, from 0


@upload_kind("import_lexicon")
def import_file(job: Job, upload: LexiconUpload) -> Commit:
    project = job.owner
    data = ProjectStore(project.pk).read(upload["file"])
    if looks_like_xml(data) or upload["name"].lower().endswith(".tbx"):
        termbase = Termbase(read_tbx(data))
    else:
        termbase = read_entry_table(data, *project.languages, upload.get("columns"))

    def commit() -> Result:
        lock(Lock.LEXICON, project.pk)
        plan = _Plan(project)
        outcomes = [(plan.take(entry), entry) for entry in termbase.entries]
        if not upload["preview"]:
            write(plan.changes(), User.objects.filter(pk=upload["user"]).first(), Action.IMPORTED)
        counts = Counter(outcome for outcome, _ in outcomes)
        problems = _problems(project, termbase, outcomes)
        return {
            "preview": upload["preview"],
            **{name: counts[name] for name in ("added", "merged", "unchanged")},
            "skipped": counts["skipped"] + len(termbase.skipped),
            "sample": [_sample_row(project, outcome, entry) for outcome, entry in outcomes[:_SAMPLE]],
            "rows": termbase.preview,
            "columns": termbase.columns,
            "problems": [problem.to_json() for problem in problems[:MOST_PROBLEMS]],
        }

    return commit


def _problems(project: Project, termbase: Termbase, outcomes: list[tuple[str, Entry]]) -> list[Message]:
    problems = []
    languages = Counter(term.language for entry in termbase.entries for term in entry.terms)
    for code, count in languages.items():
        if code not in project.languages:
            left_out = Message(
                "{count} terms in “{code}” were left out: it is not a language of this project.", count=count, code=code
            )
            problems.append(left_out)
    problems += termbase.skipped
    for outcome, entry in outcomes:
        if outcome == "skipped":
            problems.append(
                Message("Line {line} was skipped: it has no usable term in this project's languages.", line=entry.line)
            )
    return problems


def _sample_row(project: Project, outcome: str, entry: Entry) -> list[str]:
    """The outcome, the source terms and the target terms."""
    row = [outcome]
    for code in project.languages:
        row.append("; ".join(term.text for term in entry.terms if term.language == code))
    return row


class _Plan:
    """The lexicon as it would be after each entry of a file."""

    def __init__(self, project: Project) -> None:
        self.project = project
        self.slots = [
            (concept, concept.entry())
            for concept in project.concepts.filter(deleted=False).order_by("id").prefetch_related("terms")
        ]
        self.holders: dict[Key, list[int]] = defaultdict(list)
        self.changed: set[int] = set()
        self.claimed: dict[int, str] = {}  # by the identifier of the file's entry that went there
        for place, (_, entry) in enumerate(self.slots):
            self._register(place, entry)

    def _register(self, place: int, entry: Entry) -> None:
        for key in set(map(key_of, entry.terms)):
            if place not in self.holders[key]:
                self.holders[key].append(place)

    def take(self, entry: Entry) -> str:
        """Takes in an entry of the file, and says whether it is "added", "merged", "unchanged" or "skipped"."""
        entry = normalised(entry, self.project)
        if not entry.terms or any(len(term.text) > LONGEST_TERM for term in entry.terms):
            return "skipped"
        place = self._match(entry)
        if place is None:
            place, outcome = len(self.slots), "added"
            self.slots.append((Concept(project=self.project, identifier=entry.identifier), entry))
        else:
            own = self.slots[place][1]
            before = deepcopy(own)
            merge_entry(own, entry)
            outcome = "unchanged" if own == before else "merged"
        self._register(place, entry)
        self.claimed[place] = entry.identifier
        if outcome != "unchanged":
            self.changed.add(place)
        return outcome

    def _match(self, entry: Entry) -> int | None:
        """The place of the entry that it joins. If it has an id, a shared term is not enough: it may be a homograph."""
        shared: dict[int, list[str]] = defaultdict(list)
        for key in set(map(key_of, entry.terms)):
            for place in self.holders.get(key, ()):
                shared[place].append(key[0])
        languages = {term.language for term in entry.terms}
        closeness = {}
        for place, codes in shared.items():
            concept = self.slots[place][0]
            is_same = bool(entry.identifier) and entry.identifier in (concept.identifier, f"c{concept.pk}")
            is_pair = set(codes) == languages
            if entry.identifier:
                fits = (is_same or is_pair) and self.claimed.get(place, entry.identifier) == entry.identifier
            else:
                fits = is_pair or self.project.source_language in codes
            if fits:
                closeness[place] = (is_same and is_pair, is_pair, len(codes), -place)
        return max(closeness, key=lambda place: closeness[place], default=None)

    def changes(self) -> list[tuple[Concept, Entry]]:
        return [
            (self.slots[place][0], normalised(self.slots[place][1], self.project)) for place in sorted(self.changed)
        ]
