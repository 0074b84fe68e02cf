"""A termbase in many languages: its list, editing in bulk, and import and export by language."""

import random
from importlib import import_module

import pytest
from django.db import connection

from bilexweb.lexicon.models import Summary

THREE = "en,fr,de,definition,subject\nblade,pale,Blatt,It turns.,Wind\nhub,moyeu,,,Wind\ntower,,Turm,,\n"


@pytest.fixture
def new(owner):
    return lambda: f"termbases/{owner.post('termbases/', name='Client')['id']}/"


@pytest.fixture
def three(owner, new):
    termbase = new()
    assert imported(owner, termbase, "three.csv", THREE)["added"] == 3
    return termbase


def imported(owner, termbase, name, content, **fields):
    job = owner.upload(f"{termbase}import/", name, content, **fields)
    assert job["status"] == "done", job
    return job["result"]


def entries(owner, termbase, **filters):
    return owner.get(f"{termbase}entries/", **filters)["results"]


def texts(owner, termbase, **filters):
    return [" ".join(term["text"] for term in entry["terms"]) for entry in entries(owner, termbase, **filters)]


def tbx(language, text, status, definition):
    return f"""<martif type="TBX"><text><body><termEntry id="one"><descrip type="definition">{definition}</descrip>
    <langSet xml:lang="en"><tig><term>blade</term><termNote type="administrativeStatus">{status}Term-admn-sts</termNote>
    </tig></langSet><langSet xml:lang="{language}"><tig><term>{text}</term></tig></langSet>
    </termEntry></body></text></martif>"""


def test_filters_find_the_gaps(owner, three):
    assert texts(owner, three, missing="de") == ["hub moyeu"]
    assert texts(owner, three, missing="definition") == ["hub moyeu", "tower Turm"]
    assert texts(owner, three, missing="French,definition") == ["tower Turm"]
    assert texts(owner, three, subject="Wind", languages="de,fr") == ["pale Blatt", "moyeu"]
    assert "not a language code" in owner.get(f"{three}entries/", 400, missing="no such")["detail"]
    page = owner.page(f"/{three}?languages=de&languages=en&missing=fr")
    assert ("<th>German</th><th>English</th>" in page, "Turm" in page, "Blatt" in page) == (True, True, False)
    assert "Blatt" in owner.page(f"/{three}?languages=no+such")


def test_a_field_is_edited_in_all_the_entries_or_in_none(owner, three):
    before = entries(owner, three)
    chosen = {"ids": [one["id"] for one in before], "versions": [f"{one['id']}:{one['version']}" for one in before]}
    edit = f"{three}entries/edit/"
    assert owner.post(edit, **chosen, field="subject", value="Wind") == {"changed": 1}
    owner.post(edit, 409, **chosen, field="note", value="Stale.")
    assert [(one["subject"], one["note"]) for one in entries(owner, three)] == [("Wind", "")] * 3
    owner.post(edit, 400, ids=chosen["ids"], field="status", value="deprecated")
    owner.post(edit, 400, ids=chosen["ids"], field="status", value="banned", language="de")
    assert owner.post(edit, ids=chosen["ids"], field="status", value="deprecated", language="de") == {"changed": 2}
    assert len(texts(owner, three, missing="de")) == 3
    assert owner.get(f"entries/{before[2]['id']}/revisions/")["count"] == 3


def test_an_entry_of_another_termbase_is_not_edited(owner, three, new):
    ids = [one["id"] for one in entries(owner, three)]
    owner.post(f"{new()}entries/edit/", 409, ids=ids, field="note", value="Not mine.")


@pytest.mark.parametrize("identifier", ["one", "other"])
def test_a_second_language_replaces_nothing(owner, new, identifier):
    termbase = new()
    imported(owner, termbase, "terms.tbx", tbx("fr", "pale", "preferred", "It turns."))
    german = tbx("de", "Blatt", "admitted", "Es dreht.").replace('"one"', f'"{identifier}"')
    for _ in range(2):
        imported(owner, termbase, "terms.tbx", german)
        (entry,) = entries(owner, termbase)
        assert [(term["text"], term["status"]) for term in entry["terms"]] == [
            ("blade", "preferred"),
            ("pale", ""),
            ("Blatt", ""),
        ]
        assert entry["definition"] == "It turns.\nEs dreht."


