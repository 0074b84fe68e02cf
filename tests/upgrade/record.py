"""Records what a release stores, by using it. Run it once for each release, and commit the folder that it writes,
which is named after the release's commit:

    git worktree add /tmp/release <the release's commit>
    .venv/bin/python -m tests.upgrade.record /tmp/release

| File | Holds |
|---|---|
| `data-folder.zip` | The database as SQL, and the stored files |
| `backup.zip` | What `bilex backup` wrote at the same moment |
| `answers.zip` | What the release's API answered about it all, its exports, and the users' tokens |

The texts below are model-written.
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.outside import dump_database
from tests.server import Server, until, zipped

DOCUMENTS = {
    ("fr", "scientific", "rotor.txt"): "Le rotor de l'éolienne porte trois pales. La vitesse du vent fait tourner le "
    "rotor. Le générateur est dans la nacelle. Quand la vitesse du vent augmente, le générateur produit de "
    "l'électricité. Le frein arrête le rotor pendant la tempête.",
    ("fr", "popular", "énergie du vent.txt"): "Une éolienne produit de l'électricité. La tour porte la nacelle, et les "
    "pales tournent dans le vent. La tour est en acier. Un câble descend de la nacelle au pied de la tour.",
    ("en", "scientific", "rotor.txt"): "The rotor of a wind turbine has three blades. The generator sits in the "
    "nacelle. When the wind speed rises, the rotor turns and the generator makes electricity. In a storm the wind "
    "speed is too high, and the brake stops the rotor.",
    ("en", "popular", "wind power.txt"): "A wind turbine makes electricity. Its blades turn in the wind. The tower is "
    "made of steel and carries the nacelle. A cable runs from the nacelle to the foot of the tower.",
}
DICTIONARY = "English;Français\nwind;vent\nspeed;vitesse\ntower;tour\nsteel;acier\nfoot;pied\nstorm;tempête\nalone\n"
MEMORY = (
    ("Le frein arrête le rotor.", "The brake stops the rotor."),
    ("Le frein est dans la nacelle.", "The brake is in the nacelle."),
    ("La tour porte la nacelle.", "The tower carries the nacelle."),
)
THESAURUS = '<urn:wind> <http://www.w3.org/2004/02/skos/core#prefLabel> "vent"@fr, "wind"@en .'
FULL_ENTRY = {
    "subject": "énergie",
    "definition": 'Machine qui <capte> le "vent" & tourne.',
    "definitions": {"fr": "Une machine.", "en": "A machine;\nit turns."},
    "note": "=SUM(A1)",
    "terms": [
        {"language": "fr", "text": "aérogénérateur", "status": "preferred", "part_of_speech": "noun",
         "gender": "masculine", "term_type": "fullForm", "context": "L'aérogénérateur tourne.",
         "context_source": "notice.pdf", "note": "Technique"},
        {"language": "en", "text": "wind generator", "status": "preferred", "part_of_speech": "noun"},
        {"language": "en", "text": "WTG", "status": "admitted", "term_type": "acronym"},
        {"language": "en", "text": "windmill", "status": "deprecated"},
    ],
}  # fmt: skip
EXPORTS = ("export.tbx", "export.tbx?edition=2008", "export.csv", "export.xlsx", "export.tsv")
LATE_DOCUMENT = "Le multiplicateur relie le rotor au générateur."
# Holds two jobs before their commit: the ranking of project 2, and an early stage of project 3.
HOLD = """
CREATE FUNCTION hold() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN PERFORM pg_sleep(600); RETURN NEW; END $$;
CREATE TRIGGER hold BEFORE UPDATE OF status ON jobs_job FOR EACH ROW
  WHEN ((NEW.project_id, NEW.kind) IN ((2, 'rank'), (3, 'prepare'))) EXECUTE FUNCTION hold();
