"""Two reviewers on one term, a bulk accept after the list has moved on, and what an open page is told."""

import random
from datetime import timedelta

import pytest
from django.db.models import F

from bilexweb.review.models import Presence
from bilexweb.runs.models import Candidate, RankedTerm
from tests.web.test_review import decide

ACCEPT, NOT_A_TERM, NO_EQUIVALENT = ("insulin", "accepted"), ("", "not_a_term"), ("", "no_equivalent")


def standing(caller, base):
    return {(one["target"], one["verdict"]) for one in caller.get(f"{base}decisions/")["results"]}


@pytest.mark.parametrize("precondition", [{}, {"seen": []}])
@pytest.mark.parametrize(
    ("theirs", "mine"), [(ACCEPT, NOT_A_TERM), (NOT_A_TERM, ACCEPT), (ACCEPT, NO_EQUIVALENT), (NO_EQUIVALENT, ACCEPT)]
)
def test_a_translation_and_a_verdict_against_the_term_conflict(owner, reviewer, base, theirs, mine, precondition):
    decide(owner, base, "insuline", *theirs)
    entries = owner.pairs(base)
    conflict = decide(reviewer, base, "insuline", *mine, 409, **precondition)
    assert (conflict["decision"]["user"], standing(owner, base)) == ("owner", {theirs})

    knowing = {"seen": conflict["decisions"]} if precondition else {"expected": conflict["decision"]["verdict"]}
    batch = decide(reviewer, base, "insuline", *mine, **knowing)["batch"]
    assert (standing(owner, base), len(owner.pairs(base))) == ({mine}, int(mine == ACCEPT))
    reviewer.post(f"{base}undo/", batch=batch)
    assert (standing(owner, base), owner.pairs(base)) == ({theirs}, entries)


def test_a_conflict_is_found_under_another_inflection(owner, reviewer, base):
    term = next(term for term in RankedTerm.objects.all() if f"{term.text}s" in term.spellings)
    decide(owner, base, f"{term.text}s", "things", "accepted")
    decide(reviewer, base, term.text, *NOT_A_TERM, 409)


def test_two_translations_at_once_conflict_only_for_a_client_that_says_what_it_saw(owner, reviewer, base):
    decide(owner, base, "cœur", "Œuvre", "accepted", seen=[])
    decide(reviewer, base, "coeur", "heart", "accepted", 409, seen=[])
    seen = [{"target": "oeuvre", "verdict": "accepted"}]
    for more, expected in (({}, 2), ({"seen": seen}, 2), ({"seen": seen, "instead_of": ["oeuvre"]}, 1)):
        batch = decide(reviewer, base, "coeur", "heart", "accepted", **more)["batch"]
        assert ("heart", "accepted") in standing(owner, base)
        assert len(standing(owner, base)) == len(owner.pairs(base)[0]) - 1 == expected
        reviewer.post(f"{base}undo/", batch=batch)
        assert owner.pairs(base) == [[("cœur", "preferred"), ("Œuvre", "preferred")]]
    decide(reviewer, base, "coeur", "heart", "accepted", 409, instead_of=["oeuvre"])


def test_what_does_not_contradict_is_no_conflict(owner, reviewer, base):
    decide(owner, base, "insuline", "", "later")
    decide(owner, base, "insuline", "sugar", "rejected")
    decide(reviewer, base, "insuline", *ACCEPT, seen=[])
    assert decide(owner, base, "insuline", *ACCEPT, seen=[])["user"] == "reviewer"


def test_not_a_term_takes_ones_own_translations_out_of_the_lexicon(owner, base):
    for target in ("insulin", "hormone"):
        decide(owner, base, "insuline", target, "accepted")
    before = owner.pairs(base)
    batch = decide(owner, base, "insuline", *NOT_A_TERM, seen=[])["batch"]
    assert (owner.pairs(base), owner.term(base, "insuline")["status"]) == ([], "not_a_term")
    owner.post(f"{base}undo/", batch=batch)
    assert (owner.pairs(base), owner.term(base, "insuline")["status"]) == (before, "accepted")


def test_an_undo_does_not_bring_back_what_a_colleague_has_ruled_out_since(owner, reviewer, base):
    decide(owner, base, "insuline", *ACCEPT)
    batch = decide(owner, base, "insuline", "insulin", "rejected")["batch"]
    decide(reviewer, base, "insuline", *NOT_A_TERM)
    owner.post(f"{base}undo/", 409, batch=batch)
    assert owner.pairs(base) == []


