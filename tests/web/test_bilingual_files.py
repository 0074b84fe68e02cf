"""Bilingual files, from the upload to the run."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from bilexweb.jobs.models import Job
from bilexweb.projects.files import irreplaceable_files
from bilexweb.projects.storage import ProjectStore
from bilexweb.runs.execution.workspace import forget_workspace
from bilexweb.runs.models import Run
from extraction import store
from extraction.formats.documents import Document as Read
from extraction.pipeline import pairing
from extraction.tokens import digest
from tests.server import zipped
from tests.web.conftest import work
from tests.web.translated import BEES, BOATS, QUICK_RUN, pairs_in_use, po, project_at, tmx, tsv, upload_apart, xliff


@pytest.fixture
def send(owner, empty, monkeypatch):
    """Uploads as a client that waits for the answer, and gives that with its HTTP status."""
    monkeypatch.setattr("bilexweb.jobs.api.wait_for", lambda job, seconds: work() or Job.objects.get(pk=job.pk))

    def sent(name, content, language="fr"):
        file = SimpleUploadedFile(name, content if isinstance(content, bytes) else content.encode())
        response = owner.client.post(f"/api/v1/{empty}documents/", {"file": file, "language": language})
        return {"code": response.status_code, "problems": response.json()["problems"], **response.json()["result"]}

    return sent


def assert_all_stored_files_are_backed_up(base):
    project = project_at(base)
    stored = [name for name in ProjectStore(project.pk).names() if not name.endswith(".npz")]
    assert sorted(stored) == irreplaceable_files(project.key)


@pytest.mark.parametrize("write", [tmx, xliff, po, tsv])
@pytest.mark.parametrize(("side", "other"), [("fr", "en"), ("en", "fr")])
def test_one_upload_fills_both_sides(owner, empty, send, write, side, other):
    name = f"boats.{write.__name__}"
    assert send(name, write(BOATS), side).items() >= {"code": 201, "added": 2, "sentence_pairs": 12}.items()
    documents = {one["language"]: one["id"] for one in owner.get(f"{empty}documents/")["results"]}
    assert owner.get(f"documents/{documents['en']}/")["text"].split("\n") == [english for _, english in BOATS]
    again = send(f"copy.{write.__name__}", write(BOATS), other)
    assert (again["code"], again["problems"]) == (200, [f"copy.{write.__name__}: It is a duplicate of {name}."])
    assert_all_stored_files_are_backed_up(empty)


def test_the_same_pairs_in_another_form_are_a_duplicate(empty, send):
    sent = send("all.zip", zipped({"a.tmx": tmx(BOATS), "b.po": po(BOATS), "c.tmx": tmx(BEES)}))
    assert (sent["added"], sent["duplicates"], sent["sentence_pairs"]) == (4, 2, 22)
    assert send("french.txt", "\n".join(french for french, _ in BEES))["code"] == 200
    assert_all_stored_files_are_backed_up(empty)


@pytest.mark.parametrize(
    ("units", "keeps_text"),
    [
        (BOATS, True),
        ([*BOATS, BOATS[0], ("Sans traduction.", "Sans traduction.")], True),
        ([(f"<b>{french}</b>", f"<b>{english}</b>") for french, english in BOATS], False),
    ],
    ids=["tidy", "repeats", "markup"],
)
def test_a_memory_that_the_first_release_read_gains_its_pairs(owner, empty, send, units, keeps_text):
    project = project_at(empty)
    ids = upload_apart(owner, empty, BOATS, ["old.txt", "old.txt"])
    for document, lines in zip(ids, zip(*units, strict=True), strict=True):  # 1.0.0 stored every segment as it was
        row = project.documents.filter(pk=document)
        ProjectStore(project.pk).put(row.get().file, "\n".join(lines).encode())
        read = Read("old.tmx", row.get().language, "\n".join(lines))
        row.update(name=read.name, digest=read.digest, chunks=[digest(read.text)], discourse="popular")
    before = [owner.get(f"documents/{document}/") for document in ids]
    assert owner.get(f"{empty}corpus/")["advice"][0].startswith("old.tmx is stored without its sentence pairs")

    sent = send("new.tmx", tmx(units), "en")
    assert owner.get(f"{empty}corpus/")["advice"] == []
    assert sent.items() >= {"code": 201, "added": 0, "updated": 2, "sentence_pairs": 12, "problems": []}.items()
    assert send("new.tmx", tmx(units))["code"] == 200
    assert list(project.documents.values_list("id", "name", "discourse")) == [
        (one, "old.tmx", "popular") for one in ids
    ]
    assert ([owner.get(f"documents/{document}/") for document in ids] == before) == keeps_text
    assert_all_stored_files_are_backed_up(empty)
    owner.run(empty, **QUICK_RUN)
    assert pairs_in_use(empty) == 12


def test_two_memories_may_share_a_side(owner, empty, send):
    revised = [(french, english.replace("rudder", "helm")) for french, english in BOATS]
    assert [send(name, tmx(pairs))["added"] for name, pairs in (("a.tmx", BOATS), ("b.tmx", revised))] == [2, 2]
    owner.run(empty, **QUICK_RUN)
    assert pairs_in_use(empty) == 12 + 3


def test_a_deleted_side_comes_back_with_the_file(owner, empty, send):
    french, english = send("a.tmx", tmx(BOATS))["documents"]
    owner.send("delete", f"documents/{english}/")
    work()
    assert [one["id"] for one in owner.get(f"{empty}documents/")["results"]] == [french]
    assert_all_stored_files_are_backed_up(empty)
    assert send("a.tmx", tmx(BOATS)).items() >= {"code": 201, "added": 1, "problems": []}.items()
    owner.run(empty, **QUICK_RUN)
    assert pairs_in_use(empty) == 12


def test_sides_with_swapped_labels_can_be_moved(owner, empty, send):
    french, english = send("a.tmx", tmx([pair[::-1] for pair in BOATS]))["documents"]
    owner.send("patch", f"{empty}documents/", ids=[french], language="en")
    owner.send("patch", f"{empty}documents/", ids=[english], language="fr")
    owner.run(empty, **QUICK_RUN)
    assert pairs_in_use(empty) == 12


def test_a_readers_warning_is_reported_and_stays_with_the_document(owner, empty, send):
    content = f"<boat><part>{BOATS[0][0]}</part><part>{BOATS[1][0]}</part></boat>"
    sent = send("odd.xml", content)
    (warning,) = sent["problems"]
    assert (sent["code"], warning[:39]) == (201, "odd.xml: Bilex does not know its markup")
    assert owner.get(f"{empty}documents/")["results"][0]["warnings"] == [warning]
    assert "Check its text" in owner.page(f"/{empty}corpus/")
    assert warning in owner.page(f"/documents/{sent['documents'][0]}/")
    assert send("odd.xml", content)["problems"] == ["odd.xml: It is a duplicate of odd.xml."]


def test_a_run_keeps_its_pairs_and_remakes_them_after_an_upgrade(owner, empty, send, monkeypatch):
    searches, find = [], pairing.find_sentence_pairs
    monkeypatch.setattr(pairing, "find_sentence_pairs", lambda *given: searches.append(1) or find(*given))
    memory = send("a.tmx", tmx(BOATS))["documents"]
    upload_apart(owner, empty, BEES, ["x.txt", "y.txt"])
    started = owner.post(f"{empty}runs/", encoder=False)
    work(until="pair")
    assert (owner.get(f"runs/{started['id']}/")["stage"], searches) == ("pairing", [])
    owner.post(f"{empty}documents/delete/", ids=memory)
    work()
    found = Run.objects.get(pk=started["id"]).document_pairs
    assert [row[2:4] for row in found] == [["file", 12], ["found", 10]]

    forget_workspace()
    assert owner.job(f"{empty}lookups/", terms=["de la ruche"])["result"]["terms"]
    forget_workspace()
    assert owner.run(empty, "updates")["status"] == "done"
    assert (pairs_in_use(empty), len(searches)) == (22, 1)

    monkeypatch.setattr(store, "FORMAT_VERSION", store.FORMAT_VERSION + 1)
    assert owner.run(empty, "updates")["status"] == "done"
    assert (pairs_in_use(empty), len(searches)) == (22, 2)
    assert Run.objects.current(project_at(empty)).document_pairs == found