def test_a_table_joins_by_any_language_but_not_one_of_two_homographs(owner, three):
    imported(owner, three, "a.csv", "Dutch,German\nwiek,Blatt\n")
    assert texts(owner, three, search="wiek") == ["blade pale Blatt wiek"]
    owner.post(
        f"{three}entries/", terms=[{"language": "en", "text": "hub"}, {"language": "fr", "text": "concentrateur"}]
    )
    assert imported(owner, three, "b.csv", "en,it\nhub,mozzo\n")["added"] == 1


def test_only_the_chosen_languages_are_imported(owner, new):
    termbase = new()
    imported(owner, termbase, "three.csv", THREE, languages="de, en")
    assert texts(owner, termbase) == ["Blatt blade", "hub", "Turm tower"]


def test_a_table_without_a_header_needs_its_languages(owner, new):
    termbase, table = new(), "wind turbine,éolienne\nwind speed,vitesse du vent\n"
    assert "Its languages are unclear" in owner.upload(f"{termbase}import/", "a.csv", table)["detail"]
    assert imported(owner, termbase, "a.csv", table, languages="en,fr")["added"] == 2


@pytest.mark.parametrize("kind", ["tbx", "csv", "xlsx"])
@pytest.mark.parametrize(
    ("languages", "expected"),
    [
        ("", ["blade pale Blatt", "hub moyeu", "tower Turm"]),
        ("de,fr", ["Blatt pale", "moyeu", "Turm"]),
        ("de", ["Blatt", "Turm"]),
    ],
)
def test_an_export_has_the_chosen_languages_and_comes_back_unchanged(owner, three, new, kind, languages, expected):
    data, before, other = owner.download(f"{three}export.{kind}", languages=languages), entries(owner, three), new()
    imported(owner, other, f"a.{kind}", data)
    assert texts(owner, other) == expected
    assert imported(owner, three, f"a.{kind}", data)["unchanged"] == len(expected)
    assert entries(owner, three) == before


def test_an_edited_export_of_two_languages_leaves_the_third(owner, three):
    data = owner.download(f"{three}export.csv", languages="de,fr")
    imported(owner, three, "a.csv", data.replace(b"Blatt", b"Rotorblatt"))
    assert texts(owner, three) == ["blade pale Rotorblatt", "hub moyeu", "tower Turm"]


@pytest.mark.parametrize("kind", ["tbx", "csv", "xlsx"])
def test_an_empty_termbase_can_be_exported(owner, new, kind):
    assert owner.download(f"{new()}export.{kind}")


def test_the_summaries_stay_as_they_would_be_made_afresh(owner, new):
    termbase, chance, ids = new(), random.Random(0), []

    def terms():
        return [
            {
                "language": chance.choice(["en", "de"]),
                "text": word,
                "status": chance.choice(["", "preferred", "deprecated"]),
            }
            for word in chance.sample("abcdef", 2)
        ]

    def summaries():
        rows = Summary.objects.order_by("concept_id").values()
        return [row | {"search": sorted(row["search"].split())} for row in rows]

    for _ in range(60):
        action = chance.choice(["add", "put", "delete"]) if ids else "add"
        if action == "add":
            ids.append(owner.post(f"{termbase}entries/", terms=terms())["id"])
        elif action == "put":
            owner.send(
                "put",
                f"entries/{chance.choice(ids)}/",
                terms=terms(),
                other_terms=[],
                definition=chance.choice(["", "A."]),
            )
        else:
            owner.send("delete", f"entries/{ids.pop(chance.randrange(len(ids)))}/")
        kept = summaries()
        Summary.objects.all().delete()
        with connection.cursor() as cursor:
            cursor.execute(import_module("bilexweb.lexicon.migrations.0009_summarise_entries").SUMMARISE)
        assert kept == summaries()
    assert {row["has_duplicate"] for row in kept} == {True, False}
