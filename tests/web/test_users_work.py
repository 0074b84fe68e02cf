"""Two people do anything in any order. Their words stay or can be restored, and an undo leaves no trace."""

import random
from itertools import count

import pytest
from django.db import transaction

from bilexweb.common.api import Conflict
from bilexweb.lexicon import services as lexicon
from bilexweb.lexicon.content import as_compact, as_revision, entry_from
from bilexweb.lexicon.models import Concept, Revision
from bilexweb.projects.models import Project
from bilexweb.review import services as review
from bilexweb.review.conflicts import Precondition
from extraction.formats.termbases.entries import Entry
from extraction.messages import InputError

# Few words, so that they keep meeting, and with spellings that fold alike.
SOURCES = ["cheval", "chevaux", "Pa", "PA"]
TARGETS = ["horse", "email", "e-mail", "steed"]
STEPS = 60


def words_of(entry):
    notes = {line for term in entry.terms for line in term.note.splitlines()}
    return {term.text for term in entry.terms} | notes | set(entry.definition.splitlines())


class Session:
    """The things that a user does, and what must hold after each."""

    def __init__(self, seed, callers):
        self.random, self.callers = random.Random(seed), callers
        self.base = callers[0].new_project()
        self.project = Project.objects.latest("id")
        self.project.memberships.create(user=callers[1].user, role="reviewer")
        self.batches = []
        self.written = set()  # all that anyone typed or imported
        self.standing = set()  # (concept id, word) that a person put there, and no person has taken away
        self.numbers = count()

    @property
    def user(self):
        return self.random.choice(self.callers).user

    def _entries(self, **filters):
        concepts = Concept.objects.filter(project=self.project, **filters).prefetch_related("terms")
        return {concept: concept.entry() for concept in concepts}

    def _any(self, **filters):
        entries = self._entries(**filters)
        return self.random.choice(list(entries.items())) if entries else (None, None)

    def _present(self):
        return {(concept.pk, word) for concept, entry in self._entries().items() for word in words_of(entry)}

    def _state(self):
        decisions = self.project.decisions.exclude(verdict="").values_list(
            "source", "target", "verdict", "user", "time"
        )
        return list(decisions), {one.pk: (one.deleted, as_compact(entry)) for one, entry in self._entries().items()}

    def _wrote(self, concept_id, *words):
        self.written.update(words)
        self.standing.update((concept_id, word) for word in words)

    def _text(self):
        return f"text {next(self.numbers)}"

    def _decide(self, verdict, is_typed=False):
        source, target = self.random.choice(SOURCES), self.random.choice(TARGETS)
        forms = ["cheval", "chevaux"] if source.startswith("chev") and not is_typed else []  # as a candidate has
        pair = review.KeyedPair(source, target, forms)
        expected = Precondition("rejected" if verdict == "accepted" else "accepted")
        before = self._state()
        try:
            batch = review.decide(self.project, self.user, pair, verdict, expected)["batch"]
        except Conflict:
            return
        if verdict == "accepted" and self._state() != before and not forms:
            assert any(target in words_of(entry) for entry in self._entries(deleted=False).values())
        with transaction.atomic():
            review.undo(self.project, self.user, batch)
            assert self._state() == before
            transaction.set_rollback(True)
        self.batches.append(batch)

    def accept(self):
        self._decide("accepted")

    def type_a_translation(self):
        self._decide("accepted", is_typed=True)

    def reject(self):
        self._decide(self.random.choice(["rejected", ""]))

    def undo(self):
        if self.batches:
            try:
                review.undo(self.project, self.user, self.random.choice(self.batches))
            except Conflict as error:
                assert "decided again" in str(error)

    def edit(self):
        concept, entry = self._any(deleted=False) if self.random.random() < 0.8 else (None, None)
        given = as_revision(entry or Entry())
        choice = self.random.choice(["term", "note", "definition", "removal"]) if concept else "term"
        words = []
        if choice == "term":
            language, text = self.random.choice([*(("fr", one) for one in SOURCES), *(("en", one) for one in TARGETS)])
            given["terms"].append({"language": language, "text": text})
            words = [] if entry and text in words_of(entry) else [text]
        elif choice == "note":
            term = self.random.choice(given["terms"])
            term["note"] = self._text()
            words = [term["text"], term["note"]]
        elif choice == "definition":
            given["definition"] = self._text()
            words = [given["definition"]]
        elif len(given["terms"]) > 1:
            given["terms"].pop(self.random.randrange(len(given["terms"])))
        concept = lexicon.save(self.project, concept, given, self.user, None)
        self.standing &= self._present()
        self._wrote(concept.pk, *words)

    def import_a_pair(self):
        words = [self.random.choice(SOURCES), self.random.choice(TARGETS), self.random.choice(["", self._text()])]
        name = f"file {next(self.numbers)}.csv"
        self.random.choice(self.callers).upload(
            f"{self.base}lexicon/import/", name, "fr,en,definition\n" + ",".join(words)
        )
        concepts = Concept.objects.filter(project=self.project, last_import_name=name, deleted=False)
        self._wrote(concepts.get().pk, *filter(None, words))

    def merge(self):
        entries = self._entries(deleted=False)
        if len(entries) > 1:
            first, second = self.random.sample(list(entries), 2)
            kept = lexicon.merge(self.project, [first.pk, second.pk], self.user)
            assert words_of(self._entries(pk=kept.pk)[kept]) == words_of(entries[first]) | words_of(entries[second])
            self._wrote(kept.pk, *(word for number, word in self.standing if number == second.pk))

    def split(self):
        concept, entry = self._any(deleted=False)
        try:
            new = concept and lexicon.split(concept, [self.random.randrange(len(entry.terms))], self.user)
        except InputError:
            return
        if new:
            moved = self.standing - self._present()
            self.standing -= moved
            self._wrote(new.pk, *(word for _, word in moved))

    def delete(self):
        if concept := self._any(deleted=False)[0]:
            lexicon.delete(concept, self.user)

    def restore(self):
        if concept := self._any()[0]:
            lexicon.restore(concept, self.user, self.random.choice([None, *concept.revisions.all()]))
            self.standing &= self._present()

    def check(self):
        assert self.standing <= self._present()
        revisions = Revision.objects.filter(concept__project=self.project).values_list("entry", flat=True)
        restorable = {word for stored in revisions for word in words_of(entry_from(stored))}
        assert self.written <= restorable


@pytest.mark.parametrize("seed", range(4))
def test_nothing_is_lost_and_an_undo_is_exact(owner, reviewer, seed):
    session = Session(seed, [owner, reviewer])
    weights = {"accept": 4, "type_a_translation": 3, "reject": 4, "undo": 4, "edit": 3, "import_a_pair": 1}
    weights |= {"merge": 1, "split": 1, "delete": 1, "restore": 1}
    for action in session.random.choices(list(weights), list(weights.values()), k=STEPS):
        print(action)  # shown on failure
        getattr(session, action)()
        session.check()