"""


def new_project(client, name):
    project = client.post("projects/", name=name, description="Été 2026", source_language="fr", target_language="en")
    base = f"projects/{project['id']}/"
    for (code, discourse, file), text in DOCUMENTS.items():
        client.upload(f"{base}documents/", file, text.encode(), language=code, discourse=discourse)
    client.upload(f"{base}dictionaries/", "general.csv", DICTIONARY.encode())
    return project["id"]


def change(client, method, path, **body):
    client.call(method, path, json=body).raise_for_status()


def do_a_terminologists_work(users):
    owner, reviewer, base = users["owner"], users["reviewer"], "projects/1/"
    new_project(owner, "Éolien")
    for role in ("reviewer", "viewer"):
        owner.post(f"{base}members/", username=role, role=role)
    change(owner, "PATCH", "users/4/", is_active=False)
    owner.upload(f"{base}thesauri/", "concepts.ttl", THESAURUS.encode())
    reference = owner.upload(f"{base}references/", "reference.tsv", b"rotor\trotor\npale\tblade\n")["result"]
    change(owner, "PATCH", f"{base}stop-list/", add=["pied"])
    owner.run(1)
    owner.post(f"{base}lookups/", terms=["pendant la tempête"])
    owner.run(1, "evaluations", method="cognate", reference=reference["resource"])

    def decide(client, source, target, verdict, **more):
        return client.post(f"{base}decisions/", source=source, target=target, verdict=verdict, **more)["batch"]

    decide(owner, "rotor", "rotor", "accepted")
    decide(owner, "éolienne", "wind turbine", "accepted")
    decide(reviewer, "éolienne", "tower", "rejected")
    decide(reviewer, "frein", "", "later")
    decide(reviewer, "acier", "", "not_a_term")
    decide(owner, "câble", "", "no_equivalent")
    owner.post(f"{base}undo/", batch=decide(owner, "tour", "foot", "accepted"))
    decide(owner, "pale", "blade", "accepted")
    decide(reviewer, "pale", "blade", "rejected", expected="accepted")
    reviewer.post(f"terms/{owner.terms(1, search='rotor')[0]['id']}/comments/", text="À revoir <b>demain</b>")

    entry = owner.post(f"{base}lexicon/", **FULL_ENTRY | {"definition": "Une ébauche."})
    change(reviewer, "PUT", f"entries/{entry['id']}/", **FULL_ENTRY)
    deleted = owner.post(f"{base}lexicon/", terms=[{"language": "fr", "text": "girouette"}])
    change(owner, "DELETE", f"entries/{deleted['id']}/")
    owner.upload(f"{base}lexicon/import/", "own.csv", b"fr,en,definition\nmoyeu,hub,Centre du rotor\n")


def use_translated_text(owner):
    """Project 4 has a memory, paired documents, a suggestion list, a respelled term, and entries filled in."""
    base = f"projects/{new_project(owner, 'Traduit')}/"
    units = "".join(
        f'<tu><tuv xml:lang="fr"><seg>{french}</seg></tuv><tuv xml:lang="en"><seg>{english}</seg></tuv></tu>'
        for french, english in MEMORY
    )
    memory = f'<tmx version="1.4"><header srclang="fr"/><body>{units}</body></tmx>'
    owner.upload(f"{base}documents/", "memory.tmx", memory.encode(), language="fr")
    owner.upload(f"{base}suggestions/", "model.tsv", b"fr\ten\nnacelle\tnacelle\nfrein\tbrake\n")
    documents = owner.get(f"{base}documents/")["results"]
    rotor = {one["language"]: one["id"] for one in documents if one["name"] == "rotor.txt"}
    owner.post(f"{base}document-pairs/", source=rotor["fr"], target=rotor["en"], correction="paired")
    owner.run(4)
    (tower,) = [one for one in owner.terms(4) if one["text"] == "tour"]
    owner.post(f"terms/{tower['id']}/correction/", text="Tour")
    owner.post(f"{base}decisions/", source="générateur", target="generator", verdict="accepted")
    owner.upload(f"{base}lexicon/import/", "three.csv", "fr,en,de\ncâble,cable,Kabel\n".encode())
    owner.post(f"{base}lexicon/fill/")


def answers_of(client):
    """Each address that tells of stored things, and its answer."""
    answers = {}

    def ask(path):
        answers[path] = client.get(path)
        return answers[path].get("results", ())

    ask("projects/")
    for user in ask("users/"):
        del user["last_login"]  # the tests log in
    for route in ("", "members/", "stop-list/", "requested-terms/", "runs/", "evaluations/", "decisions/", "history/"):
        ask(f"projects/1/{route}")
    for document in ask("projects/1/documents/"):
        ask(f"documents/{document['id']}/")
    for route in ("dictionaries", "thesauri", "references"):
        for resource in ask(f"projects/1/{route}/"):
            ask(f"resources/{resource['id']}/")
    for term in ask("projects/1/terms/"):
        ask(f"terms/{term['id']}/")
    for entry in (*ask("projects/1/lexicon/"), *ask("projects/1/lexicon/?flag=deleted")):
        ask(f"entries/{entry['id']}/revisions/")
    ask("projects/1/concordance/?language=fr&text=vitesse du vent")
    ask("projects/1/concordance/?language=en&text=blades")
    for route in ("documents/", "document-pairs/", "suggestions/", "decisions/", "history/"):
        ask(f"projects/4/{route}")
    for term in ask("projects/4/terms/"):
        ask(f"terms/{term['id']}/")
    for entry in ask("projects/4/lexicon/"):
        ask(f"entries/{entry['id']}/revisions/")
    return answers


def leave_work_unfinished(server, owner):
    """Stops the server in the middle of two runs, and leaves an upload that no worker has read."""
    server.sql(HOLD)
    held = "FROM pg_stat_activity WHERE wait_event = 'PgSleep'"
    for count, project in enumerate((2, 3), 1):
        owner.post(f"projects/{project}/runs/", encoder=False)
        until(lambda: len(server.sql(f"SELECT {held}")) == count)  # noqa: B023
    server.stop()
    server.start("--workers", "0")
    server.sql("DROP FUNCTION hold CASCADE")
    upload = {"files": {"file": ("late.txt", LATE_DOCUMENT.encode())}, "data": {"language": "fr"}}
    assert owner.call("POST", "projects/3/documents/", headers={"Prefer": "respond-async"}, **upload).status_code == 202


def record(checkout):
    commit = subprocess.check_output(["git", "rev-parse", "--short=7", "HEAD"], cwd=checkout, text=True).strip()
    destination = Path(__file__).parent / commit
    with tempfile.TemporaryDirectory() as folder:
        server = Server(folder, {"PYTHONPATH": str(checkout)})
        where = [sys.executable, "-P", "-c", "import bilexweb; print(bilexweb.__file__)"]
        assert subprocess.check_output(where, env=server.environment, text=True).startswith(str(checkout))
        try:
            server.start("--workers", "2")
            users = {name: server.add_user(name) for name in ("owner", "reviewer", "viewer", "former")}
            owner = users["owner"]
            do_a_terminologists_work(users)
            new_project(owner, "Stopped while ranking")
            new_project(owner, "Stopped early")
            use_translated_text(owner)
            server.wait_until_idle()
            leave_work_unfinished(server, owner)

            destination.mkdir()
            answers = {name: owner.call("GET", f"projects/1/{name}").content for name in EXPORTS}
            answers["answers.json"] = json.dumps(answers_of(owner))
            answers["tokens.json"] = json.dumps({name: client.token for name, client in users.items()})
            (destination / "answers.zip").write_bytes(zipped(answers))
            assert server.command("backup", destination / "backup.zip").returncode == 0
            files = sorted(path for path in (server.data / "private" / "files").rglob("*") if path.is_file())
            stored = {str(path.relative_to(server.data)): path.read_bytes() for path in files}
            stored["database.sql"] = dump_database(server.data / "run")
            (destination / "data-folder.zip").write_bytes(zipped(stored))
        finally:
            server.stop()


if __name__ == "__main__":
    record(Path(sys.argv[1]).resolve())
