"""The stages of a run. The command line and the workers both go through these.

Each stage keeps its result in a store, so that the next can run in another process.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

import numpy as np

from extraction.alignment import encoder
from extraction.alignment.combined.groundwork import examples, survey
from extraction.alignment.combined.signals import uses_encoder
from extraction.alignment.method import Candidate, Method
from extraction.alignment.task import Task
from extraction.languages import get_language
from extraction.messages import InputError, Message
from extraction.spelling import squash
from extraction.store import Store, cached, name_for
from extraction.terms.extract import extract
from extraction.terms.index import TermIndex
from extraction.terms.phrases import find_or_add
from extraction.tokens import tag_documents, tag_once


def tag_chunk(chunk: str, code: str, store: Store) -> None:
    tag_once(chunk, get_language(code), store)


def index_name(digests: Sequence[object], code: str) -> str:
    """`digests` are JSON values that stand for the documents' texts, in order."""
    return name_for("index", code, get_language(code).tagger_version(), list(digests))


def index_corpus(name: str, texts: Iterable[str], code: str, store: Store) -> TermIndex:
    """`texts` are only read if the store lacks the index."""
    language = get_language(code)
    record = cached(store, name, lambda: extract(tag_documents(texts, language, store), language).to_record())
    return TermIndex.from_record(record | {"name": name})


@dataclass
class Selection:
    units: list[int]  # to translate, in order
    requested: dict[str, int]
    absent: list[str]


def select_terms(source: TermIndex, count: int, requested: Iterable[str] = (), stop: Iterable[str] = ()) -> Selection:
    """The best `count` terms outside the stop list, and those asked for. Adds units to `source` as needed."""
    stopped = {unit for text in stop if (unit := source.find(text)) is not None}
    # Two units may differ by no more than a hyphen, and then share their decisions.
    distinct = (unit for unit in source.ranked().tolist() if source.spellings[squash(source.texts[unit])] == unit)
    best = list(islice((unit for unit in distinct if unit not in stopped), count))
    found = find_or_add(source, requested)
    present = {text: unit for text, unit in found.items() if unit is not None}
    return Selection(list(dict.fromkeys([*best, *present.values()])), present, [t for t in found if t not in present])


def absent_term(text: str, code: str) -> Message:
    return Message("“{term}” is absent from the {language} documents.", term=text, language=get_language(code).name)


def check_dictionaries(task: Task) -> list[Message]:
    """Names each dictionary that matches nothing. That stops a method which can do nothing without one."""
    unused = [
        Message("None of its pairs occurs in both sides' documents. Check its languages and columns.", file=name)
        for name, pairs in task.knowledge.dictionaries.items()
        if name not in task.listed.values() and not task.locate(pairs)
    ]
    if (
        unused
        and not task.known
        and task.options.method in ("direct", "interlingual", "centroid", "metasearch", "compositional")
    ):
        raise InputError(unused[0].template, **unused[0].values)
    return unused


def texts_to_encode(task: Task, sources: Sequence[int]) -> list[list[str]]:
    """What the method will ask of the encoder and the store lacks, in batches that can be encoded side by side."""
    units = list(sources)
    if task.options.method == "combined" and uses_encoder(task):
        units += np.concatenate([*survey(task.source), examples(task)]).tolist()
    elif task.options.method != "encoder":
        return []
    texts = {task.source.texts[unit] for unit in units} | {task.target.texts[unit] for unit in task.pool.tolist()}
    return encoder.unencoded(texts, task.store)


def rank_terms(method: Method, units: Sequence[int]) -> Iterator[tuple[int, list[Candidate]]]:
    return zip(units, method.rank(np.array(units, np.int64)), strict=True)
