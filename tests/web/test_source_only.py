"""Projects without a target language, or without target documents, and stop lists."""

import csv
import io
from pathlib import Path

import pytest

from bilexweb import demo
from bilexweb.jobs import worker
from bilexweb.jobs.models import Job
from extraction.formats.containers.tables import read_table

SAMPLES = Path(demo.__file__).parent / "samples"
SOURCE = SAMPLES / "fr" / "popular-hypoglycemie.txt"


def with_source_documents(caller, **fields):
    base = f"projects/{caller.post('projects/', name='Client', source_language='fr', **fields)['id']}/"
    caller.upload(f"{base}documents/", SOURCE.name, SOURCE.read_bytes(), language="fr")
    return base


def finished(caller, base, route="runs", **options):
    run = caller.run(base, route, **options)
    assert run["status"] == "done", run
    return run


def kinds_of_work():
    """Does the waiting jobs, and gives their kinds."""
    kinds = set()
    while pending := Job.objects.filter(status="pending").first():
        kinds.add(pending.kind)
        worker.attempt(pending.pk)
    return kinds


@pytest.fixture
def alone(owner):
    """A project without a target language, after its run."""
    base = with_source_documents(owner)
    finished(owner, base, term_count=40)
    return base


@pytest.mark.parametrize("fields", [{}, {"target_language": None}, {"target_language": ""}])
def test_the_target_language_is_optional(owner, fields):
    assert owner.post("projects/", name="Client", source_language="fr", **fields)["target_language"] is None


def test_a_run_lists_terms_with_contexts_and_learns_nothing(owner):
    base = with_source_documents(owner)
    owner.post(f"{base}runs/", term_count=40)
    assert kinds_of_work().isdisjoint({"pair", "prepare", "learn"})
    assert owner.get(f"{base}terms/")["count"] == 40
    term = owner.term(base, "hypoglycémie")
    assert term["candidates"] == []
    assert term["concordance"]["examples"][0]["match"].lower().startswith("hypoglycémie")
    assert owner.job(f"{base}lookups/", terms=["dans le sang"])["result"]["terms"]
    finished(owner, base, "updates", quick=True)
    assert owner.get(f"{base}terms/")["count"] == 41


def test_every_page_opens_without_a_target_language(owner, alone):
    for page in ("corpus", "runs", "terms", "review", "history", "evaluation", "settings", "model", "lexicon"):
        assert "Client" in owner.page(f"/{alone}{page}/")
    assert [side["language"] for side in owner.get(f"{alone}corpus/")["sides"]] == ["fr"]
    assert owner.get(f"{alone}document-pairs/")["count"] == 0


def test_what_needs_a_target_language_says_so(owner, alone):
    assert "needs a target language" in owner.post(f"{alone}evaluations/", 400)["detail"]
    with SOURCE.open("rb") as file:
        assert "needs a target language" in owner.post(f"{alone}dictionaries/", 400, file=file)["detail"]


def test_a_memory_gives_its_source_side(owner, alone):
    memory = """<tmx version="1.4"><header srclang="fr"/><body><tu>
        <tuv xml:lang="fr"><seg>La pompe à insuline est pleine.</seg></tuv>
        <tuv xml:lang="en"><seg>The insulin pump is full.</seg></tuv></tu></body></tmx>"""
    assert owner.upload(f"{alone}documents/", "memory.tmx", memory, language="fr")["result"]["added"] == 1
    assert {one["language"] for one in owner.get(f"{alone}documents/")["results"]} == {"fr"}


def test_lists_give_candidates_without_target_documents(owner):
    base = with_source_documents(owner, target_language="en")
    owner.upload(f"{base}dictionaries/", "words.tsv", "fr\ten\nsucre\tsweet\nsucre\tsugar\n")
    owner.upload(f"{base}suggestions/", "model.tsv", "fr\ten\nsucres\tsugar\nglycémie\tblood sugar\n")
    owner.upload(f"{base}lexicon/import/", "client.tsv", "fr\ten\ninsuline\tinsulin\n")
    owner.job(f"{base}lookups/", terms=["sucre", "glycémie", "insuline"])
    assert "no English documents yet" in finished(owner, base, method="thesaurus")["notes"][0]

    def candidates(text):
        return [(one["text"], len(one["evidence"])) for one in owner.term(base, text)["candidates"]]

    assert candidates("sucre") == [("sugar", 2), ("sweet", 1)]
    assert candidates("glycémie") == [("blood sugar", 1)]
    assert candidates("insuline") == [("insulin", 1)]
    owner.post(f"{base}decisions/", source="sucre", target="sugar", verdict="rejected")
    finished(owner, base, "updates")
    assert [text for text, _ in candidates("sucre")] == ["sweet", "sugar"]


