"""What workers keep between jobs never shows in a result, and what an upgrade outdates is made again."""

import random

import pytest

from bilexweb.demo import SAMPLES
from bilexweb.projects.storage import ProjectStore
from bilexweb.runs.execution.workspace import forget_workspace
from bilexweb.runs.models import RankedTerm, Run
from extraction import store
from tests.rounding import Ranking
from tests.web.conftest import work

PHRASES = ["au cours du", "dans le sang", "après le repas", "matin", "chez les patients", "exemple"]


def looked_up(owner, base, texts):
    """The candidates of these phrases. They are then taken off the list, so that they can be asked for again."""
    found = owner.job(f"{base}lookups/", terms=texts)["result"]["terms"]
    terms = [owner.get(f"terms/{term['id']}/") for term in found]
    RankedTerm.objects.filter(pk__in=[term["id"] for term in found]).delete()
    return {term["text"]: Ranking((one["text"], one["score"]) for one in term["candidates"]) for term in terms}


def test_a_lookup_does_not_depend_on_earlier_ones(owner, base, project):
    chance = random.Random(0)
    looked_up(owner, base, PHRASES)
    answers = [looked_up(owner, base, chance.sample(PHRASES, 3)) for _ in range(3)]
    for name in Run.objects.current(project).files:
        if name.startswith("models/"):
            ProjectStore(project.pk).delete(name)
    forget_workspace()
    fresh = looked_up(owner, base, PHRASES)
    for answer in answers:
        assert answer
        assert answer == {text: fresh[text] for text in answer}


@pytest.mark.parametrize("first", ["lookup", "update"])
def test_a_run_outlives_a_new_array_format(owner, monkeypatch, first):
    base = owner.new_project()
    for code in ("fr", "en"):
        owner.upload(f"{base}documents/", "a.txt", max((SAMPLES / code).iterdir()).read_text(), language=code)
    owner.run(base, encoder=False, term_count=20)
    before = owner.get(f"terms/{owner.get(f'{base}terms/')['results'][0]['id']}/")
    run = Run.objects.filter(project=base.split("/")[1])
    old_indexes = {side["index"] for side in run.first().inputs["sides"]}

    monkeypatch.setattr(store, "FORMAT_VERSION", store.FORMAT_VERSION + 1)
    if first == "lookup":
        (term,) = owner.job(f"{base}lookups/", terms=["dans le"])["result"]["terms"]
        assert owner.get(f"terms/{term['id']}/")["concordance"]["examples"]
        assert owner.get(f"terms/{before['id']}/") == before
        assert {side["index"] for side in run.first().inputs["sides"]} == old_indexes
    assert owner.run(base, "updates")["status"] == "done"
    after = owner.term(base, before["text"])
    assert (after["concordance"], after["first_concordance"]) == (before["concordance"], before["first_concordance"])
    assert old_indexes.isdisjoint(side["index"] for side in run.first().inputs["sides"])


def test_a_runs_inputs_do_not_change_once_it_is_planned(owner, base):
    run = Run.objects.filter(pk=owner.post(f"{base}runs/", term_count=20)["id"])
    work(until="pair")
    planned = run.get().inputs
    work()
    assert (run.get().status, run.get().inputs) == ("done", planned)
