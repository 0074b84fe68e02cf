"""What reviewers look up or correct while a run is under way is still there when that run is published."""

import pytest

from bilexweb.jobs import worker
from bilexweb.jobs.kinds import kind_named
from bilexweb.jobs.models import Job
from bilexweb.runs.execution import lookup
from bilexweb.runs.models import Run
from tests.web.conftest import work

RUNS = {"run": ("runs/", {"term_count": 30}), "update": ("updates/", {}), "quick": ("updates/", {"quick": True})}


def ahead_of_the_run(caller, path, **body):
    """The job's result, from a worker of the quick queue."""
    job = caller.post(path, **body)["id"]
    worker.attempt(job)
    answer = caller.get(f"jobs/{job}/")
    assert answer["status"] == "done", answer
    return answer["result"]


def work_up_to_the_last_job(run):
    """Leaves the run with everything ranked, and one job that is not closed."""
    work(until="rank")
    last = Job.objects.create(kind="pair", project_id=1, group_id=run["id"])
    for job in Job.objects.filter(group_id=run["id"]).exclude(pk=last.pk):
        worker.attempt(job.pk)


def texts(caller, base, **filters):
    return [term["text"] for term in caller.get(f"{base}terms/", page_size=1000, **filters)["results"]]


@pytest.mark.parametrize("kind", RUNS)
def test_a_lookup_a_respelling_and_a_new_extent_outlive_the_run(owner, base, project, kind):
    route, settings = RUNS[kind]
    term = owner.term(base, "insuline")
    example = term["concordance"]["examples"][0]
    stretch = " ".join([*example["before"].split()[-3:], example["match"]]).replace("' ", "'")
    run = owner.post(base + route, **settings)
    work_up_to_the_last_job(run)
    ahead_of_the_run(owner, f"{base}lookups/", terms=["dans le sang"])
    (extended,) = ahead_of_the_run(owner, f"terms/{term['id']}/correction/", text=stretch)["terms"]
    assert ahead_of_the_run(owner, f"terms/{term['id']}/correction/", text="insulyne")["respelled"]
    work()
    assert Run.objects.current(project).pk == run["id"]
    listed = texts(owner, base)
    assert [listed.count(text) for text in ("dans le sang", extended["text"], "insulyne", "insuline")] == [1, 1, 1, 0]
    assert owner.term(base, "dans le sang")["candidates"]


def test_a_lookup_while_the_run_is_being_planned(owner, base, project):
    run = owner.post(f"{base}updates/", quick=True)
    planning = Job.objects.get(group_id=run["id"])
    commit = kind_named("plan").handler(planning, {})
    ahead_of_the_run(owner, f"{base}lookups/", terms=["dans le sang"])
    worker._finish(planning, commit)
    work()
    assert Run.objects.current(project).pk == run["id"]
    assert "dans le sang" in texts(owner, base)


def test_a_lookup_that_a_run_overtakes_is_done_again(owner, base, monkeypatch):
    owner.post(f"{base}updates/", quick=True)
    job = owner.post(f"{base}lookups/", terms=["dans le sang"])["id"]
    rank = lookup.TermRows

    def publish_and_rank(*arguments):
        while step := Job.objects.filter(status="pending").exclude(group_id=None).first():
            worker.attempt(step.pk)
        return rank(*arguments)

    monkeypatch.setattr(lookup, "TermRows", publish_and_rank)
    worker.attempt(job)
    work()
    (found,) = owner.get(f"jobs/{job}/")["result"]["terms"]
    assert found["id"] == owner.term(base, "dans le sang")["id"]


@pytest.mark.parametrize("kind", RUNS)
@pytest.mark.parametrize("is_planned", [True, False])
def test_a_withdrawn_term_stays_out_of_the_run(owner, base, project, kind, is_planned):
    """The run has the term from its plan, or else from catching up before the term was withdrawn."""
    route, settings = RUNS[kind]
    if is_planned:
        owner.job(f"{base}lookups/", terms=["dans le sang", "chez les patients"])
    run = owner.post(base + route, **settings)
    if is_planned:
        work_up_to_the_last_job(run)
    else:
        work(until="rank")
        ahead_of_the_run(owner, f"{base}lookups/", terms=["dans le sang", "chez les patients"])
        work(until="catch_up")
        job = Job.objects.get(kind="catch_up")
        commit = kind_named("catch_up").handler(job, {})
    owner.send("delete", f"terms/{owner.term(base, 'dans le sang')['id']}/")
    if not is_planned:
        worker._finish(job, commit)
    work()
    assert Run.objects.current(project).pk == run["id"]
    (remaining,) = texts(owner, base, kind="requested")
    assert remaining.startswith("chez le")
    assert "dans le sang" not in texts(owner, base)
