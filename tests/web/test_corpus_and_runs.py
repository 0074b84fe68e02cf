from pathlib import Path

import pytest
from django.core.files.storage import default_storage
from django.core.files.uploadedfile import SimpleUploadedFile

from bilexweb.jobs import worker
from bilexweb.jobs.models import Job
from bilexweb.runs.models import Candidate, RankedTerm, Run, StoredCorpus
from extraction import tokens
from tests.server import SAMPLES, zipped
from tests.web.conftest import work

FRENCH, ENGLISH = (min((SAMPLES / code).iterdir()).read_text() for code in ("fr", "en"))


@pytest.fixture
def small(owner):
    base = owner.new_project()
    owner.upload(f"{base}documents/", "a.txt", FRENCH, language="fr")
    owner.upload(f"{base}documents/", "b.txt", ENGLISH, language="en")
    return base


def stored_files(base):
    folder = Path(default_storage.path(base))
    return sorted(path.parent.name for path in folder.rglob("*") if path.is_file())


def test_a_batch_reports_each_bad_file_and_keeps_the_rest(owner):
    base = owner.new_project()
    files = {
        "a.txt": FRENCH,
        "copy.txt": FRENCH + "\n",
        "empty.txt": "",
        "english.txt": ENGLISH,
        "photo.jpg": b"\xff\xd8\xff\xe0",
    }
    job = owner.upload(f"{base}documents/", "all.zip", zipped(files), language="fr")
    assert sorted(job["problems"]) == [
        "all.zip/copy.txt: It is a duplicate of all.zip/a.txt.",
        "all.zip/empty.txt: The file is empty.",
        "all.zip/english.txt: It seems to be in English, not French.",
        "all.zip/photo.jpg: This is a binary file, not text.",
    ]
    assert "no English documents" in owner.post(f"{base}evaluations/", 400)["detail"]
    misplaced = owner.get(f"{base}documents/")["results"][1]
    owner.send("patch", f"{base}documents/", ids=[misplaced["id"]], language="en", discourse="popular")
    assert (
        owner.get(f"documents/{misplaced['id']}/").items()
        >= {"language": "en", "seems": "", "discourse": "popular"}.items()
    )
    assert "discourse type" in owner.post(f"{base}runs/", 400, discourse="popular")["detail"]
    assert owner.run(base, encoder=False)["status"] == "done"


def test_empty_and_oversized_uploads_are_refused_at_once(owner, base, monkeypatch):
    assert (
        owner.post(f"{base}documents/", 400, file=SimpleUploadedFile("a.txt", b""), language="fr")["detail"]
        == "a.txt: The file is empty."
    )
    monkeypatch.setenv("BILEX_MAX_FILE_MB", "1")
    big = SimpleUploadedFile("a.txt", b"a" * 3_000_000)
    assert "BILEX_MAX_FILE_MB" in owner.post(f"{base}documents/", 413, file=big, language="fr")["detail"]


def test_a_dictionarys_columns_can_be_corrected(owner, small):
    job = owner.upload(f"{small}dictionaries/", "d.csv", "blood;sang;Blut\nmeal;repas;Mahlzeit\nalone\n")
    assert job["problems"] == ["d.csv: Line 3 was skipped: a term or its translation is missing."]
    path = f"resources/{job['result']['resource']}/"
    assert owner.get(path)["sample"][0] == ["sang", "blood"]
    owner.job(path, "patch", columns=[2, 0])
    assert owner.get(path)["sample"][0] == ["Blut", "blood"]
    assert "d.csv: None of its pairs" in owner.run(small, encoder=False)["notes"][0]
    failed = owner.run(small, method="direct")
    assert (failed["status"], failed["error"][:24]) == ("failed", "d.csv: None of its pairs")
    assert owner.get(f"{small}terms/")["count"] > 50


def test_a_method_says_what_it_lacks_before_the_run(owner, base):
    assert "needs a thesaurus" in owner.post(f"{base}runs/", 400, method="hierarchical")["detail"]
    assert "window" in owner.post(f"{base}runs/", 400, window=0)
    labels = '<urn:a> <http://www.w3.org/2004/02/skos/core#prefLabel> "sang"@fr, "blood"@en .'
    owner.upload(f"{base}thesauri/", "t.ttl", labels)
    assert owner.run(base, method="hierarchical", term_count=30)["status"] == "done"
    assert "concepts: sang" in owner.term(base, "insuline")["candidates"][0]["evidence"][0]


def test_the_overview_gives_figures_and_advice(owner, base):
    overview = owner.get(f"{base}corpus/")
    assert [side["documents"] for side in overview["sides"]] == [6, 6]
    assert all(side["words"] > 4000 and 0.5 < side["comparability"] <= 1 for side in overview["sides"])
    assert not any("twice" in line for line in overview["advice"])
    english = [one["id"] for one in owner.get(f"{base}documents/")["results"] if one["language"] == "en"]
    owner.post(f"{base}documents/delete/", ids=english[2:])
    assert any("twice" in line for line in owner.get(f"{base}corpus/")["advice"])


