"""From a command's folder of documents to a stored index, on every core."""

import tempfile
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple, TypeVar

from bilexweb.cli.forking import apart, in_processes
from bilexweb.cli.reading import corpus, report
from extraction import indexing
from extraction.formats.text.identify import load_identifier
from extraction.languages import get_language, get_tagger
from extraction.store import Store
from extraction.terms.index import TermIndex
from extraction.terms.spotting.pieces import in_pieces, piece_at
from extraction.tokens import chunk_name, corpus_chunks, digest
from extraction.translated.sentence_pairs import DocumentInfo

Item = TypeVar("Item")
Result = TypeVar("Result")


class IndexedCorpus(NamedTuple):
    """A corpus whose index is in the store."""

    code: str
    index_name: str
    names: dict[str, str]  # of its documents, by their digests
    texts: Sequence[str]
    infos: list[DocumentInfo]

    def load(self, store: Store) -> TermIndex:
        return indexing.index_corpus(self.index_name, self.texts, self.code, store)


def with_progress(stage: str, results: Iterator[Result], count: int) -> list[Result]:
    """Waits for `count` results, and reports each fifth of them."""
    finished = []
    for done, result in enumerate(results, 1):
        finished.append(result)
        if done * 5 // count > (done - 1) * 5 // count:
            report(f"{stage}: {100 * done // count}%")
    return finished


def _each(stage: str, side: IndexedCorpus, work: Callable[[Item], None], items: Sequence[Item]) -> None:
    with_progress(f"{stage} ({get_language(side.code).name})", in_processes(work, items), len(items))


def read_side(path: Path, code: str, store: Store, scratch: Path) -> IndexedCorpus:
    """The texts are kept in files under `scratch`. Each step has a process of its own, whose memory goes with it."""
    _ = get_language(code).general_frequencies  # which they all need
    side = apart(partial(_read_documents, path, code, Path(tempfile.mkdtemp(dir=scratch))))
    if not store.has(side.index_name):
        apart(partial(_tag, side, store))
        report(f"Extracting terms ({get_language(code).name})")
        starts = [piece[0][:2] for piece in in_pieces(corpus_chunks(side.texts))]
        if len(starts) > 1:
            _each("Reading pieces", side, partial(_store_piece, side, store), starts)
        indexing.store_index(side.index_name, side.texts, code, store)
    return side


def _read_documents(path: Path, code: str, folder: Path) -> IndexedCorpus:
    load_identifier()
    documents = corpus(path, code, in_processes)
    files = [folder / str(number) for number in range(len(documents))]
    for file, document in zip(files, documents, strict=True):
        file.write_bytes(document.text.encode())
    index_name = indexing.index_name([digest(document.text) for document in documents], code)
    names = {document.digest: document.name for document in documents}
    infos = [DocumentInfo(document.digest, document.file_id, document.segments) for document in documents]
    return IndexedCorpus(code, index_name, names, indexing.Texts(files, Path.read_bytes), infos)


def _tag(side: IndexedCorpus, store: Store) -> None:
    language = get_language(side.code)
    texts = (chunk.text for chunk in corpus_chunks(side.texts))
    untagged = [text for text in texts if not store.has(chunk_name(digest(text), language))]
    if untagged:
        get_tagger(side.code).load()  # once, for all the processes
        work = partial(indexing.tag_chunk, code=side.code, store=store)
        _each("Tagging", side, work, sorted(untagged, key=len, reverse=True))


def _store_piece(side: IndexedCorpus, store: Store, start: tuple[int, int]) -> None:
    indexing.store_piece(piece_at(side.texts, *start), side.code, store)
