"""Two people do anything in any order, each on what they last saw.

Whatever is lost, whoever removed it had seen it and meant to. Anything else is refused with 409, and changes nothing.
"""

import random
from collections import Counter
from dataclasses import dataclass, field
from itertools import count
from typing import NamedTuple

import pytest
from django.db import transaction

from bilexweb.common.api import Conflict
from bilexweb.lexicon.content import as_compact, as_revision, entry_from
from bilexweb.lexicon.models import Concept, Revision
from bilexweb.projects.models import Project
from bilexweb.review import services as review
from bilexweb.review.conflicts import Precondition
from extraction.formats.termbases.entries import Entry
from tests.web.conftest import Caller
from tests.web.test_importing import Export

# Few words, so that they keep meeting, and with spellings that fold alike.
SOURCES = ["cheval", "chevaux", "Pa", "PA"]
TARGETS = ["horse", "email", "e-mail", "steed"]
WEIGHTS = {"look": 5, "accept": 3, "type_a_translation": 2, "reject": 2, "dismiss": 1, "undo": 3, "edit": 6}
WEIGHTS |= {"merge": 1, "split": 1, "delete": 1, "restore": 2, "import_a_pair": 1}
WEIGHTS |= {"export": 2, "preview_an_edited_export": 3, "preview_a_glossary": 1, "apply_the_preview": 4}
STEPS = 100


class Fact(NamedTuple):
    concept: int
    term: str  # "" for the entry itself
    name: str
    value: str


class Stored(NamedTuple):
    version: int
    deleted: bool
    entry: Entry


def facts_of(number, entry):
    facts = {Fact(number, "", "definition", line) for line in entry.definition.splitlines()}
    for term in entry.terms:
        facts.add(Fact(number, term.text, "term", term.text))
        facts |= {Fact(number, term.text, "note", line) for line in term.note.splitlines()}
        facts |= {Fact(number, term.text, "status", term.status)} if term.is_deprecated else set()
    return facts


def facts_in(entries):
    return {fact for number, one in entries.items() if not one.deleted for fact in facts_of(number, one.entry)}


def about(facts, concept, term, name):
    """The facts that one value holds. Removing a term removes all that is said of it."""
    return {fact for fact in facts if (fact.concept, fact.term) == (concept, term) and name in ("term", fact.name)}


def moved(facts, concept):
    return {fact._replace(concept=concept) for fact in facts}


@dataclass
class Person:
    caller: Caller
    entries: dict = field(default_factory=dict)  # as they last saw them
    decisions: dict = field(default_factory=dict)
    export: tuple | None = None  # the file, and the facts in it
    preview: tuple | None = None  # its job, the conflicts that they take, and the facts that it may remove and must add


