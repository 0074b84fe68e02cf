"""The term list: its order, its download, and corrections to its terms."""

import csv
import io
import random
from collections import namedtuple

import pytest

from bilexweb.projects.models import Project
from bilexweb.runs.models import Candidate, RankedTerm
from bilexweb.runs.results import families
from extraction.alignment.combined.confidence import PLAUSIBLE
from extraction.formats.glossaries.dictionaries import read_dictionary, read_term_list
from extraction.languages.pair import LanguagePair
from tests.web.test_review import decide

SomeTerm = namedtuple("SomeTerm", "text frequency")


def listed(owner, base, **filters):
    return owner.get(f"{base}terms/", page_size=1000, **filters)["results"]


def correct(owner, term, text):
    job = owner.job(f"terms/{term['id']}/correction/", text=text)
    assert job["status"] == "done", job
    (corrected,) = job["result"]["terms"]
    return owner.get(f"terms/{corrected['id']}/") | {"respelled": job["result"]["respelled"]}


def test_the_terms_page_folds_variants_under_their_base(owner, base):
    bases = {row["text"]: row["variant_of"] for row in listed(owner, base)}
    assert bases["sécrétion insulinique"] == "sécrétion d'insuline"
    page = owner.page(f"/{base}terms/?spelling=sécrétion d'insuline")
    assert "sécrétion insulinique" in page.split('<details class="variants')[1]
    assert "1 term" in page


def test_terms_stand_by_their_own_merit_and_an_acronym_with_its_full_form():
    figures = {  # frequency and termhood
        "bone cancer": (400, 0.99),
        "painful bone cancer": (2, 0.97),
        "primary bone cancer": (90, 0.97),
        "osteocarcinomma": (1, 0.95),
        "biopsy": (20, 0.9),
        "result": (300, 0.2),
        "BC": (50, 0.1),
    }
    some = {text: SomeTerm(text, frequency) for text, (frequency, _) in figures.items()}
    bases = {some[text]: some["bone cancer"] for text in ("painful bone cancer", "primary bone cancer", "BC")}
    termhood = {some[text]: value for text, (_, value) in figures.items()}
    places = families.positions(termhood, [SomeTerm("asked for", 500)], bases)
    assert [term.text for term in sorted(places, key=places.get)] == [
        *("bone cancer", "BC", "primary bone cancer", "biopsy"),
        *("painful bone cancer", "osteocarcinomma", "result", "asked for"),
    ]


@pytest.mark.parametrize("seed", range(20))
def test_any_links_give_each_term_one_place(seed):
    chance = random.Random(seed)
    some = [SomeTerm(chance.choice(["term", "TM"]) + str(number), chance.randrange(5)) for number in range(12)]
    bases = {term: chance.choice(some) for term in chance.sample(some, 7)}  # with chains and circles
    termhood = {term: chance.choice([0, 1, chance.random()]) for term in some[:9]}
    places = families.positions(termhood, some[9:], bases)
    assert sorted(places[term] for term in some) == list(range(12))


def test_a_term_is_found_by_any_spelling_that_it_has_or_had(owner, base):
    term = owner.term(base, "index glycémique")
    correct(owner, term, "indice cœur-glycémie")
    for spelling in ("Index glycémique", "INDICE COEUR GLYCÉMIE"):
        assert [row["id"] for row in listed(owner, base, spelling=spelling)] == [term["id"]]
    assert listed(owner, base, spelling="index gly") == []


def test_an_own_term_can_be_taken_out_again_unless_it_is_decided(owner, base):
    owner.send("delete", f"terms/{owner.term(base, 'insuline')['id']}/", 409)
    (added,) = owner.job(f"{base}lookups/", terms=["au cours du"])["result"]["terms"]
    batch = decide(owner, base, "au cours du", "during", "accepted")["batch"]
    owner.send("delete", f"terms/{added['id']}/", 409)
    owner.post(f"{base}undo/", batch=batch)
    owner.send("delete", f"terms/{added['id']}/", 204)
    assert (listed(owner, base, spelling="au cours du"), Project.objects.get().requested_terms) == ([], [])


def test_only_unlikely_candidates_are_marked_for_folding(owner, base):
    term = owner.term(base, "insuline")
    candidates = Candidate.objects.filter(term=term["id"])
    candidates.update(confidence=PLAUSIBLE / 2)
    candidates.filter(rank=1).update(confidence=PLAUSIBLE)
    candidates.filter(rank=2).update(confidence=None)  # as from a method without confidences
    assert [one["plausible"] for one in owner.term(base, "insuline")["candidates"][:3]] == [True, True, False]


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
