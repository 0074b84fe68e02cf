"""Changes to a corpus and to the list of runs lose nothing unasked, and store nothing twice."""

import pytest
from django.db import connection

from bilexweb.projects.storage import ProjectStore
from bilexweb.runs.models import Run
from tests.web.conftest import work
from tests.web.translated import BOATS, project_at, tmx


@pytest.fixture
def sides(owner, empty):
    """The ids of the French and the English side of a memory."""
    owner.upload(f"{empty}documents/", "boats.tmx", tmx(BOATS), language="fr")
    return [project_at(empty).documents.get(language=code).pk for code in ("fr", "en")]


def languages(owner, ids):
    return [owner.get(f"documents/{number}/")["language"] for number in ids]


def test_moving_one_side_of_a_memory_keeps_its_pairs(owner, empty, sides):
    for language, expected in (("en", ["en", "fr"]), ("fr", ["fr", "en"])):
        owner.send("patch", f"{empty}documents/", ids=sides[:1], language=language)
        assert languages(owner, sides) == expected
        assert owner.get(f"{empty}corpus/")["sentence_pairs"] == len(BOATS)


def test_a_side_that_is_unpaired_or_alone_in_doubt_moves_alone(owner, empty, sides):
    project_at(empty).documents.filter(pk=sides[0]).update(suspected_language="en")
    owner.send("patch", f"{empty}documents/", ids=sides[:1], language="en")
    assert languages(owner, sides) == ["en", "en"]
    owner.send("patch", f"{empty}documents/", ids=sides[:1], language="fr")
    assert languages(owner, sides) == ["fr", "en"]
    owner.post(f"{empty}document-pairs/", source=sides[0], target=sides[1], correction="unpaired")
    owner.send("patch", f"{empty}documents/", ids=sides[:1], language="en")
    assert languages(owner, sides) == ["en", "en"]


def test_both_sides_of_a_memory_share_a_discourse_type(owner, empty, sides):
    owner.send("patch", f"{empty}documents/", ids=sides[:1], discourse="popular")
    assert [one["discourse"] for one in owner.get(f"{empty}documents/")["results"]] == ["popular"] * 2


@pytest.mark.parametrize("route", ["dictionaries", "references", "suggestions"])
def test_the_same_list_is_stored_once(owner, empty, route):
    first = owner.upload(f"{empty}{route}/", "a.tsv", "fr\ten\npale\tblade\n")["result"]
    again = owner.upload(f"{empty}{route}/", "b.csv", "en,fr\nblade,pale\n")
    assert again["result"] == {"resource": first["resource"], "added": 0, "duplicates": 1}
    assert again["problems"] == ["b.csv: It is a duplicate of a.tsv."]
    (resource,) = project_at(empty).resources.all()
    assert set(ProjectStore(resource.project_id).names()) == {resource.file, resource.original}


def test_a_cancelled_evaluation_stays_until_it_is_deleted(owner, base, project):
    owner.post(f"{base}decisions/", source="insuline", target="insulin", verdict="accepted")
    scored = owner.run(base, "evaluations", method="cognate")["id"]
    cancelled = owner.post(f"{base}evaluations/", method="cognate")["id"]
    assert "Cancel it first" in owner.send("delete", f"runs/{cancelled}/", 400)["detail"]
    owner.post(f"runs/{cancelled}/cancel/")
    assert "Cancelled" in owner.page(f"/{base}evaluation/")
    for number in (scored, cancelled):
        assert f"DELETE /api/v1/runs/{number}/" in owner.page(f"/{base}evaluation/")
        owner.send("delete", f"runs/{number}/", 204)
    work()
    assert owner.get(f"{base}evaluations/")["count"] == 0
    current = Run.objects.current(project)
    owner.send("delete", f"runs/{current.pk}/", 400)
    assert ProjectStore(project.pk).has(current.inputs["sides"][0]["index"])


def test_every_run_and_evaluation_can_be_reached(owner, base, project):
    first = Run.objects.get()
    ended = {"project": project, "options": first.options, "status": "cancelled"}
    oldest = Run.objects.create(kind="evaluation", **ended)
    Run.objects.bulk_create(Run(kind=kind, **ended) for kind in ["evaluation"] * 30 + ["update"] * 110)
    assert "Review the candidates" in owner.page(f"/{base}runs/")
    owner.run(base, "updates", quick=True)  # after which old rows are pruned
    assert project.runs.filter(kind="update").count() == 100
    assert "Page 1 of 4" in owner.page(f"/{base}runs/")
    assert f"Run {first.pk}<" in owner.page(f"/{base}runs/?page=4")
    assert f"/runs/{oldest.pk}/" in owner.page(f"/{base}evaluation/?page=2")


def test_a_run_that_fills_the_databases_disk_says_so(owner, base):
    with connection.cursor() as cursor:
        cursor.execute(
            "CREATE FUNCTION no_room() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RAISE disk_full; END $$;"
            "CREATE TRIGGER no_room BEFORE INSERT ON runs_candidate EXECUTE FUNCTION no_room()"
        )
    failed = owner.run(base, "updates", quick=True)
    assert (failed["status"], "disk is full" in failed["error"]) == ("failed", True)
