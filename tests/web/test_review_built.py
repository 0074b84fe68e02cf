"""Reviewing candidates that the target documents lack."""

from itertools import islice

from bilexweb.runs.models import Candidate
from tests.web.test_review import decide


def built_first(owner):
    """The terms whose first candidate was built from two parts that the documents have, and has a plain plural."""
    for candidate in Candidate.objects.filter(rank=1, frequency=0, parts__len=2).order_by("-confidence"):
        if candidate.reasons[0][0].startswith("Built from") and candidate.text.endswith(("n", "t", "e", "r")):
            yield owner.get(f"terms/{candidate.term_id}/")


def test_a_built_candidate_says_so_and_shows_sentences_for_its_parts(owner, base):
    term = next(built_first(owner))
    first = term["candidates"][0]
    assert (first["attested"], term["first_concordance"]) == (False, None)
    assert [part["text"] for part in term["first_parts"] if part["examples"]] == first["parts"]
    listed = owner.get(f"terms/{term['id']}/candidates/")["results"]
    assert {(one["attested"], one["frequency"] > 0) for one in listed} == {(True, True), (False, False)}
    for part in {part for one in listed for part in one["parts"]}:
        assert owner.get(f"{base}concordance/", language="en", text=part)["examples"]


def test_a_built_candidate_is_accepted_exported_rejected_and_undone(owner, base):
    term = next(built_first(owner))
    first = term["candidates"][0]

    def verdict():
        return owner.get(f"terms/{term['id']}/")["candidates"][0]["verdict"]

    accepted = owner.post(f"candidates/{first['id']}/decision/", verdict="accepted")["batch"]
    assert owner.download(f"{base}export.tsv").decode() == f"{term['text']}\t{first['text']}\r\n"
    rejected = owner.post(f"candidates/{first['id']}/decision/", verdict="rejected")["batch"]
    assert (verdict(), owner.pairs(base)) == ("rejected", [])
    owner.post(f"{base}undo/", batch=rejected)
    assert (verdict(), len(owner.pairs(base))) == ("accepted", 1)
    owner.post(f"{base}undo/", batch=accepted)
    assert (verdict(), owner.pairs(base)) == (None, [])


def test_an_update_keeps_decisions_on_built_candidates_and_builds_with_accepted_words(owner, base):
    term, other = islice(built_first(owner), 2)
    first, other_first = term["candidates"][0]["text"], other["candidates"][0]["text"]
    batch = decide(owner, base, term["text"], f"{first}s", "accepted")["batch"]
    decide(owner, base, other["text"], f"{other_first}s", "rejected")

    def with_new_word():
        return [one for one in owner.term(base, "perte de poids")["candidates"] if "heft" in one["text"]]

    assert with_new_word() == []
    decide(owner, base, "poids", "heft", "accepted")
    assert owner.run(base, "updates")["status"] == "done"
    assert "poids → heft" in with_new_word()[0]["evidence"][0]

    def verdicts(source, singular):
        candidates = owner.term(base, source)["candidates"]
        return [one["verdict"] for one in candidates if one["text"] in (singular, f"{singular}s")]

    assert (verdicts(term["text"], first), verdicts(other["text"], other_first)) == (["accepted"], ["rejected"])
    owner.post(f"{base}undo/", batch=batch)
    assert owner.term(base, term["text"])["status"] == "open"


def test_bulk_accept_leaves_built_candidates_out_unless_asked(owner, base):
    plain = owner.get(f"{base}bulk-accept/", confidence=0.5)
    whole = owner.get(f"{base}bulk-accept/", confidence=0.5, unattested=True)
    assert {one["attested"] for one in plain["results"]} == {True}
    lacking = [one["id"] for one in whole["results"] if not one["attested"]]
    assert len(lacking) == plain["unattested"] == whole["count"] - plain["count"]
    chosen = [plain["results"][0]["id"], *lacking[:2]]
    assert owner.post(f"{base}bulk-accept/", candidates=chosen)["changed"] == 1
    assert owner.post(f"{base}bulk-accept/", candidates=chosen, unattested=True)["changed"] == 2


def test_a_thesaurus_label_is_proposed_unless_the_run_leaves_building_out(owner):
    base = owner.new_project()
    owner.upload(f"{base}documents/", "fr.txt", "Le navire entre dans le port. Le navire est grand.", language="fr")
    owner.upload(f"{base}documents/", "en.txt", "The harbour is full of water in the spring.", language="en")
    skos = """@prefix skos: <http://www.w3.org/2004/02/skos/core#> .
        <urn:c1> a skos:Concept ; skos:prefLabel "navire"@fr , "vessel"@en ."""
    owner.upload(f"{base}thesauri/", "own.ttl", skos)
    owner.run(base, encoder=False)
    (label,) = [one for one in owner.term(base, "navire")["candidates"] if one["text"] == "vessel"]
    assert (label["attested"], "thesaurus" in label["evidence"][0]) == (False, True)

    assert '<input type="checkbox" name="build" checked>' in owner.page(f"/{base}runs/")
    owner.run(base, encoder=False, build=False)
    assert {one["attested"] for one in owner.term(base, "navire")["candidates"]} == {True}
