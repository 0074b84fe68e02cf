"""Translated text. Give any of `quality`, `pairing`, `growth` and `share`, or nothing for all."""

import random
import sys
import tempfile
import time
import tracemalloc
from functools import cache
from pathlib import Path

import numpy as np

from benchmarks.common import DATA, STORE, bilex, heading, index_of, row, scorer
from bilexweb.cli.reading import corpus, dictionary_pairs
from extraction import indexing, pipeline
from extraction.alignment import methods
from extraction.alignment.options import Options
from extraction.alignment.task import Knowledge, Task
from extraction.formats.documents import sentence_pairs
from extraction.languages import get_language
from extraction.models.choice import fetch_encoder
from extraction.models.encodings import SHARDS, Encodings
from extraction.parallel import tune_process
from extraction.store import FolderStore
from extraction.terms.extract import extract
from extraction.tokens import Tokens, corpus_chunks, digest, tag_chunks
from extraction.translated.sentence_pairs import DocumentInfo

MEMORY = DATA / "corpora" / "buddhism" / "memory.tmx"
CODES = "ja", "en"
DOCUMENTS, PARAGRAPH, DROPPED = 40, 5, 0.03
COMPARABLE = ("wind-fr-en", "wind-de-en", "wind-de-fr", "office-fr-ja", "turbines-fr-en", "dressage-fr-en")
RARE = 20  # occurrences


@cache
def memory():
    return [corpus(MEMORY, code)[0] for code in CODES]


