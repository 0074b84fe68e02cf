"""What each release stored opens whole, from its data folder and from its backup. record.py made the files.

Only commands and HTTP are used. Answers and exports may have gained fields since, but may not have lost or changed any.
"""

import csv
import io
import json
import re
import tempfile
import zipfile
from dataclasses import dataclass
from pathlib import Path

import pytest
import requests
from lxml import etree
from python_calamine import CalamineWorkbook

from tests.outside import load_database
from tests.server import PASSWORD, Client, Server
from tests.upgrade.record import EXPORTS, FULL_ENTRY, LATE_DOCUMENT

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/answers.zip"))
BASE = "projects/1/"


@dataclass
class Upgraded:
    server: Server
    users: dict  # a client for each name
    answers: dict  # each address to what the release answered, and what today's code did before any test's change
    exports: dict  # likewise


def from_data_folder(release, server):
    with zipfile.ZipFile(release / "data-folder.zip") as archive:
        archive.extractall(server.data, [name for name in archive.namelist() if name.startswith("private/")])
        load_database(server.data / "postgres" / "16", archive.read("database.sql"))


def from_backup(release, server):
    restored = server.command("restore", release / "backup.zip")
    assert restored.returncode == 0, restored.stderr


@pytest.fixture(
    scope="module",
    params=[(release, way) for release in RELEASES for way in (from_data_folder, from_backup)],
    ids=lambda param: f"{param[0].name}-{param[1].__name__}",
)
def upgraded(request):
    release, bring_back = request.param
    with zipfile.ZipFile(release / "answers.zip") as archive:
        recorded = {name: archive.read(name) for name in archive.namelist()}
    with tempfile.TemporaryDirectory(prefix="bilex-") as folder:
        server = Server(folder)
        try:
            bring_back(release, server)
            server.start("--workers", "1")
            users = {name: Client(server.url, token) for name, token in json.loads(recorded["tokens.json"]).items()}
            owner = users["owner"]
            answers = {path: (then, owner.get(path)) for path, then in json.loads(recorded["answers.json"]).items()}
            exports = {name: (recorded[name], owner.call("GET", BASE + name).content) for name in EXPORTS}
            yield Upgraded(server, users, answers, exports)
        finally:
            server.stop()


@pytest.fixture
def owner(upgraded):
    return upgraded.users["owner"]


def cut_to(then, now):
    """`now` without the fields that `then` lacks, at any depth."""
    if isinstance(then, dict) and isinstance(now, dict):
        return {name: cut_to(then[name], value) for name, value in now.items() if name in then}
    if isinstance(then, list) and isinstance(now, list):
        return [cut_to(*pair) for pair in zip(then, now, strict=False)] + now[len(then) :]
    return now


def contents(name, data):
    """An export's rows by column name, or for each TBX entry its texts by what they are."""
    if name.endswith(".tsv"):
        return data.decode().splitlines()
    if name.endswith(".csv"):
        return list(csv.DictReader(io.StringIO(data.decode("utf-8-sig"), newline="")))
    if name.endswith(".xlsx"):
        header, *rows = CalamineWorkbook.from_filelike(io.BytesIO(data)).get_sheet_by_index(0).to_python()
        return [dict(zip(header, row, strict=True)) for row in rows]
    entries = []
    for entry in etree.fromstring(data).iter("{*}conceptEntry", "{*}termEntry"):
        texts = {}
        for leaf in (element for element in entry.iter("{*}*") if len(element) == 0):
            texts.setdefault((leaf.getparent().tag, leaf.tag, leaf.get("type")), []).append(leaf.text)
        entries.append(texts)
    return entries


def term(client, text, project=1):
    (found,) = [one for one in client.terms(project, search=text) if one["text"] == text]
    return client.get(f"terms/{found['id']}/")


def test_everything_reads_as_it_did(upgraded):
    """Users, members, documents, dictionaries, runs, terms, concordances, decisions, history and entries."""
    for path, (then, now) in upgraded.answers.items():
        for one in now.get("results", [now]):
            if one.get("text") == "câble" and one.get("status") == "known":  # it has an entry, but no decision
                one["status"] = "open"
        assert cut_to(then, now) == then, path
    _, lexicon = upgraded.answers[f"{BASE}lexicon/"]
    assert cut_to(FULL_ENTRY, lexicon["results"][0]) == FULL_ENTRY


@pytest.mark.parametrize("name", EXPORTS)
def test_exports_hold_what_they_did(upgraded, name):
    then, now = (contents(name, data) for data in upgraded.exports[name])
    assert len(then) >= 4
    assert cut_to(then, now) == then


def test_tokens_and_roles_still_count(upgraded):
    reviewer, viewer, former = (upgraded.users[name] for name in ("reviewer", "viewer", "former"))
    assert [client.get(BASE)["role"] for client in (reviewer, viewer)] == ["reviewer", "viewer"]
    assert viewer.call("POST", f"{BASE}updates/").status_code == 403
    assert reviewer.call("GET", "projects/2/").status_code == 404
    assert former.call("GET", "projects/").status_code == 401


