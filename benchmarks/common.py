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

from bilexweb.cli.reading import corpus
from extraction import indexing
from extraction.alignment.options import Options
from extraction.alignment.task import Knowledge, Task
from extraction.formats.glossaries.dictionaries import read_dictionary
from extraction.formats.termbases.skos import Thesaurus, read_thesaurus
from extraction.languages.pair import LanguagePair
from extraction.store import FolderStore
from extraction.terms.phrases import look_up
from extraction.tokens import digest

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
    given = ["--dictionary", folder / "dictionary.tsv"] * dictionary
    with tempfile.NamedTemporaryFile() as output:
        bilex(
            "align", *sides(name, corpora), *given, "--terms", folder / "terms.txt", "--output", output.name, *options
        )
        return scorer.align(output.name, folder / "reference.tsv")


def index_of(texts, code):
    return indexing.index_corpus(indexing.index_name(list(map(digest, texts)), code), texts, code, STORE)


@cache
def texts_of(domain, code):
    return [document.text for document in corpus(DATA / "corpora" / domain / code, code)]


@cache
def thesaurus():
    return Thesaurus.merged(
        read_thesaurus(path.name, path.read_bytes()) for path in sorted((DATA / "thesaurus").iterdir())
    )


class Benchmark:
    def __init__(self, name, source_texts=None, target_texts=None, thesaurus_too=True):
        domain, source, target = name.split("-")
        self.name, self.reference = name, DATA / "tasks" / name / "reference.tsv"
        pairs = read_dictionary(
            name, (DATA / "tasks" / name / "dictionary.tsv").read_bytes(), LanguagePair(source, target)
        ).pairs
        self.task = Task(
            index_of(source_texts or texts_of(domain, source), source),
            index_of(target_texts or texts_of(domain, target), target),
            Knowledge(
                {"dictionary.tsv": pairs}, thesaurus() if thesaurus_too and (source, target) == ("de", "fr") else None
            ),
            Options(),
            STORE,
        )
        self.right = {row[0]: set(map(scorer.key, row[2].split("|"))) for row in scorer.reference_rows(self.reference)}
        self.terms = {text: term for text in self.right if (term := look_up(self.task.source, text))}

    def having(self, **options):
        return replace(self.task, options=Options(**options))

    def rank(self, method, texts=None):
        texts = list(self.terms if texts is None else texts)
        return dict(zip(texts, method.rank([self.terms[text] for text in texts]), strict=True))

    def score(self, method):
        rows = [
            (text, rank, one.text) for text, found in self.rank(method).items() for rank, one in enumerate(found, 1)
        ]
        with tempfile.NamedTemporaryFile("w", encoding="utf-8", newline="") as output:
            csv.writer(output, delimiter="\t").writerows([("source", "rank", "target"), *rows])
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
