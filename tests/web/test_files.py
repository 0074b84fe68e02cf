"""Stored files stay while something needs them, and go when nothing does."""

from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from bilexweb.corpora.files import token_namer
from bilexweb.jobs import worker
from bilexweb.jobs.expiry import delete_old_jobs
from bilexweb.jobs.models import Job
from bilexweb.jobs.removal import release
from bilexweb.projects.files import needed_files
from bilexweb.projects.storage import ProjectStore, is_computed
from bilexweb.runs.models import Run
from extraction import store as arrays
from extraction.languages import get_language, get_tagger
from extraction.tokens import chunk_name
from tests.web.conftest import work

ORPHANS = {f"{folder}/{'0' * 40}.npz" for folder in ("tokens", "index", "lessons", "models", "encoder")}
QUICK_RUN = {"method": "cognate", "term_count": 5, "encoder": False}


@pytest.fixture
def tiny(owner):
    """A project of two sentences, and its storage."""
    base = owner.new_project()
    owner.upload(f"{base}documents/", "a.txt", "Le pancréas produit une hormone.", language="fr")
    owner.upload(f"{base}documents/", "b.txt", "The pancreas makes a hormone.", language="en")
    store = ProjectStore(int(base.split("/")[1]))
    yield base, store
    store.clear()


def computed(store):
    return set(filter(is_computed, store.names()))


def test_tokens_have_the_names_that_the_pipeline_gives_them():
    assert token_namer("fr")("abc") == chunk_name("abc", get_language("fr"))


def test_releasing_every_file_removes_none_that_is_needed(owner, base, project):
    owner.upload(f"{base}lexicon/import/", "t.tsv", "fr\ten\nrepas\tmeal\n", preview=True)
    store = ProjectStore(project.pk)
    needed = needed_files(project.key)
    folders = {name.partition("/")[0] for name in needed}
    assert folders >= {"uploads", "texts", "resources", "tokens", "index", "models"}
    stray = store.add("texts", b"stray")
    release(project.key, [*needed, stray])
    work()
    assert needed <= set(store.names())
    assert not store.has(stray)


def test_an_upload_looks_at_no_other_document(owner, tiny, monkeypatch):
    base, store = tiny
    monkeypatch.setattr("bilexweb.corpora.files.get_tagger", lambda code: pytest.fail("the tokens were gone through"))
    for duplicates in (0, 1):
        job = owner.upload(f"{base}documents/", "c.txt", "Le repas est prêt.", language="fr")
        assert job["result"]["duplicates"] == duplicates
    assert [name.partition("/")[0] for name in store.names()] == ["texts"] * 3


def test_the_taggers_version_is_asked_once_a_language(project, monkeypatch):
    asked = []
    monkeypatch.setattr("bilexweb.corpora.files.get_tagger", lambda code: asked.append(code) or get_tagger(code))
    needed_files(project.key)
    assert sorted(asked) == ["en", "fr"]


def test_a_previewed_file_goes_with_its_job(owner, tiny):
    base, store = tiny
    job = owner.upload(f"{base}lexicon/import/", "t.tsv", "fr\ten\nrepas\tmeal\n", preview=True)
    file = Job.objects.get(pk=job["id"]).payload["file"]
    for days, is_kept in ((6, True), (8, False)):
        Job.objects.filter(pk=job["id"]).update(sent=timezone.now() - timedelta(days))
        delete_old_jobs()
        work()
        assert store.has(file) == is_kept


def test_files_of_an_earlier_format_go_after_successful_runs(owner, tiny, monkeypatch):
    base, store = tiny
    owner.run(base, **QUICK_RUN)
    earlier = computed(store)
    for name in ORPHANS:
        store.put(name, b"words")
    monkeypatch.setattr(arrays, "FORMAT_VERSION", arrays.FORMAT_VERSION + 1)
    owner.run(base, **QUICK_RUN)
    # The run before the current one still names its indexes and its sentence pairs.
    assert computed(store) & (earlier | ORPHANS) == {name for name in earlier if not name.startswith("tokens/")}
    owner.run(base, **QUICK_RUN)
    assert computed(store).isdisjoint(earlier)
    assert len(computed(store)) == len(earlier) == 5


@pytest.mark.parametrize("work_under_way", ["runs", "lookups"])
def test_unnamed_files_stay_while_a_job_may_be_about_to_name_them(owner, tiny, work_under_way):
    base, store = tiny
    for name in ORPHANS:
        store.put(name, b"words")
    owner.post(f"{base}runs/", **QUICK_RUN)
    work(until="prune")
    owner.post(f"{base}{work_under_way}/", terms=["hormone"], **QUICK_RUN)
    worker.attempt(Job.objects.get(kind="prune", status="pending").pk)
    for job in Job.objects.filter(kind="remove", status="pending"):
        worker.attempt(job.pk)
    assert computed(store) >= ORPHANS
    owner.run(base, **QUICK_RUN)
    assert computed(store).isdisjoint(ORPHANS)


def test_a_run_waits_for_an_upload_even_if_that_fails(owner, tiny):
    base, _ = tiny
    job = owner.post(f"{base}dictionaries/", file=SimpleUploadedFile("d.tsv", b"\xff\xd8\xff\xe0\x00\x00"))
    run = owner.post(f"{base}runs/", **QUICK_RUN)
    assert run["stage"] == "waiting"
    work()
    assert owner.get(f"jobs/{job['id']}/")["detail"].startswith("d.tsv: ")
    assert owner.get(f"runs/{run['id']}/")["status"] == "done"


def test_a_run_that_the_first_release_planned_starts_over(owner, tiny):
    base, _ = tiny
    started = owner.post(f"{base}runs/", encoder=False)
    work(until="prepare")
    run = Run.objects.get(pk=started["id"])
    del run.inputs["format_version"]
    run.inputs["steps:selecting"] = [["select", {}], ["prepare", {"chore": "pool"}]]
    run.save()
    Job.objects.filter(kind="prepare").update(payload={"chore": "pool"})
    work()
    assert owner.get(f"runs/{run.pk}/")["status"] == "done"
    assert owner.term(base, "hormone")["candidates"][0]["text"] == "hormone"
