"""The plan of a run holds whoever executes it: steps travel as JSON, and no process needs another's memory."""

import json
import pickle
from pathlib import Path

import pytest

from extraction import indexing
from extraction.alignment.options import Options
from extraction.alignment.pairs import UNDECIDED
from extraction.alignment.task import Knowledge
from extraction.pipeline import plan
from extraction.pipeline.corpus import CorpusFiles
from extraction.pipeline.workspace import Corpora, Workspace
from extraction.store import FolderStore
from extraction.tokens import chunks, digest
from extraction.translated.sentence_pairs import UNCORRECTED
from tests.server import SAMPLES


def read(name):
    return Path(name).read_bytes()


def files_of(code, store):
    documents = []
    for path in sorted((SAMPLES / code).iterdir())[:2]:
        digests = [digest(chunk) for _, chunk in chunks(path.read_text())]
        documents.append({"name": path.name, "file": str(path), "chunks": digests, "words": 500})
    side = {"language": code, "index": indexing.index_name([code], code), "documents": documents}
    return CorpusFiles(side, read, store)


def execute(rounds, state):
    """Does each step on a fresh copy of the state, and a round's steps backwards."""
    for _, steps in json.loads(json.dumps(rounds)):
        for step in reversed(steps):
            plan.Step(*step).do(pickle.loads(pickle.dumps(state)))


@pytest.fixture
def store(tmp_path):
    return FolderStore(tmp_path)


def test_one_side_is_indexed_without_another_and_only_once(store):
    files = files_of("fr", store)
    execute(plan.indexing_rounds(files), files)
    assert store.has(files.side["index"])
    assert not any(one.steps for one in plan.indexing_rounds(files))
    before = pickle.dumps(files)
    assert files.index.code == "fr"
    assert pickle.dumps(files) == before  # what it has loaded stays behind


def test_the_rounds_leave_no_training_to_the_ranking(store):
    sides = [files_of(code, store) for code in ("fr", "en")]
    corpora = Corpora(sides, Knowledge(), Options(encoder=False), None, store, UNCORRECTED, chooses_terms=True)
    workspace = Workspace(corpora, UNDECIDED, (), ())
    execute(plan.alignment_rounds(corpora), workspace)
    stored = set(store.folder.glob("*/*"))
    terms = workspace.selection.terms
    assert next(iter(workspace.method.rank(terms[:1])))
    assert not any(path.parent.name == "pieces" for path in set(store.folder.glob("*/*")) - stored)

    places = [place for step in plan.ranking_round(terms, kept=terms[:3]).steps for place in step.arguments["places"]]
    assert sorted(places) == list(range(3, len(terms)))
    assert [step.arguments["places"] for step in plan.ranking_round(terms, kept=terms).steps] == [[]]
