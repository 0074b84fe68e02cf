"""Entries that fill themselves from the documents."""

import pytest

from bilexweb.runs.models import Unit

PAIR = {"source": "insuline", "target": "insulin"}
FILLED = ("part_of_speech", "gender", "term_type", "context", "context_source")


def accept(caller, base, **pair):
    return caller.post(f"{base}decisions/", **PAIR | pair, verdict="accepted")["batch"]


def entries(caller, base):
    return caller.get(f"{base}lexicon/")["results"]


def terms(caller, base):
    return [term for entry in entries(caller, base) for term in entry["terms"]]


def type_entry(caller, base, **french):
    given = [{"language": "fr", "text": "insuline", **french}, {"language": "en", "text": "insulin"}]
    return caller.post(f"{base}lexicon/", terms=given)


def test_accepting_fills_in_both_terms(reviewer, base):
    accept(reviewer, base)
    french, english = terms(reviewer, base)
    assert [french[name] for name in FILLED[:3]] == ["noun", "feminine", "fullForm"]
    assert [english[name] for name in FILLED[:3]] == ["noun", "", "fullForm"]
    for term in (french, english):
        assert term["text"] in term["context"].lower()
        assert term["context"].endswith(".")
        assert term["context_source"].endswith(".txt")
    assert set(french["filled"]) == {"part_of_speech", "gender", "term_type", "context"}


def test_an_inflected_or_absent_translation_gets_what_is_known(reviewer, base):
    accept(reviewer, base, target="patients")
    accept(reviewer, base, target="unheard-of hormone")
    _, inflected, absent = terms(reviewer, base)
    assert "patient" in inflected["context"].lower()
    assert (absent["part_of_speech"], absent["context"]) == ("noun", "")


def test_a_persons_text_stays_and_an_undo_takes_the_rest(reviewer, base):
    before = type_entry(reviewer, base, context="La mienne.", gender="masculine")["terms"]
    batch = accept(reviewer, base)
    french, english = terms(reviewer, base)
    assert (french["context"], french["context_source"], french["gender"]) == ("La mienne.", "", "masculine")
    assert set(french["filled"]) == {"part_of_speech", "term_type"}
    assert english["context"]
    reviewer.post(f"{base}undo/", batch=batch)
    assert terms(reviewer, base) == before


def test_an_edit_takes_the_mark_off_what_it_changed(reviewer, base):
    batch = accept(reviewer, base)
    (entry,) = entries(reviewer, base)
    assert reviewer.page(f"/entries/{entry['id']}/").count("badge filled") == 7
    entry["terms"][0]["context"] = "La mienne."
    saved = reviewer.send("put", f"entries/{entry['id']}/", **entry)
    assert set(saved["terms"][0]["filled"]) == {"part_of_speech", "gender", "term_type"}
    reviewer.post(f"{base}undo/", batch=batch)
    (french,) = terms(reviewer, base)
    assert (french["context"], french["gender"], french["filled"]) == ("La mienne.", "", [])


def test_the_source_term_stays_filled_while_another_acceptance_stands(reviewer, base):
    first = accept(reviewer, base)
    accept(reviewer, base, target="hormone")
    reviewer.post(f"{base}undo/", batch=first)
    assert terms(reviewer, base)[0]["gender"] == "feminine"


@pytest.mark.parametrize("way", ["import", "merge into it", "merge it"])
def test_a_persons_context_replaces_a_filled_one(reviewer, base, way):
    accept(reviewer, base)
    ids = [entries(reviewer, base)[0]["id"], type_entry(reviewer, base, context="La mienne.")["id"]]
    if way == "import":
        exported = reviewer.download(f"{base}export.tbx")
        reviewer.send("delete", f"entries/{ids[1]}/")
        first, second = exported.index(b"<conceptEntry"), exported.rindex(b"<conceptEntry")
        typed = (exported[:first] + exported[second:]).replace(f'id="c{ids[1]}"'.encode(), b'id="other"')
        reviewer.upload(f"{base}lexicon/import/", "typed.tbx", typed)
    else:
        reviewer.post(f"{base}lexicon/merge/", ids=ids if way == "merge into it" else ids[::-1])
    french, _ = terms(reviewer, base)
    assert (french["context"], french["context_source"], french["gender"]) == ("La mienne.", "", "feminine")
    assert set(french["filled"]) == {"part_of_speech", "gender", "term_type"}


