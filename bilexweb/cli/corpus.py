"""From a command's folder of documents to a stored index, on every core."""

import json
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import TypeVar

from bilexweb.cli.forking import apart, in_processes
from bilexweb.cli.reading import corpus, report
from extraction import indexing
from extraction.formats.documents import Document
from extraction.formats.text.identify import load_identifier
from extraction.languages import get_language, get_tagger
from extraction.pipeline.corpus import CorpusFiles, DocumentInput, SideInput
from extraction.pipeline.plan import Round, Stage, Step, indexing_rounds
from extraction.store import Store
from extraction.tokens import chunks, digest

Result = TypeVar("Result")


def with_progress(label: str, results: Iterator[Result], count: int) -> list[Result]:
    """The `count` results, once they have all come. Each fifth of them is reported."""
    finished = []
    for done, result in enumerate(results, 1):
        finished.append(result)
        if done * 5 // count > (done - 1) * 5 // count:
            report(f"{label}: {100 * done // count}%")
    return finished


def read_side(path: Path, code: str, store: Store, scratch: Path) -> CorpusFiles:
    """The documents of a file or folder, with their index in the store. Their texts are kept under `scratch`.

    Each round has a process of its own, whose memory goes with it.
    """
    _ = get_language(code).general_frequencies  # which they all need
    side = apart(partial(_read_documents, path, code, Path(tempfile.mkdtemp(dir=scratch))))
    files = CorpusFiles(side, _read_file, store)
    for one in indexing_rounds(files):
        if one.steps:
            apart(partial(_execute, one, files))
    return files


def _execute(one: Round, files: CorpusFiles) -> None:
    code = files.side["language"]
    if one.stage == Stage.TAGGING:
        get_tagger(code).load()  # once, for all the processes
    results = in_processes(partial(Step.do, state=files), one.steps)
    with_progress(f"{one.stage.capitalize()} ({get_language(code).name})", results, len(one.steps))


def _read_file(name: str) -> bytes:
    return Path(name).read_bytes()


def _read_documents(path: Path, code: str, folder: Path) -> SideInput:
    load_identifier()
    documents = corpus(path, code, in_processes)
    written = [_written(document, folder / str(number)) for number, document in enumerate(documents)]
    # Named by the texts alone, so that the cache still serves when the folder is moved.
    index = indexing.index_name([document["chunks"] for document in written], code)
    return SideInput(language=code, index=index, documents=written)


def _written(document: Document, file: Path) -> DocumentInput:
    """The document as a run takes it, once its text is in this file and its segments are beside it."""
    segments = file.with_suffix(".json")
    file.write_bytes(document.text.encode())
    if document.segments:
        segments.write_text(json.dumps(document.segments))
    return DocumentInput(
        name=document.name,
        file=str(file),
        chunks=[digest(chunk) for _, chunk in chunks(document.text)],
        words=document.words,
        digest=document.digest,
        file_id=document.file_id,
        segments=str(segments) if document.segments else "",
    )
