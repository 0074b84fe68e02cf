"""Projects without a target language, or without target documents, and stop lists."""

from pathlib import Path

import pytest

from bilexweb import demo
from bilexweb.jobs.models import Job
from tests.web.conftest import work

SAMPLES = Path(demo.__file__).parent / "samples"
SOURCE = SAMPLES / "fr" / "popular-hypoglycemie.txt"


def with_source_documents(caller, **fields):
    base = f"projects/{caller.post('projects/', name='Client', source_language='fr', **fields)['id']}/"
    caller.upload(f"{base}documents/", SOURCE.name, SOURCE.read_bytes(), language="fr")
    return base


def finished(caller, base, route="runs", **options):
    run = caller.run(base, route, **options)
    assert run["status"] == "done", run
    return run


@pytest.fixture
def alone(owner):
    """A project without a target language, after its run."""
    base = with_source_documents(owner)
    finished(owner, base, term_count=40)
    return base


@pytest.mark.parametrize("fields", [{}, {"target_language": None}, {"target_language": ""}])
def test_the_target_language_is_optional(owner, fields):
    assert owner.post("projects/", name="Client", source_language="fr", **fields)["target_language"] is None


def test_a_run_lists_terms_with_contexts_and_learns_nothing(owner):
    base = with_source_documents(owner)
    owner.post(f"{base}runs/", term_count=40)
    work(until="select")
    assert not Job.objects.filter(kind="learn").exists()
    work()
    assert owner.get(f"{base}terms/")["count"] == 40
    term = owner.term(base, "hypoglycémie")
    assert term["candidates"] == []
    assert term["concordance"]["examples"][0]["match"].lower().startswith("hypoglycémie")
    assert owner.job(f"{base}lookups/", terms=["dans le sang"])["result"]["terms"]
    finished(owner, base, "updates", quick=True)
    assert owner.get(f"{base}terms/")["count"] == 41


def test_every_page_opens_without_a_target_language(owner, alone):
    for page in ("corpus", "runs", "terms", "review", "history", "evaluation", "settings", "model", "lexicon"):
        assert "Client" in owner.page(f"/{alone}{page}/")
    assert [side["language"] for side in owner.get(f"{alone}corpus/")["sides"]] == ["fr"]
    assert owner.get(f"{alone}document-pairs/")["count"] == 0


def test_what_needs_a_target_language_says_so(owner, alone):
    assert "needs a target language" in owner.post(f"{alone}evaluations/", 400)["detail"]
    with SOURCE.open("rb") as file:
        assert "needs a target language" in owner.post(f"{alone}dictionaries/", 400, file=file)["detail"]


def test_a_memory_gives_its_source_side(owner, alone):
    memory = """<tmx version="1.4"><header srclang="fr"/><body><tu>
        <tuv xml:lang="fr"><seg>La pompe à insuline est pleine.</seg></tuv>
        <tuv xml:lang="en"><seg>The insulin pump is full.</seg></tuv></tu></body></tmx>"""
    assert owner.upload(f"{alone}documents/", "memory.tmx", memory, language="fr")["result"]["added"] == 1
    assert {one["language"] for one in owner.get(f"{alone}documents/")["results"]} == {"fr"}


def test_lists_give_candidates_without_target_documents(owner):
    base = with_source_documents(owner, target_language="en")
    owner.upload(f"{base}dictionaries/", "words.tsv", "fr\ten\nsucre\tsweet\nsucre\tsugar\n")
    owner.upload(f"{base}suggestions/", "model.tsv", "fr\ten\nsucres\tsugar\nglycémie\tblood sugar\n")
    owner.upload(f"{base}lexicon/import/", "client.tsv", "fr\ten\ninsuline\tinsulin\n")
    owner.job(f"{base}lookups/", terms=["sucre", "glycémie", "insuline"])
    assert "no English documents yet" in finished(owner, base)["notes"][0]

    def candidates(text):
        return [(one["text"], len(one["evidence"])) for one in owner.term(base, text)["candidates"]]

    assert candidates("sucre") == [("sugar", 2), ("sweet", 1)]
    assert candidates("glycémie") == [("blood sugar", 1)]
    assert candidates("insuline") == [("insulin", 1)]
    owner.post(f"{base}decisions/", source="sucre", target="sugar", verdict="rejected")
    finished(owner, base, "updates")
    assert [text for text, _ in candidates("sucre")] == ["sweet", "sugar"]


def test_a_stop_list_is_pasted_or_uploaded(reviewer, base):
    pasted = reviewer.send("patch", f"{base}stop-list/", text="insuline\r\n\r\n  sucre   lent \n")
    assert pasted["terms"] == ["insuline", "sucre lent"]
    answer = reviewer.upload(f"{base}stop-list/", "stop.txt", "glycémie\ninsuline\n".encode("cp1252"))
    assert answer["result"] == {"added": 1}
    assert reviewer.get(f"{base}terms/", spelling="glycémie")["count"] == 0
    assert "Line 2" in reviewer.send("patch", f"{base}stop-list/", 400, text="a\n" + "b" * 300)["detail"]
    assert "stop.txt" in reviewer.upload(f"{base}stop-list/", "stop.txt", "\n \n")["detail"]
    assert reviewer.get(f"{base}stop-list/")["terms"] == ["insuline", "sucre lent", "glycémie"]