def test_the_lexicon_is_filled_in_and_emptied_again(reviewer, base):
    before = type_entry(reviewer, base, term_type="shortForm")["terms"]
    job = reviewer.job(f"{base}lexicon/fill/")
    assert job["result"]["changed"] == 1
    assert [(term["term_type"], bool(term["context"])) for term in terms(reviewer, base)] == [
        ("shortForm", True),
        ("fullForm", True),
    ]
    assert f'name="undo" value="{job["id"]}"' in reviewer.page(f"/{base}lexicon/")
    assert "nothing to add" in reviewer.job(f"{base}lexicon/fill/")["problems"][0]
    reviewer.job(f"{base}lexicon/fill/", undo=job["id"])
    assert terms(reviewer, base) == before
    assert 'name="undo"' not in reviewer.page(f"/{base}lexicon/")


def test_a_run_without_facts_gives_a_bare_entry(reviewer, base):
    Unit.objects.update(facts=None)
    accept(reviewer, base)
    assert [term["filled"] for term in terms(reviewer, base)] == [[], []]
    assert reviewer.get(f"{base}offers/", **PAIR)["results"] == []


def test_a_synonym_is_taken_given_back_and_leaves_with_the_pair(reviewer, base):
    unit = Unit.objects.get(key="insuline")  # the sample spells out no acronym
    Unit.objects.filter(key="insuline").update(facts=unit.facts | {"synonyms": [["INS", "acronym"]]})
    batch = accept(reviewer, base)
    offer = reviewer.get(f"{base}offers/", **PAIR)["results"][0]
    choice = PAIR | {"language": "fr", "text": offer["text"]}
    for taken in (True, True, False, True):
        assert reviewer.post(f"{base}offers/", **choice, taken=taken)["results"][0]["taken"] == taken
        added = [(term["status"], term["term_type"]) for term in terms(reviewer, base) if term["text"] == offer["text"]]
        assert added == [("admitted", offer["kind"])] * taken
    reviewer.post(f"{base}offers/", 409, **choice | {"text": "not on offer"})
    reviewer.post(f"{base}undo/", batch=batch)
    assert entries(reviewer, base) == []


def test_a_definition_comes_with_its_source_and_never_replaces_a_persons(reviewer, base):
    pair = {"source": "diabète de type 2", "target": "type 2 diabetes"}
    accept(reviewer, base, **pair)
    offer = next(one for one in reviewer.get(f"{base}offers/", **pair)["results"] if one["kind"] == "definition")
    choice = pair | {"language": "fr", "text": offer["text"]}
    reviewer.post(f"{base}offers/", **choice)
    (entry,) = entries(reviewer, base)
    assert entry["definitions"] == {"fr": offer["text"]}
    assert entry["language_fields"] == {"fr": {"definition source": offer["document"]}}
    reviewer.send("put", f"entries/{entry['id']}/", **entry | {"definitions": {"fr": "La mienne."}})
    reviewer.post(f"{base}offers/", 409, **choice)
    assert entries(reviewer, base)[0]["definitions"] == {"fr": "La mienne."}


def test_a_decision_under_the_plural_that_1_0_0_showed_attaches_to_the_singular(reviewer, base):
    reviewer.post(f"{base}decisions/", source="cellules bêta", target="beta cells", verdict="accepted")
    reviewer.post(f"{base}decisions/", source="édulcorants", verdict="not_a_term")
    term = reviewer.term(base, "cellule bêta")
    accepted = [one["text"] for one in term["candidates"] if one["verdict"] == "accepted"]
    assert (term["text"], term["status"], accepted) == ("cellule bêta", "accepted", ["beta cell"])
    assert [reviewer.term(base, "édulcorant")[name] for name in ("text", "status")] == ["édulcorant", "not_a_term"]
