"""Reviewing with a translation memory. Its sentences are model-written."""

from bilexweb.review.sentences import _marked
from extraction import store
from tests.algorithms.test_translated import UNITS
from tests.web.translated import tmx

ACRONYM = [
    ("Le centre de gravité (CG) du voilier est bas.", "The centre of gravity (CG) of the yacht is low."),
    ("Le lest abaisse le centre de gravité.", "The ballast lowers the centre of gravity."),
    ("Le CG remonte quand on monte au mât.", "The CG rises when someone climbs the mast."),
]


def texts(pairs):
    return [tuple("".join(pair[side]["pieces"]) for side in ("source", "target")) for pair in pairs]


def test_sentence_pairs_and_translations_are_shown_counted_and_listed(owner, monkeypatch):
    base = owner.new_project()
    owner.upload(f"{base}documents/", "memory.tmx", tmx([*UNITS, *ACRONYM]), language="fr")
    assert owner.run(base, encoder=False)["status"] == "done"

    term = owner.term(base, "foc")
    first = term["candidates"][0]
    assert (first["text"], first["sentence_pairs"], term["sentence_pairs"]) == ("jib", 4, 6)
    assert [(one["text"], one["sentence_pairs"]) for one in term["translations"]] == [("jib", 4), ("headsail", 2)]
    assert sorted(texts(term["first_sentence_pairs"])) == sorted(UNITS[:4])
    others = owner.get(f"terms/{term['id']}/sentence-pairs/", target="headsail")["results"]
    marked = [(pair["source"]["pieces"][1::2], pair["target"]["pieces"][1::2]) for pair in others]
    assert marked == [(["foc"], ["headsail"])] * 2
    assert set(texts(others)) <= set(UNITS)
    assert owner.get(f"terms/{term['id']}/sentence-pairs/", target="whale")["results"] == []

    inconsistent = [one["text"] for one in owner.get(f"{base}terms/", kind="inconsistent")["results"]]
    assert ("foc" in inconsistent, "drapeau" in inconsistent) == (True, False)
    page = owner.page(f"/{base}terms/?kind=inconsistent")
    assert ('value="inconsistent" checked' in page, "headsail" in page, "drapeau" in page) == (True, True, False)

    listed = [one["text"] for one in owner.get(f"{base}terms/", page_size=1000)["results"]]
    assert listed[listed.index("centre de gravité") + 1] == "CG"

    # An upgrade may number the sentences anew, so no stored example may outlast it.
    monkeypatch.setattr(store, "FORMAT_VERSION", store.FORMAT_VERSION + 1)
    owner.job(f"{base}lookups/", terms=["foc"])
    renewed = owner.term(base, "foc")
    assert (renewed["first_sentence_pairs"], renewed["translations"]) == ([], term["translations"])


def test_a_project_without_pairs_is_not_offered_their_filter(owner, base):
    assert 'value="inconsistent"' not in owner.page(f"/{base}terms/")


def test_marks_keep_their_place_across_sentences_and_overlaps():
    sentences = {(1, 4): ("a.txt", "𠮷 la la la."), (1, 5): ("a.txt", "Oh, la la")}
    marked = _marked(sentences, 1, [4, 5], [(4, 2, 7), (4, 5, 10), (5, 4, 9)])
    assert marked == {"document": "a.txt", "pieces": ["𠮷 ", "la la", " la. Oh, ", "la la", ""]}