def test_a_stop_list_is_pasted_or_uploaded(reviewer, base):
    pasted = reviewer.send("patch", f"{base}stop-list/", text="insuline\r\n\r\n  sucre   lent \n")
    assert pasted["terms"] == ["insuline", "sucre lent"]
    answer = reviewer.upload(f"{base}stop-list/", "stop.txt", "glycémie\ninsuline\n".encode("cp1252"))
    assert answer["result"] == {"added": 1}
    assert reviewer.get(f"{base}terms/", spelling="glycémie")["count"] == 0
    assert "Line 2" in reviewer.send("patch", f"{base}stop-list/", 400, text="a\n" + "b" * 300)["detail"]
    assert "stop.txt" in reviewer.upload(f"{base}stop-list/", "stop.txt", "\n \n")["detail"]
    assert reviewer.get(f"{base}stop-list/")["terms"] == ["insuline", "sucre lent", "glycémie"]


def status(caller, base, text):
    """The term's status, on which the list and the term's own route must agree."""
    (row,) = caller.get(f"{base}terms/", spelling=text)["results"]
    assert caller.get(f"terms/{row['id']}/")["status"] == row["status"]
    return row["status"]


def say(caller, base, source, verdict, target=""):
    return caller.post(f"{base}decisions/", source=source, target=target, verdict=verdict)["batch"]


def first_terms(caller, base, count):
    return [term["text"] for term in caller.get(f"{base}terms/")["results"][:count]]


def test_a_kept_term_is_an_entry_until_it_is_taken_back(owner, alone):
    kept = [[("hypoglycémie", "preferred")]]
    batches = [say(owner, alone, "hypoglycémie", "kept")]
    assert status(owner, alone, "hypoglycémie") == "kept"
    assert "hypoglycémie" in owner.get(f"{alone}lexicon/")["results"][0]["terms"][0]["context"].lower()
    assert b"hypoglyc" in owner.download(f"{alone}export.tbx")
    assert b"hypoglyc" in owner.download(f"{alone}export.csv")
    for verdict, entries in (("later", kept), ("kept", kept), ("not_a_term", [])):
        batches.append(say(owner, alone, "hypoglycémie", verdict))
        assert owner.pairs(alone) == entries
    for entries in (kept, kept, kept, []):
        owner.post(f"{alone}undo/", batch=batches.pop())
        assert owner.pairs(alone) == entries
    refusal = owner.post(f"{alone}decisions/", 400, source="sucre", target="sugar", verdict="accepted")
    assert "needs a target language" in refusal["detail"]


def test_a_selection_is_decided_and_undone_as_one(owner, alone):
    terms = first_terms(owner, alone, 3)
    say(owner, alone, terms[0], "not_a_term")
    done = owner.post(f"{alone}bulk-verdict/", terms=terms, verdict="kept")
    assert (done["changed"], done["skipped"]) == (2, 1)
    assert [status(owner, alone, text) for text in terms] == ["not_a_term", "kept", "kept"]
    owner.post(f"{alone}undo/", batch=done["batch"])
    assert owner.pairs(alone) == []


