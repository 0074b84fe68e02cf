"""The commands that need no database: `terms`, `align` and `transduce`."""

import csv
import multiprocessing
import tempfile
from argparse import Namespace
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import contextmanager
from dataclasses import fields
from pathlib import Path
from typing import Any

from bilexweb.cli.asking import ask_model, server_to_ask
from bilexweb.cli.reading import contents, corpus, dictionary_pairs, report
from bilexweb.config.folders import data_folder, private_folder
from extraction import pipeline
from extraction.alignment import encoder, methods, transducer
from extraction.alignment.options import Options
from extraction.alignment.task import Knowledge, Task
from extraction.formats.dictionaries import read_plain_pairs, read_term_list
from extraction.formats.documents import Document
from extraction.formats.skos import Thesaurus, read_thesaurus
from extraction.formats.tables import guard_formula
from extraction.languages import get_language, tags
from extraction.messages import InputError
from extraction.parallel import cores
from extraction.store import FolderStore, Store
from extraction.suggestions.lists import SuggestionList
from extraction.terms.index import TermIndex
from extraction.tokens import chunks, digest
from extraction.translated.sentence_pairs import DocumentInfo


@contextmanager
def _workspace(given: Namespace) -> Iterator[tuple[Store, Executor]]:
    _check_output(given.output)
    # Forked, so that what is already imported and loaded is not loaded again.
    pool = ProcessPoolExecutor(cores(), multiprocessing.get_context("fork"))
    with tempfile.TemporaryDirectory() as scratch:
        try:
            yield FolderStore(Path(scratch) if given.no_cache else private_folder(data_folder() / "cache")), pool
        finally:
            pool.shutdown(cancel_futures=True)


def _check_output(path: Path) -> None:
    if path.is_dir() or not path.parent.is_dir():
        raise InputError("The output must be a file in a folder that exists.", file=str(path))


def _each(stage: str, pool: Executor, work: Callable[..., object], calls: list[tuple[Any, ...]]) -> None:
    futures = [pool.submit(work, *arguments) for arguments in calls]
    for done, future in enumerate(futures, 1):
        future.result()
        if done * 5 // len(futures) > (done - 1) * 5 // len(futures):
            report(f"{stage}: {100 * done // len(futures)}%")


def _store_index(name: str, texts: list[str], code: str, store: Store) -> None:
    pipeline.index_corpus(name, texts, code, store)


def _encode(texts: list[str], store: Store) -> None:
    encoder.encode(texts, store)


def _indexes(sides: list[list[Document]], store: Store, pool: Executor) -> list[TermIndex]:
    corpora = []
    for documents in sides:
        texts, code = [document.text for document in documents], documents[0].language
        corpora.append((pipeline.index_name(list(map(digest, texts)), code), texts, code, store))
    missing = [side for side in corpora if not store.has(side[0])]
    parts = [(chunk, code, store) for _, texts, code, _ in missing for text in texts for _, chunk in chunks(text)]
    _each("Tagging", pool, pipeline.tag_chunk, sorted(parts, key=lambda part: -len(part[0])))
    _each("Extracting terms", pool, _store_index, missing)
    return [pipeline.index_corpus(*side) for side in corpora]


def _with_sentence_pairs(task: Task, source: list[Document], target: list[Document]) -> Task:
    ours, theirs = ([DocumentInfo(one.digest, one.file_id, one.segments) for one in side] for side in (source, target))
    task = pipeline.with_sentence_pairs(task, ours, theirs)
    names = [{document.digest: document.name for document in side} for side in (source, target)]
    for pair in task.sentence_pairs.documents:
        if pair.origin != "file":
            report(f"Paired {names[0][pair.source]} with {names[1][pair.target]}")
    if task.sentence_pairs:
        report(f"Sentence pairs: {len(task.sentence_pairs)}")
    return task


def _write(path: Path, header: str, rows: Iterable[Iterable[object]]) -> None:
    table = [[guard_formula(cell) if isinstance(cell, str) else cell for cell in row] for row in rows]
    with path.open("w", encoding="utf-8", newline="") as output:
        csv.writer(output, delimiter="\t", lineterminator="\n").writerows([header.split(), *table])
    report(f"Wrote {len(table)} rows to {path}")


