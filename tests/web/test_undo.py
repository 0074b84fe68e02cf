"""An undo takes back its decision and nothing else, and a merge keeps every spelling."""

import pytest

from bilexweb.projects.models import Project
from bilexweb.runs.models import RankedTerm


@pytest.fixture
def base(owner):
    return owner.new_project()


def decide(caller, base, source, target, verdict="accepted", **more):
    return caller.post(f"{base}decisions/", source=source, target=target, verdict=verdict, **more)["batch"]


def add(caller, base, *terms):
    return caller.post(
        f"{base}lexicon/", terms=[{"language": code, "text": text, **more} for code, text, more in terms]
    )


def texts(caller, base):
    return [[text for text, _ in entry] for entry in caller.pairs(base)]


def only_entry(caller, base):
    (entry,) = caller.get(f"{base}lexicon/")["results"]
    return entry


@pytest.mark.parametrize("definition", ["", "Siège du cavalier"])
def test_an_imported_pair_outlives_the_undo(owner, base, definition):
    batch = decide(owner, base, "selle", "saddle")
    owner.upload(f"{base}lexicon/import/", "own.csv", f"fr,en,definition\nselle,saddle,{definition}\n")
    owner.post(f"{base}undo/", batch=batch)
    assert (texts(owner, base), only_entry(owner, base)["definition"]) == ([["selle", "saddle"]], definition)


def test_a_spelling_added_by_hand_outlives_the_undo(owner, base):
    batch = decide(owner, base, "courriel", "email")
    entry = only_entry(owner, base)
    entry["terms"].append({"language": "en", "text": "e-mail"})
    owner.send("put", f"entries/{entry['id']}/", **entry)
    owner.post(f"{base}undo/", batch=batch)
    assert texts(owner, base) == [["courriel", "e-mail"]]


def test_a_term_that_someone_described_outlives_the_undo(owner, base):
    batch = decide(owner, base, "selle", "saddle")
    entry = only_entry(owner, base)
    entry["terms"][1]["note"] = "Not for bicycles."
    owner.send("put", f"entries/{entry['id']}/", **entry)
    owner.post(f"{base}undo/", batch=batch)
    assert only_entry(owner, base)["terms"] == entry["terms"]


def test_undo_finds_a_translation_that_joined_an_inflected_term(owner):
    base = "projects/1/"
    terms = RankedTerm.objects.filter(run__project=1).order_by("position")
    term = next(term for term in terms if f"{term.text}s" in term.spellings)
    candidate, plural = term.candidates.get(rank=1), f"{term.text}s"
    add(owner, base, ("fr", plural, {}))
    batch = owner.post(f"candidates/{candidate.pk}/decision/", verdict="accepted")["batch"]
    assert texts(owner, base) == [[plural, candidate.text]]
    owner.post(f"{base}undo/", batch=batch)
    assert texts(owner, base) == [[plural]]


def test_undo_follows_a_translation_through_a_merge(owner, base):
    other = add(owner, base, ("fr", "siège", {}), ("en", "seat", {}))
    batch = decide(owner, base, "selle", "saddle")
    (accepted,) = owner.get(f"{base}lexicon/", search="selle")["results"]
    owner.post(f"{base}lexicon/merge/", ids=[other["id"], accepted["id"]])
    owner.post(f"{base}undo/", batch=batch)
    assert texts(owner, base) == [["siège", "selle", "seat"]]


def test_undoing_a_rejection_brings_back_the_very_entry(owner, base):
    decide(owner, base, "selle", "saddle")
    decide(owner, base, "selle", "seat")
    before = only_entry(owner, base)
    batches = [decide(owner, base, "selle", target, "rejected") for target in ("saddle", "seat")]
    assert texts(owner, base) == []
    for batch in reversed(batches):
        owner.post(f"{base}undo/", batch=batch)
    assert only_entry(owner, base) | {"version": 0} == before | {"version": 0}


def test_two_spellings_can_be_accepted_and_undone_apart(owner, base):
    decide(owner, base, "courriel", "email")
    batch = decide(owner, base, "courriel", "e-mail")
    assert texts(owner, base) == [["courriel", "email", "e-mail"]]
    owner.post(f"{base}undo/", batch=batch)
    assert (texts(owner, base), owner.get(f"{base}decisions/")["count"]) == ([["courriel", "email"]], 1)


def test_capitals_tell_terms_apart_except_at_the_start_of_a_word(owner, base):
    add(owner, base, ("fr", "PA", {}), ("en", "polyamide", {}))
    add(owner, base, ("fr", "Selle", {}), ("en", "Saddle", {}))
    decide(owner, base, "Pa", "pascal")
    decide(owner, base, "selle", "saddle")
    assert texts(owner, base) == [["PA", "polyamide"], ["Pa", "pascal"], ["Selle", "Saddle"]]


@pytest.mark.parametrize(("kept", "other"), [("Pa", "PA"), ("email", "e-mail")])
def test_a_merge_keeps_each_spelling_with_its_own_status(owner, base, kept, other):
    first = add(owner, base, ("en", kept, {}))
    second = add(owner, base, ("en", other, {"status": "deprecated", "note": "Old."}))
    merged = owner.post(f"{base}lexicon/merge/", ids=[first["id"], second["id"]])
    assert merged["terms"] == first["terms"] + second["terms"]


def test_a_verdict_that_comes_back_is_credited_to_whoever_gave_it(owner, reviewer, base):
    Project.objects.latest("id").memberships.create(user=reviewer.user, role="reviewer")
    decide(reviewer, base, "selle", "saddle")
    before = owner.get(f"{base}decisions/")["results"]
    owner.post(f"{base}undo/", batch=decide(owner, base, "selle", "saddle", "rejected", expected="accepted"))
    assert owner.get(f"{base}decisions/")["results"] == before
    assert owner.get(f"{base}history/")["results"][0]["user"] == "owner"
