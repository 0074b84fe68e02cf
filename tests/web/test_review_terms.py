"""The term list: its order, its download, and corrections to its terms."""

import csv
import io
import random

import pytest

from bilexweb.runs.models import RankedTerm
from bilexweb.runs.results import families
from extraction.formats.glossaries.dictionaries import read_dictionary, read_term_list
from extraction.languages.pair import LanguagePair
from extraction.terms import term as terms
from tests.web.test_review import decide


def listed(owner, base, **filters):
    return owner.get(f"{base}terms/", page_size=1000, **filters)["results"]


def correct(owner, term, text):
    job = owner.job(f"terms/{term['id']}/correction/", text=text)
    assert job["status"] == "done", job
    (corrected,) = job["result"]["terms"]
    return owner.get(f"terms/{corrected['id']}/") | {"respelled": job["result"]["respelled"]}


def test_variants_follow_their_base(owner, base):
    rows = listed(owner, base)
    texts = [row["text"] for row in rows]
    bases = {row["text"]: row["variant_of"] for row in rows if row["variant_of"]}
    assert bases["sécrétion insulinique"] == "sécrétion d'insuline"
    for variant, of in bases.items():
        between = texts[texts.index(of) + 1 : texts.index(variant) + 1]
        assert between and set(between) <= set(bases)


@pytest.mark.parametrize("seed", range(20))
def test_any_links_give_each_term_one_place(seed):
    chance = random.Random(seed)
    some = [terms.Term(f"t{unit}", unit, "N", (), (), (), {}, [], []) for unit in range(12)]
    bases = {term: chance.choice(some) for term in chance.sample(some, 7)}  # with chains and circles
    places = dict(zip(some, families.positions(some, bases), strict=True))
    assert sorted(places.values()) == list(range(12))
    alone = [places[term] for term in some if term not in bases and term not in bases.values()]
    assert alone == sorted(alone)


def test_the_download_follows_the_filters_and_can_come_back(owner, base):
    decide(owner, base, "sécrétion d'insuline", "", "not_a_term")
    RankedTerm.objects.filter(text="sécrétion insulinique").update(text="=1+1;=2")
    link = f"/api/v1/{base}terms.csv?search=insulin&amp;status=open"
    assert f'href="{link}"' in owner.page(f"/{base}terms/?search=insulin&status=open&length=&page=1")
    data = owner.client.get(link.replace("&amp;", "&")).content
    texts = [term["text"] for term in listed(owner, base, search="insulin", status="open")]
    assert "sécrétion d'insuline" not in texts
    assert b'\r\n"\'=1+1;=2"\r\n' in data
    assert read_term_list("terms.csv", data, "fr") == texts

    rows = list(csv.reader(io.StringIO(data.decode("utf-8-sig"))))
    table = io.StringIO()
    csv.writer(table).writerows([[*rows[0], "en"], *([*row, "word"] for row in rows[1:])])
    pairs = read_dictionary("terms.csv", table.getvalue().encode(), LanguagePair("fr", "en")).pairs
    assert {(text, "word") for text in texts if text[0] != "="} <= set(pairs)
    assert ("fr", "en") not in pairs


def test_another_stretch_joins_the_list_beside_the_term(owner, base):
    term = owner.term(base, "insuline")
    example = term["concordance"]["examples"][0]
    stretch = " ".join([*example["before"].split()[-3:], example["match"]]).replace("' ", "'")
    corrected = correct(owner, term, stretch)
    assert (corrected["respelled"], bool(corrected["candidates"])) == (False, True)
    assert corrected["concordance"]["examples"]
    ids = [row["id"] for row in listed(owner, base)]
    assert abs(ids.index(corrected["id"]) - ids.index(term["id"])) == 1


def test_a_respelled_term_keeps_its_place_sentences_and_decisions(owner, base):
    before = [row["id"] for row in listed(owner, base)]
    term = owner.term(base, "index glycémique")
    decide(owner, base, term["text"], "index", "rejected")
    corrected = correct(owner, term, "Index Glycémique")
    assert (corrected["respelled"], corrected["text"], corrected["original"]) == (
        True,
        "Index Glycémique",
        term["text"],
    )
    assert (corrected["concordance"], corrected["candidates"][0]["text"]) == (term["concordance"], "glycaemic index")
    assert [row["id"] for row in listed(owner, base)] == before
    owner.post(f"candidates/{corrected['candidates'][0]['id']}/decision/", verdict="accepted")
    assert owner.download(f"{base}export.tsv").decode() == "Index Glycémique\tglycaemic index\r\n"
    found = owner.job(f"{base}lookups/", terms=[term["text"]])["result"]["terms"]
    assert found == [{"id": term["id"], "text": "Index Glycémique"}]
    restored = correct(owner, corrected, term["text"])
    assert (restored["text"], restored["original"], restored["status"]) == (term["text"], "", "accepted")


def test_a_spelling_that_the_documents_lack_is_ranked_and_outlives_the_run(owner, base):
    owner.upload(f"{base}lexicon/import/", "own.csv", "fr,en\ninsulyne,insulyn\n")
    term = owner.term(base, "insuline")
    corrected = correct(owner, term, "insulyne")
    assert [one["text"] for one in corrected["candidates"][:2]] == ["insulyn", "insulin"]
    assert owner.get(f"{base}concordance/", language="fr", text="insulyne") == term["concordance"]
    decide(owner, base, "insulyne", "", "later")
    refused = owner.job(f"terms/{owner.term(base, 'glucose')['id']}/correction/", text="insulyne")
    assert "already in the list" in refused["detail"]
    owner.run(base, term_count=30)
    again = owner.term(base, "insuline")
    assert (again["text"], again["status"], again["frequency"]) == ("insulyne", "later", term["frequency"])


@pytest.mark.parametrize("text", ["", " - ", "a" * 201, "a\x00b"])
def test_a_correction_must_be_a_term(owner, base, text):
    owner.post(f"terms/{owner.term(base, 'insuline')['id']}/correction/", 400, text=text)
