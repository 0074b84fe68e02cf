"""Suggestion lists and the connected model, from the pages to the stand-in server."""

import io
import logging
import zipfile
from dataclasses import replace

import pytest

from bilexweb.cli import backup
from bilexweb.jobs import worker
from bilexweb.jobs.models import Job
from bilexweb.runs.execution import asking
from bilexweb.runs.execution.workspace import workspace_of
from bilexweb.runs.models import Run
from extraction.suggestions.asking import Asker
from extraction.suggestions.server import connected_server
from tests.stand_in import KEY, stand_in, well
from tests.web.conftest import Caller, work
from tests.web.test_source_only import finished, with_source_documents

FEW = {"term_count": 45}  # three requests


@pytest.fixture
def model(settings):
    with stand_in() as server:
        settings.MODEL_SERVER = connected_server(server.environment)
        yield server


def turn_on(owner, base, **choices):
    return owner.send("put", f"{base}model/", host=owner.get(f"{base}model/")["host"], **choices)


def reasons(caller, base, text):
    candidates = caller.get(f"terms/{caller.term(base, text)['id']}/candidates/")["results"]
    return {candidate["text"]: str(candidate) for candidate in candidates}


def after_each_request(monkeypatch, act):
    """Acts in the worker's thread, which is the only one that sees the test's transaction."""
    ask = Asker.ask

    def ask_and_act(*arguments):
        for answers in ask(*arguments):
            yield answers
            act()

    monkeypatch.setattr(Asker, "ask", ask_and_act)


def test_a_list_reaches_runs_and_lookups_but_never_the_lexicon(owner, base, project):
    rows = "fr;en\ninsuline;insulin\ninsuline;islet hormone\nsang;blood\nfoie;liver\nbaguette;French stick\n"
    assert owner.upload(f"{base}suggestions/", "chat.csv", rows)["result"]["added"] == 5
    assert [one["name"] for one in owner.get(f"{base}suggestions/")["results"]] == ["chat.csv"]
    assert "chat.csv" in owner.page(f"/{base}corpus/")
    run = owner.run(base, **FEW)
    assert (run["status"], run["model_usage"]) == ("done", None)
    assert run["notes"][0].startswith("chat.csv: Suggestions for ")
    assert "Suggested by chat.csv, but not in the target documents" in reasons(owner, base, "insuline")["islet hormone"]
    owner.job(f"{base}lookups/", terms=["baguette"])
    assert "French stick" in reasons(owner, base, "baguette")
    assert owner.pairs(base) == []


def test_nothing_is_sent_without_a_server_or_without_consent(owner, base, model, settings):
    assert model.host in owner.page(f"/{base}model/")
    owner.send("put", f"{base}model/", 409, host="http://127.0.0.1:1")
    assert (owner.run(base, **FEW)["status"], model.requests) == ("done", [])
    settings.MODEL_SERVER = None
    assert "No language model is connected" in owner.page(f"/{base}model/")
    owner.send("put", f"{base}model/", 400, host=model.host)


def test_a_run_asks_best_terms_first_and_pays_for_none_twice(owner, base, model, project):
    assert turn_on(owner, base, subject="diabetes care")["enabled"]
    run = owner.run(base, **FEW)
    assert run["model_usage"] == {"requests": 3, "tokens": 300}
    assert "Requests to the model: 3 · Tokens: 300" in owner.page(f"/{base}runs/")
    assert model.terms == [term.text for term in workspace_of(Run.objects.current(project)).selection.terms]
    assert all(list(question) == ["term"] for request in model.requests for question in request.questions)
    assert "diabetes care" in model.requests[0].prompt

    turn_on(owner, base, sends_context=True)
    assert owner.run(base, term_count=55)["model_usage"]["requests"] == 1
    assert len(model.terms) == len(set(model.terms)) == owner.get(f"{base}model/")["answers"] == 55
    assert all(question["sentence"] for question in model.requests[-1].questions)
    assert any("candidates" in question for question in model.requests[-1].questions)


def test_answers_are_used_until_they_are_deleted(owner, base, model):
    model.known = {"insuline": ["insulin", "islet hormone"], "diabète": ["diabetes"], "glucose": ["glucose"]}
    turn_on(owner, base)
    owner.run(base, **FEW)
    owner.send("delete", f"{base}model/")
    assert owner.run(base, "updates")["model_usage"] is None
    assert "Suggested by tiny" in reasons(owner, base, "insuline")["insulin"]
    owner.send("delete", f"{base}model/answers/")
    owner.run(base, "updates")
    assert "Suggested by tiny" not in reasons(owner, base, "insuline")["insulin"]
    assert len(model.requests) == 3


