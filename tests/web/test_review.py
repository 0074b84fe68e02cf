import uuid

import pytest

from bilexweb.review.models import Change


def decide(caller, base, source, target, verdict, status=None, **more):
    return caller.post(f"{base}decisions/", status, source=source, target=target, verdict=verdict, **more)


def test_the_contract(owner, base):
    (term,) = owner.get(f"{base}terms/", search="INDEX GLYCEMIQUE")["results"][:1]
    assert (term["text"], term["frequency"] > 1) == ("index glycémique", True)
    page = owner.get(f"terms/{term['id']}/candidates/")
    assert (page["next"], [one["rank"] for one in page["results"]]) == (None, list(range(1, 21)))
    first = page["results"][0]
    assert (first["text"], first["verdict"], bool(first["evidence"])) == ("glycaemic index", None, True)
    owner.post(f"candidates/{first['id']}/decision/", 400, verdict="perhaps")
    owner.post(f"candidates/{first['id']}/decision/", verdict="accepted")
    assert owner.get(f"terms/{term['id']}/candidates/")["results"][0]["decision"]["user"] == "owner"
    assert owner.pairs(base) == [[("index glycémique", "preferred"), ("glycaemic index", "preferred")]]


def test_a_term_shows_evidence_from_both_sides(owner, base):
    term = owner.term(base, "sécrétion d'insuline")
    assert term["concordance"]["examples"][0]["match"].lower().startswith("sécrétion")
    assert ["sécrétion insulinique", "relational adjective"] in [
        [text, kind] for text, _, kind in term["concordance"]["variants"]
    ]
    assert term["first_concordance"]["text"] == term["candidates"][0]["text"] == "insulin secretion"
    assert owner.get(f"{base}completions/", search="blood glu")["results"][0]["text"] == "blood glucose"


@pytest.mark.parametrize("route", ["runs", "updates"])
def test_decisions_survive_a_new_run(owner, base, route):
    first, second = owner.term(base, "perte de poids")["candidates"][:2]
    decide(owner, base, "Pertes de poids", first["text"], "rejected")
    decide(owner, base, "perte de poids", second["text"], "accepted")
    decide(owner, base, "perte de poids", "slimming down", "accepted")
    decide(owner, base, "insuline", "", "not_a_term")
    owner.post(f"terms/{owner.term(base, 'insuline')['id']}/comments/", text="Trop général")
    assert owner.run(base, route, term_count=500)["status"] == "done"
    term = owner.term(base, "perte de poids")
    assert [(one["text"], one["verdict"]) for one in term["candidates"][::19]] == [
        (second["text"], "accepted"),
        (first["text"], "rejected"),
    ]
    typed = [(one["verdict"], one["frequency"]) for one in term["candidates"] if one["text"] == "slimming down"]
    assert (typed, term["other_decisions"]) == ([("accepted", 0)], [])
    term = owner.term(base, "insuline")
    assert (term["status"], term["comments"][0]["text"]) == ("not_a_term", "Trop général")


def test_decisions_outlive_the_documents(owner, base):
    decide(owner, base, "insuline", "insulin", "accepted")
    owner.post(f"{base}documents/delete/", ids=[one["id"] for one in owner.get(f"{base}documents/")["results"]])
    assert owner.get(f"{base}decisions/")["count"] == len(owner.pairs(base)) == 1


def test_nobody_overwrites_a_colleague_silently(owner, reviewer, base):
    batch = decide(owner, base, "insuline", "insulin", "accepted")["batch"]
    conflict = decide(reviewer, base, "insuline", "insulin", "rejected", 409)
    assert (conflict["decision"]["user"], conflict["decision"]["verdict"]) == ("owner", "accepted")
    assert decide(reviewer, base, "insuline", "insulin", "accepted")["user"] == "owner"
    later = decide(reviewer, base, "insuline", "insulin", "rejected", expected="accepted")["batch"]
    assert owner.pairs(base) == []
    owner.post(f"{base}undo/", 409, batch=batch)
    owner.post(f"{base}undo/", batch=later)
    assert len(owner.pairs(base)) == 1
    assert [(one["user"], one["after"]) for one in owner.get(f"{base}history/")["results"]] == [
        ("owner", "accepted"),
        ("reviewer", "rejected"),
        ("owner", "accepted"),
    ]