def as_documents():
    """For each side, the memory as texts in paragraphs, with some sentences dropped. The order of both is the same."""
    pairs = sentence_pairs(*memory())
    sides = []
    for side, (document, space) in enumerate(zip(memory(), ("", " "), strict=True)):
        chance = random.Random(side)
        sentences = [document.text[pair[side].start : pair[side].end] for pair in pairs]
        texts = []
        for number in range(DOCUMENTS):
            part = sentences[len(pairs) * number // DOCUMENTS : len(pairs) * (number + 1) // DOCUMENTS]
            paragraphs = (part[start : start + PARAGRAPH] for start in range(0, len(part), PARAGRAPH))
            kept = ([one for one in paragraph if chance.random() >= DROPPED] for paragraph in paragraphs)
            texts.append("\n\n".join(map(space.join, kept)))
        sides.append(texts)
    return sides


def score(label, name, source, target, *options):
    folder = DATA / "tasks" / name
    _, source_code, target_code = name.split("-")
    sides = "--source", source, "--target", target, "--source-lang", source_code, "--target-lang", target_code
    with tempfile.NamedTemporaryFile() as output:
        bilex("align", *sides, "--terms", folder / "terms.txt", "--output", output.name, *options)
        figures = scorer.align(output.name, folder / "reference.tsv")["all"]
    row(name, label, *(figures[measure] for measure in ("p@1", "p@20", "calibration_error")))


def quality():
    heading("Task", "Setting", "P@1", "P@20", "Calibration error")
    score("the TMX, no dictionary", "buddhism-ja-en", MEMORY, MEMORY)
    with tempfile.TemporaryDirectory() as scratch:
        chance = random.Random(0)
        for code, texts in zip(CODES, as_documents(), strict=True):
            Path(scratch, code).mkdir()
            for text in texts:
                Path(scratch, code, f"{chance.getrandbits(32):08x}.txt").write_text(text, encoding="utf-8")
        score("40 documents a side", "buddhism-ja-en", *(Path(scratch, code) for code in CODES))
    sides = [DATA / "corpora" / "corruption" / code for code in ("fr", "en")]
    score("default", "corruption-fr-en", *sides, "--dictionary", DATA / "tasks" / "corruption-fr-en" / "dictionary.tsv")


def pairing():
    heading("Corpora", "Documents", "Paired", "Sentence pairs", "CPU seconds")
    named = []
    for name in (*COMPARABLE, "corruption-fr-en"):
        domain, *codes = name.split("-")
        sides = [corpus(DATA / "corpora" / domain / code, code) for code in codes]
        dictionary = dictionary_pairs(DATA / "tasks" / name / "dictionary.tsv", *codes)
        texts = [[document.text for document in side] for side in sides]
        names = [[Path(document.name).name for document in side] for side in sides]
        found = pair(name, codes, texts, names, Knowledge({"dictionary.tsv": dictionary}))
        named += [(name, *one) for one in found if name in COMPARABLE]
    numbers = list(map(str, range(DOCUMENTS)))
    found = pair("buddhism as documents, no encoder", CODES, as_documents(), [numbers, numbers], Knowledge())
    print(f"\nWrong pairs of buddhism: {sum(one.source != one.target for one in found)}")
    for one in named:
        print(*one)


def pair(label, codes, texts, names, knowledge):
    with tempfile.TemporaryDirectory() as scratch:
        indexes = map(index_of, texts, codes)
        task = Task(*indexes, knowledge, Options(encoder=False), FolderStore(Path(scratch)))
        _ = task.listed.links  # which every run needs anyway
        infos = [list(map(DocumentInfo, side)) for side in names]
        seconds, found = timed(pipeline.sentence_pairs, task, *infos)
    row(label, " + ".join(str(len(side)) for side in texts), len(found.documents), len(found), f"{seconds:.1f}")
    return found.documents


def timed(function, *arguments):
    started = time.process_time()
    result = function(*arguments)
    return time.process_time() - started, result


def multiplied(texts, code, copies):
    """The index of so many copies of the texts. Each has its own rare words, so that the vocabulary grows too."""
    language = get_language(code)
    tokens = tag_chunks(corpus_chunks(texts), language, STORE)
    size = len(tokens.strings)
    is_rare = np.bincount(tokens.form, minlength=size)[tokens.form] <= RARE
    is_rare &= np.array([string.isalnum() for string in tokens.strings])[tokens.form]
    strings = [*tokens.strings, *(string + "x" * copy for copy in range(1, copies) for string in tokens.strings)]
    steps = {"form": is_rare * size, "lemma": is_rare * size, "sentence": tokens.sentence[-1] + 1}
    steps |= {"document": len(texts), "tag": 0, "start": 0, "end": 0}
    columns = {}
    for name, step in steps.items():
        column = getattr(tokens, name)
        columns[name] = np.concatenate([column + copy * step for copy in range(copies)]).astype(column.dtype)
    return extract(Tokens(tuple(strings), **columns), language, f"{digest(''.join(texts))} {copies}")


def growth():
    """Finding the pairs, and the evidence of 2,000 terms. Tracing the memory slows it several times."""
    heading("Form", "Sentence pairs", "CPU seconds", "Peak MB")
    for form, sides in (("TMX", [[document.text] for document in memory()]), ("documents", as_documents())):
        for copies in (1, 10):
            indexes = [multiplied(texts, code, copies) for texts, code in zip(sides, CODES, strict=True)]
            if form == "TMX":
                infos = [[DocumentInfo(str(n), str(n), one.segments) for n in range(copies)] for one in memory()]
            else:
                infos = [[DocumentInfo(str(n)) for n in range(copies * DOCUMENTS)]] * 2
            terms = pipeline.select_terms(indexes[0], 2000).terms
            _ = indexes[1].spellings, indexes[1].find("?")  # which every run needs anyway
            with tempfile.TemporaryDirectory() as scratch:
                task = Task(*indexes, Knowledge(), Options(encoder=False), FolderStore(Path(scratch)))
                tracemalloc.start()
                seconds, count = timed(find_and_count, task, infos, terms)
                peak = tracemalloc.get_traced_memory()[1]
                tracemalloc.stop()
            row(form, count, f"{seconds:.1f}", peak >> 20)


def find_and_count(task, infos, terms):
    task = pipeline.with_sentence_pairs(task, *infos)
    for start in range(0, len(terms), 500):
        block = terms[start : start + 500]
        list(pipeline.pair_evidence(task, block, [[]] * len(block)))
    return len(task.sentence_pairs)


def share():
    """A whole run on the TMX in one process, from an empty store, with and without its pairs."""
    infos = [[DocumentInfo(one.digest, one.file_id, one.segments)] for one in memory()]
    with tempfile.TemporaryDirectory() as scratch:
        store = FolderStore(Path(scratch))
        common, _ = timed(prepare, store)
        heading("Run", "Tagging to encoding", "Finding pairs", "Training and ranking", "Evidence", "CPU seconds")
        for label in ("without pairs", "with pairs"):
            for model in [*Path(scratch).glob("models/*"), *Path(scratch).glob("pieces/*")]:
                model.unlink()
            task, terms = prepare(store)
            finding = 0
            if label == "with pairs":
                finding, task = timed(pipeline.with_sentence_pairs, task, *infos)
            ranking, candidates = timed(rank, task, terms)
            evidence, _ = timed(list, pipeline.pair_evidence(task, terms, candidates))
            seconds = common, finding, ranking, evidence
            row(label, *(f"{part:.1f}" for part in (*seconds, sum(seconds))))


def prepare(store):
    indexes = [indexing.index_corpus(f"index/{one.language}", [one.text], one.language, store) for one in memory()]
    task = Task(*indexes, Knowledge(), Options(), store, Encodings(fetch_encoder(), store))
    terms = pipeline.select_terms(task.source, task.options.term_count).terms
    for shard in range(SHARDS):
        task.encodings.store_shard(shard, pipeline.texts_to_encode(task))
    for index in indexes:
        _ = index.language.general_frequencies  # loaded once, so that the first run does not pay for the second
    return task, terms


def rank(task, terms):
    return [[one.term for one in found] for _, found in pipeline.rank_terms(methods.build(task), terms)]


if __name__ == "__main__":
    tune_process()
    for section in (quality, pairing, growth, share):
        if section.__name__ in sys.argv or len(sys.argv) == 1:
            section()
