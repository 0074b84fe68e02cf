"""Quick updates, and corpora of several pieces."""

from bilexweb.jobs.models import Job
from bilexweb.runs.models import Candidate, RankedTerm, Run
from extraction.pipeline import plan
from extraction.terms.spotting import pieces
from tests.rounding import Ranking
from tests.server import SAMPLES
from tests.web.conftest import work


def lists(run):
    found = {}
    for term, *row in Candidate.objects.filter(term__run=run["id"]).values_list("term__text", "text", "score"):
        found.setdefault(term, []).append(row)
    return {term: Ranking(rows) for term, rows in found.items()}


def rows(run):
    terms = RankedTerm.objects.filter(run=run["id"])
    assert list(terms.values_list("position", flat=True)) == list(range(len(terms)))
    columns = "text termhood variant_of requested frequency spellings pair_examples".split()
    return Ranking(terms.order_by("-termhood").values_list(*columns))


def changed(before, after):
    return {term for term in after if term not in before or before[term] != after[term]}


def test_a_quick_update_ranks_what_a_decision_bears_on(owner, base):
    before = lists({"id": Run.objects.get().pk})
    owner.post(f"{base}decisions/", source="insuline", target="insulin", verdict="accepted")
    owner.post(f"{base}decisions/", source="poids", target="mass", verdict="accepted")
    quick = owner.run(base, "updates", quick=True)
    ranked = changed(before, lists(quick))
    # The lists had the first already, and were built on it.
    assert {"insuline", "poids", "perte de poids"} <= ranked
    assert all("poids" in term or "pondéral" in term for term in ranked - {"insuline"})

    complete = owner.run(base, "updates")
    assert rows(quick) == rows(complete)
    assert ranked.isdisjoint(changed(lists(quick), lists(complete)))
    assert len(changed(before, lists(complete))) > 10 * len(ranked)


def test_a_quick_update_follows_an_undone_decision_and_the_stop_list(owner, base, project):
    owner.post(f"{base}decisions/", source="poids", target="mass", verdict="accepted")
    before = lists(owner.run(base, "updates", quick=True))
    project.decisions.update(verdict="")
    project.termbase.concepts.all().delete()
    project.stop_list = ["insuline"]
    project.save()
    after = lists(owner.run(base, "updates", quick=True))
    assert (before["poids"].texts[0], after["poids"].texts[0]) == ("mass", "weight")
    assert "insuline" not in after
    assert len(after) == len(before)


def test_a_quick_update_with_nothing_new_keeps_every_list(owner, base):
    first = {"id": Run.objects.get().pk}
    quick = owner.run(base, "updates", quick=True)
    assert (lists(quick), rows(quick)) == (lists(first), rows(first))


def test_a_large_side_is_read_in_pieces(owner, empty, monkeypatch):
    monkeypatch.setattr(pieces, "PIECE_CHARACTERS", 3000)
    monkeypatch.setattr(plan, "_SURELY_ONE_PIECE", 300)
    for code in ("fr", "en"):
        for path in sorted((SAMPLES / code).iterdir())[:4]:
            owner.upload(f"{empty}documents/", path.name, path.read_bytes(), language=code)
    run = owner.post(f"{empty}runs/", encoder=False, term_count=20)
    work(until="read_piece")
    waiting = Job.objects.filter(group_id=run["id"])
    assert {job.kind for job in waiting} == {"read_piece"} and len(waiting) >= 4
    work()
    assert owner.term(empty, "insuline")["candidates"][0]["text"] == "insulin"