def test_a_request_sent_again_changes_nothing(owner, base):
    batch = str(uuid.uuid4())
    decide(owner, base, "insuline", "insulin", "accepted", batch=batch)
    decide(owner, base, "insuline", "insulin", "rejected")
    assert decide(owner, base, "insuline", "insulin", "accepted", batch=batch)["verdict"] == "rejected"
    assert Change.objects.count() == 2


def test_undo_takes_out_only_what_review_put_in(owner, base):
    first, second = (
        decide(owner, base, "glycémie", text, "accepted")["batch"] for text in ("blood glucose", "blood sugar")
    )
    assert owner.pairs(base) == [
        [("glycémie", "preferred"), ("blood glucose", "preferred"), ("blood sugar", "admitted")]
    ]
    owner.post(f"{base}undo/", batch=first)
    assert owner.pairs(base) == [[("glycémie", "preferred"), ("blood sugar", "preferred")]]
    entry = owner.get(f"{base}lexicon/")["results"][0]
    owner.send("put", f"entries/{entry['id']}/", **entry | {"definition": "Sugar in the blood."})
    owner.post(f"{base}undo/", batch=second)
    assert owner.pairs(base) == [[("glycémie", "preferred")]]
    assert owner.get(f"{base}lexicon/")["results"][0]["definition"] == "Sugar in the blood."
    owner.upload(f"{base}lexicon/import/", "own.csv", "fr,en\nrepas,meal\n")
    owner.post(f"{base}undo/", batch=decide(owner, base, "repas", "meal", "accepted")["batch"])
    assert owner.pairs(base, search="repas") == [[("repas", ""), ("meal", "")]]


def test_bulk_accept_with_a_preview_and_one_undo(owner, reviewer, base):
    preview = owner.get(f"{base}bulk-accept/", confidence=0.9)["results"]
    assert len(preview) > 10
    assert min(one["confidence"] for one in preview) >= 0.9
    decide(reviewer, base, preview[0]["source"], preview[0]["target"], "rejected")
    decide(reviewer, base, preview[1]["source"], "", "later")
    done = owner.post(f"{base}bulk-accept/", candidates=[one["id"] for one in preview[:10]])
    assert done["changed"] == len(owner.pairs(base)) == 8
    assert owner.post(f"{base}undo/", batch=done["batch"])["changed"] == 8
    assert (owner.pairs(base), owner.get(f"{base}decisions/")["count"]) == ([], 2)


def test_filters_and_orders(owner, reviewer, base):
    def listed(**filters):
        return owner.get(f"{base}terms/", page_size=1000, **filters)["results"]

    decide(reviewer, base, "insuline", "insulin", "accepted")
    decide(owner, base, "glucose", "", "later")
    assert [term["text"] for term in listed(status="accepted") + listed(reviewer="owner")] == ["insuline", "glucose"]
    assert len(listed(status="open")) == 498
    assert {term["pattern"] for term in listed(pattern="N Adj")} == {"N Adj"}
    assert (
        len(listed(kind="single")) + len(listed(kind="complex"))
        == 500
        == len(listed(min_confidence=0.5)) + len(listed(max_confidence=0.5))
    )
    frequencies = [term["frequency"] for term in listed(ordering="-frequency", min_frequency=3)]
    assert frequencies == sorted(frequencies, reverse=True) and frequencies[-1] == 3
    assert listed(search="100%_") == []
    assert owner.get(f"terms/{listed(ordering='confidence')[0]['id']}/")["no_good_candidate"]


# Two of each count are the session and its user.
PAGE_QUERIES = {
    "corpus/": 17,
    "runs/": 7,
    "terms/": 8,
    "review/": 8,
    "lexicon/": 12,
    "history/": 5,
    "evaluation/": 6,
    "settings/": 14,
}


def test_the_number_of_queries(owner, base, django_assert_num_queries):
    owner.post(f"{base}bulk-accept/", candidates=[one["id"] for one in owner.get(f"{base}bulk-accept/")["results"]])
    term, entry = owner.get(f"{base}terms/", status="open")["results"][0], owner.get(f"{base}lexicon/")["results"][0]
    paths = {f"/{base}{page}": count for page, count in PAGE_QUERIES.items()}
    paths |= {"/": 8, f"/entries/{entry['id']}/": 15, f"/api/v1/terms/{term['id']}/": 10, f"/api/v1/{base}terms/": 6}
    for path, count in paths.items():
        with django_assert_num_queries(count, info=path):
            owner.page(path)
    with django_assert_num_queries(17):
        decide(owner, base, term["text"], "anything", "accepted")
