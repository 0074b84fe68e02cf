"""Changing entries: what a stale view may not do, and what a merge or a split keeps."""

import re

import pytest


def add(caller, base, *terms, **more):
    """A new entry. Each term is a language, a text and perhaps a status."""
    given = [dict(zip(("language", "text", "status"), term, strict=False)) for term in terms]
    return caller.post(f"{base}lexicon/", terms=given, **more)


@pytest.fixture
def entry(owner, base):
    return add(owner, base, ("fr", "poulain"), ("en", "foal"), ("en", "colt"))


def test_a_stale_page_changes_nothing(owner, reviewer, base, entry):
    other = add(owner, base, ("fr", "poulain"))
    route, version = f"entries/{entry['id']}/", entry["version"]
    page = owner.page(f"/{route}")
    assert f"DELETE /api/v1/{route}?version={version}" in page
    assert re.findall(r'name="version" value="(\d+)"', page) == [str(version)] * 2  # of History and Split
    versions = re.findall(r'name="versions\[\]" value="(.*?)"', page)
    first = owner.get(f"{route}revisions/")["results"][0]["id"]
    saved = reviewer.send("put", route, **entry | {"note": "Theirs."})
    owner.send("delete", f"{route}?version={version}", 409)
    owner.post(f"{route}restore/", 409, revision=first, version=version)
    owner.post(f"{route}split/", 409, terms=[2], version=version)
    owner.post(f"{base}lexicon/merge/", 409, ids=[other["id"], entry["id"]], versions=versions)
    assert owner.get(route) == saved
    assert owner.post(f"{route}restore/", revision=first, version=saved["version"])["note"] == ""


def test_a_deleted_entry_can_only_be_restored(owner, base, entry):
    route, other = f"entries/{entry['id']}/", add(owner, base, ("fr", "pouliche"))
    for _ in range(2):
        owner.send("delete", route, 204)
    deleted = owner.get(route)
    assert deleted["version"] == entry["version"] + 1
    assert "deleted" in owner.send("put", route, 409, terms=entry["terms"][:1])["detail"]
    owner.send("put", route, 409, **deleted)
    owner.post(f"{route}split/", 409, terms=[2])
    owner.post(f"{base}lexicon/merge/", 409, ids=[other["id"], entry["id"]])
    assert owner.get(route) == deleted
    assert owner.post(f"{route}restore/", version=deleted["version"])["terms"] == entry["terms"]


@pytest.mark.parametrize("statuses", [("preferred", "deprecated"), ("deprecated", "preferred"), ("", "deprecated")])
def test_a_merge_keeps_a_term_deprecated(owner, empty, statuses):
    ids = [add(owner, empty, ("fr", "phtisie"), ("en", "consumption", status))["id"] for status in statuses]
    term = owner.post(f"{empty}lexicon/merge/", ids=ids)["terms"][1]
    assert (term["status"], term["fields"]) == ("deprecated", {})


def test_a_split_does_not_copy_a_deprecated_term(owner, empty):
    whole = add(owner, empty, ("fr", "phtisie", "deprecated"), ("fr", "tuberculose"), ("en", "TB"), ("en", "phthisis"))
    assert owner.post(f"entries/{whole['id']}/split/", terms=[3])["terms"][0]["text"] == "tuberculose"


def test_each_subject_of_a_merged_entry_finds_it(owner, empty):
    ids = [add(owner, empty, ("fr", "cellule"), subject=subject)["id"] for subject in ("biology", "cell biology")]
    owner.post(f"{empty}lexicon/merge/", ids=ids)
    counts = [owner.get(f"{empty}lexicon/", subject=one)["count"] for one in ("biology", "cell biology", "cell", "%")]
    assert counts == [1, 1, 0, 0]
    assert re.findall(r'<option value="([^"]*biology)"', owner.page(f"/{empty}lexicon/")) == ["biology", "cell biology"]


def test_a_note_without_a_term_is_refused(owner, entry):
    terms = [*entry["terms"], {"language": "en", "text": "\x07", "note": "Ask the vet."}]
    assert "A term is empty" in owner.send("put", f"entries/{entry['id']}/", 400, terms=terms)["detail"]


def test_every_version_can_be_reached(owner, entry):
    route = f"entries/{entry['id']}/"
    for number in range(31):
        owner.send("put", route, terms=entry["terms"], note=f"Draft {number}.")
    first, second = (owner.page(f"/{route}?page={number}") for number in (1, 2))
    offered = re.findall(r'name="revision" value="(\d+)"', first + second)
    assert list(map(int, offered)) == [one["id"] for one in owner.get(f"{route}revisions/")["results"][1:]]
    assert (len(offered), "?page=2" in first, "Draft 0.</del>" in first) == (31, True, True)


def test_an_undo_keeps_the_last_term_of_an_entry_that_someone_defined(owner, empty):
    batch = owner.post(f"{empty}decisions/", source="âne", target="donkey", verdict="accepted")["batch"]
    (entry,) = owner.get(f"{empty}lexicon/")["results"]
    owner.send("put", f"entries/{entry['id']}/", terms=entry["terms"][1:], definition="A small equid.")
    owner.post(f"{empty}undo/", batch=batch)
    assert [one["definition"] for one in owner.get(f"{empty}lexicon/")["results"]] == ["A small equid."]
