"""A termbase of its own, and projects that share one: rights, claims, moving and deleting."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from bilexweb.projects.files import irreplaceable_files
from bilexweb.projects.models import OwnerKey
from bilexweb.projects.storage import OwnerStore
from tests.web.conftest import Caller, work


@pytest.fixture
def number(owner):
    return owner.post("termbases/", 201, name="Client")["id"]


@pytest.fixture
def shared(number):
    return f"termbases/{number}/"


def feeding(owner, number, source, target):
    made = owner.post("projects/", name=target, source_language=source, target_language=target, termbase=number)
    assert made["termbase"] == number
    return f"projects/{made['id']}/"


def own_termbase(owner, base):
    return f"termbases/{owner.get(base)['termbase']}/"


def accept(owner, base, source, target):
    return owner.post(f"{base}decisions/", source=source, target=target, verdict="accepted")["batch"]


def texts(owner, shared, **filters):
    entries = owner.get(f"{shared}entries/", **filters)["results"]
    return [[term["text"] for term in entry["terms"]] for entry in entries]


def test_a_project_s_own_termbase_has_its_members_and_its_name(owner, base):
    own, viewer = own_termbase(owner, base), Caller("viewer")
    assert [(one["username"], one["role"]) for one in viewer.get(f"{own}members/")["results"]] == [
        (role, role) for role in ("viewer", "reviewer", "owner")
    ]
    owner.send("patch", base, name="Renamed")
    assert [(one["name"], one["role"]) for one in viewer.get("termbases/")["results"]] == [("Renamed", "viewer")]
    assert "Termbases" not in owner.page("/")
    owner.send("delete", f"members/{owner.get(f'{base}members/')['results'][0]['id']}/")
    viewer.get(own, 404)


def test_joining_takes_the_right_to_edit(owner, number, shared):
    stranger = Caller("stranger")
    fields = {"name": "Mine", "source_language": "en", "target_language": "de", "termbase": number}
    stranger.post("projects/", 404, **fields)
    owner.post(f"{shared}members/", username="stranger", role="viewer")
    stranger.post("projects/", 403, **fields)
    stranger.send("patch", stranger.new_project(), 403, termbase=number)
    stranger.client.post(owner.post(f"{shared}invitations/", role="reviewer")["url"])
    stranger.post("projects/", 201, **fields)


def test_a_termbase_keeps_an_owner(owner, shared):
    (member,) = owner.get(f"{shared}members/")["results"]
    assert "A termbase needs an owner" in owner.send("delete", f"members/{member['id']}/", 400)["detail"]


def test_a_member_of_the_project_alone_is_told_what_to_do(owner, number):
    base = feeding(owner, number, "en", "fr")
    owner.post(f"{base}members/", username="stranger", role="reviewer")
    page = Caller("stranger").client.get(f"/{base}review/")
    assert (page.status_code, b"Ask an owner of that termbase" in page.content) == (403, True)
    assert "stranger is no member of the termbase" in owner.page(f"/{base}settings/")


@pytest.mark.parametrize(
    ("languages", "pair", "together", "alone"),
    [
        (("en", "nl"), ("blade", "wiek"), ["blade", "pale", "wiek"], ["blade", "wiek"]),
        (("fr", "de"), ("pale", "Blatt"), ["blade", "pale", "Blatt"], ["pale", "Blatt"]),
        (("fr", "en"), ("pale", "blade"), ["blade", "pale"], ["blade", "pale"]),
        (("en", "fr"), ("blade", "pale"), ["blade", "pale"], ["blade", "pale"]),
    ],
)
@pytest.mark.parametrize("undone_first", [0, 1])
def test_two_projects_claim_one_entry(owner, number, shared, languages, pair, together, alone, undone_first):
    bases = feeding(owner, number, "en", "fr"), feeding(owner, number, *languages)
    batches = accept(owner, bases[0], "blade", "pale"), accept(owner, bases[1], *pair)
    assert texts(owner, shared) == [together]
    owner.post(f"{bases[undone_first]}undo/", batch=batches[undone_first])
    assert texts(owner, shared) == [["blade", "pale"] if undone_first else alone]
    owner.post(f"{bases[1 - undone_first]}undo/", batch=batches[1 - undone_first])
    assert texts(owner, shared) == []


def test_undoing_a_rejection_keeps_what_another_project_added_since(owner, number, shared):
    french, dutch = feeding(owner, number, "en", "fr"), feeding(owner, number, "en", "nl")
    accept(owner, french, "blade", "pale")
    rejected = owner.post(f"{french}decisions/", source="blade", target="pale", verdict="rejected")
    accept(owner, dutch, "blade", "wiek")
    owner.post(f"{french}undo/", batch=rejected["batch"])
    assert texts(owner, shared) == [["blade", "pale", "wiek"]]


def test_a_program_that_knows_one_pair_leaves_the_other_languages(owner, number, shared):
    french, dutch = feeding(owner, number, "en", "fr"), feeding(owner, number, "en", "nl")
    accept(owner, french, "blade", "pale")
    accept(owner, dutch, "blade", "wiek")
    (entry,) = owner.get(f"{french}lexicon/")["results"]
    assert [term["text"] for term in entry["other_terms"]] == ["wiek"]
    owner.send("put", f"entries/{entry['id']}/", terms=entry["terms"], note="Checked.")
    assert texts(owner, shared) == [["blade", "pale", "wiek"]]
    assert f"/{dutch}lexicon/" in owner.page(f"/entries/{entry['id']}/?project={dutch.split('/')[1]}")


def test_a_private_lexicon_moves_along_with_its_history_and_undo(owner, empty, number, shared):
    own, batch = own_termbase(owner, empty), accept(owner, empty, "pale", "blade")
    owner.post(f"{shared}entries/", terms=[{"language": "en", "text": "blade"}])
    assert owner.send("patch", empty, termbase=number)["termbase"] == number
    owner.get(own, 404)
    assert texts(owner, shared, flag="duplicate") == [["blade"], ["pale", "blade"]]
    owner.post(f"{empty}undo/", batch=batch)
    assert (texts(owner, shared), texts(owner, shared, flag="duplicate")) == ([["blade"]], [])


def test_a_project_that_has_left_a_termbase_cannot_change_it(owner, number, shared):
    base = feeding(owner, number, "en", "fr")
    batch = accept(owner, base, "blade", "pale")
    accept(owner, base, "blade", "aube")
    rejected = owner.post(f"{base}decisions/", source="blade", target="aube", verdict="rejected")
    owner.send("patch", base, termbase=None)
    for undone in (batch, rejected["batch"]):
        owner.post(f"{base}undo/", batch=undone)
    assert texts(owner, shared) == [["blade", "pale"]]
    assert texts(owner, own_termbase(owner, base)) == [["blade", "aube"]]


def test_deleting_a_project_leaves_a_shared_termbase_whole(owner, empty):
    own = own_termbase(owner, empty)
    owner.post(f"{empty}members/", username="viewer", role="viewer")
    accept(owner, empty, "pale", "blade")
    second = feeding(owner, owner.get(empty)["termbase"], "fr", "de")
    owner.send("delete", own, 409)
    for base in (empty, second):
        owner.send("delete", base)
        assert texts(Caller("viewer"), own) == [["pale", "blade"]]
    owner.send("delete", own, 204)


def test_deleting_a_project_takes_its_private_termbase(owner, empty):
    own = own_termbase(owner, empty)
    accept(owner, empty, "pale", "blade")
    owner.send("delete", empty)
    owner.get(own, 404)


def test_a_termbase_s_upload_is_held_hidden_and_removed_with_it(owner, number, shared):
    key = OwnerKey("termbase", number)
    job = owner.post(f"{shared}import/", file=SimpleUploadedFile("a.csv", b"en,de\nblade,Blatt\n"), preview=True)["id"]
    work()
    assert irreplaceable_files(key) == OwnerStore(key).names("uploads/") != []
    Caller("viewer").get(f"jobs/{job}/", 404)
    assert "Blatt" in owner.page(f"/imports/{job}/")
    assert owner.job(f"imports/{job}/")["result"]["added"] == 1
    owner.send("delete", shared)
    work()
    assert OwnerStore(key).names() == []
