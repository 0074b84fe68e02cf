"""The job that imports a termbase, or only reports what importing it would do."""

from collections import Counter, defaultdict
from copy import deepcopy
from typing import Any

from django.contrib.auth.models import User

from bilexweb.config.postgres import Lock, lock
from bilexweb.corpora.reading import MOST_PROBLEMS
from bilexweb.jobs.models import Job
from bilexweb.jobs.queue import Commit
from bilexweb.lexicon.models import Concept
from bilexweb.lexicon.services import Action, Key, absorb, key_of, tidied, write
from bilexweb.projects.models import Project
from bilexweb.projects.storage import ProjectStore
from extraction.formats.dictionaries import LONGEST_TERM
from extraction.formats.entries import Entry, Termbase
from extraction.formats.entry_tables import read_entry_table
from extraction.formats.tbx import read_tbx
from extraction.formats.xml import looks_like_xml
from extraction.messages import Message

_SAMPLE = 15


def import_file(job: Job) -> Commit:
    project, given = job.owner, job.payload
    data = ProjectStore(project.pk).read(given["file"])
    is_tbx = looks_like_xml(data) or given["name"].lower().endswith(".tbx")
    termbase = Termbase(read_tbx(data)) if is_tbx else read_entry_table(data, *project.languages, given.get("columns"))

    def commit() -> dict[str, Any]:
        lock(Lock.LEXICON, project.pk)
        plan = _Plan(project)
        outcomes = [(plan.take(entry), entry) for entry in termbase.entries]
        if not given["preview"]:
            write(plan.changes(), User.objects.filter(pk=given["user"]).first(), Action.IMPORTED)
        counts = Counter(outcome for outcome, _ in outcomes)
        others = Counter(
            term.language
            for entry in termbase.entries
            for term in entry.terms
            if term.language not in project.languages
        )
        problems = [
            *(
                Message(
                    "{count} terms in “{code}” were left out: it is not a language of this project.", count=n, code=code
                )
                for code, n in others.items()
            ),
            *termbase.skipped,
            *(
                Message("Line {line} was skipped: it has no usable term in this project's languages.", line=entry.line)
                for outcome, entry in outcomes
                if outcome == "skipped"
            ),
        ]
        sample = [
            [
                outcome,
                *("; ".join(term.text for term in entry.terms if term.language == code) for code in project.languages),
            ]
            for outcome, entry in outcomes[:_SAMPLE]
        ]
        return {
            "preview": given["preview"],
            **{name: counts[name] for name in ("added", "merged", "unchanged")},
            "skipped": counts["skipped"] + len(termbase.skipped),
            "sample": sample,
            "rows": termbase.preview,
            "columns": termbase.columns,
            "problems": [problem.to_json() for problem in problems[:MOST_PROBLEMS]],
        }

    return commit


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
        entry = tidied(entry, self.project)
        if not entry.terms or any(len(term.text) > LONGEST_TERM for term in entry.terms):
            return "skipped"
        place = self._match(entry)
        if place is None:
            place, outcome = len(self.slots), "added"
            self.slots.append((Concept(project=self.project, identifier=entry.identifier), entry))
        else:
            own = self.slots[place][1]
            before = deepcopy(own)
            absorb(own, entry)
            outcome = "unchanged" if own == before else "merged"
        self._register(place, entry)
        self.claimed[place] = entry.identifier
        self.changed.update([place] * (outcome != "unchanged"))
        return outcome

    def _match(self, entry: Entry) -> int | None:
        """A shared term is not enough for an identified entry: it may be a homograph."""
        shared: dict[int, list[str]] = defaultdict(list)
        for key in set(map(key_of, entry.terms)):
            for place in self.holders.get(key, ()):
                shared[place].append(key[0])
        languages = {term.language for term in entry.terms}
        options = []
        for place, codes in shared.items():
            concept = self.slots[place][0]
            is_same = bool(entry.identifier) and entry.identifier in (concept.identifier, f"c{concept.pk}")
            is_pair = set(codes) == languages
            if entry.identifier:
                fits = (is_same or is_pair) and self.claimed.get(place, entry.identifier) == entry.identifier
            else:
                fits = is_pair or self.project.source_language in codes
            options += [(is_same and is_pair, is_pair, len(codes), -place)] * fits
        return -max(options)[-1] if options else None

    def changes(self) -> list[tuple[Concept, Entry]]:
        return [(self.slots[place][0], tidied(self.slots[place][1], self.project)) for place in sorted(self.changed)]