def test_consent_lapses_when_another_host_is_named(owner, base, model, settings):
    turn_on(owner, base, sends_context=True)
    with stand_in() as other:
        settings.MODEL_SERVER = connected_server(other.environment)
        state = owner.get(f"{base}model/")
        assert (state["enabled"], state["sends_context"], state["lapsed_host"]) == (False, False, model.host)
        assert "named another host" in owner.page(f"/{base}model/")
        run = owner.run(base, **FEW)
        assert (run["status"], model.requests, other.requests) == ("done", [], [])
        assert "The model was not asked" in run["notes"][0]


@pytest.mark.parametrize(
    ("method", "path", "status"), [("post", "runs/{run}/cancel/", "cancelled"), ("delete", "{base}model/", "done")]
)
def test_cancelling_or_turning_off_stops_the_requests_and_keeps_the_answers(
    owner, base, model, monkeypatch, method, path, status
):
    turn_on(owner, base)
    run = owner.post(f"{base}runs/", **FEW)["id"]
    work(until="ask")
    before, seen = owner.get(f"runs/{run}/"), []

    def stop():
        seen.append(owner.get(f"runs/{run}/"))
        owner.send(method, path.format(run=run, base=base))

    after_each_request(monkeypatch, stop)
    work()
    assert (seen[0]["stage"], seen[0]["model_usage"]["requests"]) == ("asking", 1)
    assert seen[0]["progress"] > before["progress"]
    assert (owner.get(f"runs/{run}/")["status"], len(model.requests)) == (status, 1)
    assert owner.get(f"{base}model/")["answers"] == 20


def test_a_long_pause_frees_the_worker_and_the_cap_spans_its_turns(owner, base, model, settings, monkeypatch):
    settings.MODEL_SERVER = replace(settings.MODEL_SERVER, most_requests=3)
    model.script = [well, lambda request: request.refuse(429, Retry_After=200)]
    turn_on(owner, base)
    started = owner.post(f"{base}runs/", **FEW)["id"]
    work(until="ask")
    for _ in range(5):
        worker.attempt(Job.objects.get(kind="ask", status="pending").pk)
    assert len(model.requests) == 2
    monkeypatch.setattr(asking.time, "time", lambda now=asking.time.time: now() + 200)
    work()
    run = owner.get(f"runs/{started}/")
    assert (run["status"], len(model.requests)) == ("done", 3)
    assert "limit of 3 requests" in " ".join(run["notes"])


def test_a_failing_model_leaves_a_warning_and_the_key_is_nowhere(owner, base, model, project, caplog):
    caplog.set_level(logging.DEBUG)
    model.known = {"insuline": ["islet hormone", KEY]}
    model.script, model.usually = [well], lambda request: request.refuse(401)
    turn_on(owner, base)
    run = owner.run(base, **FEW)
    assert run["status"] == "done"
    assert "refused the key (HTTP 401)" in owner.page(f"/{base}runs/")
    assert "without the model's suggestions: 25" in " ".join(run["notes"])
    assert owner.get(f"{base}terms/")["count"] == 45

    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w") as archive, backup.connection.cursor() as cursor:
        backup._write_tables(archive, cursor)  # as write_backup does, which cannot run inside a test's transaction
        backup._write_files(archive)
    with zipfile.ZipFile(saved) as archive:
        backed_up = b"".join(map(archive.read, archive.namelist())).decode(errors="replace")
    assert "islet hormone" in backed_up
    pages = [
        caller.page(f"/{base}{page}/") for caller in (owner, Caller("viewer")) for page in ("model", "runs", "settings")
    ]
    answers = [str(owner.get(path)) for path in (base, f"{base}model/", f"{base}runs/")]
    assert model.requests[0].headers["Authorization"].endswith(KEY)
    assert not [text for text in (backed_up, caplog.text, *pages, *answers) if KEY in text]


def test_the_model_gives_candidates_without_target_documents(owner, model):
    base = with_source_documents(owner, target_language="en")
    turn_on(owner, base, sends_context=True)
    assert finished(owner, base, **FEW)["model_usage"]["requests"]
    assert "Suggested by" in str(owner.term(base, "glycémie")["candidates"])