def test_a_run_can_use_one_discourse_type(owner, base):
    owner.run(base, discourse="scientific", method="cognate", term_count=40)
    examples = owner.get(f"{base}concordance/", language="fr", text="diabète", limit=200)["examples"]
    assert {example["document"].partition("-")[0] for example in examples} == {"scientific"}


def test_results_appear_whole_and_a_cancelled_run_leaves_nothing(owner, base):
    before = owner.get(f"{base}terms/")
    run = owner.post(f"{base}runs/", term_count=600, method="cognate")
    work(until="rank")
    worker.attempt(Job.objects.filter(kind="rank").first().pk)
    state = owner.get(f"runs/{run['id']}/")
    assert (state["status"], state["stage"], 0.8 < state["progress"] < 1) == ("running", "ranking", True)
    owner.get(f"terms/{RankedTerm.objects.filter(run=run['id']).first().pk}/", 404)
    assert owner.post(f"runs/{run['id']}/cancel/")["status"] == "cancelled"
    work()
    assert owner.get(f"{base}terms/") == before
    assert not RankedTerm.objects.filter(run=run["id"]).exists()
    assert owner.post(f"runs/{run['id']}/retry/")["options"]["term_count"] == 600


def test_nothing_is_tagged_twice(owner, small, monkeypatch):
    owner.run(small, method="cognate")
    tagged, tag = [], tokens.tag
    monkeypatch.setattr(tokens, "tag", lambda text, language: tagged.append(text) or tag(text, language))
    owner.upload(f"{small}documents/", "c.txt", "Le pancréas artificiel existe.", language="fr")
    assert owner.run(small, method="cognate")["status"] == "done"
    assert tagged == ["Le pancréas artificiel existe."]


def test_old_runs_are_pruned_and_a_project_takes_its_files_along(owner, small):
    for number in range(4):
        owner.upload(f"{small}documents/", f"{number}.txt", "Le repas est prêt. " * (number + 1), language="fr")
        owner.run(small, method="cognate", term_count=10)
    runs = Run.objects.filter(project=small.split("/")[1])
    assert [run.terms.count() for run in runs] == [10, 10, 0, 0]
    assert stored_files(small).count("index") == StoredCorpus.objects.filter(project=runs[0].project).count() == 3
    assert "uploads" not in stored_files(small)
    owner.post(f"{small}decisions/", source="repas", target="meal", verdict="accepted")
    candidates = Candidate.objects.exclude(term__run__in=runs).count()
    owner.send("delete", small)
    work()
    assert not Path(default_storage.path(small)).exists()
    assert Candidate.objects.count() == candidates


def test_any_phrase_can_be_looked_up(owner, base):
    job = owner.job(f"{base}lookups/", terms=["AU COURS DU", "Insulines", "gouvernail"])
    assert job["problems"] == ["“gouvernail” is absent from the French documents."]
    listed = owner.upload(f"{base}lookups/", "list.txt", "exemple\nmatin\n")
    assert len(listed["result"]["terms"]) == 2
    own = {term["text"] for term in owner.get(f"{base}terms/", kind="requested")["results"]}
    assert own == {"au cours du", "insuline", "exemple", "matin"}
    term = owner.term(base, "au cours du")
    assert (len(term["candidates"]), term["concordance"]["examples"][0]["match"].lower()[:8]) == (20, "au cours")
    owner.run(base, method="cognate", term_count=5)
    assert {term["text"] for term in owner.get(f"{base}terms/", kind="requested")["results"]} == own


def test_the_stop_list_hides_at_once(owner, base):
    first, second = owner.get(f"{base}terms/")["results"][:2]
    owner.send("patch", f"{base}stop-list/", add=[first["text"].upper()])
    assert owner.get(f"{base}terms/")["results"][0] == second
    assert owner.send("patch", f"{base}stop-list/", remove=[first["text"]]) == {"terms": []}


def test_evaluation_against_a_list_and_against_accepted_pairs(owner, base):
    assert "no accepted pairs" in owner.post(f"{base}evaluations/", 400)["detail"]
    current = owner.get(f"{base}terms/")
    reference = owner.upload(f"{base}references/", "r.tsv", "insuline\tinsulin\nrepas\tmeal\n")["result"]["resource"]
    scored = owner.run(base, "evaluations", method="cognate", reference=reference)
    assert scored["measures"]["groups"][0]["precision"][0] == 50
    owner.post(f"{base}decisions/", source="perte de poids", target="blood", verdict="accepted")
    like = owner.get(f"{base}runs/")["results"][0]["id"]
    assert owner.run(base, "evaluations", run=like)["measures"]["groups"][0]["precision"][0] == 0
    assert "withheld" in owner.page(f"/{base}evaluation/")
    assert owner.page(f"/{base}evaluation/").count("<polyline") == 4
    assert owner.get(f"{base}terms/")["results"][0]["id"] == current["results"][0]["id"]