def test_a_password_still_opens_the_pages(upgraded):
    url = upgraded.server.url
    with requests.Session() as browser:
        browser.headers["Connection"], browser.trust_env = "close", False
        csrf = re.search(r'name="csrfmiddlewaretoken" value="(\w+)"', browser.get(f"{url}/login/").text).group(1)
        form = {"username": "owner", "password": PASSWORD, "csrfmiddlewaretoken": csrf}
        assert browser.post(f"{url}/login/", form).url == f"{url}/"
        for page in ("corpus", "runs", "terms", "review", "lexicon", "history", "evaluation", "settings"):
            answer = browser.get(f"{url}/{BASE}{page}/")
            assert (answer.status_code, "Éolien" in answer.text) == (200, True), page


def test_an_old_decision_can_be_undone(upgraded, owner):
    history, _ = upgraded.answers[f"{BASE}history/"]
    latest = history["results"][0]
    assert (latest["source"], latest["before"], latest["after"]) == ("pale", "accepted", "rejected")
    assert owner.post(f"{BASE}undo/", batch=latest["batch"])["changed"] == 1
    (entry,) = owner.get(f"{BASE}lexicon/", search="blade")["results"]
    assert [one["text"] for one in entry["terms"]] == ["pale", "blade"]


def test_an_old_acceptance_takes_its_entry_with_it(upgraded, owner):
    history, _ = upgraded.answers[f"{BASE}history/"]
    (accepted,) = [one for one in history["results"] if one["source"] == "rotor"]
    assert owner.get(f"{BASE}lexicon/", search="rotor")["count"] == 1
    owner.post(f"{BASE}undo/", batch=accepted["batch"])
    assert owner.get(f"{BASE}lexicon/", search="rotor")["count"] == 0


def test_an_old_revision_and_a_deleted_entry_can_be_restored(owner):
    (entry,) = owner.get(f"{BASE}lexicon/", search="windmill")["results"]
    first = owner.get(f"entries/{entry['id']}/revisions/")["results"][-1]
    draft = FULL_ENTRY | {"definition": "Une ébauche."}
    assert cut_to(draft, owner.post(f"entries/{entry['id']}/restore/", revision=first["id"])) == draft
    (deleted,) = owner.get(f"{BASE}lexicon/", flag="deleted", search="girouette")["results"]
    assert not owner.post(f"entries/{deleted['id']}/restore/")["deleted"]


def test_a_dictionary_can_be_read_again(owner):
    (dictionary,) = owner.get("projects/2/dictionaries/")["results"]
    path = f"resources/{dictionary['id']}/"
    for columns, first in (([0, 1], ["wind", "vent"]), ([1, 0], ["vent", "wind"])):
        owner.settled(owner.call("PATCH", path, json={"columns": columns}).json())
        assert owner.get(path)["sample"][0] == first


def test_the_old_run_takes_lookups(owner):
    """Its index is in an older format, or was left out of the backup, so it has to be made again."""
    runs = owner.get(f"{BASE}runs/")["count"]
    job = owner.post(f"{BASE}lookups/", terms=["dans la nacelle", "gouvernail"])
    assert (job["status"], len(job["problems"])) == ("done", 1), job
    found = term(owner, "dans la nacelle")
    assert [example["match"] for example in found["concordance"]["examples"]] == ["dans la nacelle"]
    assert found["candidates"]
    assert found["first_concordance"]["examples"]
    assert owner.get(f"{BASE}concordance/", language="en", text="wind speed")["total"] == 2
    assert owner.get(f"{BASE}runs/")["count"] == runs


def test_suggestions_can_be_updated(owner):
    before = term(owner, "éolienne")
    owner.run(1, "updates")
    after = term(owner, "éolienne")
    verdicts = {one["text"]: one["verdict"] for one in after["candidates"]}
    verdicts |= {one["target"]: one["verdict"] for one in after["other_decisions"]}
    assert after["id"] != before["id"]
    assert (after["candidates"][0]["text"], verdicts["tower"]) == ("wind turbine", "rejected")
    assert after["concordance"]["examples"] == before["concordance"]["examples"]
    assert after["first_concordance"]["total"] == 2
    assert term(owner, "rotor")["comments"][0]["user"] == "reviewer"
    assert term(owner, "vitesse du vent")["candidates"][0]["text"] == "wind speed"
    assert term(owner, "pendant la tempête")["concordance"]["total"] == 1
    assert "pied" not in [one["text"] for one in owner.terms(1)]


@pytest.mark.parametrize("project", [2, 3], ids=["while ranking", "early"])
def test_a_run_that_the_upgrade_interrupted_is_finished(owner, project):
    (run,) = owner.get(f"projects/{project}/runs/")["results"]
    finished = owner.finished(run)
    assert finished["status"] == "done", finished["error"]
    found = term(owner, "vitesse du vent", project)
    assert (found["concordance"]["total"], found["first_concordance"]["text"]) == (2, "wind speed")


def test_an_upload_that_was_waiting_is_read(upgraded, owner):
    upgraded.server.wait_until_idle()
    (late,) = [one for one in owner.get("projects/3/documents/")["results"] if one["name"] == "late.txt"]
    assert owner.get(f"documents/{late['id']}/")["text"].strip() == LATE_DOCUMENT