@pytest.mark.parametrize("seed", range(4))
def test_in_any_order_the_lexicon_has_the_accepted_pairs_and_no_verdicts_contradict(owner, reviewer, base, seed):
    chance, batches = random.Random(seed), []
    verdicts = [(target, verdict) for target in "ab" for verdict in ("accepted", "rejected", None)]
    for _ in range(40):
        client = chance.choice([owner, reviewer]).client
        target, verdict = chance.choice([*verdicts, NOT_A_TERM, NO_EQUIVALENT, ("", "later")])
        seen = owner.get(f"{base}decisions/")["results"] * chance.randrange(2)
        route, body = "decisions", {"source": "mot", "target": target, "verdict": verdict, "seen": seen}
        if batches and chance.random() < 0.3:
            route, body = "undo", {"batch": chance.choice(batches)}
        answer = client.post(f"/api/v1/{base}{route}/", body, format="json")
        assert answer.status_code in (200, 409)
        batches += filter(None, [answer.json().get("batch")])
        now = standing(owner, base)
        accepted = {target for target, verdict in now if verdict == "accepted"}
        assert not (accepted and now & {NOT_A_TERM, NO_EQUIVALENT})
        assert {text for entry in owner.pairs(base) for text, _ in entry} - {"mot"} == accepted


@pytest.mark.parametrize("by", ["candidates", "pairs"])
def test_bulk_accept_takes_the_pairs_shown_though_an_update_was_published(owner, reviewer, base, by):
    decided, *shown = owner.get(f"{base}bulk-accept/", confidence=0)["results"][-6:]
    decide(reviewer, base, decided["source"], "their own", "accepted")
    current = owner.run(base, "updates", quick=True)["id"]
    Candidate.objects.filter(term__run=current, rank=1).update(text="another first", spellings=["anotherfirst"])
    assert owner.term(base, shown[0]["source"])["candidates"][0]["text"] == "another first"
    chosen = [one["id"] if by == "candidates" else one for one in (decided, *shown)]
    done = owner.post(f"{base}bulk-accept/", **{by: chosen})
    mine = [one for one in owner.get(f"{base}decisions/")["results"] if one["user"] == "owner"]
    assert {(one["source"], one["target"]) for one in mine} == {(one["source"], one["target"]) for one in shown}
    assert (done["changed"], done["skipped"]) == (5, 1)
    assert owner.post(f"{base}bulk-accept/", **{by: chosen})["changed"] == 0


def test_bulk_accept_follows_the_lists_filters_and_checks_its_input(owner, base):
    def sources(**filters):
        return {one["source"] for one in owner.get(f"{base}bulk-accept/", confidence=0, **filters)["results"]}

    listed = {row["text"] for row in owner.get(f"{base}terms/", search="insuline", kind="complex")["results"]}
    assert set() < sources(search="insuline", kind="complex") == listed & sources() < sources()
    assert sources(status="later") == set()
    for body in ({}, {"pairs": [{"source": "insuline", "target": " - "}]}, {"pairs": [{"source": "insuline"}]}):
        owner.post(f"{base}bulk-accept/", 400, **body)


def test_a_page_is_told_once_of_each_decision_undo_and_comment(owner, reviewer, base):
    cursor = {}

    def news():
        answer = owner.post(f"{base}activity/", **cursor)
        cursor.update(answer["cursor"])
        return [(one["text"], one["status"]) for one in answer["terms"]]

    batch = decide(reviewer, base, "Insuline", *ACCEPT)["batch"]
    assert (news(), news()) == ([("insuline", "accepted")], [])
    reviewer.post(f"{base}undo/", batch=batch)
    assert news() == [("insuline", "open")]
    reviewer.post(f"terms/{reviewer.term(base, 'glucose')['id']}/comments/", text="À revoir")
    assert (news(), news()) == ([("glucose", "open")], [])


def test_colleagues_are_shown_on_their_term_until_they_have_left(owner, reviewer, base, empty):
    for term in ("glucose", "insuline"):
        assert reviewer.post(f"{base}activity/", term=term)["colleagues"] == []
    assert owner.post(f"{empty}activity/")["colleagues"] == []
    Presence.objects.update(time=F("time") + timedelta(hours=1))  # however slow the machine
    assert owner.post(f"{base}activity/")["colleagues"] == [{"user": "reviewer", "term": "insuline"}]
    Presence.objects.update(time=F("time") - timedelta(hours=2))
    assert owner.post(f"{base}activity/")["colleagues"] == []
