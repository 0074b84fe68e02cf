"""The pairs of documents on the corpus page, and owners' corrections to them."""

from django.db import connection
from django.test.utils import CaptureQueriesContext

from bilexweb.runs.models import Run
from tests.bulk import add_documents
from tests.web.translated import BEES, BOATS, QUICK_RUN, pairs_in_use, tmx, upload_apart


def listed(owner, base):
    pairs = owner.get(f"{base}document-pairs/")["results"]
    return [(one["source"]["name"], one["target"]["name"], one["correction"], one["sentence_pairs"]) for one in pairs]


def correct(owner, base, ids, correction, status=204):
    return owner.post(f"{base}document-pairs/", status, source=ids[0], target=ids[1], correction=correction)


def test_a_project_without_translated_text_shows_no_pairs(owner, base):
    assert listed(owner, base) == []
    page = owner.page(f"/{base}corpus/")
    assert "Translated text" not in page
    assert 'name="source"' not in page
    assert 'name="source"' in owner.page(f"/{base}corpus/?pairing=1")


def test_corrections_take_effect_in_the_next_run_and_outlive_it(owner, empty):
    boats = upload_apart(owner, empty, BOATS, ["<b>.txt", "b.txt"])
    short = upload_apart(owner, empty, [("Il pleut beaucoup.", "It rains a lot.")], ["c.txt", "d.txt"])
    owner.run(empty, **QUICK_RUN)
    assert listed(owner, empty) == [("<b>.txt", "b.txt", "", 12)]
    assert owner.get(f"{empty}document-pairs/")["results"][0]["shares"] == [1, 1]

    correct(owner, empty, boats, "unpaired")
    correct(owner, empty, short, "paired")
    assert listed(owner, empty) == [("c.txt", "d.txt", "paired", None), ("<b>.txt", "b.txt", "unpaired", 0)]
    page = owner.page(f"/{empty}corpus/?pairing=1")
    assert "after the next run" in page
    assert "<b>.txt" not in page
    owner.run(empty, "updates")
    assert pairs_in_use(empty) == 12

    owner.post(f"{empty}documents/delete/", ids=boats)
    assert listed(owner, empty) == [("c.txt", "d.txt", "paired", None)]
    boats = upload_apart(owner, empty, BOATS, ["e.txt", "f.txt"])
    owner.run(empty, **QUICK_RUN)
    assert listed(owner, empty) == [("e.txt", "f.txt", "unpaired", 0), ("c.txt", "d.txt", "paired", 1)]
    assert pairs_in_use(empty) == 1

    correct(owner, empty, boats, "")
    correct(owner, empty, short, "")
    owner.run(empty, **QUICK_RUN)
    assert listed(owner, empty) == [("e.txt", "f.txt", "", 12)]


def test_one_of_two_memories_that_share_a_side_can_be_unpaired(owner, empty):
    revised = [(french, english.replace("The", "This")) for french, english in BEES]
    first = owner.upload(f"{empty}documents/", "a.tmx", tmx(BEES), language="fr")["result"]["documents"]
    second = owner.upload(f"{empty}documents/", "b.tmx", tmx(revised), language="fr")["result"]["documents"]
    assert listed(owner, empty) == [("a.tmx", "a.tmx", "", 10), ("b.tmx", "b.tmx", "", 10)]
    assert "a.tmx: It is one side" in correct(owner, empty, [first[0], second[1]], "paired", 400)["detail"]
    correct(owner, empty, first, "unpaired")
    owner.run(empty, **QUICK_RUN)
    assert pairs_in_use(empty) == owner.get(f"{empty}corpus/")["sentence_pairs"] == 10
    correct(owner, empty, first, "paired")
    assert listed(owner, empty)[0] == ("a.tmx", "a.tmx", "", 10)


def test_only_the_projects_own_documents_can_be_paired(owner, empty, project):
    french, english = upload_apart(owner, empty, BEES, ["a.txt", "b.txt"])
    foreign = project.documents.filter(language="en").first().pk
    for ids in ([english, french], [french, foreign], [french, 10**30]):
        assert "side has no document" in correct(owner, empty, ids, "paired", 400)["detail"]
    assert "correction" in correct(owner, empty, [french, english], "perhaps", 400)
    assert listed(owner, empty) == []


def test_advice_for_comparable_text_is_only_given_where_most_of_it_is(owner, empty, base):
    for project in (empty, base):
        owner.upload(f"{project}documents/", "a.tmx", tmx(BOATS), language="fr")
    assert owner.get(f"{empty}corpus/")["advice"] == []
    assert "50,000 words" in owner.get(f"{base}corpus/")["advice"][0]


def test_the_page_takes_no_more_queries_for_many_pairs(owner, base, project):
    owner.page(f"/{base}corpus/")  # loads what is loaded once
    queries = []
    for count in (2, 600):
        documents = add_documents(project, count)
        rows = [[a.key, b.key, "found", 3, 0.9, 0.8] for a, b in zip(documents[::2], documents[1::2], strict=True)]
        Run.objects.filter(project=project).update(document_pairs=rows)
        with CaptureQueriesContext(connection) as made:
            page = owner.page(f"/{base}corpus/")
        queries.append(len(made))
    assert queries[1] <= queries[0]  # one fewer, as a project that is mostly translated needs no advice
    assert page.count("Found by content") == 200
    assert owner.page(f"/{base}corpus/?page=2").count("Found by content") == 100