def terms(given: Namespace) -> None:
    get_language(given.lang).tagger_version()
    with _workspace(given) as (store, pool):
        (index,) = _indexes([corpus(given.path, given.lang, pool.map)], store, pool)
        termhood = pipeline.termhood_of(index, store)
    bases = {variant: (index.texts[base], kind) for variant, base, kind in index.variants}
    rows = (
        (
            index.texts[unit],
            "|".join(index.forms[unit]),
            index.frequency[unit],
            tags.describe(index.tags[unit]),
            round(float(termhood[unit]), 4),
            *bases.get(unit, ("", "")),
        )
        for unit in (index.ranked(termhood).tolist() if given.all else pipeline.listed_terms(index, termhood))
    )
    _write(given.output, "term forms frequency pattern termhood variant_of variant_kind", rows)


def align(given: Namespace) -> None:
    codes = given.source_lang, given.target_lang
    for code in codes:
        get_language(code).tagger_version()
    options = Options(**{option.name: getattr(given, option.name) for option in fields(Options)})
    thesauri = [read_thesaurus(str(path), contents(path)) for path in given.thesaurus]
    dictionaries: dict[str, list[tuple[str, str]]] = {}
    for path in given.dictionary:
        dictionaries.setdefault(path.name, []).extend(dictionary_pairs(path, *codes))
    knowledge = Knowledge(dictionaries, Thesaurus.merged(thesauri) if thesauri else None)
    methods.check_needs(options, knowledge, *codes)
    server = server_to_ask(given)
    lists = [SuggestionList.of_pairs(path.name, dictionary_pairs(path, *codes)) for path in given.suggestions]
    requested = read_term_list(str(given.terms), contents(given.terms), codes[0]) if given.terms else []

    with _workspace(given) as (store, pool):
        sides = [corpus(given.source, codes[0], pool.map), corpus(given.target, codes[1], pool.map)]
        source, target = _indexes(sides, store, pool)
        termhood = pipeline.termhood_of(source, store, options.encoder and not requested)
        selection = pipeline.select_terms(source, 0 if requested else options.term_count, requested, (), termhood)
        task = Task(source, target, knowledge, options, store)
        for message in [
            *pipeline.check_dictionaries(task),
            *(pipeline.absent_term(t, codes[0]) for t in selection.absent),
        ]:
            report(message)
        _each("Encoding", pool, _encode, [(batch, store) for batch in pipeline.texts_to_encode(task, selection.terms)])
        if options.method == "combined":  # the others are as their papers have them
            task = _with_sentence_pairs(task, *sides)
        if server:
            lists.append(ask_model(given, server, task, selection.terms, [document.text for document in sides[0]]))
        report(f"Ranking {len(selection.terms)} terms")
        method = methods.build(task, suggestions=lists)
        for message in pipeline.describe_suggestions(method, lists, selection.terms):
            report(message)
        ranked = dict(pipeline.rank_terms(method, selection.terms))
    names = selection.requested.items() if requested else ((term.text, term) for term in selection.terms)
    rows = (
        (
            text,
            rank,
            one.text,
            f"{one.score:.4g}",
            "" if one.confidence is None else f"{one.confidence:.3f}",
            "; ".join(map(str, one.reasons)),
            "yes" if one.is_attested else "no",
        )
        for text, term in names
        for rank, one in enumerate(ranked[term], 1)
    )
    _write(given.output, "source rank target score confidence evidence attested", rows)


def transduce(given: Namespace) -> None:
    _check_output(given.output)
    pairs = read_plain_pairs(str(given.train), contents(given.train))
    words = read_term_list(str(given.terms), contents(given.terms), None)
    outputs = transducer.transduce(pairs, words, given.method, Options.top)
    rows = (
        (word, rank, text, f"{chance:.4g}")
        for word, found in zip(words, outputs, strict=True)
        for rank, (text, chance) in enumerate(found, 1)
    )
    _write(given.output, "source rank target score", rows)
