"""A run keeps the encoder that it was planned with, or its lack of one."""

from bilexweb.runs.models import Run
from tests.web.conftest import work

CHOICE = "bilexweb.runs.inputs.encoder.chosen_encoder"
NOTE = "went without the multilingual encoder"


def uses_encoder(run):
    return any("encoder" in str(reasons) for reasons in run.terms.values_list("candidates__reasons", flat=True))


def test_an_encoder_that_comes_during_a_run_waits_for_the_next(owner, base, monkeypatch):
    with monkeypatch.context() as without:
        without.setattr(CHOICE, lambda: None)
        first = owner.post(f"{base}runs/", term_count=20)
        work(until="select")
    work()
    run = Run.objects.get(pk=first["id"])
    assert (run.status, uses_encoder(run)) == ("done", False)
    assert NOTE in owner.page(f"/{base}runs/")

    update = owner.run(base, "updates")
    assert uses_encoder(Run.objects.get(pk=update["id"]))
    assert NOTE not in str(update["notes"])


def test_a_run_fails_clearly_on_a_worker_that_lacks_its_encoder(owner, base, monkeypatch):
    run = owner.post(f"{base}runs/", term_count=20)
    work(until="select")
    monkeypatch.setattr(CHOICE, lambda: None)
    work()
    assert "A worker lacks the encoder" in owner.get(f"runs/{run['id']}/")["error"]