class Session:
    """Each action gives the facts that its maker meant to remove. `step` checks what must hold afterwards."""

    def __init__(self, seed, callers):
        self.random, self.people = random.Random(seed), [Person(caller) for caller in callers]
        self.base = callers[0].new_project()
        self.project = Project.objects.latest("id")
        self.project.memberships.create(user=callers[1].user, role="reviewer")
        self.batches = {}  # the decisions as each left them
        self.typed = set()  # the facts that a person put there. No decision or undo may take these away
        self.ever_typed = set()
        self.numbers = count()
        self.answers = Counter()

    def step(self, action):
        self.person = self.random.choice(self.people)
        self.added, self.may_replace = set(), set()
        entries, decisions, state = self._entries(), self._decisions(), self._state()
        try:
            meant = getattr(self, action)() or set()
        except Conflict:
            self.answers["refused"] += 1
            assert self._state() == state
            self.look()
            return
        self.answers["changed"] += self._state() != state
        present = facts_in(self._entries())
        assert facts_in(entries) - present <= meant
        assert self.added <= present
        assert {key for key, _ in decisions.items() - self._decisions().items()} <= self.may_replace
        self.typed = (self.typed & present) | self.added
        self.ever_typed |= moved(self.added, 0)
        revisions = Revision.objects.filter(concept__termbase=self.project.termbase).values_list("entry", flat=True)
        assert self.ever_typed <= {fact for stored in revisions for fact in facts_of(0, entry_from(stored))}

    def _entries(self):
        concepts = Concept.objects.filter(termbase=self.project.termbase).prefetch_related("terms")
        return {concept.pk: Stored(concept.version, concept.deleted, concept.entry()) for concept in concepts}

    def _decisions(self):
        decisions = self.project.decisions.exclude(verdict="")
        return {(one.source_key, one.target_key): (one.verdict, one.user_id) for one in decisions}

    def _state(self):
        decided = self.project.decisions.exclude(verdict="").values_list("source", "target", "verdict", "user", "time")
        return set(decided), {number: (one.deleted, as_compact(one.entry)) for number, one in self._entries().items()}

    def _text(self):
        return f"text {next(self.numbers)}"

    def _seen(self, deleted=(False,)):
        """Any entry as the person saw it, with its id."""
        seen = [item for item in sorted(self.person.entries.items()) if item[1].deleted in deleted]
        return self.random.choice(seen) if seen else (None, None)

    def _send(self, method, path, **body):
        response = getattr(self.person.caller.client, method)(f"/api/v1/{path}", body, format="json")
        if response.status_code in (404, 409):  # an undo may have taken the entry away
            raise Conflict("refused")
        assert response.status_code < 300, response.content
        return response.json() if response.content else None

    def look(self):
        self.person.entries, self.person.decisions = self._entries(), self._decisions()

    def _decide(self, verdict, is_typed=False):
        source = self.random.choice(SOURCES)
        target = "" if verdict == "not_a_term" else self.random.choice(TARGETS)
        forms = ["cheval", "chevaux"] if source.startswith("chev") and not is_typed else []  # as a candidate has
        pair, user = review.KeyedPair(source, target, forms), self.person.caller.user
        saw = {(key[1], one[0]) for key, one in self.person.decisions.items() if key[0] in pair.source_keys}
        seen = Precondition(seen=[{"target": text, "verdict": given} for text, given in saw])
        before, decisions, untyped = self._state(), self._decisions(), facts_in(self._entries()) - self.typed
        batch = review.decide(self.project, user, pair, verdict, seen)["batch"]
        if verdict == "accepted" and self._state() != before and not forms:
            assert any(fact.term == target for fact in facts_in(self._entries()))
        with transaction.atomic():
            review.undo(self.project, user, batch)
            assert self._state() == before
            transaction.set_rollback(True)
        self.batches[batch] = self._decisions().items() - decisions.items()
        self.may_replace = {key for key, (given, by) in decisions.items() if by == user.pk or (key[1], given) in saw}
        return untyped

    def accept(self):
        return self._decide("accepted")

    def type_a_translation(self):
        return self._decide("accepted", is_typed=True)

    def reject(self):
        return self._decide(self.random.choice(["rejected", ""]))

    def dismiss(self):
        return self._decide("not_a_term")

    def undo(self):
        untyped = facts_in(self._entries()) - self.typed
        if self.batches:
            batch = self.random.choice(list(self.batches))
            self.may_replace = {key for key, _ in self.batches[batch] & self._decisions().items()}
            self._send("post", f"{self.base}undo/", batch=batch)
        return untyped

    def edit(self):
        number, seen = self._seen() if self.random.random() < 0.85 else (None, None)
        old = seen.entry if seen else Entry()
        given = as_revision(old)
        choice = self.random.choice(["term", "note", "status", "definition", "removal"]) if seen else "term"
        if choice == "term":
            language, text = self.random.choice([*(("fr", one) for one in SOURCES), *(("en", one) for one in TARGETS)])
            given["terms"].append({"language": language, "text": text})
        elif choice == "definition":
            given["definition"] = self._text()
        elif choice != "removal":
            self.random.choice(given["terms"])[choice] = self._text() if choice == "note" else "deprecated"
        elif len(given["terms"]) > 1:
            given["terms"].pop(self.random.randrange(len(given["terms"])))
        if seen:
            self._send("put", f"entries/{number}/", **given, version=seen.version)
        else:
            number = self._send("post", f"{self.base}lexicon/", **given)["id"]
        before, after = facts_of(number, old), facts_of(number, entry_from(given))
        self.added = after - before
        self.look()  # the page opens again
        return before - after

    def merge(self):
        (first, kept), (second, other) = self._seen(), self._seen()
        if first == second:
            return set()
        versions = [f"{first}:{kept.version}", f"{second}:{other.version}"]
        self._send("post", f"{self.base}lexicon/merge/", ids=[first, second], versions=versions)
        leaving = facts_of(second, other.entry)
        assert moved(leaving, first) <= facts_in(self._entries())
        self.added = moved(leaving & self.typed, first)
        return leaving

    def split(self):
        number, seen = self._seen()
        if not seen or len(seen.entry.terms) < 2:
            return set()
        place = self.random.randrange(len(seen.entry.terms))
        new = self._send("post", f"entries/{number}/split/", terms=[place], version=seen.version)["id"]
        leaving = facts_of(number, Entry([seen.entry.terms[place]]))
        assert moved(leaving, new) <= facts_in(self._entries())
        self.added = moved(leaving & self.typed, new)
        return leaving

    def delete(self):
        number, seen = self._seen()
        if not seen:
            return set()
        self._send("delete", f"entries/{number}/?version={seen.version}")
        return facts_of(number, seen.entry)

    def restore(self):
        number, seen = self._seen(deleted=(False, True))
        if not seen:
            return set()
        revision = self.random.choice([None, *Revision.objects.filter(concept=number).values_list("id", flat=True)])
        self._send("post", f"entries/{number}/restore/", revision=revision, version=seen.version)
        return facts_of(number, seen.entry)

    def import_a_pair(self):
        source, target, definition = self.random.choice(SOURCES), self.random.choice(TARGETS), self._text()
        name, table = f"{self._text()}.csv", f"fr,en,definition\n{source},{target},{definition}"
        self.person.caller.upload(f"{self.base}lexicon/import/", name, table)
        number = Concept.objects.get(termbase=self.project.termbase, last_import_name=name).pk
        self.added = {Fact(number, text, "term", text) for text in (source, target)}
        self.added.add(Fact(number, "", "definition", definition))

    def export(self):
        self.person.export = Export(self.person.caller, self.base), facts_in(self._entries())

    def preview_an_edited_export(self):
        """It may remove only what the person edited in the file, and what they choose to in a conflict."""
        export, exported = self.person.export or (None, None)
        rows = [row for row in export.rows if row["fr"] and row["en"]] if export else []
        if not rows:
            return
        row, text, unedited = self.random.choice(rows), self._text(), [dict(one) for one in export.rows]
        number, english = int(row["entry"][1:]), row["en"]
        term, name = self.random.choice([("", "definition"), (english, "note"), (english, "term")])
        if name == "term":
            for same in export.rows:
                same["en"] = "" if (same["entry"], same["en"]) == (row["entry"], english) else same["en"]
        else:
            row["note (en)" if term else name] = text
        job = export.upload(preview=True)
        export.rows = unedited
        conflicts = job["result"]["conflicts"]
        taken = [one["id"] for one in conflicts if self.random.random() < 0.5]
        removed = about(facts_in(self._entries()) if taken else exported, number, term, name)
        # A note follows its term to a new spelling, so only a term that is still there says where it will be.
        is_there = Fact(number, english, "term", english) in facts_in(self._entries())
        is_sure = is_there and name != "term" and not conflicts
        self.person.preview = job, taken, removed, {Fact(number, term, name, text)} if is_sure else set()

    def preview_a_glossary(self):
        """It may take back a deprecation, if the preview shows that."""
        table = "fr,en,status (en)\n" + "".join(f"{self.random.choice(SOURCES)},{text},admitted\n" for text in TARGETS)
        job = self.person.caller.upload(f"{self.base}lexicon/import/", f"{self._text()}.csv", table, preview=True)
        shown = ((change["entry"], one) for change in job["result"]["changes"] for one in change["differences"])
        removed = {Fact(number, one["about"], one["name"], one["before"]) for number, one in shown}
        self.person.preview = job, [], removed, set()

    def apply_the_preview(self):
        if not self.person.preview:
            return set()
        (preview, taken, removed, added), self.person.preview = self.person.preview, None
        job = self.person.caller.job(f"imports/{preview['id']}/", version=preview["result"]["version"], take=taken)
        if job["status"] == "failed":
            assert "has changed since this preview" in job["detail"]
            raise Conflict("refused")
        self.added = added
        return removed


@pytest.mark.parametrize("seed", range(3))
def test_nothing_acknowledged_is_lost_without_a_conflict(owner, reviewer, seed):
    session = Session(seed, [owner, reviewer])
    for action in session.random.choices(list(WEIGHTS), list(WEIGHTS.values()), k=STEPS):
        print(action)  # shown on failure
        session.step(action)
    assert min(session.answers["refused"], session.answers["changed"]) >= 3
