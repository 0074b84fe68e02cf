"""Review knows the termbase: known terms, entries in other languages, and the termbase as a dictionary."""

import pytest

from bilexweb.runs.inputs.gathering import current_feedback
from tests.web.conftest import Caller, work
from tests.web.test_source_only import finished, say, status, with_source_documents


@pytest.fixture
def german(owner, base):
    """A French and German project that feeds the sample's termbase."""
    fields = {"source_language": "fr", "target_language": "de", "termbase": owner.get(base)["termbase"]}
    return f"projects/{owner.post('projects/', name='German', **fields)['id']}/"


def enter(caller, base, *terms):
    rows = [{"language": language, "text": text} for language, text in terms]
    return caller.post(f"{base}lexicon/", terms=rows)["id"]


def languages_of(caller, entry):
    return [term["language"] for term in caller.get(f"entries/{entry}/")["terms"]]


def previewed(caller, base):
    found = caller.get(f"{base}bulk-accept/", confidence=0, unattested=True, spelling="insuline")
    return found["count"], found["ambiguous"]


def test_a_term_with_an_entry_in_the_target_language_is_known(owner, base):
    assert previewed(owner, base) == (1, 0)
    entry = enter(owner, base, ("fr", "Insuline"), ("en", "insulin"))
    assert status(owner, base, "insuline") == "known"
    assert owner.get(f"{base}terms/", status="open", spelling="insuline")["count"] == 0
    assert previewed(owner, base) == (0, 0)
    assert [one["id"] for one in owner.term(base, "insuline")["entries"]] == [entry]
    owner.send("delete", f"entries/{entry}/")
    assert status(owner, base, "insuline") == "open"


def test_a_term_with_an_entry_in_another_language_joins_it(owner, base, german):
    theirs = say(owner, german, "insuline", "accepted", "Insulin")
    assert status(owner, base, "insuline") == "open"
    say(owner, base, "insuline", "accepted", "insulin")
    (entry,) = owner.term(base, "insuline")["entries"]
    assert languages_of(owner, entry["id"]) == ["fr", "en", "de"]
    owner.post(f"{german}undo/", batch=theirs)
    assert languages_of(owner, entry["id"]) == ["fr", "en"]


def test_of_several_entries_the_chosen_one_is_joined(owner, base, german):
    entries = [enter(owner, german, ("fr", "insuline"), ("de", text)) for text in ("Insulin", "Insulinpräparat")]
    assert [one["id"] for one in owner.term(base, "insuline")["entries"]] == entries
    assert previewed(owner, base) == (0, 1)
    owner.post(f"{base}decisions/", source="insuline", target="insulin", verdict="accepted", entry=entries[1])
    assert ["en" in languages_of(owner, entry) for entry in entries] == [False, True]
    rejection = say(owner, base, "insuline", "rejected", "insulin")
    say(owner, german, "insuline", "accepted", "Inselhormon")
    owner.post(f"{base}undo/", batch=rejection)
    assert ["en" in languages_of(owner, entry) for entry in entries] == [False, True]


def test_a_second_job_starts_from_what_the_first_accepted(owner, base):
    say(owner, base, "hypoglycémie", "accepted", "low blood sugar")
    termbase = owner.get(base)["termbase"]
    second = with_source_documents(owner, target_language="en", termbase=termbase)
    finished(owner, second, term_count=40)
    assert status(owner, second, "hypoglycémie") == "known"
    term = owner.term(second, "hypoglycémie")
    assert [one["text"] for one in term["candidates"]] == ["low blood sugar"]

    owner.post(f"{second}members/", username="stranger", role="reviewer")
    for route in (f"terms/{term['id']}/", f"{second}terms/", f"{second}term-list.csv"):
        Caller("stranger").get(route, 403)
    owner.send("patch", second, termbase=None)
    assert "low blood sugar" not in str(Caller("stranger").get(f"terms/{term['id']}/"))
    work()
    assert status(owner, second, "hypoglycémie") == "open"
    assert owner.term(second, "hypoglycémie")["candidates"] == []


def test_runs_are_given_the_other_languages_of_untranslated_entries(owner, base, german, project):
    say(owner, german, "insuline", "accepted", "Insulin")
    say(owner, german, "sucre", "accepted", "Zucker")
    say(owner, base, "sucre", "accepted", "sugar")
    feedback = current_feedback(project)
    assert feedback.equivalents == [["insuline", "de", "Insulin"]]
    assert feedback.accepted == [["sucre", "sugar"]]