@pytest.mark.parametrize("language", ["en", "fr"])
@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_the_list_goes_out_and_comes_back_with_marks(owner, alone, kind, language):
    terms = first_terms(owner, alone, 4)
    say(owner, alone, terms[1], "kept")
    say(owner, alone, terms[3], "kept")
    data = owner.client.get(f"/api/v1/{alone}term-list.{kind}", headers={"Accept-Language": language}).content
    header, *rows = (row.cells for row in read_table(data, ["fr"]).rows)
    assert [row[0] for row in rows] == first_terms(owner, alone, 40)
    (described,) = (row for row in rows if row[0] == "hypoglycémie")
    assert int(described[3]) > 1
    varied = next(row for row in rows if row[4])
    concordance = owner.get(f"{alone}concordance/", language="fr", text=varied[0])
    assert set(varied[4].split("; ")) <= {text for text, *_ in concordance["forms"] + concordance["variants"]}
    assert "hypoglycémie" in described[5].lower()
    assert "No row is marked" in owner.upload(f"{alone}term-list/", f"list.{kind}", data)["detail"]

    rows[0][1:3], rows[1][1], rows[2][1] = ["Oui", "=our word"], "no", "perhaps"
    marked = io.StringIO()
    csv.writer(marked, delimiter=";").writerows([["For approval"], header, *rows, ["stylo injecteur", "x"]])
    answer = owner.upload(f"{alone}term-list/", "marked.csv", marked.getvalue())
    assert answer["result"].items() >= {"kept": 2, "not_a_term": 1, "comments": 1}.items()
    assert ["perhaps" in answer["problems"][0], "stylo injecteur" in answer["problems"][1]] == [True, True]
    assert [status(owner, alone, text) for text in terms] == ["kept", "not_a_term", "open", "kept"]
    again = owner.upload(f"{alone}term-list/", "marked.csv", marked.getvalue())["result"]
    assert (again["kept"], again["not_a_term"], again["comments"]) == (0, 0, 0)
    owner.post(f"{alone}undo/", batch=answer["result"]["batch"])
    assert [status(owner, alone, text) for text in terms] == ["open", "kept", "open", "kept"]


def test_a_mark_never_takes_a_translation_away(owner, base):
    say(owner, base, "insuline", "accepted", "insulin")
    answer = owner.upload(f"{base}term-list/", "marked.csv", "Term,Keep?\ninsuline,no\n")
    assert "accepted translation" in answer["problems"][0]
    assert status(owner, base, "insuline") == "accepted"
    assert "headings" in owner.upload(f"{base}term-list/", "other.csv", "fr,en\nsucre,sugar\n")["detail"]


def test_the_first_target_language_joins_the_project(owner, alone):
    say(owner, alone, "hypoglycémie", "kept")
    assert owner.job(f"{alone}target-languages/", language="en")["result"]["project"] == owner.get(alone)["id"]
    assert owner.get(alone)["target_language"] == "en"
    assert owner.get(f"{alone}terms/")["count"] == 40
    assert "data-terms-only" in owner.page(f"/{alone}review/")
    assert "data-terms-only" not in owner.page(f"/{alone}review/?ask=translation")
    batch = say(owner, alone, "hypoglycémie", "accepted", "hypoglycaemia")
    assert owner.pairs(alone) == [[("hypoglycémie", "preferred"), ("hypoglycaemia", "preferred")]]
    owner.post(f"{alone}undo/", batch=batch)
    assert owner.pairs(alone) == [[("hypoglycémie", "preferred")]]
    assert "already" in owner.post(f"{alone}target-languages/", 400, language="en")["detail"]


def test_another_target_language_takes_the_work_along(owner, reviewer, base):
    say(reviewer, base, "glycémie", "not_a_term")
    say(reviewer, base, "diabète", "accepted", "diabetes")
    owner.send("patch", f"{base}stop-list/", add=["repas"])
    owner.job(f"{base}lookups/", terms=["dans le sang"])
    owner.job(f"terms/{owner.term(base, 'insuline')['id']}/correction/", text="insulyne")
    job = owner.post(f"{base}target-languages/", language="nl")
    kinds = kinds_of_work()
    assert "rank" in kinds
    assert kinds.isdisjoint({"tag", "extract"})
    result = owner.get(f"jobs/{job['id']}/")["result"]
    dutch = f"projects/{result['project']}/"
    assert reviewer.get(dutch).items() >= {"termbase": owner.get(base)["termbase"], "role": "reviewer"}.items()
    assert owner.get(f"{dutch}history/")["results"][0]["user"] == "reviewer"
    found = [status(owner, dutch, text) for text in ("glycémie", "diabète", "dans le sang", "insulyne")]
    assert found == ["not_a_term", "open", "open", "open"]
    assert owner.get(f"{dutch}terms/", spelling="repas")["count"] == 0
    say(reviewer, dutch, "diabète", "accepted", "suikerziekte")
    (entry,) = owner.term(dutch, "diabète")["entries"]
    assert [term["text"] for term in entry["terms"]] == ["diabète", "diabetes", "suikerziekte"]
    documents = owner.get(f"{dutch}documents/")["results"]
    assert [one["language"] for one in documents] == ["fr"] * 6
    assert owner.get(f"documents/{documents[0]['id']}/")["text"]
