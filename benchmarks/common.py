"""The benchmark data, the scorer, and tasks loaded as `bilex align` loads them."""

import csv
import importlib.util
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from functools import cache
from pathlib import Path

from bilexweb.cli.reading import corpus, dictionary_pairs
from extraction import indexing, pipeline
from extraction.alignment.options import Options
from extraction.alignment.task import Knowledge, Task
from extraction.formats.glossaries.dictionaries import read_dictionary
from extraction.formats.termbases.skos import Thesaurus, read_thesaurus
from extraction.languages.pair import LanguagePair
from extraction.models.choice import fetch_encoder
from extraction.models.encodings import SHARDS, Encodings
from extraction.store import FolderStore
from extraction.suggestions.lists import SuggestionList
from extraction.terms.phrases import look_up
from extraction.tokens import digest
from extraction.translated.sentence_pairs import DocumentInfo

SHARED = Path(os.environ.get("BILEX_SHARED", Path(__file__).parent.parent.parent / "shared"))
DATA = SHARED / "data"
LARGE_TASKS = ("wind-fr-en", "wind-en-fr", "wind-de-en", "wind-de-fr", "office-fr-ja")
SMALL_TASKS = ("turbines-fr-en", "turbines-en-fr", "dressage-fr-en", "dressage-en-fr", "corruption-fr-en")
TASKS = SMALL_TASKS + LARGE_TASKS
# Tagged text is kept here from one benchmark to the next. Remove it after changing the extraction.
WORK = Path(os.environ.get("BILEX_BENCHMARK_DIR", Path(tempfile.gettempdir()) / "bilex-benchmarks"))
STORE = FolderStore(WORK / "cache")

_spec = importlib.util.spec_from_file_location("score", SHARED / "bench" / "score.py")
scorer = importlib.util.module_from_spec(_spec)
_spec.loader.exec_module(scorer)


def bilex(*arguments):
    """Runs the command, and returns its seconds and the peak megabytes of its largest process."""
    started = time.monotonic()
    with tempfile.TemporaryFile() as errors:
        process = subprocess.Popen(
            [sys.executable, "-m", "bilexweb", *map(str, arguments), "--data-dir", WORK], stderr=errors
        )
        _, status, usage = os.wait4(process.pid, 0)
        errors.seek(0)
        if status:
            sys.exit(errors.read().decode())
    return time.monotonic() - started, usage.ru_maxrss / 1024


def sides(name, corpora=None):
    domain, source, target = name.split("-")
    corpora = corpora or DATA / "corpora" / domain
    return [
        "--source",
        corpora / source,
        "--target",
        corpora / target,
        "--source-lang",
        source,
        "--target-lang",
        target,
    ]


def score_command(name, *options, corpora=None, dictionary=True):
    folder = DATA / "tasks" / name
    given = ["--dictionary", folder / "dictionary.tsv"] * (dictionary and (folder / "dictionary.tsv").exists())
    with tempfile.NamedTemporaryFile() as output:
        bilex(
            "align", *sides(name, corpora), *given, "--terms", folder / "terms.txt", "--output", output.name, *options
        )
        return scorer.align(output.name, folder / "reference.tsv")


def index_of(texts, code):
    return indexing.index_corpus(indexing.index_name(list(map(digest, texts)), code), texts, code, STORE)


@cache
def documents_of(domain, code):
    memory = DATA / "corpora" / domain / "memory.tmx"
    return corpus(memory if memory.exists() else memory.with_name(code), code)


def texts_of(domain, code):
    return [document.text for document in documents_of(domain, code)]


@cache
def encodings():
    """Those of the encoder that BILEX_ENCODER names, or of the default one."""
    return Encodings(fetch_encoder(), STORE)


def keep_vectors(texts):
    """Stores the vectors of these texts, so that the next benchmark need not compute them."""
    for shard in range(SHARDS):
        encodings().store_shard(shard, texts)


@cache
def thesaurus():
    return Thesaurus.merged(
        read_thesaurus(path.name, path.read_bytes()) for path in sorted((DATA / "thesaurus").iterdir())
    )


class Benchmark:
    """A task with its reference list. `texts` replaces the documents of its two sides."""

    def __init__(self, name, texts=None, dictionary=True, encoder=True, thesaurus_too=False):
        domain, *codes = name.split("-")
        self.name, self.folder = name, DATA / "tasks" / name
        self.reference, languages = self.folder / "reference.tsv", LanguagePair(*codes)
        listed = self.folder / "dictionary.tsv"
        has_dictionary = dictionary and listed.exists()
        knowledge = Knowledge(
            {listed.name: read_dictionary(name, listed.read_bytes(), languages).pairs} if has_dictionary else {},
            thesaurus() if thesaurus_too and languages == ("de", "fr") else None,
        )
        indexes = map(index_of, texts or [texts_of(domain, code) for code in codes], codes)
        self.task = Task(*indexes, knowledge, Options(encoder=encoder), STORE, encodings() if encoder else None)
        keep_vectors(pipeline.texts_to_encode(self.task))
        if not texts:
            sides = (documents_of(domain, code) for code in codes)
            infos = ([DocumentInfo(one.digest, one.file_id, one.segments) for one in side] for side in sides)
            self.task = pipeline.with_sentence_pairs(self.task, *infos)
        self.right = {row[0]: set(map(scorer.key, row[2].split("|"))) for row in scorer.reference_rows(self.reference)}
        self.terms = {text: term for text in self.right if (term := look_up(self.task.source, text))}

    def suggestions(self, name):
        """The list of suggestions with this name in the task's folder."""
        return SuggestionList.of_pairs(name, dictionary_pairs(self.folder / name, *self.task.languages))

    def having(self, **options):
        return replace(self.task, options=Options(**options))

    def rank(self, method, texts=None):
        texts = list(self.terms if texts is None else texts)
        return dict(zip(texts, method.rank([self.terms[text] for text in texts]), strict=True))

    def score(self, method):
        ranked = self.rank(method).items()
        rows = [(text, n, one.text, one.confidence) for text, found in ranked for n, one in enumerate(found, 1)]
        return self.score_rows(rows)

    def score_rows(self, rows):
        with tempfile.NamedTemporaryFile("w", encoding="utf-8", newline="") as output:
            csv.writer(output, delimiter="\t").writerows([("source", "rank", "target", "confidence"), *rows])
            output.flush()
            return scorer.align(output.name, self.reference)

    def place(self, text, candidates):
        return next((rank for rank, one in enumerate(candidates, 1) if scorer.key(one.text) in self.right[text]), 0)


def both(figures):
    return f"{figures['p@1']:.0f} / {figures['p@20']:.0f}"


def row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def heading(*cells):
    print()
    row(*cells)
    print("|" + "---|" * len(cells))
